/* Gives each letter a chunk of sounds, from the last letter to the first. */
#include "frontend/letter_to_sound.h"

#include "frontend/chars.h"

enum {
    MAX_COST = 30 * SAYSO_LTS_BIT,
    BEAM_PATHS = 3, /* with more, time grows and accuracy hardly does */
    BEAM_COST = 3 * SAYSO_LTS_BIT,
    NO_CHOICE = UINT8_MAX
};

typedef struct path {
    int32_t cost;
    sayso_lts_history history;
    uint8_t choices[SAYSO_LTS_MAX_LETTERS]; /* counted from each letter's first */
} path;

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
        int number = is_lower((int)code) ? (int)code - 'a' + 1 : SAYSO_LTS_ENGLISH_LETTERS;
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

/* The first of the best. */
static int best_choice(const int32_t *scores, int n) {
    int best = 0;
    for (int i = 1; i < n; i++)
        if (scores[i] > scores[best]) best = i;
    return best;
}

static path empty_path(void) {
    path empty = {0};
    memset(empty.choices, NO_CHOICE, sizeof empty.choices);
    return empty;
}

static void extend(const sayso_lts *g, path *so_far, const sayso_lts_place *place, int choice) {
    sayso_lts_history *history = &so_far->history;
    so_far->choices[place->at] = (uint8_t)choice;
    history->last_chunk = sayso_lts_chunk(g, place->first_choice + (uint32_t)choice);
    for (int i = 1; i >= 0; i--) {
        uint16_t sound = g->chunk_sounds[2 * history->last_chunk + i];
        if (!sound || sound >= 4 * g->n_phones) continue;
        memmove(history->sounds + 1, history->sounds, (SAYSO_LTS_HISTORY - 1) * sizeof sound);
        history->sounds[0] = sound;
        history->n_vowels += sound % 4 != SAYSO_CONSONANT;
        history->is_stressed |= sound % 4 == 1;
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

static void append(const sayso_language *language, const path *whole, const uint16_t *letters,
                   int n_letters, sayso_sounds *out) {
    const sayso_lts *g = &language->lts;
    for (int at = 0; at < n_letters; at++) {
        if (whole->choices[at] == NO_CHOICE) continue;
        const int chunk = sayso_lts_chunk(g, g->first_choice[letters[at]] + whole->choices[at]);
        for (int i = 0; i < 2; i++) sayso_lts_add(language, g->chunk_sounds[2 * chunk + i], out);
    }
}

void sayso_lts_ranked(const sayso_language *language, const char *word, int size,
                      const uint8_t *ranks, sayso_sounds *sounds) {
    const sayso_lts *g = &language->lts;
    uint16_t letters[SAYSO_LTS_MAX_LETTERS];
    int n_letters = sayso_lts_letters(g, word, size, letters, &(int){0});
    path only = empty_path();
    for (int at = n_letters - 1; at >= 0; at--) {
        sayso_lts_place place;
        int32_t scores[SAYSO_LTS_MAX_CHOICES];
        sayso_lts_look(g, letters, n_letters, at, &place);
        if (!place.n_choices) continue;
        sayso_lts_score(g, &place, &only.history, scores);
        for (int skip = ranks[n_letters - 1 - at] % place.n_choices; skip; skip--)
            scores[best_choice(scores, place.n_choices)] = INT32_MIN;
        extend(g, &only, &place, best_choice(scores, place.n_choices));
    }
    append(language, &only, letters, n_letters, sounds);
}

/* Turns scores into costs, -log2 of their softmax, with both curves taken as straight between
 * powers of two. */
static void scores_to_costs(const sayso_lts *g, int32_t *scores, int n) {
    int32_t top = scores[best_choice(scores, n)], total = 0, spread = 0;
    for (int i = 0; i < n; i++) {
        int32_t cost = scores[i] = sayso_lts_rescale(top - scores[i], g->multipliers[2], MAX_COST);
        total += (2 * SAYSO_LTS_BIT - cost % SAYSO_LTS_BIT) >> cost / SAYSO_LTS_BIT;
    }
    for (; total >= 4 * SAYSO_LTS_BIT; total /= 2) spread += SAYSO_LTS_BIT;
    for (int i = 0; i < n; i++) scores[i] += spread + total / 2 - SAYSO_LTS_BIT;
}

/* Extends the `n_paths` by one letter, keeps the best in order, and returns how many. */
static int advance(const sayso_lts *g, sayso_lts_place *place, path *paths, int n_paths) {
    path next[BEAM_PATHS];
    int n_next = 0;
    for (int p = 0; p < n_paths && paths[p].cost <= paths[0].cost + BEAM_COST; p++) {
        int32_t scores[SAYSO_LTS_MAX_CHOICES];
        sayso_lts_score(g, place, &paths[p].history, scores);
        scores_to_costs(g, scores, place->n_choices);
        for (int i = 0; i < place->n_choices; i++) {
            int32_t cost = paths[p].cost + scores[i];
            if (n_next == BEAM_PATHS && cost >= next[n_next - 1].cost) continue;
            int rank = n_next < BEAM_PATHS ? n_next++ : n_next - 1;
            for (; rank && cost < next[rank - 1].cost; rank--) next[rank] = next[rank - 1];
            next[rank] = paths[p];
            next[rank].cost = cost;
            extend(g, &next[rank], place, i);
        }
    }
    memcpy(paths, next, (size_t)n_next * sizeof *paths);
    return n_next;
}

void sayso_lts_predict(const sayso_language *language, const char *word, int size,
                       sayso_sounds *sounds) {
    const sayso_lts *g = &language->lts;
    uint16_t letters[SAYSO_LTS_MAX_LETTERS];
    int n_letters = sayso_lts_letters(g, word, size, letters, &(int){0}), n_paths = 1;
    path paths[BEAM_PATHS] = {empty_path()};
    for (int at = n_letters - 1; at >= 0; at--) {
        sayso_lts_place place;
        sayso_lts_look(g, letters, n_letters, at, &place);
        if (place.n_choices) n_paths = advance(g, &place, paths, n_paths);
    }
    int first = sounds->n;
    append(language, &paths[0], letters, n_letters, sounds);
    if (language->dictionary.is_stressed) sayso_sounds_settle_stress(sounds, first);
}
