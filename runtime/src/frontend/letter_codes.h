/* The numbers in the lists of a language that is all data, which hold all that the runtime knows
 * of Unicode. Python reads them through cffi. A letter's value is its kind, its traits plus one,
 * its combining class plus one, and its lower case. */
#ifndef SAYSO_LETTER_CODES_H
#define SAYSO_LETTER_CODES_H

enum {
    SAYSO_GENERAL_LETTERS = 64, /* a character: its kind, traits, order among marks, and fold */
    SAYSO_GENERAL_FORMS,        /* a character: the text that the window holds in its place */
    SAYSO_GENERAL_PAIRS,        /* two characters: the one that they compose */
    SAYSO_GENERAL_RULES,        /* a character: the spelling rules that start with it, best first */
    SAYSO_GENERAL_NAMES,        /* a letter with its marks: its name */
    SAYSO_GENERAL_SETTINGS      /* "stress", and "unspaced" if words must be broken */
};

/* From DIACRITIC up, a character belongs to a letter beside it. */
enum {
    SAYSO_KIND_NONE,
    SAYSO_KIND_LETTER,
    SAYSO_KIND_FOREIGN, /* a letter that the language cannot say */
    SAYSO_KIND_DIACRITIC,
    SAYSO_KIND_PRIMARY, /* stress or high tone, on the vowel before */
    SAYSO_KIND_SECONDARY,
    SAYSO_KIND_LEADING /* stress, on the vowel after */
};

enum {
    SAYSO_TRAIT_VOWEL = 1,
    SAYSO_TRAIT_SIGN = 2, /* a vowel sign or a virama, which displaces the inherent vowel */
    SAYSO_TRAIT_CAPITAL = 4,
    SAYSO_TRAIT_SMALL = 8
};

/* A rule is its letters, what it comes after, and what it comes before, each ended by FIELD, and
 * then its sounds. A context is alternatives apart by blanks: letters, or one of the others. */
enum {
    SAYSO_RULE_FIELD = 1,
    SAYSO_RULE_EDGE,
    SAYSO_RULE_VOWEL,
    SAYSO_RULE_CONSONANT,
    SAYSO_RULE_SIGN
};

/* Where a word with no mark is stressed. */
enum {
    SAYSO_STRESS_NONE = 1,
    SAYSO_STRESS_FREE,
    SAYSO_STRESS_FIRST,
    SAYSO_STRESS_SECOND,
    SAYSO_STRESS_LAST,
    SAYSO_STRESS_PENULTIMATE,
    SAYSO_STRESS_ANTEPENULTIMATE
};

#endif
