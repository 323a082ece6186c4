/* Every set of kernels that this processor runs gives what plain arithmetic does. tests/embed runs
 * this on other processors too. It prints the name of each set. */
#include <string.h>

#include "check.h"
#include "kernels/kernels.h"

enum { N_UNITS = 24, STRIDE = 40, N_IN = 96, N_OUT = 64, N_KEYS = 128, N_TRIALS = 20 };

static uint32_t state = 1;

static int draw(int n) {
    state = state * 1664525u + 1013904223u;
    return (int)((state >> 8) % (uint32_t)n);
}

static void fill(void *data, size_t size) {
    for (size_t i = 0; i < size; i++) ((uint8_t *)data)[i] = (uint8_t)draw(256);
}

static int64_t capped(int64_t squares) {
    const int64_t cost = (squares & UINT32_MAX) >> SAYSO_COST_SHIFT;
    return cost < SAYSO_MAX_COST ? cost : SAYSO_MAX_COST;
}

static void check_network(const sayso_kernels *kernels) {
    static int8_t weights[N_OUT][N_IN];
    uint8_t in[N_IN];
    int32_t out[N_IN];
    fill(weights, sizeof weights);
    for (int i = 0; i < N_IN; i++) in[i] = (uint8_t)(draw(2) ? 127 : draw(128));
    kernels->multiply((const int8_t *)weights, in, N_IN, N_OUT, out);
    for (int row = 0; row < N_OUT; row++) {
        int32_t sum = 0;
        for (int i = 0; i < N_IN; i++) sum += weights[row][i] * in[i];
        CHECK(out[row] == sum);
    }
    const int8_t *rows[N_OUT];
    const int n_rows = draw(N_OUT);
    for (int r = 0; r < n_rows; r++) rows[r] = weights[draw(N_OUT)];
    kernels->add_rows(rows, n_rows, N_IN, out);
    for (int i = 0; i < N_IN; i++) {
        for (int r = 0; r < n_rows; r++) out[i] -= rows[r][i];
        CHECK(out[i] == 0);
    }
}

static void check_activations(const sayso_kernels *kernels, int sum_bits) {
    int32_t sums[N_IN], bias[N_IN], multiplier[N_IN], scaled[N_IN];
    uint8_t active[N_IN];
    for (int i = 0; i < N_IN; i++) {
        scaled[i] = sums[i] = draw(1 << sum_bits) - draw(1 << sum_bits);
        bias[i] = draw(2000) - 1000, multiplier[i] = draw(1 << 22);
    }
    kernels->rescale(scaled, bias, multiplier, N_IN);
    kernels->activate(active, scaled, N_IN);
    for (int i = 0; i < N_IN; i++) {
        const int64_t product = ((int64_t)sums[i] + bias[i]) * multiplier[i];
        const int64_t rest = product - (int64_t)scaled[i] * (1 << SAYSO_MULTIPLIER_SHIFT);
        CHECK(rest >= 0 && rest < 1 << SAYSO_MULTIPLIER_SHIFT);
        CHECK(active[i] == (scaled[i] < 0 ? 0 : scaled[i] > 127 ? 127 : scaled[i]));
    }
}

/* Gives each feature a field of any width, anywhere in its window, and weights. Small ones keep a
 * cost under its cap, and large ones make every step wrap. */
static void make_group(sayso_group *group, sayso_feature_map *map, int *first_bits, int n,
                       int limit) {
    memset(group, 0, sizeof *group);
    memset(map, 0, sizeof *map);
    group->window = (uint16_t)draw(STRIDE - SAYSO_GROUP_BYTES);
    group->last_window = (uint16_t)draw(STRIDE - SAYSO_GROUP_BYTES);
    for (int i = 0; i < n; i++) {
        const int bit = first_bits[i] = draw(8 * (SAYSO_GROUP_BYTES - 1));
        group->bytes[i][0] = (uint8_t)(bit / 8), group->bytes[i][1] = (uint8_t)(bit / 8 + 1);
        group->up[i] = (uint16_t)(256 >> bit % 8), group->mask[i] = (uint16_t)((1 << draw(9)) - 1);
        map->step[i] = (int16_t)draw(limit / 64), map->bias[i] = (int16_t)-draw(limit);
        map->scale[i] = (int16_t)draw(limit);
    }
}

static int feature(const uint8_t *window, int first_bit, int mask, const sayso_feature_map *map,
                   int i) {
    int code = 0;
    for (int bit = 0; mask >> bit; bit++)
        code |= (window[(first_bit + bit) / 8] >> (first_bit + bit) % 8 & 1) << bit;
    return (int16_t)(code * map->step[i] + map->bias[i]) * map->scale[i] >> 16;
}

