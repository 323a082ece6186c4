#include "signal/filter.h"

#include <math.h>

#include "base/numbers.h"

enum { N = SAYSO_FILTER_BINS };
#define NEPERS_PER_DB 0.115129f
#define MAX_CHANGE_DB 12.0f      /* more would lift noise out of the spectrum's valleys */
#define AUDIBLE_CHANGE_DB 0.5f   /* RMS; below it the filter's cost is saved */

void sayso_filter_design_init(sayso_filter_design *design, const sayso_voice *voice) {
    for (int i = 0; i < SAYSO_N_CEPSTRA * N; i++)
        design->basis[i] = voice->filter_basis[i] * (NEPERS_PER_DB / 4096 / SAYSO_PER_DB);
    float circle[4 * N];
    for (int i = 0; i < 4 * N; i++) circle[i] = cosf(3.14159265f * (float)i / (2 * N));
    for (int bin = 0; bin < N; bin++)
        for (int k = 0; k < N; k++)
            design->cosines[bin * N + k] = circle[k * (2 * bin + 1) % (4 * N)] * circle[k] / N;
}

/* e^x as (1 + x/64)^64: smooth, good to a few percent here, and it vectorises. */
static float rough_exp(float x) {
    float y = 1 + x / 64;
    for (int i = 0; i < 6; i++) y *= y;
    return y;
}

int sayso_design_filter(const sayso_filter_design *design, const sayso_kernels *kernels,
                        const float *cepstra, const float *changes, float *taps) {
    float squares = 0;
    for (int i = 0; i < SAYSO_N_CEPSTRA; i++) squares += changes[i] * changes[i];
    if (sqrtf(squares) < AUDIBLE_CHANGE_DB * SAYSO_PER_DB) {
        for (int k = 0; k < N; k++) taps[k] = k == 0;
        return 0;
    }
    const float limit = MAX_CHANGE_DB * NEPERS_PER_DB;
    float gains[N], powers[N], power_before = 0, power_after = 0;
    kernels->combine(gains, design->basis, changes, SAYSO_N_CEPSTRA);
    kernels->combine(powers, design->basis, cepstra, SAYSO_N_CEPSTRA);
    for (int bin = 0; bin < N; bin++) {
        gains[bin] = rough_exp(sayso_clampf(gains[bin], -limit, limit));
        powers[bin] = rough_exp(2 * sayso_clampf(powers[bin], -8, 8));
    }
    for (int bin = 0; bin < N; bin++) {
        power_before += powers[bin];
        power_after += powers[bin] * gains[bin] * gains[bin];
    }
    const float level = sqrtf(power_before / power_after);
    for (int bin = 0; bin < N; bin++) gains[bin] *= level;
    kernels->combine(taps, design->cosines, gains, N);
    return 1;
}
