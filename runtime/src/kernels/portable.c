#define KERNEL static
#include "kernels/shared.h"

static uint32_t capped(uint32_t squares) {
    uint32_t cost = squares >> SAYSO_COST_SHIFT;
    return cost < SAYSO_MAX_COST ? cost : SAYSO_MAX_COST;
}

static void multiply(const int8_t *weights, const uint8_t *in, int n_in, int n_out, int32_t *out) {
    for (int row = 0; row < n_out; row++, weights += n_in) {
        int32_t sum = 0;
        for (int i = 0; i < n_in; i++) sum += weights[i] * in[i];
        out[row] = sum;
    }
}

static void score(const uint8_t *records, const uint32_t *units, int n,
                  const sayso_feature_map *map, int32_t *costs) {
    for (int u = 0; u < n; u++) {
        int16_t codes[SAYSO_N_FEATURES];
        sayso_unpack(records + (uintptr_t)units[u] * SAYSO_RECORD_BYTES, codes);
        uint32_t squares = 0;
        for (int i = 0; i < SAYSO_N_FEATURES; i++) {
            int16_t difference = (int16_t)(codes[i] * map->step[i] + map->bias[i]);
            int16_t feature = (int16_t)((difference * map->scale[i]) >> 16);
            squares += (uint32_t)(feature * feature);
        }
        costs[u] = (int32_t)capped(squares);
    }
}

static void join(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best) {
    for (int s = 0; s < n_starts; s++) {
        best[s] = UINT32_MAX;
        for (int p = 0; p < n_paths; p++) {
            uint32_t squares = 0;
            for (int i = 0; i < SAYSO_JOIN_FEATURES; i++) {
                int16_t difference = (int16_t)(ends[p].feature[i] - starts[s].feature[i]);
                squares += (uint32_t)(difference * difference);
            }
            uint32_t key = keys[p] + (capped(squares) << SAYSO_PATH_INDEX_BITS);
            if (key < best[s]) best[s] = key;
        }
    }
}

const sayso_kernels *sayso_portable_kernels(void) {
    static const sayso_kernels kernels = {"portable", multiply, score, join, SHARED_KERNELS};
    return &kernels;
}

const sayso_kernels *sayso_best_kernels(void) {
    const sayso_kernels *kernels = sayso_avx2_kernels();
    if (!kernels) kernels = sayso_neon_kernels();
    return kernels ? kernels : sayso_portable_kernels();
}
