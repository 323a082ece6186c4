/* For WebAssembly's SIMD, where compilers find neither the byte shuffle nor the dot product. */
#include "kernels/kernels.h"

#ifdef __wasm_simd128__
#include <wasm_simd128.h>

#define KERNEL static inline
#include "kernels/shared.h"

static inline v128_t pair_totals(v128_t a, v128_t b) {
    return wasm_i32x4_add(wasm_i32x4_shuffle(a, b, 0, 2, 4, 6),
                          wasm_i32x4_shuffle(a, b, 1, 3, 5, 7));
}

static inline v128_t totals(const v128_t *v) {
    return pair_totals(pair_totals(v[0], v[1]), pair_totals(v[2], v[3]));
}

static inline v128_t capped(v128_t squares) {
    return wasm_u32x4_min(wasm_u32x4_shr(squares, SAYSO_COST_SHIFT),
                          wasm_i32x4_splat(SAYSO_MAX_COST));
}

static inline v128_t add_products(v128_t sums, v128_t a, v128_t b) {
    return wasm_i32x4_add(sums, wasm_i32x4_dot_i16x8(a, b));
}

static void multiply(const int8_t *weights, const uint8_t *in, int n_in, int n_out, int32_t *out) {
    for (int row = 0; row < n_out; row += 4, weights += 4 * n_in) {
        v128_t sums[4] = {{0}};
        for (int i = 0; i < n_in; i += 8) {
            const v128_t x = wasm_u16x8_load8x8(in + i);
            for (int r = 0; r < 4; r++)
                sums[r] = add_products(sums[r], wasm_i16x8_load8x8(weights + r * n_in + i), x);
        }
        wasm_v128_store(out + row, totals(sums));
    }
}

static void add_rows(const int8_t *const *rows, int n_rows, int n, int32_t *sums) {
    for (int first = 0; first < n; first += 32, sums += 32) {
        v128_t block[4] = {{0}};
        for (int r = 0; r < n_rows; r++)
            for (int i = 0; i < 4; i++)
                block[i] = wasm_i16x8_add(block[i], wasm_i16x8_load8x8(rows[r] + first + 8 * i));
        for (int i = 0; i < 4; i++) {
            wasm_v128_store(sums + 8 * i, wasm_i32x4_extend_low_i16x8(block[i]));
            wasm_v128_store(sums + 8 * i + 4, wasm_i32x4_extend_high_i16x8(block[i]));
        }
    }
}

/* Eight words of a group, from its `first`. */
static inline v128_t words_of(const uint8_t *window, const sayso_group *group, int first) {
    return wasm_i8x16_swizzle(wasm_v128_load(window), wasm_v128_load(group->bytes + first));
}

static inline v128_t features_of(v128_t words, const sayso_group *group,
                                 const sayso_feature_map *map, int first) {
    const v128_t shifted =
        wasm_u16x8_shr(wasm_i16x8_mul(words, wasm_v128_load(group->up + first)), 8);
    const v128_t codes = wasm_v128_and(shifted, wasm_v128_load(group->mask + first));
    const v128_t values = wasm_i16x8_add(wasm_i16x8_mul(codes, wasm_v128_load(map->step + first)),
                                         wasm_v128_load(map->bias + first));
    const v128_t scale = wasm_v128_load(map->scale + first);
    return wasm_i16x8_shuffle(wasm_i32x4_extmul_low_i16x8(values, scale),
                              wasm_i32x4_extmul_high_i16x8(values, scale), 1, 3, 5, 7, 9, 11, 13,
                              15);
}

static void score(const sayso_records *records, const sayso_feature_map maps[SAYSO_N_GROUPS],
                  const uint32_t *units, int n, int32_t *costs) {
    for (int first = 0; first < n; first += 4, units += 4) {
        v128_t squares[4] = {{0}};
        for (int i = 0; i < SAYSO_N_FEATURES; i += 8) {
            const int g = i / SAYSO_GROUP_SIZE, at = i % SAYSO_GROUP_SIZE;
            const sayso_group *group = &records->groups[g];
            for (int u = 0; u < 4; u++) {
                const uint8_t *record = records->data + units[u] * records->stride;
                const v128_t features =
                    features_of(words_of(record + group->window, group, at), group, &maps[g], at);
                squares[u] = add_products(squares[u], features, features);
            }
        }
        wasm_v128_store(costs + first,
                        wasm_i32x4_add(wasm_v128_load(costs + first), capped(totals(squares))));
    }
}

static void edges(const sayso_records *restrict records, int side,
                  const sayso_feature_map *restrict map, const uint32_t *units, int n,
                  sayso_edge *restrict out) {
    const sayso_group *group = &records->edges[side];
    for (int u = 0; u < n; u++) {
        const uint8_t *record = records->data + units[u] * records->stride;
        const v128_t low = words_of(record + group->window, group, 0);
        const v128_t high =
            wasm_i32x4_shuffle(words_of(record + group->window, group, 8),
                               words_of(record + group->last_window, group, 8), 0, 1, 2, 7);
        wasm_v128_store(out[u].feature, features_of(low, group, map, 0));
        wasm_v128_store(out[u].feature + 8, features_of(high, group, map, 8));
    }
}

static void join(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best) {
    for (int first = 0; first < n_starts; first += 4) {
        v128_t least = wasm_v128_load(best + first);
        for (int p = 0; p < n_paths; p++) {
            v128_t sums[4] = {{0}};
            for (int s = 0; s < 4; s++)
                for (int i = 0; i < SAYSO_JOIN_FEATURES; i += 8) {
                    const v128_t steps =
                        wasm_i16x8_sub(wasm_v128_load(ends[p].feature + i),
                                       wasm_v128_load(starts[first + s].feature + i));
                    sums[s] = add_products(sums[s], steps, steps);
                }
            const v128_t costs = wasm_i32x4_shl(capped(totals(sums)), SAYSO_PATH_INDEX_BITS);
            least = wasm_u32x4_min(least, wasm_i32x4_add(costs, wasm_i32x4_splat((int)keys[p])));
        }
        wasm_v128_store(best + first, least);
    }
}

const sayso_kernels *sayso_wasm_kernels(void) {
    static const sayso_kernels kernels = {"wasm-simd", multiply, OTHER_KERNELS};
    return &kernels;
}

#else
const sayso_kernels *sayso_wasm_kernels(void) { return NULL; }
#endif
