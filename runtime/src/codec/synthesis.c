#include "codec/synthesis.h"

#include <string.h>

#define LIMIT 131072.0f /* four times full scale: only damage reaches it */
#define TINY 1e-6f      /* keeps decaying signals clear of denormal numbers, which are slow */

/* Also turns a NaN into a number. */
static inline float bounded(float x) {
    x = x < LIMIT ? x : LIMIT;
    return x > -LIMIT ? x : -LIMIT;
}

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
        here[i] = bounded(sum);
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
        samples[n] = bounded(sum);
    }
}

/* Four samples at a time, each straight from the block's excitation and the samples before the
 * block. One at a time would wait for a multiplication and an addition per sample. */
void sayso_filter(const float predictor[CODEC_ORDER], float *samples, int n_samples) {
    float a[CODEC_ORDER + 3] = {0}, from_past[CODEC_ORDER][4];
    memcpy(a, predictor, CODEC_ORDER * sizeof *a);
    float h1 = a[0], h2 = a[0] * h1 + a[1], h3 = a[0] * h2 + a[1] * h1 + a[2];
    const float h[4][4] = {{1, h1, h2, h3}, {0, 1, h1, h2}, {0, 0, 1, h1}, {0, 0, 0, 1}};
    for (int k = 0; k < CODEC_ORDER; k++)
#pragma GCC unroll 1
        for (int j = 0; j < 4; j++)
            from_past[CODEC_ORDER - 1 - k][j] =
                (a[k] * h[0][j] + a[k + 1] * h[1][j]) + (a[k + 2] * h[2][j] + a[k + 3] * h[3][j]);

#define FOUR(m, x) ((m)[0][j] * (x)[0] + (m)[1][j] * (x)[1] + ((m)[2][j] * (x)[2] + (m)[3][j] * (x)[3]))
    for (int i = 0; i < n_samples; i += 4) {
        float *x = samples + i, block[4];
#pragma GCC unroll 1
        for (int j = 0; j < 4; j++)
            block[j] = FOUR(h, x) + FOUR(from_past, x - 16) + FOUR(from_past + 4, x - 12) +
                       FOUR(from_past + 8, x - 8) + FOUR(from_past + 12, x - 4);
        memcpy(x, block, sizeof block);
    }
    for (int i = 0; i < whole_blocks(n_samples); i++) samples[i] = bounded(samples[i]);
}
