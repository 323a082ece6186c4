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

KERNEL __mmask16 first_lanes(int n) { return (__mmask16)((1u << sayso_clamp(n, 0, 16)) - 1); }

KERNEL void wide_rescale(int32_t *sums, const int32_t *bias, const int32_t *multiplier, int n) {
    ptrdiff_t i = 0;
    for (; i + 16 <= n; i += 16) {
        const __m512i x =
            _mm512_add_epi32(_mm512_loadu_si512(sums + i), _mm512_loadu_si512(bias + i));
        const __m512i by = _mm512_loadu_si512(multiplier + i);
        const __m512i even = _mm512_mul_epi32(x, by);
        const __m512i odd = _mm512_mul_epi32(_mm512_srli_epi64(x, 32), _mm512_srli_epi64(by, 32));
        _mm512_storeu_si512(sums + i, _mm512_mask_blend_epi32(
                                          0xaaaa, _mm512_srli_epi64(even, SAYSO_MULTIPLIER_SHIFT),
                                          _mm512_slli_epi64(odd, 32 - SAYSO_MULTIPLIER_SHIFT)));
    }
    rescale(sums + i, bias + i, multiplier + i, n - (int)i);
}

/* Counts the keys under each key, which takes no branch that depends on them. */
KERNEL int keep_by_rank(uint32_t *keys, int n, int wanted, int n_vectors) {
    __m512i own[3], ranks[3] = {{0}};
    for (int v = 0; v < n_vectors; v++)
        own[v] = _mm512_maskz_loadu_epi32(first_lanes(n - 16 * v), keys + 16 * v);
    for (int i = 0; i < n; i++)
        for (int v = 0; v < n_vectors; v++) {
            const __mmask16 is_over =
                _mm512_cmpgt_epu32_mask(own[v], _mm512_set1_epi32((int)keys[i]));
            ranks[v] = _mm512_mask_add_epi32(ranks[v], is_over, ranks[v], _mm512_set1_epi32(1));
        }
    for (int v = 0; v < n_vectors; v++) {
        const __mmask16 kept = _mm512_mask_cmplt_epi32_mask(first_lanes(n - 16 * v), ranks[v],
                                                            _mm512_set1_epi32(wanted));
        const int n_kept = __builtin_popcount(kept);
        _mm512_mask_storeu_epi32(keys, first_lanes(n_kept),
                                 _mm512_maskz_compress_epi32(kept, own[v]));
        keys += n_kept;
    }
    return wanted;
}

KERNEL int wide_keep_least(uint32_t *keys, int n, int wanted) {
    if (n <= wanted || n > 48) return keep_by_bisection(keys, n, wanted);
    return n <= 32 ? keep_by_rank(keys, n, wanted, 2) : keep_by_rank(keys, n, wanted, 3);
}

const sayso_kernels *sayso_avx512_kernels(void) {
    static const sayso_kernels kernels = {"avx512-vnni", multiply, add_rows,
                                          score,         edges,    join,
                                          wide_rescale,  activate, wide_keep_least};
    return __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
                   __builtin_cpu_supports("avx512vnni")
               ? &kernels
               : NULL;
}

#else
const sayso_kernels *sayso_avx512_kernels(void) { return NULL; }
#endif
