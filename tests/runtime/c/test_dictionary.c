/* A dictionary of any script whose sections are noise gives wrong words, and nothing worse. */
#include <string.h>

#include "check.h"
#include "frontend/dictionary_words.h"
#include "frontend/hash.h"
#include "frontend/letter_to_sound.h"

enum { N_LETTERS = 4, N_PHONES = N_LETTERS + 1, N_CHUNKS = 9, N_CHOICES = 20, N_BUCKETS = 3 };

static const uint32_t ALPHABET[N_LETTERS] = {'a', 0x44F, 0x1112, 0x1E922};
static const char PIECES[][5] = {"a", "я", "ᄒ", "𞤢", "z", "\xD1", "\x8F", "\xFF"};

static uint32_t next_random(uint32_t *state) { return *state = pair_hash(*state, 1); }

/* Allocated alone, so that a read past its end is caught. */
static uint32_t *noise(size_t size, uint32_t *state) {
    uint8_t *bytes = malloc(size);
    CHECK(bytes);
    for (size_t i = 0; i < size; i++) bytes[i] = (uint8_t)next_random(state);
    return (uint32_t *)bytes;
}

static sayso_bytes noisy_network(uint32_t *state) {
    size_t n_words = 6 + N_LETTERS + 2 + 256 + 160 + N_CHOICES;
    size_t n_rows = N_LETTERS + 1 + 32 + 4 * N_PHONES + N_CHUNKS;
    size_t size = 4 * n_words + 2 * (N_CHOICES + 2 * N_CHUNKS) + 16 * n_rows + 320 * 256 +
                  256 * 160 + 160 * N_CHUNKS;
    uint32_t *words = noise(size, state);
    words[0] = N_PHONES, words[1] = N_CHUNKS, words[2] = N_CHOICES;
    /* Near their bounds, or nearly every letter would have no choice and no sound. */
    for (int i = 0; i < N_LETTERS + 2; i++) words[6 + i] %= N_CHOICES + 3;
    uint16_t *sounds = (uint16_t *)(words + n_words) + N_CHOICES;
    for (int i = 0; i < 2 * N_CHUNKS; i++) sounds[i] %= 4 * N_PHONES + 5;
    return (sayso_bytes){(uint8_t *)words, size};
}

static sayso_bytes noisy_lexicon(uint32_t *state) {
    enum { SIZE = 400 };
    uint32_t *words = noise(SIZE, state);
    words[0] = N_BUCKETS, words[2] %= 10;
    for (int i = 0; i <= N_BUCKETS; i++) words[3 + i] %= 9 * SIZE;
    return (sayso_bytes){(uint8_t *)words, SIZE};
}

/* Returns how many sounds it got. */
static int read_a_word(const sayso_language *language, uint32_t *state) {
    char pieces[4 * 150], marked[40];
    size_t size = 0;
    uint32_t n_kinds = next_random(state) % 2 ? N_LETTERS : 8;
    for (uint32_t n = 1 + next_random(state) % (next_random(state) % 16 ? 6 : 150); n; n--) {
        const char *piece = PIECES[next_random(state) % n_kinds];
        memcpy(pieces + size, piece, strlen(piece));
        size += strlen(piece);
    }
    char *word = memcpy(noise(size, state), pieces, size);
    sayso_sounds sounds = {0};
    sayso_dictionary_pronounce(language, word, (int)size, &sounds);
    sayso_entry anywhere = {1 + next_random(state) % 4, 0, next_random(state) % 3500};
    sayso_dictionary_sounds(language, anywhere, word, (int)size, &sounds);
    CHECK(sounds.n <= SAYSO_MAX_SOUNDS);
    for (int i = 0; i < sounds.n; i++) CHECK(sounds.phones[i] && sounds.phones[i] < N_PHONES);
    if (language->dictionary.kind == SAYSO_DICTIONARY_STRESS)
        CHECK(sayso_dictionary_mark_stress(language, word, (int)size, marked, 40) <= 40);
    CHECK(sayso_dictionary_longest_word(language, word, (int)size) <= (int)size);
    free(word);
    return sounds.n;
}

int main(void) {
    static const uint8_t phones[N_PHONES * 17] = {0};
    int n_sounds = 0;
    for (uint32_t seed = 0, state = 1; seed < 16; seed++) {
        sayso_language language = {0};
        CHECK(sayso_phones_load(&language, (sayso_bytes){phones, sizeof phones}, 16));
        language.lts.alphabet = ALPHABET, language.lts.n_letters = N_LETTERS;
        language.dictionary.kind = seed % 2 ? SAYSO_DICTIONARY_STRESS : SAYSO_DICTIONARY_PHONES;
        language.dictionary.is_stressed = seed % 3;
        sayso_bytes network = noisy_network(&state), lexicon = noisy_lexicon(&state);
        CHECK(!sayso_lts_load(&language, (sayso_bytes){network.data, network.size - 1}));
        CHECK(sayso_lts_load(&language, network) && sayso_dictionary_load(&language, lexicon));
        for (int i = 0; i < 8; i++) n_sounds += read_a_word(&language, &state);
        free((void *)network.data);
        free((void *)lexicon.data);
    }
    CHECK(n_sounds > 100);
    return 0;
}
