/* Letters of any script. All that is known of Unicode comes from the language's own lists, but for
 * Hangul, which is arithmetic. A language with no such lists knows only ASCII's two cases. */
#ifndef SAYSO_LETTERS_H
#define SAYSO_LETTERS_H

#include "frontend/chars.h"
#include "frontend/language.h"
#include "frontend/letter_codes.h"

#define SAYSO_FORM_BYTES 24

typedef struct sayso_letter {
    const char *end;    /* of the character in the text */
    const char *folded; /* in lower case, or its stand-in; empty for a mark that is ignored */
    uint8_t kind, traits, order;
} sayso_letter;

/* The character at `p`, in text that ends in a NUL. */
sayso_letter sayso_letter_at(const sayso_language *language, const char *p);
uint32_t sayso_code_at(const char *p);

/* Writes the character as the window holds it, decomposed, and returns the size. */
int sayso_decompose(const sayso_language *language, uint32_t code, char out[SAYSO_FORM_BYTES]);
/* These two write as many whole characters as fit, and a NUL, and return the size. */
int sayso_fold_case(const sayso_language *language, sayso_span text, char *out, int capacity);
int sayso_compose(const sayso_language *language, const char *text, char *out, int capacity);

static inline const char *general_list_find(const sayso_language *language, int list,
                                            const char *key, const char *end) {
    return sayso_list_find(language, (sayso_list)list, key, end);
}

/* The start of the character before `p`. There must be one. */
static inline const char *previous_character(const char *p) {
    do p--;
    while ((*p & 0xC0) == 0x80);
    return p;
}

/* A Hangul vowel or final, which shares its syllable's character once composed. */
static inline int continues_syllable(uint32_t code) { return code >= 0x1161 && code <= 0x11FF; }

#endif
