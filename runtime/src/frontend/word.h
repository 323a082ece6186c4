/* What the front end hands to the synthesiser: one spoken word at a time. */
#ifndef SAYSO_WORD_H
#define SAYSO_WORD_H

#include <stdint.h>

#define SAYSO_MAX_PHONE_SET 128 /* phone 0 is the pause */
#define SAYSO_WORD_PHONES 32    /* a longer word is handed over in pieces */
#define SAYSO_WORD_BYTES 96
#define SAYSO_CONSONANT 3 /* in place of a vowel's stress: 0 none, 1 primary, 2 secondary */

/* An entry of "lang.phones": a name that ends in a NUL, then one byte of flags. */
typedef struct sayso_phone_record {
    char name[16];
    uint8_t flags;
} sayso_phone_record;

/* The same in version 1 of that section, which English still has. */
typedef struct sayso_phone_record_1 {
    char name[8];
    uint8_t flags;
} sayso_phone_record_1;

/* What follows a word. From MINOR up, the phrase ends. */
enum {
    SAYSO_BOUNDARY_NONE,
    SAYSO_BOUNDARY_MINOR,    /* a predicted break with no punctuation */
    SAYSO_BOUNDARY_COMMA,    /* also brackets and the groups of a phone number */
    SAYSO_BOUNDARY_CLAUSE,   /* colon, semicolon, dash, ellipsis */
    SAYSO_BOUNDARY_SENTENCE, /* any falling end: statement, wh-question, the end of the text */
    SAYSO_BOUNDARY_QUESTION, /* a yes/no question, which rises */
    SAYSO_BOUNDARY_PARAGRAPH,
    SAYSO_N_BOUNDARIES
};

/* Enough of a part of speech for prosody. From DETERMINER up, words are weak. */
enum {
    SAYSO_CLASS_CONTENT,
    SAYSO_CLASS_LETTER, /* a spelled letter */
    SAYSO_CLASS_WH,
    SAYSO_CLASS_NEGATION,
    SAYSO_CLASS_DETERMINER,
    SAYSO_CLASS_PREPOSITION,
    SAYSO_CLASS_CONJUNCTION,
    SAYSO_CLASS_PRONOUN,
    SAYSO_CLASS_AUXILIARY,
    SAYSO_N_CLASSES
};

/* The caller's controls, which the front end carries along with the text and does not look at. */
typedef struct sayso_style {
    float rate, pitch, volume, emphasis;
} sayso_style;

/* With no phones it only carries a pause or marks that no word could: before the first word, or
 * after the last. */
typedef struct sayso_word {
    uint64_t text_start, text_end; /* bytes of input since the last reset */
    sayso_style style;
    uint32_t n_marks; /* marks placed before this word, since the last reset */
    int32_t pause_ms; /* an exact pause after the word, or -1 to follow `boundary` */
    uint8_t boundary, word_class, n_phones;
    uint8_t opens_paragraph; /* which the word before may have left too early to know */
    uint8_t is_exclaimed;    /* it ends a sentence with "!" */
    uint8_t phones[SAYSO_WORD_PHONES], stress[SAYSO_WORD_PHONES];
    char spelling[SAYSO_WORD_BYTES]; /* as spoken: lower case, no punctuation, NUL-terminated */
} sayso_word;

#endif
