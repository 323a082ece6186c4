/* Chooses the noise that brings a frame's spectrum back to the recording's. */
#include <math.h>
#include <string.h>

#include "encode/encoder.h"

enum { N_LAGS = 9, STRIDE = N_BANDS / N_POINTS };

/* Bits worth spending per sample on a mean squared spectral error of one octave of power. */
#define SPECTRUM_BITS 0.2f
#define EXCESS_WEIGHT 1.4f /* of too much noise, against too little */
/* The share of the recording's power to restore, unvoiced and voiced. More is brighter, but
 * hoarser. */
#define RESTORED_UNVOICED 1.0f
#define RESTORED_VOICED 0.7f

/* A smooth spectrum, from a tapered autocorrelation. */
static void measure(const encoder *e, const float *signal, int n, float spectrum[N_POINTS]) {
    for (int point = 0; point < N_POINTS; point++) spectrum[point] = 1e-3f;
    for (int lag = 0; lag < N_LAGS; lag++) {
        float weight = dot(e, signal, signal + lag, n - lag) / (float)n * (lag ? 2 : 1) *
                       (float)(N_LAGS - lag) / N_LAGS;
        for (int point = 0; point < N_POINTS; point++)
            spectrum[point] += weight * e->cosines[lag][point * STRIDE + STRIDE / 2];
    }
}

void sayso_plan_fills(encoder *e) {
    for (int voiced = 0; voiced < 2; voiced++)
        for (int s = 0; s < CODEC_SHAPES; s++) {
            float taps[N_LAGS + SAYSO_OVERRUN] = {0}, *spectrum = e->fill_spectra[voiced][s];
            memcpy(taps, sayso_fill_shape(voiced, s + 1), 3 * sizeof *taps);
            measure(e, taps, N_LAGS, spectrum);
            for (int point = 0; point < N_POINTS; point++)
                spectrum[point] *= N_LAGS; /* a sum, not a mean */
        }
}

static void choose_fill(encoder *e, int f, const float *residual, const float *excitation, int n) {
    sayso_frame *frame = &e->frames[f];
    if (n < N_LAGS) return;
    const float restored = frame->voiced ? RESTORED_VOICED : RESTORED_UNVOICED;
    float wanted[N_POINTS], coded[N_POINTS], least = INFINITY;
    measure(e, residual, n, wanted);
    measure(e, excitation, n, coded);
    for (int point = 0; point < N_POINTS; point++) wanted[point] = 1 / (restored * wanted[point]);
    for (int fill = 0; fill < CODEC_FILLS; fill++) {
        float gain = sayso_fill_gain(fill) * sayso_step_size(frame->step), misses[N_POINTS];
        const float *shape = e->fill_spectra[frame->voiced][fill ? (fill - 1) % CODEC_SHAPES : 0];
        SAYSO_KEEP_LOOP
        for (int point = 0; point < N_POINTS; point++) {
            float power = coded[point] + gain * gain / e->masks[f].evenness * shape[point];
            float miss = rough_log2(power * wanted[point]);
            miss += (EXCESS_WEIGHT - 1) * (miss + fabsf(miss)) / 2;
            misses[point] = miss * miss;
        }
        for (int half = N_POINTS / 2; half; half /= 2)
            for (int point = 0; point < half; point++) misses[point] += misses[point + half];
        float bits = SPECTRUM_BITS * (float)n * misses[0] / N_POINTS +
                     e->symbol_bits[sayso_fill_table(frame)][fill];
        if (bits < least) least = bits, frame->fill = (uint8_t)fill;
    }
}

FOR_EACH_PROCESSOR(choose_fill,
                   (encoder * e, int f, const float *residual, const float *excitation, int n),
                   (e, f, residual, excitation, n))
