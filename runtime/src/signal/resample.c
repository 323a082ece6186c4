#include "signal/resample.h"

#include <math.h>
#include <string.h>

enum { TAPS_AT_LOWER_RATE = 32, LANES = 8 };
#define PI 3.14159265f
#define PASSBAND 0.88f /* of the lower rate's band; the rest is the filter's slope */

void sayso_resampler_init(sayso_resampler *resampler, int from_hz, int to_hz) {
    const int lower_hz = to_hz < from_hz ? to_hz : from_hz;
    const int n_taps = (TAPS_AT_LOWER_RATE * from_hz / lower_hz + LANES - 1) / LANES * LANES;
    const float cutoff = PASSBAND * (float)lower_hz / (float)from_hz;
    resampler->from_hz = from_hz;
    resampler->to_hz = to_hz;
    resampler->n_taps = n_taps;
    if (!SAYSO_HAS_RESAMPLER) return;
    for (int phase = 0; from_hz != to_hz && phase <= SAYSO_RESAMPLE_PHASES; phase++)
        for (int k = 0; k < n_taps; k++) {
            float t = (float)(k - n_taps / 2 + 1) - (float)phase / SAYSO_RESAMPLE_PHASES;
            float c = cosf(2 * PI * t / (float)n_taps), blackman = 0.34f + c * (0.5f + 0.16f * c);
            resampler->taps[phase][k] =
                blackman * (t == 0 ? cutoff : sinf(PI * cutoff * t) / (PI * t));
        }
    sayso_resampler_reset(resampler);
}

void sayso_resampler_reset(sayso_resampler *resampler) {
    if (!SAYSO_HAS_RESAMPLER) return;
    resampler->position = resampler->phase = 0;
    resampler->n_held = resampler->n_taps / 2 - 1;
    memset(resampler->held, 0, (size_t)resampler->n_held * sizeof(float));
}

int sayso_resampler_take(sayso_resampler *resampler, float *out, int capacity) {
    if (!SAYSO_HAS_RESAMPLER) return 0;
    const float to_row = SAYSO_RESAMPLE_PHASES / (float)resampler->to_hz;
    int n = 0;
    for (; n < capacity && resampler->position + resampler->n_taps <= resampler->n_held; n++) {
        const float row = (float)resampler->phase * to_row, toward = row - (float)(int)row;
        const float *a = resampler->taps[(int)row], *b = resampler->taps[(int)row + 1];
        const float *in = resampler->held + resampler->position;
        float sums[LANES] = {0};
        for (int k = 0; k < resampler->n_taps; k += LANES)
            for (int j = 0; j < LANES; j++)
                sums[j] += in[k + j] * (a[k + j] + toward * (b[k + j] - a[k + j]));
        out[n] = ((sums[0] + sums[4]) + (sums[1] + sums[5])) +
                 ((sums[2] + sums[6]) + (sums[3] + sums[7]));
        for (resampler->phase += resampler->from_hz; resampler->phase >= resampler->to_hz;) {
            resampler->phase -= resampler->to_hz;
            resampler->position++;
        }
    }
    return n;
}

void sayso_resampler_add(sayso_resampler *resampler, const float *in, int n) {
    if (!SAYSO_HAS_RESAMPLER) return;
    resampler->n_held -= resampler->position;
    memmove(resampler->held, resampler->held + resampler->position,
            (size_t)resampler->n_held * sizeof(float));
    memcpy(resampler->held + resampler->n_held, in, (size_t)n * sizeof(float));
    resampler->position = 0;
    resampler->n_held += n;
}
