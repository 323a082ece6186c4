#include "kernels/kernels.h"

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#include <immintrin.h>

#define KERNEL __attribute__((target("avx2"))) static inline

KERNEL __m256i add_byte_products(__m256i sums, __m256i in, __m256i weights) {
    const __m256i pairs = _mm256_maddubs_epi16(in, weights);
    return _mm256_add_epi32(sums, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
}

KERNEL __m256i add_squares(__m256i sums, __m256i words) {
    return _mm256_add_epi32(sums, _mm256_madd_epi16(words, words));
}

#include "kernels/x86.h"

const sayso_kernels *sayso_avx2_kernels(void) {
    static const sayso_kernels kernels = {"avx2", multiply, OTHER_KERNELS};
    return __builtin_cpu_supports("avx2") ? &kernels : NULL;
}

#else
const sayso_kernels *sayso_avx2_kernels(void) { return NULL; }
#endif
