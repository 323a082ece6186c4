#include "codec/synthesis.h"

#include <math.h>
#include <string.h>

/* Only damage reaches these. */
#define MAX_SAMPLE 131072.0f
#define MAX_EXCITATION 1e9f
#define TINY 1e-6f /* keeps decaying signals clear of denormal numbers, which are slow */

/* Also turns a NaN into a number. */
static inline float bounded(float x, float limit) { return fabsf(x) < limit ? x : 0; }

static inline int whole_blocks(int n_samples) { return (n_samples + 3) & ~3; }

void sayso_excite(const sayso_codec_model *model, const sayso_frame *frame, float *excitation,
                  float *scratch) {
    float step = sayso_step_size(frame->step), *here = excitation + frame->start;
    int length = whole_blocks(frame->length);
    if (!frame->lag) {
        for (int i = 0; i < length; i++) here[i] *= step;
        return;
    }
    float taps[CODEC_TAPS];
    for (int t = 0; t < CODEC_TAPS; t++) taps[t] = (float)model->taps[frame->filter][t] / 64;
    sayso_recall_excitation(excitation, frame, scratch);
    for (int i = 0; i < length; i++) {
        float sum = step * here[i] + TINY;
        for (int t = 0; t < CODEC_TAPS; t++) sum += taps[t] * scratch[i + t];
        here[i] = bounded(sum, MAX_EXCITATION);
    }
}

void sayso_make_noise(uint32_t seeds[4], float *noise, int n_samples) {
    uint32_t x[4];
    memcpy(x, seeds, sizeof x);
    for (int i = 0; i < n_samples; i += 4)
#pragma GCC unroll 1
        for (int j = 0; j < 4; j++) {
            x[j] ^= x[j] << 13;
            x[j] ^= x[j] >> 17;
            x[j] ^= x[j] << 5;
            noise[i + j] = (float)((int32_t)(x[j] >> 8) - (1 << 23)) * (1.732f / (1 << 23));
        }
    memcpy(seeds, x, sizeof x);
}

void sayso_fill(const sayso_frame *frame, const float *noise, float *excitation) {
    const float *shape = sayso_fill_shape(frame->voiced, frame->fill);
    float gain = sayso_fill_gain(frame->fill) * sayso_step_size(frame->step) + TINY;
    float a = gain * shape[0], b = gain * shape[1], c = gain * shape[2];
    float *here = excitation + frame->start;
    for (int i = 0, length = whole_blocks(frame->length); i < length; i++)
        here[i] += a * noise[i + 2] + b * noise[i + 1] + c * noise[i];
}

void sayso_filter_onset(const sayso_onset *onset, float *samples) {
    for (int n = 0; n < CODEC_ORDER; n++) {
        float sum = samples[n];
        for (int k = n - 1; k >= 0; k--) sum += onset->predictor[n][k] * samples[n - 1 - k];
        samples[n] = bounded(sum, MAX_SAMPLE);
    }
}

/* Four floats side by side. Compilers do not find this loop's best form on their own. */
#ifdef __GNUC__
typedef float quad __attribute__((vector_size(16)));
#define LANE(q, j) (q)[j]
static inline quad add(quad a, quad b) { return a + b; }
static inline quad scale(quad a, float x) { return a * x; }
#else
typedef struct {
    float lane[4];
} quad;
#define LANE(q, j) (q).lane[j]
static inline quad add(quad a, quad b) {
    for (int j = 0; j < 4; j++) LANE(a, j) += LANE(b, j);
    return a;
}
static inline quad scale(quad a, float x) {
    for (int j = 0; j < 4; j++) LANE(a, j) *= x;
    return a;
}
#endif

static inline quad load(const float *x) {
    quad q;
    memcpy(&q, x, sizeof q);
    return q;
}

/* A matrix of four columns times a vector. */
static inline quad mix(const quad columns[4], quad x) {
    return add(add(scale(columns[0], LANE(x, 0)), scale(columns[1], LANE(x, 1))),
               add(scale(columns[2], LANE(x, 2)), scale(columns[3], LANE(x, 3))));
}

/* Four samples at a time, each straight from the block's excitation and the samples before the
 * block. One at a time would wait for a multiplication and an addition per sample. */
void sayso_filter(const float predictor[CODEC_ORDER], float *samples, int n_samples) {
    float a[CODEC_ORDER + 3] = {0};
    memcpy(a, predictor, CODEC_ORDER * sizeof *a);
    float h1 = a[0], h2 = a[0] * h1 + a[1], h3 = a[0] * h2 + a[1] * h1 + a[2];
    const float response[7] = {0, 0, 0, 1, h1, h2, h3};
    quad from_input[4], from_past[CODEC_ORDER];
    for (int j = 0; j < 4; j++) from_input[j] = load(response + 3 - j);
    for (int k = 0; k < CODEC_ORDER; k++)
        from_past[CODEC_ORDER - 1 - k] = mix(from_input, load(a + k));

    quad last = load(samples - 4);
    for (float *x = samples; x < samples + n_samples; x += 4) {
        quad sum = add(mix(from_input, load(x)), mix(from_past, load(x - 16)));
        sum = add(add(sum, mix(from_past + 4, load(x - 12))), mix(from_past + 8, load(x - 8)));
        last = add(sum, mix(from_past + 12, last));
        memcpy(x, &last, sizeof last);
    }
    for (int i = 0; i < whole_blocks(n_samples); i++) samples[i] = bounded(samples[i], MAX_SAMPLE);
}
