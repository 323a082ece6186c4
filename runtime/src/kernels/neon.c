#include <stddef.h>

#include "kernels/kernels.h"

#if defined(__aarch64__) && defined(__ARM_NEON)
#include <arm_neon.h>

#define KERNEL static inline
#include "kernels/shared.h"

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
        vst1q_s32(out + row,
                  vpaddq_s32(vpaddq_s32(sums[0], sums[1]), vpaddq_s32(sums[2], sums[3])));
    }
}

static void score(const uint8_t *records, const uint32_t *units, int n,
                  const sayso_feature_map *map, int32_t *costs) {
    const uint8x8_t nibble = vdup_n_u8(15);
    for (int u = 0; u < n; u++) {
        const uint8_t *record = records + (size_t)units[u] * SAYSO_RECORD_BYTES;
        uint8x8_t a = vld1_u8(record), b = vld1_u8(record + 8), c = vld1_u8(record + 16);
        uint8x8_t codes[7] = {vand_u8(a, nibble),  vand_u8(b, nibble), vand_u8(c, nibble),
                              vshr_n_u8(c, 4),     vshr_n_u8(a, 4),    vshr_n_u8(b, 4),
                              vld1_u8(record + 24)};
        int32x4_t squares = vdupq_n_s32(0);
        for (int i = 0; i < 7; i++) {
            uint16x8_t wrapped =
                vmlaq_u16(vld1q_u16((const uint16_t *)map->bias + 8 * i), vmovl_u8(codes[i]),
                          vld1q_u16((const uint16_t *)map->step + 8 * i));
            /* The scale is never negative, so the doubling multiply cannot saturate. */
            int16x8_t doubled =
                vqdmulhq_s16(vreinterpretq_s16_u16(wrapped), vld1q_s16(map->scale + 8 * i));
            squares = add_squares(squares, vshrq_n_s16(doubled, 1));
        }
        costs[u] = (int32_t)vgetq_lane_u32(capped(vdupq_n_s32(vaddvq_s32(squares))), 0);
    }
}

static void join(const sayso_edge *ends, const uint32_t *keys, int n_paths,
                 const sayso_edge *starts, int n_starts, uint32_t *best) {
    for (int first = 0; first < n_starts; first += 4) {
        uint32x4_t least = vdupq_n_u32(UINT32_MAX);
        for (int p = 0; p < n_paths; p++) {
            int32x4_t sums[4] = {{0}};
            for (int s = 0; s < 4; s++)
                for (int i = 0; i < SAYSO_JOIN_FEATURES; i += 8)
                    sums[s] =
                        add_squares(sums[s], vsubq_s16(vld1q_s16(ends[p].feature + i),
                                                       vld1q_s16(starts[first + s].feature + i)));
            uint32x4_t costs =
                capped(vpaddq_s32(vpaddq_s32(sums[0], sums[1]), vpaddq_s32(sums[2], sums[3])));
            least = vminq_u32(
                least, vaddq_u32(vshlq_n_u32(costs, SAYSO_PATH_INDEX_BITS), vdupq_n_u32(keys[p])));
        }
        vst1q_u32(best + first, least);
    }
}

const sayso_kernels *sayso_neon_kernels(void) {
    static const sayso_kernels kernels = {"neon", multiply, score, join, SHARED_KERNELS};
    return &kernels;
}

#else
const sayso_kernels *sayso_neon_kernels(void) { return NULL; }
#endif
