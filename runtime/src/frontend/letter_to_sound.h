/* Letter-to-sound (LTS): the phones of a word that no lexicon has. */
#ifndef SAYSO_LETTER_TO_SOUND_H
#define SAYSO_LETTER_TO_SOUND_H

#include "frontend/lts_network.h"
#include "frontend/sounds.h"

/* Numbers the word's first SAYSO_LTS_MAX_LETTERS letters from 1, and returns how many it wrote.
 * Those that the alphabet lacks are left out, and counted in `n_unknown`. */
int sayso_lts_letters(const sayso_lts *lts, const char *word, int size, uint16_t *letters,
                      int *n_unknown);

/* The rest append to `sounds`. A `sound` is 4 x phone + stress. */
void sayso_lts_add(const sayso_language *language, int sound, sayso_sounds *sounds);
/* Takes the choice that the network ranks `ranks[i]` at the i-th letter from the end. */
void sayso_lts_ranked(const sayso_language *language, const char *word, int size,
                      const uint8_t *ranks, sayso_sounds *sounds);
/* Searches for the likeliest pronunciation. */
void sayso_lts_predict(const sayso_language *language, const char *word, int size,
                       sayso_sounds *sounds);

#endif
