#define KERNEL static
#include "kernels/scalar.h"
#include "kernels/shared.h"

static void multiply(const int8_t *weights, const uint8_t *in, int n_in, int n_out, int32_t *out) {
    for (int row = 0; row < n_out; row++, weights += n_in) {
        int32_t sum = 0;
        for (int i = 0; i < n_in; i++) sum += weights[i] * in[i];
        out[row] = sum;
    }
}

static void join(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best) {
    for (int s = 0; s < n_starts; s++)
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

const sayso_kernels *sayso_portable_kernels(void) {
    static const sayso_kernels kernels = {"portable", multiply, OTHER_KERNELS};
    return &kernels;
}

const sayso_kernels *sayso_ranked_kernels(int rank) {
    static const sayso_kernels *(*const SETS[])(void) = {
        sayso_avx512_kernels,   sayso_avx_vnni_kernels, sayso_avx2_kernels,
        sayso_neon_dot_kernels, sayso_neon_kernels,     sayso_wasm_kernels,
        sayso_arm_dsp_kernels,  sayso_portable_kernels};
    for (size_t i = 0; i < sizeof SETS / sizeof *SETS; i++) {
        const sayso_kernels *kernels = SETS[i]();
        if (kernels && rank-- == 0) return kernels;
    }
    return NULL;
}
