/* Letter-to-sound (LTS): the phones of a word that no lexicon has. */
#ifndef SAYSO_LETTER_TO_SOUND_H
#define SAYSO_LETTER_TO_SOUND_H

#include "frontend/sounds.h"

/* Each appends to `sounds`. */
int sayso_lts_load(sayso_language *language, sayso_bytes section);
/* Takes the choice that the network ranks `ranks[i]` at the i-th letter from the end. */
void sayso_lts_ranked(const sayso_language *language, const char *word, int size,
                      const uint8_t *ranks, sayso_sounds *sounds);
/* Searches for the likeliest pronunciation. */
void sayso_lts_predict(const sayso_language *language, const char *word, int size,
                       sayso_sounds *sounds);

#endif
