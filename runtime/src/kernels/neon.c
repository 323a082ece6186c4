#include "kernels/kernels.h"

#if defined(__aarch64__) && defined(__ARM_NEON)
#include <arm_neon.h>

#define KERNEL static inline
#include "kernels/shared.h"

static inline int32x4_t totals(const int32x4_t *v) {
    return vpaddq_s32(vpaddq_s32(v[0], v[1]), vpaddq_s32(v[2], v[3]));
}

static inline uint32x4_t capped(int32x4_t squares) {
    return vminq_u32(vshrq_n_u32(vreinterpretq_u32_s32(squares), SAYSO_COST_SHIFT),
                     vdupq_n_u32(SAYSO_MAX_COST));
}

static inline int32x4_t add_squares(int32x4_t sums, int16x8_t features) {
    return vmlal_high_s16(vmlal_s16(sums, vget_low_s16(features), vget_low_s16(features)), features,
                          features);
}

static void multiply(const int8_t *weights, const uint8_t *in, int n_in, int n_out, int32_t *out) {
    for (int row = 0; row < n_out; row += 4, weights += 4 * n_in) {
        int32x4_t sums[4] = {{0}};
        for (int i = 0; i < n_in; i += 16) {
            int8x16_t x = vreinterpretq_s8_u8(vld1q_u8(in + i));
            for (int r = 0; r < 4; r++) {
                int8x16_t w = vld1q_s8(weights + r * n_in + i);
                int16x8_t pairs = vmlal_high_s8(vmull_s8(vget_low_s8(w), vget_low_s8(x)), w, x);
                sums[r] = vpadalq_s16(sums[r], pairs);
            }
        }
        vst1q_s32(out + row, totals(sums));
    }
}

static void add_rows(const int8_t *const *rows, int n_rows, int n, int32_t *sums) {
    for (int first = 0; first < n; first += 32, sums += 32) {
        int16x8_t block[4] = {{0}};
        for (int r = 0; r < n_rows; r++)
            for (int i = 0; i < 4; i++)
                block[i] = vaddw_s8(block[i], vld1_s8(rows[r] + first + 8 * i));
        for (int i = 0; i < 4; i++) {
            vst1q_s32(sums + 8 * i, vmovl_s16(vget_low_s16(block[i])));
            vst1q_s32(sums + 8 * i + 4, vmovl_high_s16(block[i]));
        }
    }
}

/* Eight words of a group, from its `first`. */
static inline uint16x8_t words_of(const uint8_t *window, const sayso_group *group, int first) {
    const uint8_t *bytes = (const uint8_t *)group->bytes + 2 * first;
    return vreinterpretq_u16_u8(vqtbl1q_u8(vld1q_u8(window), vld1q_u8(bytes)));
}

static inline int16x8_t features_of(uint16x8_t words, const sayso_group *group,
                                    const sayso_feature_map *map, int first) {
    const uint16x8_t shifted = vshrq_n_u16(vmulq_u16(words, vld1q_u16(group->up + first)), 8);
    const uint16x8_t values = vmlaq_u16(vld1q_u16((const uint16_t *)map->bias + first),
                                        vandq_u16(shifted, vld1q_u16(group->mask + first)),
                                        vld1q_u16((const uint16_t *)map->step + first));
    /* The scale is never negative, so the doubling multiply cannot saturate. */
    return vshrq_n_s16(vqdmulhq_s16(vreinterpretq_s16_u16(values), vld1q_s16(map->scale + first)),
                       1);
}

static void score(const sayso_records *records, const sayso_feature_map maps[SAYSO_N_GROUPS],
                  const uint32_t *units, int n, int32_t *costs) {
    for (int first = 0; first < n; first += 4, units += 4) {
        int32x4_t squares[4] = {{0}};
        for (int i = 0; i < SAYSO_N_FEATURES; i += 8) {
            const int g = i / SAYSO_GROUP_SIZE, at = i % SAYSO_GROUP_SIZE;
            const sayso_group *group = &records->groups[g];
            for (int u = 0; u < 4; u++) {
                const uint8_t *record = records->data + units[u] * records->stride;
                const uint16x8_t words = words_of(record + group->window, group, at);
                squares[u] = add_squares(squares[u], features_of(words, group, &maps[g], at));
            }
        }
        const int32x4_t added = vreinterpretq_s32_u32(capped(totals(squares)));
        vst1q_s32(costs + first, vaddq_s32(vld1q_s32(costs + first), added));
    }
}

