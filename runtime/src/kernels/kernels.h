/* The search's inner loops, once for each instruction set. All wrap and truncate alike, and so give
 * bit-identical results. */
#ifndef SAYSO_KERNELS_H
#define SAYSO_KERNELS_H

#include "voice/layout.h"

enum {
    SAYSO_COST_SHIFT = 4,      /* from a sum of squares to a cost */
    SAYSO_COST_ONE = 64,       /* the cost of one standard deviation, at weight 1 */
    SAYSO_MAX_COST = 1 << 20,  /* of one target or one join */
    SAYSO_PATH_INDEX_BITS = 7, /* a path's cost and its index share a word */
    SAYSO_MULTIPLIER_SHIFT = 20
};

/* feature = high half of (code * step + bias) * scale, in 16-bit arithmetic. */
typedef struct sayso_feature_map {
    int16_t step[SAYSO_N_FEATURES], bias[SAYSO_N_FEATURES], scale[SAYSO_N_FEATURES];
} sayso_feature_map;

typedef struct sayso_edge {
    int16_t feature[SAYSO_JOIN_FEATURES];
} sayso_edge;

typedef struct sayso_kernels {
    const char *name;

    /* out = weights * in. `in` is at most 127; n_in is a multiple of 32 and n_out of 8. */
    void (*multiply)(const int8_t *weights, const uint8_t *in, int n_in, int n_out, int32_t *out);

    /* The capped sum of squared features, for each of `n` units. */
    void (*score)(const uint8_t *records, const uint32_t *units, int n,
                  const sayso_feature_map *map, int32_t *costs);

    /* For each start, the least of keys[path] + (join cost << SAYSO_PATH_INDEX_BITS). Reads and
     * writes whole groups of 8 starts. */
    void (*join)(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best);

    /* sums += row */
    void (*add_row)(int16_t *sums, const int8_t *row, int n);

    /* sums = ((sums + bias) * multiplier) >> SAYSO_MULTIPLIER_SHIFT */
    void (*rescale)(int32_t *sums, const int32_t *bias, const int32_t *multiplier, int n);

    /* Clamps to between 0 and 127. */
    void (*activate)(uint8_t *out, const int32_t *sums, int n);

    int (*count_below)(const uint32_t *keys, int n, uint32_t limit);
} sayso_kernels;

/* The cepstra of the start and the end share 16 bytes; the middle's fill 8; 8 whole bytes follow.
 */
static inline void sayso_unpack(const uint8_t *restrict record, int16_t *restrict codes) {
    for (int i = 0; i < 16; i++) codes[i] = record[i] & 15, codes[32 + i] = record[i] >> 4;
    for (int i = 0; i < 8; i++) {
        codes[16 + i] = record[16 + i] & 15, codes[24 + i] = record[16 + i] >> 4;
        codes[48 + i] = record[24 + i];
    }
}

const sayso_kernels *sayso_portable_kernels(void);
/* These give NULL unless both the compiler and the processor have the instructions. */
const sayso_kernels *sayso_avx2_kernels(void);
const sayso_kernels *sayso_neon_kernels(void);

const sayso_kernels *sayso_best_kernels(void);

#endif
