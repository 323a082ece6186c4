#include <math.h>
#include <stddef.h>

#include "dsp/dsp.h"

KERNEL void fade(float *restrict out, const float *restrict in, int n, float from, float step,
                 float gain) {
    for (int i = 0; i < n; i++) {
        float t = from + step * (float)i;
        out[i] = in[i] * (gain * t * t * (3 - 2 * t));
    }
}

KERNEL float dot(const float *a, const float *b, int n) {
    float sums[16] = {0};
    for (const float *end = a + n; a < end; a += 16, b += 16)
        for (int j = 0; j < 16; j++) sums[j] += a[j] * b[j];
    for (int j = 0; j < 8; j++) sums[j] += sums[j + 8];
    for (int j = 0; j < 4; j++) sums[j] += sums[j + 4];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

KERNEL int32_t peak(const float *in, int n) {
    int32_t top = 0;
    for (int i = 0; i < n; i++) {
        int32_t size = (int32_t)fabsf(in[i]);
        top = size > top ? size : top;
    }
    return top;
}

KERNEL void blend(float *restrict out, float *restrict changes, const float *before,
                  const float *in, const float *after, int n, float of_before, float of_after) {
    for (int i = 0; i < n; i++)
        changes[i] = of_before * (before[i] - in[i]) + of_after * (after[i] - in[i]);
    for (ptrdiff_t i = 1; i < n - 1; i++)
        out[i] = in[i] + 0.5f * changes[i] + 0.25f * (changes[i - 1] + changes[i + 1]);
}

KERNEL void add(float *restrict out, const float *restrict in, int n) {
    for (int i = 0; i < n; i++) out[i] += in[i];
}

KERNEL void add_filtered(float *restrict out, const float *restrict in, int n,
                         const float *restrict taps) {
    /* Python builds with -fwrapv, under which a sum of two int indices is not vectorised. */
    for (ptrdiff_t i = 0; i < n; i++) {
        float sum = out[i];
        for (int k = 0; k < SAYSO_DELAY_TAPS; k++) sum += taps[k] * in[i + k];
        out[i] = sum;
    }
}

KERNEL void to_samples(int16_t *restrict out, const float *restrict in, int n) {
    const float knee = 26000, room = 32000 - knee;
    for (int i = 0; i < n; i++) {
        float size = fabsf(in[i]), over = 0.5f * (size - knee + fabsf(size - knee));
        float bent = size - over + over * room / (over + room) + 0.5f;
        out[i] = (int16_t)(int)copysignf(bent, in[i]);
    }
}

#define LOOPS fade, dot, peak, blend, add, add_filtered, to_samples
