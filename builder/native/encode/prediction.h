/* Linear prediction, for the envelopes and the masks. */
#ifndef SAYSO_ENCODE_PREDICTION_H
#define SAYSO_ENCODE_PREDICTION_H

#include "encoder.h"

#define PI 3.14159265358979323846

static inline void add_order(float *predictor, int order, float reflection) {
    float old[CODEC_ORDER];
    memcpy(old, predictor, sizeof old);
    for (int k = 0; k < order; k++) predictor[k] -= reflection * old[order - 1 - k];
    predictor[order] = reflection;
}

static inline void widen(float predictor[CODEC_ORDER], float radius) {
    float scale = 1;
    for (int k = 0; k < CODEC_ORDER; k++) predictor[k] *= scale *= radius;
}

static inline float lane_total(const lanes x) {
    return (x[0] + x[4] + (x[2] + x[6])) + (x[1] + x[5] + (x[3] + x[7]));
}

/* Burg's method with a parabolic taper. It needs no samples outside the span, which a lone unit
 * does not have. */
static inline whitener fit_samples(const int16_t *samples, int n) {
    enum { MAX_SPAN = 2048, ROOM = MAX_SPAN + LANES };
    float forward[ROOM], backward[ROOM], taper[ROOM];
    whitener fit = {{0}, 0};
    n = sayso_max(1, sayso_min(n, MAX_SPAN));
    const float scale =
        6 / ((float)n * (float)(n + 1) * (float)(n + 2)); /* the taper adds up to 1 */
    for (int i = 0; i < n; i++) {
        forward[i] = backward[i] = samples[i];
        taper[i] = scale * (float)((i + 1) * (n - i));
    }
    FOR_LANES {
        forward[n + lane] = backward[n + lane] = taper[n + lane] = 0;
    }
    lanes powers = {0};
    for (ptrdiff_t i = 0; i < n; i += LANES) {
        FOR_LANES {
            powers[lane] += taper[i + lane] * forward[i + lane] * forward[i + lane];
        }
    }
    fit.power = lane_total(powers) + 0.1f;
    /* As if white noise lay 60 dB down, so that pure tones give tame filters. */
    const float ridge = 2 * (1e-6f * fit.power + 0.1f);
    for (int order = 0; order < CODEC_ORDER && 2 * order + 1 < n; order++) {
        const ptrdiff_t m = n - order - 1;
        float *restrict f = forward + order + 1, *restrict b = backward;
        const float *weights = taper + (order + 1) / 2;
        lanes cross = {0}, both = {0};
        b[m] = 0; /* so both are zeros from here on */
        for (ptrdiff_t i = 0; i < m; i += LANES) {
            FOR_LANES {
                const float ahead = f[i + lane], behind = b[i + lane];
                cross[lane] += weights[i + lane] * ahead * behind;
                both[lane] += weights[i + lane] * (ahead * ahead + behind * behind);
            }
        }
        const float reflection = 2 * lane_total(cross) / (lane_total(both) + ridge);
        for (ptrdiff_t i = 0; i < m; i += LANES) {
            FOR_LANES {
                const float ahead = f[i + lane];
                f[i + lane] -= reflection * b[i + lane];
                b[i + lane] -= reflection * ahead;
            }
        }
        add_order(fit.predictor, order, reflection);
        fit.power *= sayso_clampf(1 - reflection * reflection, 1e-6f, 1);
    }
    return fit;
}

#endif
