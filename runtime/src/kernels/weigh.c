#include "kernels/weigh.h"

#include <string.h>

enum { ROWS = 4 }; /* at a time, which share each load of the values */

/* Gives the sums of ROWS rows of `n` columns. */
typedef void rows_kernel(const int8_t *weights, int stride, const int16_t *values, int n,
                        int32_t *sums);

#if defined(__ARM_FEATURE_SIMD32) && !defined(__ARM_NEON) && defined(__GNUC__)
#include <arm_acle.h>

/* `even` holds values 0 and 2, and `odd` values 1 and 3. */
static inline int32_t add_four(int32_t sum, const int8_t *weights, int32_t even, int32_t odd) {
    int32_t four, odd_weights;
    memcpy(&four, weights, sizeof four);
    __asm__("sxtb16 %0, %1, ror #8" : "=r"(odd_weights) : "r"(four));
    return __smlad(odd_weights, odd, __smlad(__sxtb16(four), even, sum));
}

static void plain_rows(const int8_t *weights, int stride, const int16_t *values, int n,
                      int32_t *sums) {
    int32_t a = 0, b = 0, c = 0, d = 0;
    for (const int8_t *end = weights + n; weights != end; weights += 4, values += 4) {
        int32_t first, second, even, odd;
        memcpy(&first, values, sizeof first), memcpy(&second, values + 2, sizeof second);
        __asm__("pkhbt %0, %1, %2, lsl #16" : "=r"(even) : "r"(first), "r"(second));
        __asm__("pkhtb %0, %1, %2, asr #16" : "=r"(odd) : "r"(second), "r"(first));
        a = add_four(a, weights, even, odd);
        b = add_four(b, weights + stride, even, odd);
        c = add_four(c, weights + 2 * stride, even, odd);
        d = add_four(d, weights + 3 * stride, even, odd);
    }
    sums[0] = a, sums[1] = b, sums[2] = c, sums[3] = d;
}
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>

static void plain_rows(const int8_t *weights, int stride, const int16_t *values, int n,
                       int32_t *sums) {
    for (int r = 0; r < ROWS; r++, weights += stride) {
        v128_t own = wasm_i32x4_splat(0);
        for (int i = 0; i < n; i += 8)
            own = wasm_i32x4_add(own, wasm_i32x4_dot_i16x8(wasm_i16x8_load8x8(weights + i),
                                                           wasm_v128_load(values + i)));
        sums[r] = wasm_i32x4_extract_lane(own, 0) + wasm_i32x4_extract_lane(own, 1) +
                  wasm_i32x4_extract_lane(own, 2) + wasm_i32x4_extract_lane(own, 3);
    }
}
#else
/* Compilers turn this into multiply-and-add vector instructions. */
static void plain_rows(const int8_t *weights, int stride, const int16_t *values, int n,
                      int32_t *sums) {
    int32_t a = 0, b = 0, c = 0, d = 0;
    for (int i = 0; i < n; i++) {
        a += (int16_t)weights[i] * values[i];
        b += (int16_t)weights[stride + i] * values[i];
        c += (int16_t)weights[2 * stride + i] * values[i];
        d += (int16_t)weights[3 * stride + i] * values[i];
    }
    sums[0] = a, sums[1] = b, sums[2] = c, sums[3] = d;
}
#endif

static inline void weigh_by(rows_kernel *kernel, sayso_matrix m, const int16_t *values,
                            const int32_t *biases, int32_t *sums) {
    for (int row = 0; row < m.n_rows; row += ROWS) {
        int32_t own[ROWS];
        kernel(m.weights + row * m.stride, m.stride, values, m.n_columns, own);
        for (int r = 0; r < ROWS; r++)
            sums[row + r] = (int32_t)((uint32_t)biases[row + r] + (uint32_t)own[r]);
    }
}

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#include <immintrin.h>
#define AVX2 __attribute__((target("avx2"), flatten))

AVX2 static void avx2_rows(const int8_t *weights, int stride, const int16_t *values, int n,
                          int32_t *sums) {
    __m256i own[ROWS] = {{0}};
    for (int i = 0; i < n; i += 16) {
        const __m256i sixteen = _mm256_loadu_si256((const __m256i *)(values + i));
        for (int r = 0; r < ROWS; r++) {
            const __m128i bytes = _mm_loadu_si128((const __m128i *)(weights + r * stride + i));
            own[r] =
                _mm256_add_epi32(own[r], _mm256_madd_epi16(_mm256_cvtepi8_epi16(bytes), sixteen));
        }
    }
    const __m256i halves =
        _mm256_hadd_epi32(_mm256_hadd_epi32(own[0], own[1]), _mm256_hadd_epi32(own[2], own[3]));
    _mm_storeu_si128((__m128i *)sums, _mm_add_epi32(_mm256_castsi256_si128(halves),
                                                    _mm256_extracti128_si256(halves, 1)));
}

AVX2 static void weigh_by_avx2(sayso_matrix matrix, const int16_t *values, const int32_t *biases,
                               int32_t *sums) {
    weigh_by(avx2_rows, matrix, values, biases, sums);
}
#endif

void sayso_weigh(sayso_matrix matrix, const int16_t *values, const int32_t *biases, int32_t *sums) {
#ifdef AVX2
    if (__builtin_cpu_supports("avx2")) {
        weigh_by_avx2(matrix, values, biases, sums);
        return;
    }
#endif
    weigh_by(plain_rows, matrix, values, biases, sums);
}
