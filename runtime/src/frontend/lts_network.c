#include "frontend/lts_network.h"

#include <string.h>

#include "base/numbers.h"
#include "kernels/weigh.h"

enum {
    HEADER_WORDS = 6,
    N_WIDTHS = 3,
    LETTERS_SEEN = SAYSO_LTS_BEFORE + 1 + SAYSO_LTS_AFTER,
    BLOCK_ROWS = 64 /* summed at a time; more would only deepen the stack */
};

int sayso_lts_load(sayso_language *language, sayso_bytes section) {
    sayso_lts *g = &language->lts;
    const uint32_t *header = (const uint32_t *)section.data;
    if (!g->alphabet) g->n_letters = SAYSO_LTS_ENGLISH_LETTERS;
    int says_letters = language->dictionary.kind == SAYSO_DICTIONARY_STRESS;
    g->n_phones = says_letters ? g->n_letters + 1 : language->n_phones;
    if (section.size < 4 * HEADER_WORDS || header[0] != (uint32_t)g->n_phones) return 0;
    g->n_chunks = header[1];
    g->n_choices = header[2];
    if (!g->n_chunks || g->n_chunks > UINT16_MAX || g->n_choices > UINT16_MAX) return 0;
    const uint32_t most[N_WIDTHS] = {SAYSO_LTS_EMBEDDING, SAYSO_LTS_HIDDEN_1, SAYSO_LTS_HIDDEN_2};
    const uint32_t *widths = g->stores_widths ? header + HEADER_WORDS : most;
    const size_t n_header_words = HEADER_WORDS + (g->stores_widths ? N_WIDTHS : 0);
    if (section.size < 4 * n_header_words) return 0;
    for (int i = 0; i < N_WIDTHS; i++)
        if (!widths[i] || widths[i] > most[i]) return 0;
    if (SAYSO_LTS_INPUTS * widths[0] % SAYSO_WEIGH_GROUP || widths[1] % SAYSO_WEIGH_GROUP ||
        widths[2] % SAYSO_WEIGH_GROUP)
        return 0;
    const size_t n_embedding = widths[0], n_first = widths[1], n_second = widths[2];
    size_t n_letter_rows = (size_t)g->n_letters + 1; /* row 0 lies beyond the word */
    size_t n_rows = n_letter_rows + 2 * SAYSO_LTS_COUNTS + 4 * header[0] + g->n_chunks;
    size_t size = 4 * (n_header_words + n_letter_rows + 1 + n_first + n_second) + 6 * g->n_choices +
                  n_rows * n_embedding + n_first * (SAYSO_LTS_INPUTS * n_embedding + n_second) +
                  (4 + n_second) * g->n_chunks;
    if (section.size != size) return 0;
    g->n_embedding = (int)n_embedding, g->n_hidden_1 = (int)n_first, g->n_hidden_2 = (int)n_second;
    memcpy(g->multipliers, header + 3, sizeof g->multipliers);
    g->first_choice = header + n_header_words;
    g->bias_1 = (const int32_t *)(g->first_choice + n_letter_rows + 1);
    g->bias_2 = g->bias_1 + n_first;
    g->choice_bias = g->bias_2 + n_second;
    g->choice_chunk = (const uint16_t *)(g->choice_bias + g->n_choices);
    g->chunk_sounds = g->choice_chunk + g->n_choices;
    g->embedding = (const int8_t *)(g->chunk_sounds + 2 * g->n_chunks);
    g->weights_1 = g->embedding + n_rows * n_embedding;
    g->weights_2 = g->weights_1 + n_first * SAYSO_LTS_INPUTS * n_embedding;
    g->weights_3 = g->weights_2 + n_second * n_first;
    return 1;
}

static void embed(const sayso_lts *g, int row, int input, sayso_lts_place *place) {
    const int8_t *from = g->embedding + row * g->n_embedding;
    int16_t *to = place->inputs + input * g->n_embedding;
    for (int i = 0; i < g->n_embedding; i++) to[i] = from[i];
}

