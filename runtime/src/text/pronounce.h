/* From a word's letters to its phones. Words are lower-case letters and apostrophes. */
#ifndef SAYSO_PRONOUNCE_H
#define SAYSO_PRONOUNCE_H

#include "text/language.h"

typedef enum sayso_entry_kind {
    SAYSO_ENTRY_UNKNOWN,
    SAYSO_ENTRY_GUESSED,   /* the guesser has it right */
    SAYSO_ENTRY_CORRECTED, /* the guesser has it right, given hints */
    SAYSO_ENTRY_LISTED,
    SAYSO_ENTRY_SPELLED /* said as its letters: "fbi" */
} sayso_entry_kind;

typedef struct sayso_entry {
    sayso_entry_kind kind;
    int cluster;  /* words of a cluster stand in like places; 0 for all but common words */
    uint32_t bit; /* where its phones or hints are */
} sayso_entry;

/* dictionary.c. The dictionary keeps fingerprints, not spellings, so about one unknown word in a
 * thousand passes for known. It is then guessed much as it would have been. */
int sayso_dictionary_load(sayso_language *language, sayso_bytes section);
sayso_entry sayso_dictionary_find(const sayso_language *language, const char *word, int size);
void sayso_dictionary_sounds(const sayso_language *language, sayso_entry entry, const char *word,
                             int size, sayso_sounds *sounds);

/* guess.c. Each appends to `sounds`. */
int sayso_guesser_load(sayso_language *language, sayso_bytes section);
/* Takes the choice that the network ranks `ranks[i]` at the i-th letter from the end. */
void sayso_guess_ranked(const sayso_language *language, const char *word, int size,
                        const uint8_t *ranks, sayso_sounds *sounds);
/* Searches for the likeliest pronunciation. */
void sayso_guess(const sayso_language *language, const char *word, int size, sayso_sounds *sounds);

/* pronounce.c. Appends the word from the dictionary, or from known parts, or by guessing. */
void sayso_pronounce(const sayso_language *language, const char *word, int size,
                     sayso_sounds *sounds);
/* Appends the ending of a plural or a possessive. */
void sayso_sounds_add_s(sayso_sounds *sounds, const sayso_language *language);
/* Leaves exactly one primary stress among the vowels from `first` on. */
void sayso_sounds_settle_stress(sayso_sounds *sounds, int first);

#endif
