/* Kernels that compilers vectorise well from plain C. Each instruction set includes them with its
 * own definition of KERNEL, and SHARED_KERNELS names them for its table. */
#include "base/numbers.h"
#include "kernels/kernels.h"

KERNEL void add_four_rows(int16_t *restrict sums, const int8_t *const *rows, int first, int n) {
    const int8_t *a = rows[0] + first, *b = rows[1] + first;
    const int8_t *c = rows[2] + first, *d = rows[3] + first;
    for (int i = 0; i < n; i++) sums[i] = (int16_t)(sums[i] + a[i] + b[i] + c[i] + d[i]);
}

KERNEL void add_rows(const int8_t *const *rows, int n_rows, int n, int32_t *restrict sums) {
    enum { COLUMNS = 256 }; /* at a time, in 16 bits */
    for (int first = 0; first < n; first += COLUMNS, sums += COLUMNS) {
        const int width = sayso_min(n - first, COLUMNS);
        int16_t narrow[COLUMNS] = {0};
        for (int r = n_rows % 4; r < n_rows; r += 4) add_four_rows(narrow, rows + r, first, width);
        for (int i = 0; i < width; i++) sums[i] = narrow[i];
        SAYSO_KEEP_LOOP
        for (int r = 0; r < n_rows % 4; r++) {
            const int8_t *restrict row = rows[r] + first;
            for (int i = 0; i < width; i++) sums[i] += row[i];
        }
    }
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

#ifndef HAS_OWN_COUNT
/* How many keys are under `limit`. `n` is a whole number of blocks. */
KERNEL int count_below(const uint32_t *keys, int n, uint32_t limit) {
    int count = 0;
    for (int i = 0; i < n; i++) count += keys[i] < limit;
    return count;
}
#endif

/* Bisecting on the value with a vector count beats any partition at these sizes. */
KERNEL int keep_least(uint32_t *keys, int n, int wanted) {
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

#define SHARED_KERNELS add_rows, rescale, activate, keep_least
