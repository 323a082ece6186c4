/* Letter to sound: a small network in whole numbers gives each letter a chunk of none to two
 * sounds, from the last letter to the first. builder/language/guesser.py computes the same bits. */
#include "frontend/letter_to_sound.h"

#include "frontend/chars.h"

enum {
    BEFORE = 7, /* letters seen */
    AFTER = 5,
    HISTORY = 4, /* sounds seen */
    N_SLOTS = BEFORE + 1 + AFTER + HISTORY + 3,
    EMBEDDING = 16,
    INPUTS = N_SLOTS * EMBEDDING,
    HIDDEN_1 = 256,
    HIDDEN_2 = 160,
    N_LETTERS = 28, /* none, a to z, and the apostrophe */
    COUNTS = 16,
    STRESS_ROW = N_LETTERS,
    LEFT_ROW = STRESS_ROW + COUNTS,
    SOUND_ROW = LEFT_ROW + COUNTS,
    HEADER_WORDS = 6,
    MAX_CHOICES = 96,
    SHIFT = 24,
    TOP_ACTIVATION = 255,
    BIT = 256, /* costs are in these parts of a bit */
    MAX_COST = 30 * BIT,
    BEAM_PATHS = 3, /* with more, time grows and accuracy hardly does */
    BEAM_COST = 3 * BIT
};

typedef struct path {
    int32_t cost;
    int n_vowels, stressed;
    uint16_t history[HISTORY], last_chunk, chunks[SAYSO_MAX_LETTERS];
} path;

typedef struct choices {
    int n;
    uint16_t chunks[MAX_CHOICES];
    int32_t scores[MAX_CHOICES];
} choices;

int sayso_lts_load(sayso_language *language, sayso_bytes section) {
    sayso_lts *g = &language->lts;
    const uint32_t *header = (const uint32_t *)section.data;
    if (section.size < 4 * HEADER_WORDS || header[0] != (uint32_t)language->n_phones) return 0;
    g->n_chunks = header[1];
    g->n_choices = header[2];
    if (!g->n_chunks || g->n_chunks > UINT16_MAX || g->n_choices > UINT16_MAX) return 0;
    size_t n_rows = SOUND_ROW + 4 * header[0] + g->n_chunks;
    size_t size = 4 * (HEADER_WORDS + N_LETTERS + 1 + HIDDEN_1 + HIDDEN_2) + 6 * g->n_choices +
                  n_rows * EMBEDDING + HIDDEN_1 * (INPUTS + HIDDEN_2) +
                  (4 + HIDDEN_2) * g->n_chunks;
    if (section.size != size) return 0;
    memcpy(g->multipliers, header + 3, sizeof g->multipliers);
    g->first_choice = header + HEADER_WORDS;
    g->bias_1 = (const int32_t *)(g->first_choice + N_LETTERS + 1);
    g->bias_2 = g->bias_1 + HIDDEN_1;
    g->choice_bias = g->bias_2 + HIDDEN_2;
    g->choice_chunk = (const uint16_t *)(g->choice_bias + g->n_choices);
    g->chunk_sounds = g->choice_chunk + g->n_choices;
    g->embedding = (const int8_t *)(g->chunk_sounds + 2 * g->n_chunks);
    g->weights_1 = g->embedding + n_rows * EMBEDDING;
    g->weights_2 = g->weights_1 + HIDDEN_1 * INPUTS;
    g->weights_3 = g->weights_2 + HIDDEN_2 * HIDDEN_1;
    return 1;
}

/* Compilers turn this into multiply-and-add vector instructions. No real bias is near the bound. */
static inline int32_t weigh(const int8_t *weights, const int16_t *values, int n, int32_t bias) {
    int32_t sum = bias % (1 << SHIFT);
    for (int i = 0; i < n; i++) sum += (int16_t)weights[i] * values[i];
    return sum;
}

static int32_t rescale(int32_t sum, int32_t multiplier, int32_t top) {
    int64_t product = (int64_t)sum * multiplier;
    return product <= 0 ? 0 : product >> SHIFT > top ? top : (int32_t)(product >> SHIFT);
}

static int letter_at(const char *word, int size, int at) {
    return at < 0 || at >= size ? 0 : is_lower(word[at]) ? word[at] - 'a' + 1 : N_LETTERS - 1;
}

static int at_most(int value, int top) { return value < top ? value : top; }

