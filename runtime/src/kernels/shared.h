/* Kernels that compilers vectorise well from plain C. Each instruction set includes them with its
 * own definition of KERNEL, and OTHER_KERNELS names them for its table. */
#include "kernels/kernels.h"

#ifndef HAS_OWN_LOOPS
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

/* How many keys are under `limit`. `n` is a whole number of blocks. */
KERNEL int count_below(const uint32_t *keys, int n, uint32_t limit) {
    int count = 0;
    for (int i = 0; i < n; i++) count += keys[i] < limit;
    return count;
}
#endif

/* Bisecting on the value with a vector count beats any partition at these sizes. */
KERNEL int keep_by_bisection(uint32_t *keys, int n, int wanted) {
    if (n <= wanted) return n;
    uint32_t low = UINT32_MAX, high = 0, limit;
    for (int i = 0; i < n; i++) {
        low = keys[i] < low ? keys[i] : low;
        high = keys[i] > high ? keys[i] : high;
    }
    const int n_padded = sayso_whole_blocks(n);
    for (int i = n; i < n_padded; i++) keys[i] = UINT32_MAX;
    for (;;) {
        limit = high - (high - low) / 2;
        const int count = count_below(keys, n_padded, limit);
        if (count == wanted) break;
        low = count < wanted ? limit : low;
        high = count < wanted ? high : limit - 1;
    }
    int n_kept = 0;
    for (int i = 0; i < n; i++) {
        const uint32_t key = keys[i];
        keys[n_kept] = key;
        n_kept += key < limit;
    }
    return n_kept;
}

#ifndef HAS_OWN_LOOPS
KERNEL int keep_least(uint32_t *keys, int n, int wanted) {
    return keep_by_bisection(keys, n, wanted);
}
#endif

/* All but `multiply`, of which one file may have two. */
#define OTHER_KERNELS add_rows, score, edges, join, rescale, activate, keep_least
