/* A voice's bank of recorded phrases: pointers into its file. */
#ifndef SAYSO_BANK_H
#define SAYSO_BANK_H

#include "bank/layout.h"
#include "base/container.h"
#include "frontend/word.h"

typedef struct sayso_bank {
    const sayso_banked_phrase *phrases;
    int n_phrases; /* 0 for a voice that has none */
    const char *keys;
    const uint16_t *times_ms;
    const uint32_t *ends;
    sayso_bytes codec, audio;
} sayso_bank;

/* Returns 0 if the sections are damaged. */
int sayso_bank_load(sayso_bank *bank, const sayso_container *file);

/* The coded sound of one of a phrase's pieces, or NULL data if the voice is damaged. */
sayso_bytes sayso_bank_audio(const sayso_bank *bank, const sayso_banked_phrase *phrase, int piece);

/* The SAYSO_KEY byte between two words. Capitals can split a written word, as in "JO" and "McCoy",
 * so its parts are joined again: it then has one key in any case. */
int sayso_bank_separator(const sayso_word *before, const sayso_word *word);

/* The SAYSO_BANKED ending of a phrase whose last word is `word`. */
int sayso_bank_ending(const sayso_word *word);

#endif
