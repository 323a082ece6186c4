/* What the encoder's files share. */
#ifndef SAYSO_ENCODER_H
#define SAYSO_ENCODER_H

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "../encode.h"
#include "base/numbers.h"
#include "codec/decode.h"

enum {
    LANES = 8, /* paths that the search keeps; twice as many take twice as long */
    MAX_PULSE = CODEC_MAX_NUMBER / 2,
    PRICED_PULSES = 16,
    N_BANDS = 64,
    N_POINTS = 16, /* of the rough spectra that choose a fill */
    HISTORY = SAYSO_MAX_PERIOD + 1 + CODEC_ORDER,
    MAX_PAYLOAD_BITS = 48 * SAYSO_UNIT_SAMPLES
};

#define NEVER 1e30f

typedef float lanes[LANES];
#define FOR_LANES   \
    SAYSO_KEEP_LOOP \
    for (int lane = 0; lane < LANES; lane++)

/* Defines sayso_NAME, which runs the static function NAME as built for this processor. */
#define FOR_EACH_PROCESSOR(name, parameters, arguments)                   \
    SAYSO_FOR_AVX2 static void name##_avx2 parameters { name arguments; } \
    void sayso_##name parameters { (SAYSO_IS_AVX2(e->decoder.dsp) ? name##_avx2 : name) arguments; }

/* A monic filter that whitens some spectrum, and the power that it leaves. */
typedef struct {
    float predictor[CODEC_ORDER];
    float power;
} whitener;

/* How much error a frame can hide, and where. */
typedef struct {
    whitener noise;  /* of the error to aim for */
    whitener onset;  /* of the same, but nowhere above the signal: see encode_pulses.c */
    whitener signal; /* of what pulses must code: it weighs the choice of pitch filter */
    float periodicity;
    float evenness; /* near 1 for steady noise, and near 0 where a burst follows silence */
} masking;

/* The unit being coded. Signals have CODEC_ORDER samples of past before sample 0. */
typedef struct {
    sayso_decoder decoder;
    float symbol_bits[CODEC_TABLES][CODEC_SYMBOLS];
    /* By the first magnitude of the pair or, last, for the first itself. */
    float pulse_bits[CODEC_LEVELS][CODEC_ESCAPE + 2][PRICED_PULSES];
    uint16_t pair_states[CODEC_LEVELS - 1][CODEC_PAIR_STATES]; /* in order of pair, then state */
    float cosines[CODEC_ORDER + 1][N_BANDS], sines[CODEC_ORDER + 1][N_BANDS];
    float tolerances[2][N_BANDS]; /* unvoiced, voiced */
    float fill_spectra[2][CODEC_SHAPES][N_POINTS];
    lanes taps[CODEC_FILTERS]; /* and last -1, for their target */
    sayso_codec_tally *tally;

    int unit_type, n_frames, detail;
    sayso_unit_audio unit;
    sayso_frame frames[SAYSO_UNIT_PERIODS];
    masking masks[SAYSO_UNIT_PERIODS];
    int spectrum_indices[CODEC_MAX_SETS][CODEC_ORDER];
    sayso_envelopes envelopes;
    sayso_pole_filters filters;
    sayso_onset onset;
    float predictor[CODEC_ORDER]; /* of the frame in hand */
    float sound[CODEC_ORDER + SAYSO_UNIT_SAMPLES];
    float error[CODEC_ORDER + SAYSO_UNIT_SAMPLES]; /* the past includes the noise fill */
    float error_before[CODEC_ORDER];  /* the frame's past, against the frame's own target */
    float target[SAYSO_UNIT_SAMPLES]; /* the recording, less the error that may repeat */
    float missed[HISTORY + SAYSO_UNIT_SAMPLES]; /* the recording less the sound, over the run */
    int last_period;                            /* of the unit before, or 0 if it was unvoiced */
    float excitation[SAYSO_UNIT_SAMPLES + SAYSO_OVERRUN];
    int16_t pulses[SAYSO_UNIT_SAMPLES];
    uint8_t bit_stack[MAX_PAYLOAD_BITS];
    int n_stacked;
} encoder;

