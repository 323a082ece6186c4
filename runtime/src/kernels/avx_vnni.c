/* For processors that have VNNI without AVX-512. */
#include "kernels/kernels.h"

#if (__GNUC__ >= 11 || __clang_major__ >= 19) && (defined(__x86_64__) || defined(__i386__))
#include <immintrin.h>

#define KERNEL __attribute__((target("avx2,avxvnni"))) static inline

KERNEL __m256i add_byte_products(__m256i sums, __m256i in, __m256i weights) {
    return _mm256_dpbusd_avx_epi32(sums, in, weights);
}

KERNEL __m256i add_squares(__m256i sums, __m256i words) {
    return _mm256_dpwssd_avx_epi32(sums, words, words);
}

#include "kernels/x86.h"

const sayso_kernels *sayso_avx_vnni_kernels(void) {
    static const sayso_kernels kernels = {"avx-vnni", multiply, OTHER_KERNELS};
    return __builtin_cpu_supports("avxvnni") ? &kernels : NULL;
}

#else
const sayso_kernels *sayso_avx_vnni_kernels(void) { return NULL; }
#endif
