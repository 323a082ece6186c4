/* Kernels that compilers vectorise well from plain C. Each instruction set includes them with its
 * own definition of KERNEL. */
#include <math.h>

#include "kernels/kernels.h"

KERNEL void add_row(int16_t *restrict sums, const int8_t *restrict row, int n) {
    for (int i = 0; i < n; i++) sums[i] = (int16_t)(sums[i] + row[i]);
}

KERNEL int count_below(const uint32_t *keys, int n, uint32_t limit) {
    int count = 0;
    for (int i = 0; i < n; i++) count += keys[i] < limit;
    return count;
}

KERNEL void add_faded(float *restrict out, const float *restrict in, int n, float from, float step,
                      float gain) {
    for (int i = 0; i < n; i++) {
        float t = from + step * (float)i;
        out[i] += in[i] * (gain * t * t * (3 - 2 * t));
    }
}

KERNEL void to_samples(int16_t *restrict out, const float *restrict in, int n) {
    const float knee = 26000, room = 32000 - knee;
    for (int i = 0; i < n; i++) {
        float size = fabsf(in[i]);
        float over = 0.5f * (size - knee + fabsf(size - knee));
        float bent = size - over + over * room / (over + room) + 0.5f;
        out[i] = (int16_t)(int)copysignf(bent, in[i]);
    }
}
