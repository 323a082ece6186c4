#include "codec/entropy.h"

#include <math.h>

#include "base/numbers.h"

enum { MAX_ESCAPE_PREFIX = 12, HINT_SHIFT = CODEC_SYMBOL_BITS - CODEC_HINT_BITS };

sayso_status sayso_build_number_table(const uint16_t cumulative[CODEC_SYMBOLS],
                                      sayso_number_table *table) {
    int rises = cumulative[0] == 0 && cumulative[CODEC_SYMBOLS - 1] < 1 << CODEC_SYMBOL_BITS;
    for (int s = 1; s < CODEC_SYMBOLS; s++) rises &= cumulative[s] > cumulative[s - 1];
    if (!rises) return SAYSO_ERR_DAMAGED;
    table->cumulative = cumulative;
    for (int hint = 0, symbol = 0; hint < 1 << CODEC_HINT_BITS; hint++) {
        while (symbol + 1 < CODEC_SYMBOLS && cumulative[symbol + 1] <= hint << HINT_SHIFT) symbol++;
        table->hints[hint] = (uint8_t)symbol;
    }
    return SAYSO_OK;
}

void sayso_build_pair_table(const uint16_t counts[CODEC_PAIRS],
                            sayso_pair_entry table[CODEC_PAIR_STATES]) {
    enum { STRIDE = 317 }; /* odd, and near the golden section, which spreads each pair evenly */
    unsigned rank[CODEC_PAIRS];
    for (unsigned pair = 0, at = 0; pair < CODEC_PAIRS; pair++)
        for (unsigned n_left = rank[pair] = counts[pair]; n_left; n_left--, at += STRIDE)
            table[at % CODEC_PAIR_STATES].pair = (uint8_t)pair;
    for (int state = 0; state < CODEC_PAIR_STATES; state++) {
        unsigned x = rank[table[state].pair]++, n_bits = CODEC_PAIR_BITS - sayso_floor_log2(x);
        table[state].n_bits = (uint8_t)n_bits;
        table[state].next = (uint16_t)((x << n_bits) - CODEC_PAIR_STATES);
    }
}

sayso_bit_reader sayso_begin_numbers(sayso_bytes payload) {
    sayso_bit_reader reader = {payload.data, .n_whole = payload.size < 8 ? 0 : payload.size - 7};
    for (size_t i = payload.size; i > reader.n_whole; i--)
        reader.tail = reader.tail << 8 | payload.data[i - 1];
    sayso_refill(&reader);
    reader.state = 1u << CODEC_STATE_BITS | sayso_take_bits(&reader, CODEC_STATE_BITS);
    return reader;
}

/* The last rANS state is the start of the pulses' bits, so the change of coder wastes none. */
void sayso_begin_pulses(sayso_bit_reader *reader) {
    enum { N_OVER = CODEC_STATE_BITS - CODEC_PAIR_BITS };
    if (reader->n_bits + N_OVER > 63) reader->n_bits -= 8, reader->next--;
    reader->bits = reader->bits << N_OVER | (reader->state >> CODEC_PAIR_BITS) % (1 << N_OVER);
    reader->n_bits += N_OVER;
    reader->state %= CODEC_PAIR_STATES;
}

/* Adds what a pulse has beyond CODEC_ESCAPE. It takes no bits unless `is_escaped`, and has no
 * branch, since which pulse of a pair is escaped cannot be foreseen. */
static inline void add_escape(sayso_bit_reader *reader, unsigned order, int is_escaped,
                              float *pulse) {
    const unsigned zeros = ~(unsigned)reader->bits | 1u << MAX_ESCAPE_PREFIX;
    const unsigned wanted = 0u - (unsigned)is_escaped;
    const unsigned prefix = sayso_floor_log2(zeros & (0u - zeros)) & wanted;
    sayso_take_bits(reader, (prefix + (prefix < MAX_ESCAPE_PREFIX)) & wanted);
    const unsigned low = sayso_take_bits(reader, (prefix + order) & wanted);
    *pulse += copysignf((float)(int)((((1u << prefix) - 1) << order) + low), *pulse);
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

static void add_escapes(sayso_bit_reader *reader, int level, unsigned pair, float *pulses) {
    sayso_refill(reader);
    add_escape(reader, sayso_escape_order(level), pair / 4 == CODEC_ESCAPE, pulses);
    add_escape(reader, sayso_escape_order(level), pair % 4 == CODEC_ESCAPE, pulses + 1);
    sayso_refill(reader);
}

/* Only what every pair needs is kept in variables, so that all of that stays in registers. */
static inline void read_pulses(sayso_bit_reader *reader, const sayso_pair_entry *table, int level,
                               int n_pulses, float *pulses) {
    enum { GROUP = 4 }; /* of pairs, for which one refill is enough */
    size_t state = reader->state;
    for (const float *end = pulses + n_pulses; pulses < end;) {
        sayso_refill(reader);
        uint64_t bits = reader->bits;
        unsigned n_left = reader->n_bits;
        for (int i = 0; i < GROUP && pulses < end; i++, pulses += 2) {
            const size_t pair = table[state].pair;
            const unsigned n_bits = table[state].n_bits, n_signs = N_SIGNS[pair];
            state = table[state].next + (size_t)(bits & (((uint64_t)1 << n_bits) - 1));
            memcpy(pulses, SIGNED_PAIRS[pair][(bits >>= n_bits) & 3], 2 * sizeof *pulses);
            bits >>= n_signs, n_left -= n_bits + n_signs;
            if (!SAYSO_SELDOM(PAIRS_WITH_ESCAPES >> pair & 1)) continue;
            reader->bits = bits, reader->n_bits = n_left;
            add_escapes(reader, level, (unsigned)pair, pulses);
            bits = reader->bits, n_left = reader->n_bits;
        }
        reader->bits = bits, reader->n_bits = n_left;
    }
    reader->state = (unsigned)state;
}

SAYSO_FOR_AVX2 static void read_pulses_avx2(sayso_bit_reader *reader, const sayso_pair_entry *table,
                                            int level, int n_pulses, float *pulses) {
    read_pulses(reader, table, level, n_pulses, pulses);
}

void sayso_read_pulses(const sayso_dsp *dsp, sayso_bit_reader *reader,
                       const sayso_pair_entry *table, int level, int n_pulses, float *pulses) {
    (SAYSO_IS_AVX2(dsp) ? read_pulses_avx2 : read_pulses)(reader, table, level, n_pulses, pulses);
}
