#include "codec/entropy.h"

#include <string.h>

enum { DIRECT_NUMBERS = 16, MAX_ESCAPE_PREFIX = 12 };
enum { HINT_SHIFT = CODEC_SYMBOL_BITS - CODEC_HINT_BITS };

/* Leaves at least 16 bits waiting, and room to put CODEC_STATE_BITS back. */
static inline void refill(sayso_bit_reader *reader) {
    if (reader->n_bits >= 16) return;
    uint32_t word = 0;
    if (reader->rest.size >= 4) {
        memcpy(&word, reader->rest.data, 4);
        reader->rest.data += 4;
        reader->rest.size -= 4;
    } else {
        while (reader->rest.size) word = word << 8 | reader->rest.data[--reader->rest.size];
    }
    reader->bits |= (uint64_t)word << reader->n_bits;
    reader->n_bits += 32;
}

static inline unsigned take(sayso_bit_reader *reader, unsigned n_bits) {
    unsigned value = (unsigned)reader->bits & ((1u << n_bits) - 1);
    reader->bits >>= n_bits;
    reader->n_bits -= n_bits;
    return value;
}

static inline unsigned read_bits(sayso_bit_reader *reader, unsigned n_bits) {
    refill(reader);
    return take(reader, n_bits);
}

static inline unsigned floor_log2(unsigned x) {
#ifdef __GNUC__
    return 31 - (unsigned)__builtin_clz(x);
#else
    unsigned n = 0;
    while (x >>= 1) n++;
    return n;
#endif
}

sayso_status sayso_build_number_table(const uint16_t cumulative[CODEC_SYMBOLS],
                                      sayso_number_table *table) {
    memcpy(table->cumulative, cumulative, CODEC_SYMBOLS * sizeof *cumulative);
    table->cumulative[CODEC_SYMBOLS] = 1 << CODEC_SYMBOL_BITS;
    int rises = cumulative[0] == 0;
    for (int s = 0; s < CODEC_SYMBOLS; s++) rises &= table->cumulative[s + 1] > cumulative[s];
    if (!rises) return SAYSO_ERR_DAMAGED;
    for (int hint = 0, symbol = 0; hint < 1 << CODEC_HINT_BITS; hint++) {
        while (table->cumulative[symbol + 1] <= hint << HINT_SHIFT) symbol++;
        table->hints[hint] = (uint8_t)symbol;
    }
    return SAYSO_OK;
}

sayso_status sayso_build_pair_table(const uint16_t counts[CODEC_PAIRS],
                                    sayso_pair_entry table[CODEC_PAIR_STATES]) {
    enum { STRIDE = 317 }; /* odd, and near the golden section, which spreads each pair evenly */
    unsigned rank[CODEC_PAIRS], total = 0;
    for (int pair = 0; pair < CODEC_PAIRS; pair++) total += rank[pair] = counts[pair];
    if (total != CODEC_PAIR_STATES) return SAYSO_ERR_DAMAGED;
    for (unsigned pair = 0, at = 0; pair < CODEC_PAIRS; pair++)
        for (int i = 0; i < counts[pair]; i++, at += STRIDE)
            table[at % CODEC_PAIR_STATES].pair = (uint8_t)pair;
    for (int state = 0; state < CODEC_PAIR_STATES; state++) {
        unsigned x = rank[table[state].pair]++, n_bits = CODEC_PAIR_BITS - floor_log2(x);
        table[state].n_bits = (uint8_t)n_bits;
        table[state].next = (uint16_t)((x << n_bits) - CODEC_PAIR_STATES);
    }
    return SAYSO_OK;
}

void sayso_begin_numbers(sayso_bit_reader *reader, sayso_bytes payload) {
    *reader = (sayso_bit_reader){.rest = payload};
    reader->state = 1u << CODEC_STATE_BITS | read_bits(reader, CODEC_STATE_BITS);
}

int sayso_read_symbol(sayso_bit_reader *reader, const sayso_number_table *table) {
    unsigned slot = reader->state & ((1u << CODEC_SYMBOL_BITS) - 1);
    unsigned symbol = table->hints[slot >> HINT_SHIFT];
    while (table->cumulative[symbol + 1] <= slot) symbol++;
    unsigned start = table->cumulative[symbol], end = table->cumulative[symbol + 1];
    unsigned x = (end - start) * (reader->state >> CODEC_SYMBOL_BITS) + slot - start;
    unsigned n_bits = CODEC_STATE_BITS - floor_log2(x);
    reader->state = x << n_bits | read_bits(reader, n_bits);
    return (int)symbol;
}

int sayso_read_number(sayso_bit_reader *reader, const sayso_number_table *table) {
    unsigned symbol = (unsigned)sayso_read_symbol(reader, table);
    if (symbol < DIRECT_NUMBERS) return (int)symbol;
    unsigned n_low = symbol / 2 - 5;
    return (int)((2 + symbol % 2) << n_low | read_bits(reader, n_low));
}

/* The last rANS state is the start of the pulses' bits, so the change of coder wastes none. */
void sayso_begin_pulses(sayso_bit_reader *reader) {
    reader->bits = reader->bits << CODEC_STATE_BITS | (reader->state - (1u << CODEC_STATE_BITS));
    reader->n_bits += CODEC_STATE_BITS;
    reader->state = take(reader, CODEC_PAIR_BITS);
}

static inline float read_escape(sayso_bit_reader *reader, unsigned order) {
    unsigned prefix = 0;
    while (prefix < MAX_ESCAPE_PREFIX && read_bits(reader, 1)) prefix++;
    return (float)((((1u << prefix) - 1) << order) + read_bits(reader, prefix + order));
}

/* The two pulses for each value of the next two bits; only pulses that are not 0 have a sign. */
#define SIGNED(a, b)                                          \
    {                                                         \
        {a, b}, {-a, a ? b : -b}, {a, a ? -b : b}, { -a, -b } \
    }
#define ROW(a) SIGNED(a, 0), SIGNED(a, 1), SIGNED(a, 2), SIGNED(a, 3)
static const float SIGNED_PAIRS[CODEC_PAIRS][4][2] = {ROW(0), ROW(1), ROW(2), ROW(3)};
static const uint8_t N_SIGNS[CODEC_PAIRS] = {0, 1, 1, 1, 1, 2, 2, 2, 1, 2, 2, 2, 1, 2, 2, 2};
#define PAIRS_WITH_ESCAPES 0xf888u

void sayso_read_pulses(sayso_bit_reader *reader, const sayso_pair_entry *table, int level,
                       int n_pulses, float *pulses) {
    sayso_bit_reader local = *reader; /* so that it can live in registers */
    for (int i = 0; i < n_pulses; i += 2) {
        const sayso_pair_entry *entry = &table[local.state];
        unsigned pair = entry->pair;
        local.state = entry->next + read_bits(&local, entry->n_bits);
        memcpy(pulses + i, SIGNED_PAIRS[pair][local.bits & 3], 2 * sizeof *pulses);
        take(&local, N_SIGNS[pair]);
        if (!(PAIRS_WITH_ESCAPES >> pair & 1)) continue;
        for (int j = i; j < i + 2; j++, pair <<= 2) {
            if ((pair >> 2 & 3) != CODEC_ESCAPE) continue;
            float more = read_escape(&local, sayso_escape_order(level));
            pulses[j] += pulses[j] < 0 ? -more : more;
        }
    }
    *reader = local;
}
