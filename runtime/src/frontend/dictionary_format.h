/* What the builder and the runtime must agree on in a compiled dictionary. Python reads this
 * header through cffi. Stored languages depend on every value. See docs/dictionaries.md. */
#ifndef SAYSO_DICTIONARY_FORMAT_H
#define SAYSO_DICTIONARY_FORMAT_H

#define SAYSO_MAX_LETTERS 46 /* of English; a longer run of letters is read in parts */

/* A phone's flags. */
enum { SAYSO_VOWEL = 1, SAYSO_VOICED = 2, SAYSO_SIBILANT = 4, SAYSO_ALVEOLAR_STOP = 8 };

typedef enum sayso_dictionary_kind {
    SAYSO_DICTIONARY_NONE,
    SAYSO_DICTIONARY_PHONES,
    SAYSO_DICTIONARY_STRESS /* its phones are its own letters, for spelling rules to read */
} sayso_dictionary_kind;

/* The letter-to-sound network. */
enum {
    SAYSO_LTS_BEFORE = 7, /* letters seen; fewer after, where their sounds are known too */
    SAYSO_LTS_AFTER = 5,
    SAYSO_LTS_HISTORY = 4, /* sounds seen */
    SAYSO_LTS_INPUTS = SAYSO_LTS_BEFORE + 1 + SAYSO_LTS_AFTER + SAYSO_LTS_HISTORY + 3,
    SAYSO_LTS_COUNTS = 16, /* rows for the stress so far, and for the letters left */
    SAYSO_LTS_EMBEDDING = 16,
    SAYSO_LTS_HIDDEN_1 = 256,
    SAYSO_LTS_HIDDEN_2 = 160,
    SAYSO_LTS_MAX_CHOICES = 96, /* for one letter */
    SAYSO_LTS_SHIFT = 24,       /* multipliers are in units of 2^-24 */
    SAYSO_LTS_TOP_ACTIVATION = 255,
    SAYSO_LTS_BIT = 256, /* costs are in these parts of a bit */
    SAYSO_LTS_MAX_ALPHABET = 400,
    SAYSO_LTS_MAX_LETTERS = 128 /* of a word */
};

/* The stored lexicon's fields. */
enum {
    SAYSO_ENTRY_PRINT_BITS = 15, /* an unknown word passes for a known one 32 times in 2^15 */
    SAYSO_ENTRY_RICE_BITS = 9,
    SAYSO_ENTRY_CHECK_BITS = 10, /* more, for a listed word: a mistake would say another word */
    SAYSO_ENTRY_CLUSTER_BITS = 6,
    SAYSO_ENTRY_LENGTH_BITS = 6,
    SAYSO_ENTRY_LONG_LENGTH_BITS = 7, /* in place of both, where there is a "lang.dictionary" */
    SAYSO_ENTRY_PADDING_BYTES = 8
};

#endif
