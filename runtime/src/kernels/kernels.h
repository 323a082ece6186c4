/* The inner loops of unit selection, once for each instruction set. They are integer arithmetic,
 * and wrap and truncate alike, so all give bit-identical results. */
#ifndef SAYSO_KERNELS_H
#define SAYSO_KERNELS_H

#include <stddef.h>

#include "voice/layout.h"

enum {
    SAYSO_COST_SHIFT = 4,      /* from a sum of squares to a cost */
    SAYSO_COST_ONE = 64,       /* the cost of one standard deviation, at weight 1 */
    SAYSO_MAX_COST = 1 << 20,  /* of one target or one join */
    SAYSO_PATH_INDEX_BITS = 7, /* a path's cost and its index share a word */
    SAYSO_MULTIPLIER_SHIFT = 20,
    SAYSO_GROUP_SIZE = 16, /* features that are worked on together */
    SAYSO_N_GROUPS = 4, /* in a record: the cepstra of each point, then energy, F0 and duration */
    SAYSO_LAST_GROUP_SIZE = 7,
    SAYSO_EDGE_CEPSTRA = SAYSO_JOIN_FEATURES - 2,
    SAYSO_GROUP_BYTES = 16, /* of the window in a record that holds a group */
    SAYSO_UNIT_BLOCK = 8 /* kernels read and write their arrays in whole blocks of so many units */
};

/* Where a group's codes lie in a record, in the form that a byte shuffle takes:
 * code = (the little-endian word at `bytes` of the window) * up >> 8 & mask. */
typedef struct sayso_group {
    uint8_t bytes[SAYSO_GROUP_SIZE][2];
    uint16_t up[SAYSO_GROUP_SIZE], mask[SAYSO_GROUP_SIZE];
    uint16_t window, last_window; /* offsets in the record; an edge's last two use the second */
} sayso_group;

typedef struct sayso_records {
    const uint8_t *data;
    size_t stride;
    sayso_group groups[SAYSO_N_GROUPS];
    sayso_group edges[2]; /* what a join compares: of the unit before it, and of the one after */
} sayso_records;

/* feature = high half of (code * step + bias) * scale, in 16 bits. The scale is never negative. */
typedef struct sayso_feature_map {
    int16_t step[SAYSO_GROUP_SIZE], bias[SAYSO_GROUP_SIZE], scale[SAYSO_GROUP_SIZE];
} sayso_feature_map;

typedef struct sayso_edge {
    int16_t feature[SAYSO_JOIN_FEATURES];
} sayso_edge;

typedef struct sayso_kernels {
    const char *name;

    /* out = weights * in. `in` is at most 127; n_in is a multiple of 32 and n_out of 8. */
    void (*multiply)(const int8_t *weights, const uint8_t *in, int n_in, int n_out, int32_t *out);

    /* The sum of up to 256 rows, each of `n` weights; `n` is a multiple of 32. */
    void (*add_rows)(const int8_t *const *rows, int n_rows, int n, int32_t *sums);

    /* Adds to each unit's cost its capped sum of squared features. The caller fills the last block
     * of `units` with any real units. */
    void (*score)(const sayso_records *records, const sayso_feature_map maps[SAYSO_N_GROUPS],
                  const uint32_t *units, int n, int32_t *costs);

    /* The features that exactly `n` units show to a join, on one side of it. */
    void (*edges)(const sayso_records *records, int side, const sayso_feature_map *map,
                  const uint32_t *units, int n, sayso_edge *edges);

    /* Lowers each start's `best` to the least keys[path] + (join cost << SAYSO_PATH_INDEX_BITS). */
    void (*join)(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best);

    /* sums = ((sums + bias) * multiplier) >> SAYSO_MULTIPLIER_SHIFT; `n` is a multiple of 8. */
    void (*rescale)(int32_t *sums, const int32_t *bias, const int32_t *multiplier, int n);

    /* Clamps to between 0 and 127; `n` is a multiple of 32. */
    void (*activate)(uint8_t *out, const int32_t *sums, int n);

    /* Moves the `wanted` least of `n` distinct keys to the front, in their order, and returns how
     * many. There must be room for the last block. */
    int (*keep_least)(uint32_t *keys, int n, int wanted);
} sayso_kernels;

static inline int sayso_whole_blocks(int n) {
    return (n + SAYSO_UNIT_BLOCK - 1) / SAYSO_UNIT_BLOCK * SAYSO_UNIT_BLOCK;
}

const sayso_kernels *sayso_portable_kernels(void);
/* These give NULL unless both the compiler and the processor have the instructions. */
const sayso_kernels *sayso_avx512_kernels(void);
const sayso_kernels *sayso_avx_vnni_kernels(void);
const sayso_kernels *sayso_avx2_kernels(void);
const sayso_kernels *sayso_neon_dot_kernels(void);
const sayso_kernels *sayso_neon_kernels(void);
const sayso_kernels *sayso_wasm_kernels(void);
const sayso_kernels *sayso_arm_dsp_kernels(void);

/* The sets that this processor can run, by rank from the fastest to the portable one; then NULL. */
const sayso_kernels *sayso_ranked_kernels(int rank);

static inline const sayso_kernels *sayso_best_kernels(void) { return sayso_ranked_kernels(0); }

#endif
