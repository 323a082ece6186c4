/* Reads a payload: first numbers, by rANS, then pairs of pulses, by tANS (Duda, 2013).
 *
 * Numbers are few and need many tables, so they are found by search. Pulses are many and need few
 * tables, so they get a look-up.
 *
 * A payload is bits, lowest first, followed by zeros for ever. The rANS state starts as 2^16
 * plus 16 bits. A symbol is the one whose range holds the state's low 12 bits. The state becomes
 * count * (state >> 12) + those bits - start, and is shifted left, taking in one field of bits,
 * until it reaches 2^16. A number is a symbol s below 16, or else (2 + s % 2) << n plus n bits,
 * where n is s / 2 - 5. Signed numbers run 0, -1, 1, -2.
 *
 * Before the pairs, the state's low 16 bits go back in front of the stream, and 9 bits give the
 * tANS state. Pairs are dealt to states 0, 317, 634... modulo 512, in order and by their counts.
 * A pair is 4 * the first magnitude + the second. After it come the state's bits, a sign for
 * each pulse that is not 0, and for each magnitude of 3 an Exp-Golomb addition: ones, ended by a
 * zero or by the twelfth, of order 2 at level 9 and otherwise 0. */
#ifndef SAYSO_CODEC_ENTROPY_H
#define SAYSO_CODEC_ENTROPY_H

#include <string.h>

#include "base/container.h"
#include "codec/model.h"
#include "codec/unit_audio.h"

/* Bits come lowest first, and zeros follow the last byte for ever. */
typedef struct sayso_bit_reader {
    const uint8_t *data;
    size_t next, n_whole; /* from `n_whole` on, eight bytes would pass the end, */
    uint64_t tail;        /* so those are here */
    uint64_t bits;
    unsigned n_bits, state;
} sayso_bit_reader;

#define CODEC_HINT_BITS SAYSO_ROOM(0, 6)

typedef struct sayso_number_table {
    const uint16_t *cumulative;          /* in the section */
    uint8_t hints[1 << CODEC_HINT_BITS]; /* where to start the search, by a slot's top bits */
} sayso_number_table;

typedef struct sayso_pair_entry {
    uint16_t next;  /* the next state, before the bits read are added */
    uint8_t n_bits; /* of the state; the signs follow them */
    uint8_t pair;   /* 4 * first magnitude + second */
} sayso_pair_entry;

/* The Exp-Golomb order of what a magnitude has beyond CODEC_ESCAPE. */
static inline unsigned sayso_escape_order(int level) { return level == CODEC_LEVELS - 1 ? 2 : 0; }

static inline int sayso_unfold(int number) { return number & 1 ? -(number + 1) / 2 : number / 2; }

/* Fails unless `cumulative` starts at 0, rises, and stays under 2^CODEC_SYMBOL_BITS. */
sayso_status sayso_build_number_table(const uint16_t cumulative[CODEC_SYMBOLS],
                                      sayso_number_table *table);

/* The counts must add up to CODEC_PAIR_STATES. */
void sayso_build_pair_table(const uint16_t counts[CODEC_PAIRS],
                            sayso_pair_entry table[CODEC_PAIR_STATES]);

sayso_bit_reader sayso_begin_numbers(sayso_bytes payload);

/* Leaves at least 56 bits waiting. */
static inline void sayso_refill(sayso_bit_reader *reader) {
    uint64_t word;
    if (reader->next < reader->n_whole) {
        memcpy(&word, reader->data + reader->next, sizeof word);
    } else {
        const size_t n_used = reader->next - reader->n_whole;
        word = reader->tail >> 8 * (n_used < 7 ? n_used : 7);
    }
    reader->bits |= word << reader->n_bits;
    reader->next += (63 - reader->n_bits) >> 3;
    reader->n_bits |= 56;
}

static inline unsigned sayso_take_bits(sayso_bit_reader *reader, unsigned n_bits) {
    unsigned value = (unsigned)reader->bits & ((1u << n_bits) - 1);
    reader->bits >>= n_bits;
    reader->n_bits -= n_bits;
    return value;
}

static inline unsigned sayso_floor_log2(unsigned x) {
#ifdef __GNUC__
    return 31 - (unsigned)__builtin_clz(x);
#else
    unsigned n = 0;
    while (x >>= 1) n++;
    return n;
#endif
}

/* Below CODEC_SYMBOLS. */
static inline int sayso_read_symbol(sayso_bit_reader *reader, const sayso_number_table *table) {
    enum { TOTAL = 1 << CODEC_SYMBOL_BITS };
    const uint16_t *cumulative = table->cumulative;
    const unsigned slot = reader->state % TOTAL;
    unsigned symbol = table->hints[slot >> (CODEC_SYMBOL_BITS - CODEC_HINT_BITS)], end;
    sayso_refill(reader);
    while ((end = symbol + 1 < CODEC_SYMBOLS ? cumulative[symbol + 1] : TOTAL) <= slot) symbol++;
    const unsigned start = cumulative[symbol];
    const unsigned x = (end - start) * (reader->state / TOTAL) + slot - start;
    const unsigned n_bits = CODEC_STATE_BITS - sayso_floor_log2(x);
    reader->state = x << n_bits | sayso_take_bits(reader, n_bits);
    return (int)symbol;
}

/* From 0 to CODEC_MAX_NUMBER. */
static inline int sayso_read_number(sayso_bit_reader *reader, const sayso_number_table *table) {
    const unsigned symbol = (unsigned)sayso_read_symbol(reader, table), n_low = symbol / 2 - 5;
    if (symbol < 16) return (int)symbol;
    return (int)((2 + symbol % 2) << n_low | sayso_take_bits(reader, n_low));
}

void sayso_begin_pulses(sayso_bit_reader *reader);

/* Writes `n_pulses` whole numbers, and one more if that is odd. */
void sayso_read_pulses(const sayso_dsp *dsp, sayso_bit_reader *reader,
                       const sayso_pair_entry *table, int level, int n_pulses, float *pulses);

#endif
