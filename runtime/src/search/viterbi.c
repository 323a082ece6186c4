#include "search/viterbi.h"

#include <string.h>

enum {
    POOL_INDEX_BITS = 10,
    MAX_STATES = SAYSO_MAX_CANDIDATES + SAYSO_MAX_BEAM, /* the best, and the paths' successors */
    PATH_MASK = (1 << SAYSO_PATH_INDEX_BITS) - 1,
    CUT_OFF = -1
};
_Static_assert(SAYSO_MAX_POOL <= 1 << POOL_INDEX_BITS && MAX_STATES <= PATH_MASK + 1,
               "an index must fit beside a cost");

typedef struct {
    int n;
    uint32_t units[MAX_STATES];
    int32_t target_costs[MAX_STATES];
    uint32_t arrivals[MAX_STATES]; /* the cost before the target's, and the path it comes from */
    uint8_t is_natural[MAX_STATES];
} states;

void sayso_search_reset(sayso_search *search) {
    search->n_added = search->n_taken = 0;
    search->phrase_is_over = 1;
}

static sayso_column *column_at(sayso_search *search, uint32_t position) {
    return &search->columns[position % SAYSO_SEARCH_LAG];
}

/* Moves the `wanted` least of `n` distinct keys to the front, in their order, and returns how
 * many. Bisecting on the value with a vector count beats any partition at these sizes. */
static int keep_least(const sayso_kernels *kernels, uint32_t *keys, int n, int wanted) {
    if (n <= wanted) return n;
    uint32_t low = UINT32_MAX, high = 0, limit;
    for (int i = 0; i < n; i++) {
        low = keys[i] < low ? keys[i] : low;
        high = keys[i] > high ? keys[i] : high;
    }
    for (;;) {
        limit = high - (high - low) / 2;
        int count = kernels->count_below(keys, n, limit);
        if (count == wanted) break;
        low = count < wanted ? limit : low;
        high = count < wanted ? high : limit - 1;
    }
    int n_kept = 0;
    for (int i = 0; i < n; i++) {
        uint32_t key = keys[i];
        keys[n_kept] = key;
        n_kept += key < limit;
    }
    return n_kept;
}

static void take_best_candidates(states *next, const sayso_costs *costs, sayso_pool *pool) {
    uint32_t *keys = (uint32_t *)pool->costs;
    for (int i = 0, n = pool->n_units; i < n; i++)
        keys[i] = keys[i] << POOL_INDEX_BITS | (uint32_t)i;
    next->n = keep_least(costs->kernels, keys, pool->n_units, costs->n_candidates);
    for (int i = 0; i < next->n; i++) {
        next->units[i] = pool->units[keys[i] % (1 << POOL_INDEX_BITS)];
        next->target_costs[i] = (int32_t)(keys[i] >> POOL_INDEX_BITS);
    }
}

/* The position of `unit` among distinct `units`, or -1. With no early exit it vectorises. */
static int find(const uint32_t *units, int n, uint32_t unit) {
    int position = 0;
    for (int i = 0; i < n; i++) position |= units[i] == unit ? i + 1 : 0;
    return position <= n ? position - 1 : -1;
}

/* Adds each path's natural successor, and notes which state it became, or -1. */
static void add_successors(states *next, const sayso_costs *costs, const sayso_pool *pool,
                           const sayso_target *target, const uint32_t *ends, int n_paths,
                           int *successors) {
    const int n_best = next->n;
    int32_t penalties[SAYSO_MAX_BEAM];
    for (int p = 0; p < n_paths; p++) {
        successors[p] = -1;
        if (!sayso_continues(costs->voice, ends[p], target)) continue;
        if ((successors[p] = find(next->units, n_best, ends[p] + 1)) >= 0) continue;
        int in_leaf = find(pool->units + pool->leaf_start, pool->leaf_end - pool->leaf_start,
                           ends[p] + 1) >= 0;
        if (!in_leaf && !costs->n_neighbours) continue;
        penalties[next->n - n_best] = in_leaf ? 0 : costs->neighbour_penalty;
        successors[p] = next->n;
        next->units[next->n++] = ends[p] + 1;
    }
    sayso_target_costs(costs, target, next->units + n_best, next->n - n_best,
                       next->target_costs + n_best);
    for (int i = n_best; i < next->n; i++) next->target_costs[i] += penalties[i - n_best];
}