static void edges(const sayso_records *restrict records, int side,
                  const sayso_feature_map *restrict map, const uint32_t *units, int n,
                  sayso_edge *restrict out) {
    const sayso_group *group = &records->edges[side];
    const uint16x8_t is_last = {0, 0, 0, 0, 0, 0, UINT16_MAX, UINT16_MAX};
    for (int u = 0; u < n; u++) {
        const uint8_t *record = records->data + units[u] * records->stride;
        const uint16x8_t low = words_of(record + group->window, group, 0);
        const uint16x8_t high = vbslq_u16(is_last, words_of(record + group->last_window, group, 8),
                                          words_of(record + group->window, group, 8));
        vst1q_s16(out[u].feature, features_of(low, group, map, 0));
        vst1q_s16(out[u].feature + 8, features_of(high, group, map, 8));
    }
}

static void join(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best) {
    for (int first = 0; first < n_starts; first += 4) {
        uint32x4_t least = vld1q_u32(best + first);
        for (int p = 0; p < n_paths; p++) {
            int32x4_t sums[4] = {{0}};
            for (int s = 0; s < 4; s++)
                for (int i = 0; i < SAYSO_JOIN_FEATURES; i += 8)
                    sums[s] =
                        add_squares(sums[s], vsubq_s16(vld1q_s16(ends[p].feature + i),
                                                       vld1q_s16(starts[first + s].feature + i)));
            const uint32x4_t costs = vshlq_n_u32(capped(totals(sums)), SAYSO_PATH_INDEX_BITS);
            least = vminq_u32(least, vaddq_u32(costs, vdupq_n_u32(keys[p])));
        }
        vst1q_u32(best + first, least);
    }
}

const sayso_kernels *sayso_neon_kernels(void) {
    static const sayso_kernels kernels = {"neon", multiply, OTHER_KERNELS};
    return &kernels;
}

/* The dot product is there if the compiler was told so, as it is for Apple's processors. Otherwise
 * GCC can compile one function for it, and Linux says whether it may be called. */
#if defined(__ARM_FEATURE_DOTPROD)
#define DOT_KERNEL static
#define HAS_DOT_PRODUCT 1
#elif defined(__linux__) && __GNUC__ >= 9
#include <sys/auxv.h>
#define DOT_KERNEL __attribute__((target("arch=armv8.2-a+dotprod"))) static
#define HAS_DOT_PRODUCT (getauxval(AT_HWCAP) & HWCAP_ASIMDDP)
#endif

#else
const sayso_kernels *sayso_neon_kernels(void) { return NULL; }
#endif

#ifdef DOT_KERNEL
DOT_KERNEL void multiply_by_dot_products(const int8_t *weights, const uint8_t *in, int n_in,
                                         int n_out, int32_t *out) {
    for (int row = 0; row < n_out; row += 8, weights += 8 * n_in) {
        int32x4_t sums[8] = {{0}};
        for (int i = 0; i < n_in; i += 16) {
            const int8x16_t x = vreinterpretq_s8_u8(vld1q_u8(in + i));
            for (int r = 0; r < 8; r++)
                sums[r] = vdotq_s32(sums[r], vld1q_s8(weights + r * n_in + i), x);
        }
        vst1q_s32(out + row, totals(sums));
        vst1q_s32(out + row + 4, totals(sums + 4));
    }
}

const sayso_kernels *sayso_neon_dot_kernels(void) {
    static const sayso_kernels kernels = {"neon-dot", multiply_by_dot_products, OTHER_KERNELS};
    return HAS_DOT_PRODUCT ? &kernels : NULL;
}

#else
const sayso_kernels *sayso_neon_dot_kernels(void) { return NULL; }
#endif
