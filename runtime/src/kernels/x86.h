/* The kernels for 256-bit vectors. Each instruction set defines KERNEL, and two multiplications
 * that add to 32-bit sums: add_byte_products(sums, unsigned, signed) and add_squares(sums, words).
 * Wider vectors gain little where a loop waits for weights and records to come from cache. */
#include "base/numbers.h"
#include "kernels/kernels.h"

KERNEL __m256i load(const void *from) { return _mm256_loadu_si256((const __m256i *)from); }
KERNEL __m128i load_half(const void *from) { return _mm_loadu_si128((const __m128i *)from); }
KERNEL void store(void *to, __m256i value) { _mm256_storeu_si256((__m256i *)to, value); }

#define HAS_OWN_LOOPS
KERNEL void rescale(int32_t *sums, const int32_t *bias, const int32_t *multiplier, int n) {
    for (ptrdiff_t i = 0; i < n; i += 8) {
        const __m256i x = _mm256_add_epi32(load(sums + i), load(bias + i));
        const __m256i by = load(multiplier + i), even = _mm256_mul_epi32(x, by);
        const __m256i odd = _mm256_mul_epi32(_mm256_srli_epi64(x, 32), _mm256_srli_epi64(by, 32));
        store(sums + i,
              _mm256_blend_epi32(_mm256_srli_epi64(even, SAYSO_MULTIPLIER_SHIFT),
                                 _mm256_slli_epi64(odd, 32 - SAYSO_MULTIPLIER_SHIFT), 0xaa));
    }
}

