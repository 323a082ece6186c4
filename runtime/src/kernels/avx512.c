/* For AVX-512 with VNNI, which multiplies and adds in one instruction, and has 32 registers. */
#include "kernels/kernels.h"

#if (__GNUC__ >= 9 || __clang_major__ >= 9) && (defined(__x86_64__) || defined(__i386__))
#include <immintrin.h>

#define KERNEL __attribute__((target("avx2,avx512vl,avx512bw,avx512vnni"))) static inline

KERNEL __m256i add_byte_products(__m256i sums, __m256i in, __m256i weights) {
    return _mm256_dpbusd_epi32(sums, in, weights);
}

KERNEL __m256i add_squares(__m256i sums, __m256i words) {
    return _mm256_dpwssd_epi32(sums, words, words);
}

#include "kernels/x86.h"

const sayso_kernels *sayso_avx512_kernels(void) {
    static const sayso_kernels kernels = {"avx512-vnni", multiply, OTHER_KERNELS};
    return __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
                   __builtin_cpu_supports("avx512vnni")
               ? &kernels
               : NULL;
}

#else
const sayso_kernels *sayso_avx512_kernels(void) { return NULL; }
#endif