static void arrive(states *next, sayso_search *search, const sayso_costs *costs,
                   const sayso_target *target) {
    const sayso_column *last = column_at(search, search->n_added - 1);
    uint32_t ends[SAYSO_MAX_BEAM], keys[SAYSO_MAX_BEAM];
    int n_paths = 0, successors[SAYSO_MAX_BEAM];
    for (int p = 0; p < last->n_paths; p++) {
        ends[n_paths] = last->units[p];
        keys[n_paths] = (uint32_t)search->totals[p] << SAYSO_PATH_INDEX_BITS | (uint32_t)p;
        n_paths += search->totals[p] != CUT_OFF;
    }
    add_successors(next, costs, &search->pool, target, ends, n_paths, successors);

    sayso_join join;
    sayso_edge end_edges[SAYSO_MAX_BEAM], start_edges[MAX_STATES];
    sayso_join_init(&join, costs, sayso_target_type(&last->target), sayso_target_type(target));
    sayso_join_edges(&join, costs->voice, 0, ends, n_paths, end_edges);
    sayso_join_edges(&join, costs->voice, 1, next->units, next->n, start_edges);
    memset(start_edges + next->n, 0, (size_t)(-next->n & 7) * sizeof(sayso_edge));
    costs->kernels->join(end_edges, keys, n_paths, start_edges, next->n, next->arrivals);

    const uint32_t penalty = (uint32_t)costs->join_penalty << SAYSO_PATH_INDEX_BITS;
    for (int i = 0, n = next->n; i < n; i++) next->arrivals[i] += penalty;
    for (int p = 0; p < n_paths; p++)
        if (successors[p] >= 0 && keys[p] <= next->arrivals[successors[p]]) {
            next->arrivals[successors[p]] = keys[p];
            next->is_natural[successors[p]] = 1;
        }
}

static void keep_best_paths(const states *next, sayso_search *search, const sayso_costs *costs,
                            sayso_column *column) {
    uint32_t keys[MAX_STATES], least = UINT32_MAX;
    for (int i = 0; i < next->n; i++) {
        uint32_t total =
            (next->arrivals[i] >> SAYSO_PATH_INDEX_BITS) + (uint32_t)next->target_costs[i];
        keys[i] = total << SAYSO_PATH_INDEX_BITS | (uint32_t)i;
        least = total < least ? total : least;
    }
    column->n_paths = keep_least(costs->kernels, keys, next->n, costs->beam);
    for (int p = 0; p < column->n_paths; p++) {
        int i = keys[p] & PATH_MASK, back = next->arrivals[i] & PATH_MASK;
        column->units[p] = next->units[i];
        column->back[p] = (uint8_t)back;
        column->is_natural[p] = next->is_natural[i];
        column->target_costs[p] = next->target_costs[i];
        column->join_costs[p] =
            (int32_t)(next->arrivals[i] >> SAYSO_PATH_INDEX_BITS) - search->totals[back];
    }
    for (int p = 0; p < column->n_paths; p++)
        search->totals[p] = (int32_t)((keys[p] >> SAYSO_PATH_INDEX_BITS) - least);
}

sayso_status sayso_search_add(sayso_search *search, const sayso_costs *costs,
                              const sayso_target *target) {
    sayso_column *column = column_at(search, search->n_added);
    states next;
    memset(next.is_natural, 0, sizeof next.is_natural);
    if (target->phone.kind == SAYSO_GAP) {
        next.n = 1;
        next.units[0] = next.target_costs[0] = search->pool.leaf = 0;
    } else {
        sayso_status status = sayso_gather(costs, target, &search->pool);
        if (status) return status;
        take_best_candidates(&next, costs, &search->pool);
    }
    if (search->phrase_is_over) {
        memset(next.arrivals, 0, sizeof next.arrivals);
        search->totals[0] = 0;
    } else {
        arrive(&next, search, costs, target);
    }
    column->target = *target;
    column->leaf = search->pool.leaf;
    keep_best_paths(&next, search, costs, column);
    search->phrase_is_over = target->phone.kind == SAYSO_TAIL || target->phone.kind == SAYSO_GAP;
    search->n_added++;
    return SAYSO_OK;
}

int sayso_search_next(sayso_search *search, sayso_choice *choice) {
    uint32_t n_open = search->n_added - search->n_taken;
    if (n_open == 0 || (n_open < SAYSO_SEARCH_LAG && !search->phrase_is_over)) return 0;
    int n_paths = column_at(search, search->n_added - 1)->n_paths, best = 0;
    uint8_t origins[SAYSO_MAX_BEAM] = {0};
    for (int p = 0; p < n_paths; p++) origins[p] = (uint8_t)p;
    for (uint32_t position = search->n_added - 1; position != search->n_taken; position--) {
        const uint8_t *back = column_at(search, position)->back;
        for (int p = 0; p < n_paths; p++) origins[p] = back[origins[p]];
    }
    while (search->totals[best] != 0) best++;
    const int chosen = origins[best];
    for (int p = 0; p < n_paths; p++)
        if (origins[p] != chosen) search->totals[p] = CUT_OFF;

    const sayso_column *column = column_at(search, search->n_taken++);
    *choice = (sayso_choice){column->target,
                             column->units[chosen],
                             column->leaf,
                             column->target_costs[chosen],
                             column->join_costs[chosen],
                             column->is_natural[chosen]};
    return 1;
}