KERNEL void activate(uint8_t *out, const int32_t *sums, int n) {
    for (ptrdiff_t i = 0; i < n; i += 32, sums += 32) {
        const __m256i bytes =
            _mm256_packs_epi16(_mm256_packs_epi32(load(sums), load(sums + 8)),
                               _mm256_packs_epi32(load(sums + 16), load(sums + 24)));
        store(out + i, _mm256_permutevar8x32_epi32(_mm256_max_epi8(bytes, _mm256_setzero_si256()),
                                                   _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
    }
}

KERNEL int count_below(const uint32_t *keys, int n, uint32_t limit) {
    const __m256i limits = _mm256_set1_epi32((int)limit);
    __m256i not_below = _mm256_setzero_si256();
    for (const uint32_t *end = keys + n; keys < end; keys += 8) {
        const __m256i reaches = _mm256_cmpeq_epi32(_mm256_min_epu32(load(keys), limits), limits);
        not_below = _mm256_add_epi32(not_below, reaches);
    }
    __m128i total =
        _mm_add_epi32(_mm256_castsi256_si128(not_below), _mm256_extracti128_si256(not_below, 1));
    total = _mm_add_epi32(total, _mm_shuffle_epi32(total, 0x4e));
    return n + _mm_cvtsi128_si32(_mm_add_epi32(total, _mm_shuffle_epi32(total, 0xb1)));
}

#include "kernels/shared.h"

/* For a few keys, it counts those under each, which takes no branch that depends on them. */
KERNEL int keep_least(uint32_t *keys, int n, int wanted) {
    enum { N_VECTORS = 4, FEW = 8 * N_VECTORS };
    if (n <= wanted || n > FEW) return keep_by_bisection(keys, n, wanted);
    const __m256i sign = _mm256_set1_epi32(INT32_MIN);
    __m256i own[N_VECTORS], ranks[N_VECTORS] = {{0}};
    for (int v = 0; v < N_VECTORS; v++)
        own[v] = _mm256_xor_si256(load(keys + sayso_min(8 * v, (n - 1) & -8)), sign);
    for (int i = 0; i < n; i++) {
        const __m256i key = _mm256_xor_si256(_mm256_set1_epi32((int)keys[i]), sign);
        for (int v = 0; v < N_VECTORS; v++)
            ranks[v] = _mm256_sub_epi32(ranks[v], _mm256_cmpgt_epi32(own[v], key));
    }
    unsigned kept = 0;
    for (int v = 0; v < N_VECTORS; v++) {
        const __m256i is_kept = _mm256_cmpgt_epi32(_mm256_set1_epi32(wanted), ranks[v]);
        kept |= (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(is_kept)) << 8 * v;
    }
    for (int i = 0; i < wanted; i++, kept &= kept - 1) keys[i] = keys[__builtin_ctz(kept)];
    return wanted;
}

KERNEL __m256i pair_totals(__m256i a, __m256i b) {
    return _mm256_add_epi32(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
}

KERNEL __m256i four_totals(const __m256i *v) {
    const __m256i a = pair_totals(v[0], v[1]), b = pair_totals(v[2], v[3]);
    return _mm256_add_epi32(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
}

/* The total of each of eight vectors, as one vector. */
KERNEL __m256i totals(const __m256i *v) {
    const __m256i low = four_totals(v), high = four_totals(v + 4);
    return _mm256_add_epi32(_mm256_blend_epi32(low, high, 0xf0),
                            _mm256_permute2x128_si256(low, high, 0x21));
}

KERNEL __m256i capped(__m256i squares) {
    return _mm256_min_epu32(_mm256_srli_epi32(squares, SAYSO_COST_SHIFT),
                            _mm256_set1_epi32(SAYSO_MAX_COST));
}

KERNEL void multiply(const int8_t *weights, const uint8_t *in, int n_in, int n_out, int32_t *out) {
    const ptrdiff_t width = n_in;
    for (int row = 0; row < n_out; row += 8, weights += 8 * width) {
        __m256i sums[8] = {{0}};
        for (ptrdiff_t i = 0; i < width; i += 32)
#pragma GCC unroll 8
            for (int r = 0; r < 8; r++)
                sums[r] = add_byte_products(sums[r], load(in + i), load(weights + r * width + i));
        store(out + row, totals(sums));
    }
}

KERNEL void add_rows(const int8_t *const *rows, int n_rows, int n, int32_t *sums) {
    for (int first = 0; first < n; first += 32, sums += 32) {
        __m256i low = _mm256_setzero_si256(), high = low;
        for (int r = 0; r < n_rows; r++) {
            low = _mm256_add_epi16(low, _mm256_cvtepi8_epi16(load_half(rows[r] + first)));
            high = _mm256_add_epi16(high, _mm256_cvtepi8_epi16(load_half(rows[r] + first + 16)));
        }
        store(sums, _mm256_cvtepi16_epi32(_mm256_castsi256_si128(low)));
        store(sums + 8, _mm256_cvtepi16_epi32(_mm256_extracti128_si256(low, 1)));
        store(sums + 16, _mm256_cvtepi16_epi32(_mm256_castsi256_si128(high)));
        store(sums + 24, _mm256_cvtepi16_epi32(_mm256_extracti128_si256(high, 1)));
    }
}

KERNEL __m256i words_of(const uint8_t *window, const sayso_group *group) {
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(load_half(window)), load(group->bytes));
}

KERNEL __m256i features_of(__m256i words, const sayso_group *group, const sayso_feature_map *map) {
    const __m256i shifted = _mm256_srli_epi16(_mm256_mullo_epi16(words, load(group->up)), 8);
    const __m256i codes = _mm256_and_si256(shifted, load(group->mask));
    const __m256i values =
        _mm256_add_epi16(_mm256_mullo_epi16(codes, load(map->step)), load(map->bias));
    return _mm256_mulhi_epi16(values, load(map->scale));
}

KERNEL void score(const sayso_records *records, const sayso_feature_map maps[SAYSO_N_GROUPS],
                  const uint32_t *units, int n, int32_t *costs) {
    for (int first = 0; first < n; first += 8, units += 8) {
        __m256i squares[8] = {{0}};
        SAYSO_KEEP_LOOP
        for (int g = 0; g < SAYSO_N_GROUPS; g++) {
            const sayso_group *group = &records->groups[g];
            const uint8_t *window = records->data + group->window;
#pragma GCC unroll 8
            for (int u = 0; u < 8; u++) {
                const __m256i words = words_of(window + units[u] * records->stride, group);
                squares[u] = add_squares(squares[u], features_of(words, group, &maps[g]));
            }
        }
        store(costs + first, _mm256_add_epi32(load(costs + first), capped(totals(squares))));
    }
}

KERNEL void edges(const sayso_records *restrict records, int side,
                  const sayso_feature_map *restrict map, const uint32_t *units, int n,
                  sayso_edge *restrict out) {
    const sayso_group *group = &records->edges[side];
    for (int u = 0; u < n; u++) {
        const uint8_t *record = records->data + units[u] * records->stride;
        const __m256i words =
            _mm256_blend_epi32(words_of(record + group->window, group),
                               words_of(record + group->last_window, group), 0x80);
        store(out + u, features_of(words, group, map));
    }
}

/* From half of each of eight edges to four vectors, each with one pair of features of them all. */
KERNEL void transpose(const sayso_edge *block, int first, __m256i *pairs) {
    __m256i rows[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
        rows[i] = _mm256_set_m128i(load_half(block[i + 4].feature + first),
                                   load_half(block[i].feature + first));
    const __m256i a = _mm256_unpacklo_epi32(rows[0], rows[1]);
    const __m256i b = _mm256_unpacklo_epi32(rows[2], rows[3]);
    const __m256i c = _mm256_unpackhi_epi32(rows[0], rows[1]);
    const __m256i d = _mm256_unpackhi_epi32(rows[2], rows[3]);
    pairs[0] = _mm256_unpacklo_epi64(a, b), pairs[1] = _mm256_unpackhi_epi64(a, b);
    pairs[2] = _mm256_unpacklo_epi64(c, d), pairs[3] = _mm256_unpackhi_epi64(c, d);
}

KERNEL void join(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best) {
    for (int first = 0; first < n_starts; first += 8) {
        __m256i pairs[8], least = load(best + first);
        transpose(starts + first, 0, pairs);
        transpose(starts + first, 8, pairs + 4);
        for (int p = 0; p < n_paths; p++) {
            __m256i squares = _mm256_setzero_si256();
#pragma GCC unroll 8
            for (int i = 0; i < 8; i++) {
                int32_t end;
                __builtin_memcpy(&end, ends[p].feature + 2 * i, sizeof end);
                squares = add_squares(squares, _mm256_sub_epi16(pairs[i], _mm256_set1_epi32(end)));
            }
            const __m256i costs = _mm256_slli_epi32(capped(squares), SAYSO_PATH_INDEX_BITS);
            least =
                _mm256_min_epu32(least, _mm256_add_epi32(costs, _mm256_set1_epi32((int)keys[p])));
        }
        store(best + first, least);
    }
}
