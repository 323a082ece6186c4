/* The packed lexicon. builder/language/lexicon.py writes it. */
#include "frontend/dictionary.h"

#include "frontend/hash.h"
#include "frontend/letter_to_sound.h"

enum {
    HEADER_WORDS = 3,
    MAX_SOUND_BITS = 9,
    MAX_UNARY = 64,
    MAX_BUCKET_WORDS = 256 /* eight times the mean: it only stops a damaged bucket */
};

typedef struct bit_reader {
    const sayso_dictionary *dictionary;
    uint32_t at;
} bit_reader;

int sayso_dictionary_load(sayso_language *language, sayso_bytes section) {
    sayso_dictionary *dictionary = &language->dictionary;
    const uint32_t *header = (const uint32_t *)section.data;
    if (section.size < 4 * HEADER_WORDS || section.size > UINT32_MAX / 16) return 0;
    int is_english = !language->lts.alphabet;
    if (is_english) dictionary->kind = SAYSO_DICTIONARY_PHONES, dictionary->is_stressed = 1;
    dictionary->cluster_bits = is_english ? SAYSO_ENTRY_CLUSTER_BITS : 0;
    dictionary->length_bits = is_english ? SAYSO_ENTRY_LENGTH_BITS : SAYSO_ENTRY_LONG_LENGTH_BITS;
    dictionary->n_buckets = header[0];
    dictionary->seed = header[1];
    dictionary->sound_bits = header[2];
    uint64_t index_size = 4 * (HEADER_WORDS + (uint64_t)dictionary->n_buckets + 1);
    if (index_size + SAYSO_ENTRY_PADDING_BYTES > section.size) return 0;
    dictionary->offsets = header + HEADER_WORDS;
    dictionary->bits = section.data + index_size;
    dictionary->n_bits = (uint32_t)(section.size - index_size - SAYSO_ENTRY_PADDING_BYTES) * 8;
    return dictionary->n_buckets && dictionary->sound_bits <= MAX_SOUND_BITS;
}

/* Up to 24 bits; zeros past the end. */
static uint32_t take(bit_reader *reader, uint32_t n_bits) {
    if (reader->at >= reader->dictionary->n_bits) return 0;
    const uint8_t *b = reader->dictionary->bits + reader->at / 8;
    uint32_t word = b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
    word >>= reader->at % 8;
    reader->at += n_bits;
    return word & ((1u << n_bits) - 1);
}

static uint32_t take_unary(bit_reader *reader) {
    uint32_t value = 0;
    while (value < MAX_UNARY && !take(reader, 1)) value++;
    return value;
}

static uint32_t take_rice(bit_reader *reader, uint32_t low_bits) {
    uint32_t high = take_unary(reader) << low_bits;
    return high | take(reader, low_bits);
}

static void take_ranks(bit_reader *reader, uint8_t *ranks) {
    for (uint32_t step = 0; step < SAYSO_LTS_MAX_LETTERS; step++) {
        step += take_rice(reader, 2);
        uint32_t n_bits = take_unary(reader) % 8;
        uint32_t rank = 1u << n_bits | take(reader, n_bits);
        if (ranks && step < SAYSO_LTS_MAX_LETTERS) ranks[step] = (uint8_t)rank;
        if (!take(reader, 1)) return;
    }
}

sayso_entry sayso_dictionary_find(const sayso_language *language, const char *word, int size) {
    const sayso_dictionary *dictionary = &language->dictionary;
    uint64_t hash = text_hash(word, (size_t)size, dictionary->seed);
    const uint32_t *bucket = dictionary->offsets + hash_slot(hash, dictionary->n_buckets);
    uint32_t wanted = hash % (1u << SAYSO_ENTRY_PRINT_BITS), print = 0;
    bit_reader reader = {dictionary, bucket[0]};
    for (int i = 0; i < MAX_BUCKET_WORDS && reader.at < bucket[1]; i++) {
        print += take_rice(&reader, SAYSO_ENTRY_RICE_BITS);
        if (print > wanted) break;
        if (!take(&reader, 1)) {
            if (print == wanted) return (sayso_entry){SAYSO_ENTRY_GUESSED, 0, 0};
        } else if (!take(&reader, 1)) {
            if (print == wanted) return (sayso_entry){SAYSO_ENTRY_CORRECTED, 0, reader.at};
            take_ranks(&reader, NULL);
        } else {
            uint32_t check = take(&reader, SAYSO_ENTRY_CHECK_BITS),
                     cluster = take(&reader, dictionary->cluster_bits);
            uint32_t bit = reader.at, n_sounds = take(&reader, dictionary->length_bits);
            if (print == wanted &&
                check == (hash >> SAYSO_ENTRY_PRINT_BITS) % (1u << SAYSO_ENTRY_CHECK_BITS))
                return (sayso_entry){n_sounds ? SAYSO_ENTRY_LISTED : SAYSO_ENTRY_SPELLED,
                                     (uint8_t)cluster, bit};
            reader.at += n_sounds * dictionary->sound_bits;
        }
    }
    return (sayso_entry){SAYSO_ENTRY_UNKNOWN, 0, 0};
}

void sayso_dictionary_sounds(const sayso_language *language, sayso_entry entry, const char *word,
                             int size, sayso_sounds *sounds) {
    bit_reader reader = {&language->dictionary, entry.bit};
    if (entry.kind == SAYSO_ENTRY_LISTED) {
        for (uint32_t left = take(&reader, language->dictionary.length_bits); left; left--) {
            int sound = (int)take(&reader, language->dictionary.sound_bits);
            sayso_lts_add(language, sound, sounds);
        }
    } else if (entry.kind == SAYSO_ENTRY_SPELLED && !language->lts.alphabet) {
        for (int i = 0; i < size; i++)
            sayso_sounds_add_listed(sounds, language, (char[]){word[i], 0});
    } else {
        uint8_t ranks[SAYSO_LTS_MAX_LETTERS] = {0};
        if (entry.kind == SAYSO_ENTRY_CORRECTED) take_ranks(&reader, ranks);
        sayso_lts_ranked(language, word, size, ranks, sounds);
    }
}
