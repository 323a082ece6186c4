/* The steps of the pulse search that move values between lanes, which compilers do not vectorise.
 * `is_avx2` is a constant wherever these are called. */
#ifndef SAYSO_ENCODE_LANES_H
#define SAYSO_ENCODE_LANES_H

#include "encoder.h"

#ifdef SAYSO_AVX2_TARGET
#include <immintrin.h>

#define AVX2 __attribute__((SAYSO_AVX2_TARGET)) static inline

AVX2 __m256i load_integers(const int32_t *x) { return _mm256_loadu_si256((const __m256i *)x); }

AVX2 void pick_avx2(lanes out, const lanes in, const int32_t *from) {
    _mm256_storeu_ps(out, _mm256_permutevar8x32_ps(_mm256_loadu_ps(in), load_integers(from)));
}

AVX2 void advance_avx2(lanes *past, const lanes newest, const int32_t *parents, const float *a,
                       const float *b, lanes by_a, lanes by_b) {
    __m256 sums[4] = {{0}};
    for (int k = CODEC_ORDER - 1; k >= 0; k--) {
        const __m256 row =
            k ? _mm256_permutevar8x32_ps(_mm256_loadu_ps(past[k - 1]), load_integers(parents))
              : _mm256_loadu_ps(newest);
        _mm256_storeu_ps(past[k], row);
        sums[k % 2] = _mm256_fmadd_ps(_mm256_set1_ps(a[k]), row, sums[k % 2]);
        sums[2 + k % 2] = _mm256_fmadd_ps(_mm256_set1_ps(b[k]), row, sums[2 + k % 2]);
    }
    _mm256_storeu_ps(by_a, sums[0] + sums[1]);
    _mm256_storeu_ps(by_b, sums[2] + sums[3]);
}

/* Batcher's bitonic sort. */
AVX2 __m256i sorted(__m256i x) {
#define ORDER_BY(partners, uppers) \
    y = partners, x = _mm256_blend_epi32(_mm256_min_epi32(x, y), _mm256_max_epi32(x, y), uppers)
    __m256i y;
    ORDER_BY(_mm256_shuffle_epi32(x, 0xb1), 0xaa);
    ORDER_BY(_mm256_shuffle_epi32(x, 0x1b), 0xcc);
    ORDER_BY(_mm256_shuffle_epi32(x, 0xb1), 0xaa);
    ORDER_BY(_mm256_permutevar8x32_epi32(x, _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0)), 0xf0);
    ORDER_BY(_mm256_shuffle_epi32(x, 0x4e), 0xcc);
    return ORDER_BY(_mm256_shuffle_epi32(x, 0xb1), 0xaa);
}

AVX2 void keep_least_avx2(int32_t *keys, const int32_t *others) {
    const __m256i ones = _mm256_set1_epi32(-1);
    const __m256i falling = sorted(load_integers(others) ^ ones) ^ ones;
    _mm256_storeu_si256((__m256i *)keys, _mm256_min_epi32(sorted(load_integers(keys)), falling));
}

#define RETURN_WITH_AVX2(call) \
    if (is_avx2) {             \
        call;                  \
        return;                \
    }
#else
#define RETURN_WITH_AVX2(call) (void)is_avx2
#endif

/* out[lane] = in[from[lane] % LANES] */
static inline void pick(int is_avx2, lanes out, const lanes in, const int32_t from[LANES]) {
    RETURN_WITH_AVX2(pick_avx2(out, in, from));
    for (int lane = 0; lane < LANES; lane++) out[lane] = in[from[lane] & (LANES - 1)];
}

/* Gives each lane its parent's past, after `newest`, and what two predictors make of that. */
static inline void advance(int is_avx2, lanes past[CODEC_ORDER], const lanes newest,
                           const int32_t parents[LANES], const float *a, const float *b, lanes by_a,
                           lanes by_b) {
    RETURN_WITH_AVX2(advance_avx2(past, newest, parents, a, b, by_a, by_b));
    lanes sum_a = {0}, sum_b = {0};
    for (int k = CODEC_ORDER - 1; k >= 0; k--) {
        if (k) pick(0, past[k], past[k - 1], parents);
        else memcpy(past[0], newest, sizeof(lanes));
        FOR_LANES {
            sum_a[lane] += a[k] * past[k][lane], sum_b[lane] += b[k] * past[k][lane];
        }
    }
    memcpy(by_a, sum_a, sizeof sum_a);
    memcpy(by_b, sum_b, sizeof sum_b);
}

/* Leaves in `keys` the least LANES of both lists, in any order. Spoils `others`. */
static inline void keep_least(int is_avx2, int32_t keys[LANES], int32_t others[LANES]) {
    RETURN_WITH_AVX2(keep_least_avx2(keys, others));
    for (;;) {
        int worst = 0, best = 0;
        for (int lane = 1; lane < LANES; lane++) {
            worst = keys[lane] > keys[worst] ? lane : worst;
            best = others[lane] < others[best] ? lane : best;
        }
        if (others[best] >= keys[worst]) return;
        keys[worst] = others[best];
        others[best] = INT32_MAX;
    }
}

#endif