typedef struct {
    float cost; /* in bits */
    int level;
    int16_t pulses[CODEC_MAX_FRAME + 1];
} pulse_choice;

/* encode_masks.c */
void sayso_plan_bands(encoder *e);
/* `before` and `after` count the samples that the run has on each side of the unit's. */
void sayso_find_masks(encoder *e, const int16_t *samples, int before, int after);

/* encode_search.c: chooses the frame's step, pitch filter, level and pulses. */
void sayso_code_frame(encoder *e, int f);

/* encode_envelope.c */
/* A `flatness` of 0 is the measured envelope, and 1 is none at all. */
void sayso_code_envelopes(encoder *e, const int16_t *samples, float flatness);

/* encode_pulses.c. `wanted` is the excitation that the pitch filter leaves to the pulses. */
void sayso_choose_pulses(const encoder *e, int f, const float *wanted, float residual_power,
                         pulse_choice *best);

/* encode_fill.c */
void sayso_plan_fills(encoder *e);
void sayso_choose_fill(encoder *e, int f, const float *residual, const float *excitation, int n);

/* encode_stream.c */
void sayso_plan_stream(encoder *e);
float sayso_number_bits(const encoder *e, int table, int number);
float sayso_escaped_bits(const encoder *e, int level, int before, int magnitude);
/* Returns the payload's size, or SAYSO_ERR_MEMORY if it is over `capacity`. */
int sayso_write_unit(encoder *e, uint8_t *payload, size_t capacity);

/* Call for each frame in turn. */
static inline void find_predictor(encoder *e, int f, float *predictor) {
    if (f % SAYSO_BATCH == 0)
        sayso_frame_filters(e->decoder.dsp, &e->envelopes, e->frames + f, e->n_frames - f,
                            e->unit.n_samples, &e->filters);
    sayso_copy_predictor(&e->filters, f % SAYSO_BATCH, predictor);
}

/* For sample n of the unit, which is in the frame in hand. */
static inline const float *predictor_at(const encoder *e, int n) {
    return n < CODEC_ORDER ? e->onset.predictor[n] : e->predictor;
}

/* What the predictor leaves of samples `start` to `end`, which need CODEC_ORDER before them. */
static inline void find_residual(const float *predictor, const float *samples, ptrdiff_t start,
                                 ptrdiff_t end, float *restrict residual) {
    for (ptrdiff_t n = start; n < end; n++) {
        float sum = samples[n];
        for (int k = 0; k < CODEC_ORDER; k++) sum -= predictor[k] * samples[n - 1 - k];
        residual[n - start] = sum;
    }
}

static inline float dot(const encoder *e, const float *a, const float *b, int n) {
    return e->decoder.dsp->dot(a, b, n);
}

static inline int32_t bits_of(float x) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline float float_of(int32_t bits) {
    float x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* Unlike `?:` on floats, this always vectorises. `is_first` is 0 or 1. */
static inline float either(int is_first, float first, float second) {
    return float_of((bits_of(first) & -is_first) | (bits_of(second) & (is_first - 1)));
}

/* Within 0.09, from the bits of a float that is not negative. Unlike log2f, it vectorises. */
static inline float rough_log2(float x) {
    return (float)((bits_of(x) & INT32_MAX) - (127 << 23)) / (1 << 23);
}

static inline int fold(int value) { return value < 0 ? -2 * value - 1 : 2 * value; }

static inline float pulse_bits(const encoder *e, int level, int before, int magnitude) {
    return magnitude < PRICED_PULSES ? e->pulse_bits[level][before][magnitude]
                                     : sayso_escaped_bits(e, level, before, magnitude);
}

#endif