static void score(const sayso_language *language, const char *word, int size, int at,
                  const path *so_far, choices *out) {
    const sayso_lts *g = &language->lts;
    int rows[N_SLOTS], n = 0;
    for (int i = -BEFORE; i <= AFTER; i++) rows[n++] = letter_at(word, size, at + i);
    for (int i = 0; i < HISTORY; i++) rows[n++] = SOUND_ROW + so_far->history[i];
    rows[n++] = SOUND_ROW + 4 * language->n_phones + so_far->last_chunk;
    rows[n++] = STRESS_ROW + 2 * at_most(so_far->n_vowels, COUNTS / 2 - 1) + so_far->stressed;
    rows[n++] = LEFT_ROW + at_most(at, COUNTS - 1);

    int16_t inputs[INPUTS], first[HIDDEN_1], second[HIDDEN_2];
    for (int slot = 0; slot < N_SLOTS; slot++)
        for (int i = 0; i < EMBEDDING; i++)
            inputs[slot * EMBEDDING + i] = g->embedding[rows[slot] * EMBEDDING + i];
    for (int i = 0; i < HIDDEN_1; i++) {
        int32_t sum = weigh(g->weights_1 + i * INPUTS, inputs, INPUTS, g->bias_1[i]);
        first[i] = (int16_t)rescale(sum, g->multipliers[0], TOP_ACTIVATION);
    }
    for (int i = 0; i < HIDDEN_2; i++) {
        int32_t sum = weigh(g->weights_2 + i * HIDDEN_1, first, HIDDEN_1, g->bias_2[i]);
        second[i] = (int16_t)rescale(sum, g->multipliers[1], TOP_ACTIVATION);
    }

    const uint32_t *range = g->first_choice + rows[BEFORE];
    out->n = 0;
    for (uint32_t i = range[0]; i < range[1] && i < g->n_choices && out->n < MAX_CHOICES; i++) {
        uint16_t chunk = (uint16_t)(g->choice_chunk[i] % g->n_chunks);
        out->chunks[out->n] = chunk;
        out->scores[out->n++] =
            weigh(g->weights_3 + chunk * HIDDEN_2, second, HIDDEN_2, g->choice_bias[i]);
    }
}

/* The first of the best. */
static int best_choice(const choices *options) {
    int best = 0;
    for (int i = 1; i < options->n; i++)
        if (options->scores[i] > options->scores[best]) best = i;
    return best;
}

static void extend(const sayso_language *language, path *so_far, int at, uint16_t chunk) {
    so_far->chunks[at] = so_far->last_chunk = chunk;
    for (int i = 1; i >= 0; i--) {
        uint16_t sound = language->lts.chunk_sounds[2 * chunk + i];
        if (!sound || sound >= 4 * language->n_phones) continue;
        memmove(so_far->history + 1, so_far->history, (HISTORY - 1) * sizeof sound);
        so_far->history[0] = sound;
        so_far->n_vowels += sound % 4 != SAYSO_CONSONANT;
        so_far->stressed |= sound % 4 == 1;
    }
}

static void append(const sayso_language *language, const path *whole, int size, sayso_sounds *out) {
    for (int i = 0; i < 2 * size; i++) {
        int sound = language->lts.chunk_sounds[2 * whole->chunks[i / 2] + i % 2];
        sayso_sounds_add(out, language, sound / 4, sound % 4);
    }
}

void sayso_lts_ranked(const sayso_language *language, const char *word, int size,
                      const uint8_t *ranks, sayso_sounds *sounds) {
    path only = {0};
    choices options;
    for (int at = size - 1; at >= 0; at--) {
        score(language, word, size, at, &only, &options);
        if (!options.n) continue;
        for (int skip = ranks[size - 1 - at] % options.n; skip; skip--)
            options.scores[best_choice(&options)] = INT32_MIN;
        extend(language, &only, at, options.chunks[best_choice(&options)]);
    }
    append(language, &only, size, sounds);
}

/* Turns scores into costs, -log2 of their softmax, with both curves taken as straight between
 * powers of two. */
static void scores_to_costs(const sayso_lts *g, choices *options) {
    int32_t top = options->scores[best_choice(options)], total = 0, spread = 0;
    for (int i = 0; i < options->n; i++) {
        int32_t cost = rescale(top - options->scores[i], g->multipliers[2], MAX_COST);
        options->scores[i] = cost;
        total += (2 * BIT - cost % BIT) >> cost / BIT;
    }
    for (; total >= 4 * BIT; total /= 2) spread += BIT;
    for (int i = 0; i < options->n; i++) options->scores[i] += spread + total / 2 - BIT;
}

void sayso_lts_predict(const sayso_language *language, const char *word, int size,
                       sayso_sounds *sounds) {
    path paths[BEAM_PATHS] = {{0}}, next[BEAM_PATHS];
    int n_paths = 1;
    for (int at = size - 1; at >= 0; at--) {
        int n_next = 0;
        for (int p = 0; p < n_paths && paths[p].cost <= paths[0].cost + BEAM_COST; p++) {
            choices options;
            score(language, word, size, at, &paths[p], &options);
            if (options.n) scores_to_costs(&language->lts, &options);
            for (int i = 0; i < options.n; i++) {
                int32_t cost = paths[p].cost + options.scores[i];
                if (n_next == BEAM_PATHS && cost >= next[n_next - 1].cost) continue;
                int place = n_next < BEAM_PATHS ? n_next++ : n_next - 1;
                for (; place && cost < next[place - 1].cost; place--) next[place] = next[place - 1];
                next[place] = paths[p];
                next[place].cost = cost;
                extend(language, &next[place], at, options.chunks[i]);
            }
        }
        if (n_next) memcpy(paths, next, (size_t)(n_paths = n_next) * sizeof *paths);
    }
    int first = sounds->n;
    append(language, &paths[0], size, sounds);
    sayso_sounds_settle_stress(sounds, first);
}
