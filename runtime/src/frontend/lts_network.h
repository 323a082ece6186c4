/* Letter-to-sound's network, in whole numbers, which scores the chunks of none to two sounds that
 * a letter may have. builder/language/letter_to_sound.py computes the same bits. */
#ifndef SAYSO_LTS_NETWORK_H
#define SAYSO_LTS_NETWORK_H

#include "frontend/language.h"

enum { SAYSO_LTS_ENGLISH_LETTERS = 27 }; /* a to z, and the apostrophe */

/* What the network sees of the sounds that later letters were given. */
typedef struct sayso_lts_history {
    uint16_t sounds[SAYSO_LTS_HISTORY], last_chunk, n_vowels, is_stressed;
} sayso_lts_history;

/* What it makes of the letters around one, which is the same whatever the history. */
typedef struct sayso_lts_place {
    int at, n_choices;
    uint32_t first_choice;
    int16_t inputs[SAYSO_LTS_INPUTS * SAYSO_LTS_EMBEDDING];
    int32_t sums[SAYSO_LTS_HIDDEN_1]; /* of the first layer, so far */
} sayso_lts_place;

/* For English's a to z, unless `language->lts` was given an alphabet. Returns 0 if damaged. */
int sayso_lts_load(sayso_language *language, sayso_bytes section);

void sayso_lts_look(const sayso_lts *lts, const uint16_t *letters, int n_letters, int at,
                    sayso_lts_place *place);

/* Gives each of the place's choices a score. The likelier scores higher. */
void sayso_lts_score(const sayso_lts *lts, sayso_lts_place *place,
                     const sayso_lts_history *history, int32_t *scores);

static inline uint16_t sayso_lts_chunk(const sayso_lts *lts, uint32_t choice) {
    return (uint16_t)(lts->choice_chunk[choice] % lts->n_chunks);
}

static inline int32_t sayso_lts_rescale(int32_t sum, int32_t multiplier, int32_t top) {
    const int64_t product = (int64_t)sum * multiplier;
    const int64_t scaled = (product > 0 ? product : 0) >> SAYSO_LTS_SHIFT;
    return scaled > top ? top : (int32_t)scaled;
}

#endif
