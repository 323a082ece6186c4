#include <math.h>

#include "analysis/vectors.h"

/* Arithmetic on denormal numbers is very slow, and a filter's ringing dies away into them. */
static const double FLOOR = 1e-30, INAUDIBLE = 1e-15;

ALSO_WIDE void sayso_polyphase(const float *samples, const float *phases, int n_taps, int up,
                               int down, float *out, int64_t n_out) {
    const int whole = down / up, rest = down % up;
    int phase = 0;
    for (int64_t i = 0; i < n_out; i++) {
        out[i] = dot(samples, phases + (int64_t)phase * n_taps, n_taps);
        samples += whole, phase += rest;
        if (phase >= up) samples++, phase -= up;
    }
}

static void filter(float *sample, int64_t n_samples, int step, const double *biquad) {
    const double b0 = biquad[0], b1 = biquad[1], b2 = biquad[2], a1 = biquad[3], a2 = biquad[4];
    double x1 = *sample, x2 = x1, y1 = x1 * (b0 + b1 + b2) / (1 + a1 + a2), y2 = y1;
    for (int64_t i = 0; i < n_samples; i++) {
        const double x = sample[i * step];
        const double y = b0 * x + b1 * x1 + b2 * x2 + FLOOR - a2 * y2 - a1 * y1;
        sample[i * step] = fabs(y) < INAUDIBLE ? 0 : (float)y;
        x2 = x1, x1 = x, y2 = y1, y1 = y;
    }
}

void sayso_filter_both_ways(float *samples, int64_t n_samples, const double *biquad) {
    if (n_samples == 0) return;
    filter(samples, n_samples, 1, biquad);
    filter(samples + n_samples - 1, n_samples, -1, biquad);
}
