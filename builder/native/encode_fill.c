/* Chooses the noise that brings a frame's spectrum back to the recording's. */
#include <math.h>
#include <string.h>

#include "encode/encoder.h"

enum { N_LAGS = 9, STRIDE = 4, N_POINTS = N_BANDS / STRIDE };

/* Bits worth spending per sample on a mean squared spectral error of one octave of power. */
#define SPECTRUM_BITS 0.2f
#define EXCESS_WEIGHT 1.4f /* of too much noise, against too little */
/* The share of the recording's power to restore, unvoiced and voiced. More is brighter, but
 * hoarser. */
#define RESTORED {1.0f, 0.7f}

/* Within 0.09, from the bits of a float. Unlike log2f, it vectorises. */
static inline float rough_log2(float x) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (float)(bits - (127 << 23)) / (1 << 23);
}

/* A smooth spectrum, from a tapered autocorrelation. */
static void measure(const encoder *e, const float *signal, int n, float spectrum[N_POINTS]) {
    for (int point = 0; point < N_POINTS; point++) spectrum[point] = 1e-3f;
    for (int lag = 0; lag < N_LAGS; lag++) {
        float weight = sayso_dot(signal, signal + lag, n - lag) / (float)n * (lag ? 2 : 1) *
                       (float)(N_LAGS - lag) / N_LAGS;
        for (int point = 0; point < N_POINTS; point++)
            spectrum[point] += weight * e->cosines[lag][point * STRIDE + STRIDE / 2];
    }
}

void sayso_choose_fill(encoder *e, int f, const float *residual, const float *excitation, int n) {
    sayso_frame *frame = &e->frames[f];
    if (n < N_LAGS) return;
    const float restored[2] = RESTORED;
    float wanted[N_POINTS], coded[N_POINTS], least = INFINITY;
    measure(e, residual, n, wanted);
    measure(e, excitation, n, coded);
    float shapes[CODEC_SHAPES][N_POINTS];
    for (int s = 0; s < CODEC_SHAPES; s++) {
        measure(e, sayso_fill_shape(frame->voiced, s + 1), 3, shapes[s]);
        for (int point = 0; point < N_POINTS; point++)
            shapes[s][point] *= 3; /* a sum, not a mean */
    }
    for (int fill = 0; fill < CODEC_FILLS; fill++) {
        float gain = sayso_fill_gain(fill) * sayso_step_size(frame->step), misses[N_POINTS];
        const float *shape = shapes[fill ? (fill - 1) % CODEC_SHAPES : 0];
        for (int point = 0; point < N_POINTS; point++) {
            float power = coded[point] + gain * gain / e->masks[f].evenness * shape[point];
            float miss = rough_log2(power / (restored[frame->voiced] * wanted[point]));
            misses[point] = miss + (EXCESS_WEIGHT - 1) * (miss + fabsf(miss)) / 2;
        }
        float bits = SPECTRUM_BITS * (float)n * sayso_dot(misses, misses, N_POINTS) / N_POINTS +
                     sayso_number_bits(e, sayso_fill_table(frame), fill);
        if (bits < least) least = bits, frame->fill = (uint8_t)fill;
    }
}
