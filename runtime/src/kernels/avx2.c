#include <stddef.h>

#include "kernels/kernels.h"

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#include <immintrin.h>

#define KERNEL __attribute__((target("avx2"))) static inline
#include "kernels/shared.h"

KERNEL __m256i load(const void *from) { return _mm256_loadu_si256((const __m256i *)from); }
KERNEL __m128i load_half(const void *from) { return _mm_loadu_si128((const __m128i *)from); }

/* The total of each of eight vectors, as one vector. */
KERNEL __m256i totals(const __m256i *v) {
    __m256i low = _mm256_hadd_epi32(_mm256_hadd_epi32(v[0], v[1]), _mm256_hadd_epi32(v[2], v[3]));
    __m256i high = _mm256_hadd_epi32(_mm256_hadd_epi32(v[4], v[5]), _mm256_hadd_epi32(v[6], v[7]));
    return _mm256_add_epi32(_mm256_permute2x128_si256(low, high, 0x20),
                            _mm256_permute2x128_si256(low, high, 0x31));
}

KERNEL __m256i capped(__m256i squares) {
    return _mm256_min_epu32(_mm256_srli_epi32(squares, SAYSO_COST_SHIFT),
                            _mm256_set1_epi32(SAYSO_MAX_COST));
}

KERNEL void multiply(const int8_t *weights, const uint8_t *in, int n_in, int n_out, int32_t *out) {
    const __m256i ones = _mm256_set1_epi16(1);
    for (int row = 0; row < n_out; row += 8, weights += 8 * n_in) {
        __m256i sums[8] = {{0}};
        for (int i = 0; i < n_in; i += 32)
            for (int r = 0; r < 8; r++) {
                __m256i pairs = _mm256_maddubs_epi16(load(in + i), load(weights + r * n_in + i));
                sums[r] = _mm256_add_epi32(sums[r], _mm256_madd_epi16(pairs, ones));
            }
        _mm256_storeu_si256((__m256i *)(out + row), totals(sums));
    }
}

KERNEL __m256i squared_features(__m256i codes, const sayso_feature_map *map, int first) {
    __m256i features = _mm256_add_epi16(_mm256_mullo_epi16(codes, load(map->step + first)),
                                        load(map->bias + first));
    features = _mm256_mulhi_epi16(features, load(map->scale + first));
    return _mm256_madd_epi16(features, features);
}

KERNEL __m256i squared_record(const uint8_t *record, const sayso_feature_map *map) {
    const __m256i nibble = _mm256_set1_epi16(15);
    __m256i edges = _mm256_cvtepu8_epi16(load_half(record));
    __m256i rest = _mm256_cvtepu8_epi16(load_half(record + 16));
    __m256i middle =
        _mm256_permute2x128_si256(_mm256_and_si256(rest, nibble), _mm256_srli_epi16(rest, 4), 0x20);
    __m128i last = _mm_mullo_epi16(_mm256_extracti128_si256(rest, 1), load_half(map->step + 48));
    last =
        _mm_mulhi_epi16(_mm_add_epi16(last, load_half(map->bias + 48)), load_half(map->scale + 48));
    return _mm256_add_epi32(
        _mm256_add_epi32(squared_features(_mm256_and_si256(edges, nibble), map, 0),
                         squared_features(middle, map, 16)),
        _mm256_add_epi32(squared_features(_mm256_srli_epi16(edges, 4), map, 32),
                         _mm256_zextsi128_si256(_mm_madd_epi16(last, last))));
}

KERNEL void score(const uint8_t *records, const uint32_t *units, int n,
                  const sayso_feature_map *map, int32_t *costs) {
    const __m256i order = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    for (int first = 0; first < n; first += 8) {
        __m256i squares[8];
        for (int u = 0; u < 8; u++) {
            size_t unit = units[first + u < n ? first + u : first];
            squares[u] = squared_record(records + unit * SAYSO_RECORD_BYTES, map);
        }
        __m256i wanted = _mm256_cmpgt_epi32(_mm256_set1_epi32(n - first), order);
        _mm256_maskstore_epi32(costs + first, wanted, capped(totals(squares)));
    }
}

KERNEL void join(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best) {
    for (int first = 0; first < n_starts; first += 8) {
        __m256i least = _mm256_set1_epi32(-1);
        for (int p = 0; p < n_paths; p++) {
            __m256i squares[8];
            for (int s = 0; s < 8; s++) {
                __m256i difference = _mm256_sub_epi16(load(ends + p), load(starts + first + s));
                squares[s] = _mm256_madd_epi16(difference, difference);
            }
            __m256i costs = _mm256_slli_epi32(capped(totals(squares)), SAYSO_PATH_INDEX_BITS);
            least =
                _mm256_min_epu32(least, _mm256_add_epi32(costs, _mm256_set1_epi32((int)keys[p])));
        }
        _mm256_storeu_si256((__m256i *)(best + first), least);
    }
}

const sayso_kernels *sayso_avx2_kernels(void) {
    static const sayso_kernels kernels = {"avx2", multiply, score, join, SHARED_KERNELS};
    return __builtin_cpu_supports("avx2") ? &kernels : NULL;
}

#else
const sayso_kernels *sayso_avx2_kernels(void) { return NULL; }
#endif
