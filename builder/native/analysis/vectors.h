/* Sums written so that a compiler can use vectors without reordering them. Every width of vector
 * therefore gives the same result. */
#ifndef SAYSO_ANALYSIS_VECTORS_H
#define SAYSO_ANALYSIS_VECTORS_H

#include <stdint.h>

#include "../analysis.h"

/* Compiles a function for wider vectors too, where the loader can choose between the two. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define ALSO_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define ALSO_WIDE
#endif

/* `n` is a multiple of SAYSO_TAP_BLOCK. */
static inline float dot(const float *a, const float *b, int n) {
    float sums[SAYSO_TAP_BLOCK] = {0};
    for (const float *end = a + n; a < end; a += SAYSO_TAP_BLOCK, b += SAYSO_TAP_BLOCK)
        for (int k = 0; k < SAYSO_TAP_BLOCK; k++) sums[k] += a[k] * b[k];
    float four[4];
    for (int k = 0; k < 4; k++) four[k] = (sums[k] + sums[k + 8]) + (sums[k + 4] + sums[k + 12]);
    return (four[0] + four[2]) + (four[1] + four[3]);
}

#endif