static void check_costs(const sayso_kernels *kernels, int limit) {
    static uint8_t data[N_UNITS][STRIDE];
    sayso_records records = {.data = (const uint8_t *)data, .stride = STRIDE};
    sayso_feature_map maps[SAYSO_N_GROUPS];
    int first_bits[SAYSO_N_GROUPS][SAYSO_GROUP_SIZE];
    uint32_t units[N_UNITS], keys[N_UNITS], best[N_UNITS];
    int32_t costs[N_UNITS];
    const int n = 1 + draw(N_UNITS), n_paths = 1 + draw(N_UNITS);
    fill(data, sizeof data);
    for (int u = 0; u < N_UNITS; u++) {
        units[u] = (uint32_t)draw(N_UNITS), keys[u] = (uint32_t)draw(1 << 20);
        costs[u] = u, best[u] = u % 5 ? UINT32_MAX : 7;
    }
    for (int g = 0; g < SAYSO_N_GROUPS; g++)
        make_group(&records.groups[g], &maps[g], first_bits[g],
                   g + 1 < SAYSO_N_GROUPS ? SAYSO_GROUP_SIZE : SAYSO_LAST_GROUP_SIZE, limit);
    kernels->score(&records, maps, units, n, costs);
    for (int u = 0; u < n; u++) {
        int64_t squares = 0;
        for (int f = 0; f < SAYSO_FEATURE_FLAGS; f++) {
            const int g = f / SAYSO_GROUP_SIZE, i = f % SAYSO_GROUP_SIZE;
            const sayso_group *group = &records.groups[g];
            const int value = feature(data[units[u]] + group->window, first_bits[g][i],
                                      group->mask[i], &maps[g], i);
            squares += value * value;
        }
        CHECK(costs[u] == u + capped(squares));
    }

    sayso_edge edges[2][N_UNITS];
    for (int side = 0; side < 2; side++) {
        const sayso_group *group = &records.edges[side];
        make_group(&records.edges[side], maps, first_bits[0], SAYSO_JOIN_FEATURES, limit);
        kernels->edges(&records, side, maps, units, N_UNITS, edges[side]);
        for (int u = 0; u < N_UNITS; u++)
            for (int i = 0; i < SAYSO_JOIN_FEATURES; i++) {
                const int window = i < SAYSO_EDGE_CEPSTRA ? group->window : group->last_window;
                CHECK(edges[side][u].feature[i] ==
                      feature(data[units[u]] + window, first_bits[0][i], group->mask[i], maps, i));
            }
    }
    kernels->join(edges[0], keys, n_paths, edges[1], n, best);
    for (int s = 0; s < n; s++) {
        int64_t least = s % 5 ? UINT32_MAX : 7;
        for (int p = 0; p < n_paths; p++) {
            int64_t squares = 0;
            for (int i = 0; i < SAYSO_JOIN_FEATURES; i++) {
                const int64_t step = edges[0][p].feature[i] - edges[1][s].feature[i];
                squares += step * step;
            }
            const int64_t key = keys[p] + (capped(squares) << SAYSO_PATH_INDEX_BITS);
            least = key < least ? key : least;
        }
        CHECK(best[s] == least);
    }
}

static void check_keeping(const sayso_kernels *kernels, int n, int spread_bits) {
    uint32_t keys[N_KEYS], kept[N_KEYS];
    const int wanted = 1 + draw(n < 64 ? n + 1 : 64);
    fill(kept, sizeof kept);
    for (int i = 0; i < n; i++)
        kept[i] = keys[i] = (uint32_t)draw(1 << spread_bits) << 8 | (uint32_t)i;
    const int n_kept = kernels->keep_least(kept, n, wanted);
    int n_expected = 0;
    for (int i = 0; i < n; i++) {
        int rank = 0;
        for (int j = 0; j < n; j++) rank += keys[j] < keys[i];
        if (rank < wanted) CHECK(kept[n_expected++] == keys[i]);
    }
    CHECK(n_kept == n_expected);
}

int main(void) {
    const sayso_kernels *kernels;
    for (int rank = 0; (kernels = sayso_ranked_kernels(rank)); rank++) {
        puts(kernels->name);
        for (int trial = 0; trial < N_TRIALS; trial++) {
            check_network(kernels);
            check_activations(kernels, 24 - trial);
            check_costs(kernels, trial % 4 ? 4000 : INT16_MAX);
            for (int n = 1; n <= N_KEYS; n++)
                check_keeping(kernels, n, trial % 2 ? 24 : 24 - trial);
        }
    }
    return 0;
}
