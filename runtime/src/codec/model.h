/* What the lossy codec learned about a voice: the codec section. Each rANS table starts at 0,
 * rises, and stays under 4096. Each tANS table's counts add up to 512. */
#ifndef SAYSO_CODEC_MODEL_H
#define SAYSO_CODEC_MODEL_H

#include <stdint.h>

enum {
    CODEC_PCM = 0,
    CODEC_LPC = 1,

    CODEC_ORDER = 16,
    CODEC_HEAD = 4,    /* a unit's first pulses, which are large because they have no past */
    CODEC_LEVELS = 10, /* pulse densities that a frame can name; level 0 has no pulses */
    CODEC_STEPS = 64,  /* quantiser steps, 2 dB apart */
    CODEC_DETAILS = 3, /* each has twice the envelopes of the last */
    CODEC_SHAPES = 3,
    CODEC_FILLS = 1 + 10 * CODEC_SHAPES,
    CODEC_TAPS = 7,
    CODEC_FILTERS = 32,
    CODEC_ESCAPE = 3, /* a pair's symbol counts magnitudes up to this */
    CODEC_PAIRS = 16,
    CODEC_PAIR_BITS = 9,
    CODEC_PAIR_STATES = 1 << CODEC_PAIR_BITS,
    CODEC_SYMBOLS = 32,
    CODEC_SYMBOL_BITS = 12,
    CODEC_STATE_BITS = 16,
    CODEC_MAX_NUMBER = 4095,
    CODEC_MAX_TYPICAL_UNVOICED = 256
};

/* The first table of each kind of number, and what chooses among the rest. */
enum {
    TABLE_COUNT = 0,
    TABLE_VOICED = TABLE_COUNT + 1,              /* after unvoiced, after voiced, first */
    TABLE_PERIOD = TABLE_VOICED + 3,             /* voiced + 2 * (not the first of its kind) */
    TABLE_SPECTRUM = TABLE_PERIOD + 4,           /* component / 2 + 8 * (not the first set) */
    TABLE_STEP = TABLE_SPECTRUM + CODEC_ORDER,   /* sayso_frame_context */
    TABLE_FILTER = TABLE_STEP + 6,               /* sayso_frame_context - 3 */
    TABLE_LEVEL = TABLE_FILTER + 3,              /* the level before, or LEVELS + voiced */
    TABLE_HEAD = TABLE_LEVEL + CODEC_LEVELS + 2, /* position + HEAD * voiced */
    TABLE_DETAIL = TABLE_HEAD + 2 * CODEC_HEAD,
    TABLE_FILL = TABLE_DETAIL + 1, /* level / 2 rounded up, at most 3, + 4 * voiced */
    CODEC_TABLES = TABLE_FILL + 8
};

typedef struct sayso_codec_model {
    uint8_t kind, kbps;
    uint16_t n_types;
    uint16_t sample_rate;       /* for the encoder only */
    int16_t noise_centibels;    /* for the encoder only: it sets the rate */
    uint16_t set_samples;       /* per set of line spectral frequencies */
    uint16_t spectrum_step;     /* in 2^-16 of the Nyquist frequency */
    uint16_t typical_period[2]; /* unvoiced, voiced */
    uint16_t cumulative[CODEC_TABLES][CODEC_SYMBOLS];
    uint16_t pair_counts[CODEC_LEVELS - 1][CODEC_PAIRS];
    int8_t basis[CODEC_ORDER][CODEC_ORDER]; /* in 1/128 */
    int8_t taps[CODEC_FILTERS][CODEC_TAPS]; /* in 1/64 */
} sayso_codec_model;

/* `n_types` of these follow the model. */
typedef struct sayso_codec_type {
    uint8_t spectrum[CODEC_ORDER]; /* in 1/256 of the Nyquist frequency */
    uint8_t step;
} sayso_codec_type;

#endif