/* The first layer's columns that hold only letters. */
static int n_letter_columns(const sayso_lts *g) {
    return LETTERS_SEEN * g->n_embedding / SAYSO_WEIGH_GROUP * SAYSO_WEIGH_GROUP;
}

void sayso_lts_look(const sayso_lts *g, const uint16_t *letters, int n_letters, int at,
                    sayso_lts_place *place) {
    const uint32_t *range = g->first_choice + letters[at];
    const uint32_t end = range[1] < g->n_choices ? range[1] : g->n_choices;
    place->at = at;
    place->first_choice = range[0];
    place->n_choices = range[0] < end ? sayso_min((int)(end - range[0]), SAYSO_LTS_MAX_CHOICES) : 0;
    if (place->n_choices < 2) return;
    for (int input = 0, i = at - SAYSO_LTS_BEFORE; input < LETTERS_SEEN; input++, i++)
        embed(g, i < 0 || i >= n_letters ? 0 : letters[i], input, place);
    const sayso_matrix weights = {g->weights_1, SAYSO_LTS_INPUTS * g->n_embedding, g->n_hidden_1,
                                  n_letter_columns(g)};
    sayso_weigh(weights, place->inputs, g->bias_1, place->sums);
}

static void embed_history(const sayso_lts *g, const sayso_lts_history *history,
                          sayso_lts_place *place) {
    const int stress_row = g->n_letters + 1, left_row = stress_row + SAYSO_LTS_COUNTS;
    const int sound_row = left_row + SAYSO_LTS_COUNTS;
    const int n_vowels = sayso_min(history->n_vowels, SAYSO_LTS_COUNTS / 2 - 1);
    int input = LETTERS_SEEN;
    for (int i = 0; i < SAYSO_LTS_HISTORY; i++)
        embed(g, sound_row + history->sounds[i], input++, place);
    embed(g, sound_row + 4 * g->n_phones + history->last_chunk, input++, place);
    embed(g, stress_row + 2 * n_vowels + history->is_stressed, input++, place);
    embed(g, left_row + sayso_min(place->at, SAYSO_LTS_COUNTS - 1), input, place);
}

static void run_layer(sayso_matrix weights, const int16_t *in, const int32_t *biases,
                      int32_t multiplier, int16_t *out) {
    for (int first = 0; first < weights.n_rows; first += BLOCK_ROWS) {
        const sayso_matrix block = {weights.weights + first * weights.stride, weights.stride,
                                    sayso_min(weights.n_rows - first, BLOCK_ROWS),
                                    weights.n_columns};
        int32_t sums[BLOCK_ROWS];
        sayso_weigh(block, in, biases + first, sums);
        for (int i = 0; i < block.n_rows; i++)
            out[first + i] =
                (int16_t)sayso_lts_rescale(sums[i], multiplier, SAYSO_LTS_TOP_ACTIVATION);
    }
}

void sayso_lts_score(const sayso_lts *g, sayso_lts_place *place, const sayso_lts_history *history,
                     int32_t *scores) {
    scores[0] = 0;
    if (place->n_choices < 2) return;
    embed_history(g, history, place);
    const int width = SAYSO_LTS_INPUTS * g->n_embedding, n_done = n_letter_columns(g);
    int16_t first[SAYSO_LTS_HIDDEN_1], second[SAYSO_LTS_HIDDEN_2];
    run_layer((sayso_matrix){g->weights_1 + n_done, width, g->n_hidden_1, width - n_done},
              place->inputs + n_done, place->sums, g->multipliers[0], first);
    run_layer((sayso_matrix){g->weights_2, g->n_hidden_1, g->n_hidden_2, g->n_hidden_1}, first,
              g->bias_2, g->multipliers[1], second);
    for (int i = 0; i < place->n_choices; i++) {
        const uint32_t choice = place->first_choice + (uint32_t)i;
        const int8_t *weights = g->weights_3 + sayso_lts_chunk(g, choice) * g->n_hidden_2;
        int32_t sum = g->choice_bias[choice] % (1 << SAYSO_LTS_SHIFT); /* no real one is near it */
        for (int k = 0; k < g->n_hidden_2; k++) sum += (int16_t)weights[k] * second[k];
        scores[i] = sum;
    }
}
