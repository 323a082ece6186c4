/* A phone's linguistic context: small whole numbers that the trees and the network read.
 * A context never looks across a pause, so that each phrase can be spoken as soon as it ends. */
#ifndef SAYSO_CONTEXT_H
#define SAYSO_CONTEXT_H

enum {
    /* phones */
    SAYSO_SLOT_PHONE,
    SAYSO_SLOT_PREVIOUS,
    SAYSO_SLOT_NEXT,
    SAYSO_SLOT_SECOND_PREVIOUS,
    SAYSO_SLOT_SECOND_NEXT,
    /* stresses: 0 to 2, or 3 for a consonant or nothing */
    SAYSO_SLOT_STRESS,
    SAYSO_SLOT_PREVIOUS_STRESS,
    SAYSO_SLOT_NEXT_STRESS,
    SAYSO_SLOT_PREVIOUS_VOWEL_STRESS,
    SAYSO_SLOT_NEXT_VOWEL_STRESS,
    /* counts, each with a ceiling */
    SAYSO_SLOT_PHONES_BEFORE_IN_WORD,
    SAYSO_SLOT_PHONES_AFTER_IN_WORD,
    SAYSO_SLOT_VOWELS_BEFORE_IN_WORD,
    SAYSO_SLOT_VOWELS_AFTER_IN_WORD,
    SAYSO_SLOT_VOWELS_BEFORE_IN_PHRASE,
    SAYSO_SLOT_VOWELS_AFTER_IN_PHRASE,
    SAYSO_SLOT_ACCENTS_AFTER_IN_PHRASE,
    /* word classes, or SAYSO_N_CLASSES for no word */
    SAYSO_SLOT_CLASS,
    SAYSO_SLOT_PREVIOUS_CLASS,
    SAYSO_SLOT_NEXT_CLASS,
    SAYSO_SLOT_OPENS_SENTENCE, /* whether the phrase does */
    SAYSO_SLOT_ENDING,
    SAYSO_N_SLOTS
};

enum { SAYSO_ENDING_UNSEEN, SAYSO_ENDING_CONTINUES, SAYSO_ENDING_FALLS };

/* How many values `slot` can take. */
int sayso_slot_size(int slot, int n_phones);

#endif
