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

#include "base/container.h"
#include "codec/model.h"

/* Bits come lowest first, and zeros follow the last byte for ever. */
typedef struct sayso_bit_reader {
    sayso_bytes rest;
    uint64_t bits;
    unsigned n_bits, state;
} sayso_bit_reader;

enum { CODEC_HINT_BITS = 6 };

typedef struct sayso_number_table {
    uint16_t cumulative[CODEC_SYMBOLS + 1];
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

/* Fails unless the counts add up to CODEC_PAIR_STATES. */
sayso_status sayso_build_pair_table(const uint16_t counts[CODEC_PAIRS],
                                    sayso_pair_entry table[CODEC_PAIR_STATES]);

void sayso_begin_numbers(sayso_bit_reader *reader, sayso_bytes payload);

/* Below CODEC_SYMBOLS. */
int sayso_read_symbol(sayso_bit_reader *reader, const sayso_number_table *table);

/* From 0 to CODEC_MAX_NUMBER. */
int sayso_read_number(sayso_bit_reader *reader, const sayso_number_table *table);

void sayso_begin_pulses(sayso_bit_reader *reader);

/* Writes `n_pulses` whole numbers, and one more if that is odd. */
void sayso_read_pulses(sayso_bit_reader *reader, const sayso_pair_entry *table, int level,
                       int n_pulses, float *pulses);

#endif
