/* The filters of dsp.h. Indices are ptrdiff_t, since Python builds with -fwrapv. */
#include "dsp/dsp.h"
#include "dsp/vector.h"

HELPER void mix(float *out, float kept, const float *in, int n, const float *taps, int n_taps) {
    const vector beyond = load(out + n);
    vector weights[SAYSO_SHORT_TAPS];
    UNROLLED
    for (int k = 0; k < n_taps; k++) weights[k] = all(taps[k]);
    for (ptrdiff_t i = 0; i < n; i += LANES) {
        vector sum = multiply_add(all(kept), load(out + i), all(SAYSO_TINY));
        UNROLLED
        for (int k = 0; k < n_taps; k++) sum = multiply_add(weights[k], load(in + i + k), sum);
        store(out + i, sum);
    }
    store(out + n, beyond);
}

LOOP void mix_3(float *out, float kept, const float *in, int n, const float *taps) {
    mix(out, kept, in, n, taps, 3);
}

LOOP void mix_short(float *out, float kept, const float *in, int n, const float *taps) {
    mix(out, kept, in, n, taps, SAYSO_SHORT_TAPS);
}

/* Taps that are a vector apart go together, since each load then serves several outputs. */
HELPER void correlate_group(float *out, const float *in, const float *taps, int n_taps,
                            int n_vectors) {
    enum { STRIDES = 4, SPAN = STRIDES * LANES };
    vector sums[2][4] = {{all(0)}};
    for (const float *end = taps + n_taps; taps < end; taps += SPAN, in += SPAN)
        for (ptrdiff_t phase = 0; phase < LANES; phase++) {
            vector weights[STRIDES];
            UNROLLED
            for (int s = 0; s < STRIDES; s++) weights[s] = all(taps[s * LANES + phase]);
            UNROLLED
            for (int at = 0; at < n_vectors + STRIDES - 1; at++) {
                const vector x = load(in + at * LANES + phase);
                UNROLLED
                for (int s = 0; s < STRIDES; s++) {
                    if (at - s < 0 || at - s >= n_vectors) continue;
                    sums[s % 2][at - s] = multiply_add(weights[s], x, sums[s % 2][at - s]);
                }
            }
        }
    UNROLLED
    for (int v = 0; v < n_vectors; v++) store(out + v * LANES, sums[0][v] + sums[1][v]);
}

LOOP void correlate(float *out, const float *in, int n, const float *taps, int n_taps) {
    const vector beyond[2] = {load(out + n), load(out + n + LANES)};
    ptrdiff_t i = 0;
    for (; n - i > 2 * LANES; i += 4 * LANES) correlate_group(out + i, in + i, taps, n_taps, 4);
    if (i < n) correlate_group(out + i, in + i, taps, n_taps, 2);
    store(out + n, beyond[0]);
    store(out + n + LANES, beyond[1]);
}

/* By the recursion n h[n] = the sum of k c[k] h[n - k]. Each h[n] is passed on to all the later
 * sums at once, so that few steps wait for one another. */
LOOP void minimum_phase(float (*responses)[4], const float (*cepstra)[4]) {
    enum { N = 4 * SAYSO_LONG_TAPS, WIDTH = LANES < 4 ? 4 : LANES };
    const float *c = (const float *)cepstra;
    float *h = (float *)responses;
    memcpy(h, c, N * sizeof *h);
    for (int j = 0; j < 4; j++) h[j] = 1;
    UNROLLED
    for (int n = 1; n < SAYSO_LONG_TAPS; n++) {
        float newest[WIDTH];
        for (int j = 0; j < WIDTH; j++) newest[j] = h[4 * n + j % 4] * (1.0f / (float)n);
        /* The term c[0] is 0, so a vector may start at h[n] itself. */
        for (ptrdiff_t i = (4 * n + 4) / WIDTH * WIDTH; i < N; i += WIDTH) UNROLLED
        for (int j = 0; j < WIDTH; j += LANES)
            store(h + i + j,
                  multiply_add(load(newest + j), load(c + i + j - 4 * n), load(h + i + j)));
    }
    for (int n = 1; n < SAYSO_LONG_TAPS; n++)
        for (int j = 0; j < 4; j++) h[4 * n + j] *= 1.0f / (float)n;
}

LOOP void weigh_rows(float *out, const float *rows, const float *weights, int n_rows) {
    for (ptrdiff_t i = 0; i < SAYSO_LONG_TAPS; i += 4 * LANES) {
        vector sums[4] = {all(0)};
        for (ptrdiff_t r = 0; r < n_rows; r++) {
            const float *row = rows + r * SAYSO_LONG_TAPS + i;
            UNROLLED
            for (int v = 0; v < 4; v++)
                sums[v] = multiply_add(all(weights[r]), load(row + v * LANES), sums[v]);
        }
        UNROLLED
        for (int v = 0; v < 4; v++) store(out + i + v * LANES, sums[v]);
    }
}
