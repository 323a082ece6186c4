/* Letter to sound: a small network in whole numbers gives each letter a chunk of none to two
 * sounds, from the last letter to the first. builder/language/letter_to_sound.py computes
 * the same bits. */
#include "frontend/letter_to_sound.h"

#include "frontend/chars.h"

enum {
    MAX_WIDTH = SAYSO_LTS_INPUTS * SAYSO_LTS_EMBEDDING,
    ENGLISH_LETTERS = 27, /* a to z, and the apostrophe */
    HEADER_WORDS = 6,
    N_WIDTHS = 3,
    MAX_COST = 30 * SAYSO_LTS_BIT,
    BEAM_PATHS = 3, /* with more, time grows and accuracy hardly does */
    BEAM_COST = 3 * SAYSO_LTS_BIT
};

typedef struct path {
    int32_t cost;
    int n_vowels, stressed;
    uint16_t history[SAYSO_LTS_HISTORY], last_chunk, chunks[SAYSO_LTS_MAX_LETTERS];
} path;

typedef struct choices {
    int n;
    uint16_t chunks[SAYSO_LTS_MAX_CHOICES];
    int32_t scores[SAYSO_LTS_MAX_CHOICES];
} choices;

int sayso_lts_load(sayso_language *language, sayso_bytes section) {
    sayso_lts *g = &language->lts;
    const uint32_t *header = (const uint32_t *)section.data;
    if (!g->alphabet) g->n_letters = ENGLISH_LETTERS;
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

/* Compilers turn this into multiply-and-add vector instructions. No real bias is near the bound. */
static inline int32_t weigh(const int8_t *weights, const int16_t *values, int n, int32_t bias) {
    int32_t sum = bias % (1 << SAYSO_LTS_SHIFT);
    for (int i = 0; i < n; i++) sum += (int16_t)weights[i] * values[i];
    return sum;
}

static int32_t rescale(int32_t sum, int32_t multiplier, int32_t top) {
    int64_t product = (int64_t)sum * multiplier;
    return product <= 0                       ? 0
           : product >> SAYSO_LTS_SHIFT > top ? top
                                              : (int32_t)(product >> SAYSO_LTS_SHIFT);
}

static int letter_number(const sayso_lts *g, uint32_t code) {
    int low = 0, high = g->n_letters;
    while (low < high) {
        int middle = (low + high) / 2;
        if (g->alphabet[middle] < code) low = middle + 1;
        else high = middle;
    }
    return low < g->n_letters && g->alphabet[low] == code ? low + 1 : 0;
}

int sayso_lts_letters(const sayso_lts *g, const char *word, int size, uint16_t *letters,
                      int *n_unknown) {
    int n = 0;
    for (int at = 0; at < size;) {
        uint32_t code = (uint8_t)word[at++];
        int number = is_lower((int)code) ? (int)code - 'a' + 1 : ENGLISH_LETTERS;
        if (g->alphabet) {
            code &= code < 0x80 ? 0x7F : code < 0xE0 ? 0x1F : code < 0xF0 ? 0x0F : 0x07;
            while (at < size && (word[at] & 0xC0) == 0x80) code = code << 6 | (word[at++] & 0x3F);
            number = letter_number(g, code);
        }
        if (number && n < SAYSO_LTS_MAX_LETTERS) letters[n++] = (uint16_t)number;
        else *n_unknown += code != '\''; /* an apostrophe has no sound to lose */
    }
    return n;
}

static int at_most(int value, int top) { return value < top ? value : top; }

/* The network's last hidden layer, at letter `at`. */
static void run(const sayso_lts *g, const uint16_t *letters, int n_letters, int at,
                const path *so_far, int16_t *second) {
    int stress_row = g->n_letters + 1, left_row = stress_row + SAYSO_LTS_COUNTS;
    int sound_row = left_row + SAYSO_LTS_COUNTS, rows[SAYSO_LTS_INPUTS], n = 0;
    for (int i = at - SAYSO_LTS_BEFORE; i <= at + SAYSO_LTS_AFTER; i++)
        rows[n++] = i < 0 || i >= n_letters ? 0 : letters[i];
    for (int i = 0; i < SAYSO_LTS_HISTORY; i++) rows[n++] = sound_row + so_far->history[i];
    rows[n++] = sound_row + 4 * g->n_phones + so_far->last_chunk;
    rows[n++] =
        stress_row + 2 * at_most(so_far->n_vowels, SAYSO_LTS_COUNTS / 2 - 1) + so_far->stressed;
    rows[n++] = left_row + at_most(at, SAYSO_LTS_COUNTS - 1);

    int16_t inputs[MAX_WIDTH], first[SAYSO_LTS_HIDDEN_1];
    const int width = SAYSO_LTS_INPUTS * g->n_embedding;
    for (int input = 0; input < SAYSO_LTS_INPUTS; input++)
        for (int i = 0; i < g->n_embedding; i++)
            inputs[input * g->n_embedding + i] = g->embedding[rows[input] * g->n_embedding + i];
    for (int i = 0; i < g->n_hidden_1; i++) {
        int32_t sum = weigh(g->weights_1 + i * width, inputs, width, g->bias_1[i]);
        first[i] = (int16_t)rescale(sum, g->multipliers[0], SAYSO_LTS_TOP_ACTIVATION);
    }
    for (int i = 0; i < g->n_hidden_2; i++) {
        int32_t sum = weigh(g->weights_2 + i * g->n_hidden_1, first, g->n_hidden_1, g->bias_2[i]);
        second[i] = (int16_t)rescale(sum, g->multipliers[1], SAYSO_LTS_TOP_ACTIVATION);
    }
}

static void score(const sayso_lts *g, const uint16_t *letters, int n_letters, int at,
                  const path *so_far, choices *out) {
    const uint32_t *range = g->first_choice + letters[at];
    int16_t second[SAYSO_LTS_HIDDEN_2] = {0};
    if (range[1] - range[0] > 1) run(g, letters, n_letters, at, so_far, second);
    out->n = 0;
    for (uint32_t i = range[0]; i < range[1] && i < g->n_choices && out->n < SAYSO_LTS_MAX_CHOICES;
         i++) {
        uint16_t chunk = (uint16_t)(g->choice_chunk[i] % g->n_chunks);
        out->chunks[out->n] = chunk;
        out->scores[out->n++] =
            weigh(g->weights_3 + chunk * g->n_hidden_2, second, g->n_hidden_2, g->choice_bias[i]);
    }
}

/* The first of the best. */
static int best_choice(const choices *options) {
    int best = 0;
    for (int i = 1; i < options->n; i++)
        if (options->scores[i] > options->scores[best]) best = i;
    return best;
}

static void extend(const sayso_lts *g, path *so_far, int at, uint16_t chunk) {
    so_far->chunks[at] = so_far->last_chunk = chunk;
    for (int i = 1; i >= 0; i--) {
        uint16_t sound = g->chunk_sounds[2 * chunk + i];
        if (!sound || sound >= 4 * g->n_phones) continue;
        memmove(so_far->history + 1, so_far->history, (SAYSO_LTS_HISTORY - 1) * sizeof sound);
        so_far->history[0] = sound;
        so_far->n_vowels += sound % 4 != SAYSO_CONSONANT;
        so_far->stressed |= sound % 4 == 1;
    }
}

void sayso_lts_add(const sayso_language *language, int sound, sayso_sounds *sounds) {
    int phone = sound / 4;
    if (language->dictionary.kind != SAYSO_DICTIONARY_STRESS) {
        sayso_sounds_add(sounds, language, phone, sound % 4);
    } else if (phone && phone < language->lts.n_phones && sounds->n < SAYSO_MAX_SOUNDS) {
        sounds->phones[sounds->n] = (uint8_t)phone;
        sounds->stress[sounds->n++] = (uint8_t)(sound % 4);
    }
}

static void append(const sayso_language *language, const path *whole, int n_letters,
                   sayso_sounds *out) {
    for (int i = 0; i < 2 * n_letters; i++)
        sayso_lts_add(language, language->lts.chunk_sounds[2 * whole->chunks[i / 2] + i % 2], out);
}

void sayso_lts_ranked(const sayso_language *language, const char *word, int size,
                      const uint8_t *ranks, sayso_sounds *sounds) {
    const sayso_lts *g = &language->lts;
    uint16_t letters[SAYSO_LTS_MAX_LETTERS];
    int n_letters = sayso_lts_letters(g, word, size, letters, &(int){0});
    path only = {0};
    choices options;
    for (int at = n_letters - 1; at >= 0; at--) {
        score(g, letters, n_letters, at, &only, &options);
        if (!options.n) continue;
        for (int skip = ranks[n_letters - 1 - at] % options.n; skip; skip--)
            options.scores[best_choice(&options)] = INT32_MIN;
        extend(g, &only, at, options.chunks[best_choice(&options)]);
    }
    append(language, &only, n_letters, sounds);
}

/* Turns scores into costs, -log2 of their softmax, with both curves taken as straight between
 * powers of two. */
static void scores_to_costs(const sayso_lts *g, choices *options) {
    int32_t top = options->scores[best_choice(options)], total = 0, spread = 0;
    for (int i = 0; i < options->n; i++) {
        int32_t cost = rescale(top - options->scores[i], g->multipliers[2], MAX_COST);
        options->scores[i] = cost;
        total += (2 * SAYSO_LTS_BIT - cost % SAYSO_LTS_BIT) >> cost / SAYSO_LTS_BIT;
    }
    for (; total >= 4 * SAYSO_LTS_BIT; total /= 2) spread += SAYSO_LTS_BIT;
    for (int i = 0; i < options->n; i++) options->scores[i] += spread + total / 2 - SAYSO_LTS_BIT;
}

void sayso_lts_predict(const sayso_language *language, const char *word, int size,
                       sayso_sounds *sounds) {
    const sayso_lts *g = &language->lts;
    uint16_t letters[SAYSO_LTS_MAX_LETTERS];
    int n_letters = sayso_lts_letters(g, word, size, letters, &(int){0});
    path paths[BEAM_PATHS] = {{0}}, next[BEAM_PATHS];
    int n_paths = 1;
    for (int at = n_letters - 1; at >= 0; at--) {
        int n_next = 0;
        for (int p = 0; p < n_paths && paths[p].cost <= paths[0].cost + BEAM_COST; p++) {
            choices options;
            score(g, letters, n_letters, at, &paths[p], &options);
            if (options.n) scores_to_costs(g, &options);
            for (int i = 0; i < options.n; i++) {
                int32_t cost = paths[p].cost + options.scores[i];
                if (n_next == BEAM_PATHS && cost >= next[n_next - 1].cost) continue;
                int place = n_next < BEAM_PATHS ? n_next++ : n_next - 1;
                for (; place && cost < next[place - 1].cost; place--) next[place] = next[place - 1];
                next[place] = paths[p];
                next[place].cost = cost;
                extend(g, &next[place], at, options.chunks[i]);
            }
        }
        if (n_next) memcpy(paths, next, (size_t)(n_paths = n_next) * sizeof *paths);
    }
    int first = sounds->n;
    append(language, &paths[0], n_letters, sounds);
    if (language->dictionary.is_stressed) sayso_sounds_settle_stress(sounds, first);
}
