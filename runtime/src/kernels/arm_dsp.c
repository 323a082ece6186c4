/* For 32-bit Arm with the DSP extension, such as Cortex-M4, which multiplies two pairs at once. */
#include "kernels/kernels.h"

#if defined(__GNUC__) && defined(__arm__) && defined(__ARM_FEATURE_SIMD32)
#include <arm_acle.h>

#define KERNEL static
#include "kernels/scalar.h"
#include "kernels/shared.h"

static inline int32_t load(const void *from) {
    int32_t word;
    memcpy(&word, from, sizeof word);
    return word;
}

/* Bytes 1 and 3, as two halves. GCC would spend an instruction on the rotation. */
static inline int32_t odd_bytes(int32_t word) {
    __asm__("sxtb16 %0, %1, ror #8" : "=r"(word) : "r"(word));
    return word;
}

static inline int32_t add_products(int32_t sum, int32_t weights, int32_t even, int32_t odd) {
    return __smlad(odd_bytes(weights), odd, __smlad(__sxtb16(weights), even, sum));
}

static void multiply(const int8_t *weights, const uint8_t *in, int n_in, int n_out, int32_t *out) {
    for (int row = 0; row < n_out; row += 2, weights += n_in) {
        int32_t first = 0, second = 0;
        for (const uint8_t *x = in; x < in + n_in; x += 32, weights += 32) {
            const int8_t *below = weights + n_in;
#pragma GCC unroll 8
            for (int i = 0; i < 32; i += 4) {
                const int32_t four = load(x + i), even = __sxtb16(four), odd = odd_bytes(four);
                first = add_products(first, load(weights + i), even, odd);
                second = add_products(second, load(below + i), even, odd);
            }
        }
        out[row] = first, out[row + 1] = second;
    }
}

static void join(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best) {
    for (int s = 0; s < n_starts; s++) {
        uint32_t least = best[s];
        for (int p = 0; p < n_paths; p++) {
            if (keys[p] >= least) continue;
            int32_t squares = 0;
#pragma GCC unroll 8
            for (int i = 0; i < SAYSO_JOIN_FEATURES; i += 2) {
                const int32_t pair =
                    __ssub16(load(ends[p].feature + i), load(starts[s].feature + i));
                squares = __smlad(pair, pair, squares);
            }
            const uint32_t key = keys[p] + (capped((uint32_t)squares) << SAYSO_PATH_INDEX_BITS);
            least = key < least ? key : least;
        }
        best[s] = least;
    }
}

const sayso_kernels *sayso_arm_dsp_kernels(void) {
    static const sayso_kernels kernels = {"arm-dsp", multiply, OTHER_KERNELS};
    return &kernels;
}

#else
const sayso_kernels *sayso_arm_dsp_kernels(void) { return NULL; }
#endif
