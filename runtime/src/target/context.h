/* A phone's linguistic context: small whole numbers that the trees and the network read.
 * A context never looks ahead past a pause, so that each phrase can be spoken as soon as it ends. */
#ifndef SAYSO_CONTEXT_H
#define SAYSO_CONTEXT_H

enum {
    /* phones */
    SAYSO_CONTEXT_PHONE,
    SAYSO_CONTEXT_PREVIOUS,
    SAYSO_CONTEXT_NEXT,
    SAYSO_CONTEXT_SECOND_PREVIOUS,
    SAYSO_CONTEXT_SECOND_NEXT,
    /* stresses: 0 to 2, or 3 for a consonant or nothing */
    SAYSO_CONTEXT_STRESS,
    SAYSO_CONTEXT_PREVIOUS_STRESS,
    SAYSO_CONTEXT_NEXT_STRESS,
    SAYSO_CONTEXT_PREVIOUS_VOWEL_STRESS,
    SAYSO_CONTEXT_NEXT_VOWEL_STRESS,
    /* counts, each with a ceiling */
    SAYSO_CONTEXT_PHONES_BEFORE_IN_WORD,
    SAYSO_CONTEXT_PHONES_AFTER_IN_WORD,
    SAYSO_CONTEXT_VOWELS_BEFORE_IN_WORD,
    SAYSO_CONTEXT_VOWELS_AFTER_IN_WORD,
    SAYSO_CONTEXT_VOWELS_BEFORE_IN_PHRASE,
    SAYSO_CONTEXT_VOWELS_AFTER_IN_PHRASE,
    SAYSO_CONTEXT_ACCENTS_AFTER_IN_PHRASE,
    /* word classes, or SAYSO_N_CLASSES for no word */
    SAYSO_CONTEXT_CLASS,
    SAYSO_CONTEXT_PREVIOUS_CLASS,
    SAYSO_CONTEXT_NEXT_CLASS,
    SAYSO_CONTEXT_OPENS_SENTENCE, /* whether the phrase does */
    SAYSO_CONTEXT_ENDING,
    /* A voice of version 1 reads all those above. A new feature goes last, and keeps its number. */
    SAYSO_CONTEXT_QUESTION, /* whether the ending is in sight, and is that of a yes/no question */
    /* The trees ask only about those above. */
    /* the syllable, and the vowels either side of the phone */
    SAYSO_CONTEXT_SYLLABLE_PART,
    SAYSO_CONTEXT_SYLLABLE_STRESS,
    SAYSO_CONTEXT_PREVIOUS_VOWEL, /* phones */
    SAYSO_CONTEXT_NEXT_VOWEL,
    SAYSO_CONTEXT_PHONES_SINCE_VOWEL,
    SAYSO_CONTEXT_PHONES_TO_VOWEL,
    /* the shape of the phrase and the sentence */
    SAYSO_CONTEXT_VOWELS_SINCE_ACCENT,
    SAYSO_CONTEXT_VOWELS_TO_ACCENT,
    SAYSO_CONTEXT_ACCENTS_BEFORE_IN_PHRASE,
    SAYSO_CONTEXT_VOWELS_BEFORE_IN_SENTENCE, /* in fours */
    SAYSO_CONTEXT_BOUNDARY_BEFORE,           /* the phrase; none if it opens the sentence */
    SAYSO_CONTEXT_BOUNDARY_AFTER,            /* none until it is in sight */
    SAYSO_CONTEXT_FUNCTION_WORD,             /* a hash of its phones, or 0 for a content word */
    SAYSO_N_CONTEXT_FEATURES
};

enum {
    SAYSO_NUCLEUS,
    SAYSO_INNER_ONSET, /* beside the vowel */
    SAYSO_OUTER_ONSET,
    SAYSO_INNER_CODA,
    SAYSO_OUTER_CODA,
    SAYSO_N_SYLLABLE_PARTS
};
enum { SAYSO_ENDING_UNSEEN, SAYSO_ENDING_CONTINUES, SAYSO_ENDING_FALLS };

/* How many values `feature` can take. */
int sayso_context_n_values(int feature, int n_phones);

#endif
