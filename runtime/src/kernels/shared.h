/* Kernels that compilers vectorise well from plain C. Each instruction set includes them with its
 * own definition of KERNEL, and SHARED_KERNELS names them for its table. */
#include <stddef.h>

#include "kernels/kernels.h"

KERNEL void add_row(int16_t *restrict sums, const int8_t *restrict row, int n) {
    for (int i = 0; i < n; i++) sums[i] = (int16_t)(sums[i] + row[i]);
}

KERNEL void rescale(int32_t *restrict sums, const int32_t *restrict bias,
                    const int32_t *restrict multiplier, int n) {
    for (int i = 0; i < n; i++) {
        int32_t biased = (int32_t)((uint32_t)sums[i] + (uint32_t)bias[i]);
        sums[i] = (int32_t)((uint64_t)((int64_t)biased * multiplier[i]) >> SAYSO_MULTIPLIER_SHIFT);
    }
}

KERNEL void activate(uint8_t *restrict out, const int32_t *restrict sums, int n) {
    for (int i = 0; i < n; i++) out[i] = (uint8_t)(sums[i] < 0 ? 0 : sums[i] > 127 ? 127 : sums[i]);
}

KERNEL int count_below(const uint32_t *keys, int n, uint32_t limit) {
    int count = 0;
    for (int i = 0; i < n; i++) count += keys[i] < limit;
    return count;
}

#define SHARED_KERNELS add_row, rescale, activate, count_below
