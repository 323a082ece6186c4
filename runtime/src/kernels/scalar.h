/* Kernels for processors that have no vectors, or none that we write for. */
#include <string.h>

#include "kernels/kernels.h"

static inline uint32_t capped(uint32_t squares) {
    const uint32_t cost = squares >> SAYSO_COST_SHIFT;
    return cost < SAYSO_MAX_COST ? cost : SAYSO_MAX_COST;
}

static void add_rows(const int8_t *const *rows, int n_rows, int n, int32_t *restrict sums) {
    for (int first = 0; first < n; first += 4) {
        int32_t a = 0, b = 0, c = 0, d = 0;
        for (int r = 0; r < n_rows; r++) {
            const int8_t *four = rows[r] + first;
            a += four[0], b += four[1], c += four[2], d += four[3];
        }
        *sums++ = a, *sums++ = b, *sums++ = c, *sums++ = d;
    }
}

static inline int16_t feature(const uint8_t *bytes, const sayso_group *group,
                              const sayso_feature_map *map, int i) {
    uint16_t word;
    memcpy(&word, bytes, sizeof word);
    const int code = word * group->up[i] >> 8 & group->mask[i];
    return (int16_t)((int16_t)(code * map->step[i] + map->bias[i]) * map->scale[i] >> 16);
}

static void score(const sayso_records *records, const sayso_feature_map maps[SAYSO_N_GROUPS],
                  const uint32_t *units, int n, int32_t *costs) {
    for (int first = 0; first < n; first += SAYSO_UNIT_BLOCK) {
        const uint8_t *block[SAYSO_UNIT_BLOCK];
        uint32_t squares[SAYSO_UNIT_BLOCK] = {0};
        for (int u = 0; u < SAYSO_UNIT_BLOCK; u++)
            block[u] = records->data + units[first + u] * records->stride;
        for (int g = 0; g < SAYSO_N_GROUPS; g++) {
            const sayso_group *group = &records->groups[g];
            const int size = g + 1 < SAYSO_N_GROUPS ? SAYSO_GROUP_SIZE : SAYSO_LAST_GROUP_SIZE;
            for (int i = 0; i < size; i++) {
                const int at = group->window + group->bytes[i][0];
                for (int u = 0; u < SAYSO_UNIT_BLOCK; u++) {
                    const int value = feature(block[u] + at, group, &maps[g], i);
                    squares[u] += (uint32_t)(value * value);
                }
            }
        }
        for (int u = 0; u < SAYSO_UNIT_BLOCK; u++) costs[first + u] += (int32_t)capped(squares[u]);
    }
}

static void edges(const sayso_records *records, int side, const sayso_feature_map *map,
                  const uint32_t *units, int n, sayso_edge *restrict out) {
    const sayso_group *group = &records->edges[side];
    for (int i = 0; i < SAYSO_JOIN_FEATURES; i++) {
        const int window = i < SAYSO_EDGE_CEPSTRA ? group->window : group->last_window;
        const uint8_t *first = records->data + window + group->bytes[i][0];
        for (int u = 0; u < n; u++)
            out[u].feature[i] = feature(first + units[u] * records->stride, group, map, i);
    }
}
