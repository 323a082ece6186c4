#include "search/viterbi.h"

#include <string.h>

enum {
    POOL_INDEX_BITS = 10,
    MAX_KEYS = SAYSO_MAX_CANDIDATES + 2 * SAYSO_BATCH_UNITS,
    MAX_STATES = SAYSO_MAX_CANDIDATES + SAYSO_MAX_BEAM, /* the best, and the paths' successors */
    PATH_MASK = (1 << SAYSO_PATH_INDEX_BITS) - 1,
    IS_NATURAL = PATH_MASK + 1, /* in a step of a history */
    NO_SUCCESSOR = UINT8_MAX,
    CUT_OFF = -1,
    /* Joins are costed for so many paths and states at a time, which bounds the stack. */
    JOINED_PATHS = 16,
    JOINED_STATES = 24
};
_Static_assert(SAYSO_MAX_POOL <= 1 << POOL_INDEX_BITS && MAX_STATES <= PATH_MASK + 1,
               "an index must fit beside a cost");
_Static_assert((int)SAYSO_MAX_BEAM <= SAYSO_BATCH_UNITS, "the successors are one batch");

/* The units that the new column may keep. */
typedef struct {
    int n;
    uint32_t units[MAX_STATES];
    int32_t target_costs[MAX_STATES];
} states;

/* The paths that are not cut off. */
typedef struct {
    int n;
    uint32_t units[SAYSO_MAX_BEAM];
    uint32_t keys[SAYSO_MAX_BEAM];      /* the total, and the path's index */
    uint8_t successors[SAYSO_MAX_BEAM]; /* the state that follows it in the recording */
} paths;

void sayso_search_reset(sayso_search *search) {
    search->n_added = search->n_taken = 0;
    search->phrase_is_over = 1;
    search->is_undecided = 0;
}

static sayso_column *column_at(sayso_search *search, uint32_t position) {
    return &search->columns[position % SAYSO_SEARCH_LAG];
}

static void list_paths(paths *live, sayso_search *search) {
    const uint32_t *units = column_at(search, search->n_added - 1)->units;
    int n = 0;
    for (int p = 0; !search->phrase_is_over && p < search->n_paths; p++) {
        live->units[n] = units[p];
        live->keys[n] = (uint32_t)search->totals[p] << SAYSO_PATH_INDEX_BITS | (uint32_t)p;
        n += search->totals[p] != CUT_OFF;
    }
    live->n = n;
}

static sayso_status take_best_candidates(states *next, const sayso_scorer *scorer,
                                         sayso_batch *batch) {
    const sayso_costs *costs = scorer->costs;
    const sayso_pool *pool = &scorer->pool;
    uint32_t keys[MAX_KEYS];
    int n = 0;
    for (int first = 0; first < pool->n_units; first += SAYSO_BATCH_UNITS) {
        const sayso_status status = sayso_score_pool(scorer, first, batch);
        if (status) return status;
        if (n + SAYSO_BATCH_UNITS > MAX_KEYS)
            n = costs->kernels->keep_least(keys, n, costs->n_candidates);
        uint32_t *added = keys + n;
        for (int i = 0; i < batch->n; i++)
            added[i] = (uint32_t)batch->costs[i] << POOL_INDEX_BITS | (uint32_t)(first + i);
        n += batch->n;
    }
    next->n = n = costs->kernels->keep_least(keys, n, costs->n_candidates);
    for (int i = 0; i < n; i++) {
        const uint32_t index = keys[i] % (1 << POOL_INDEX_BITS);
        next->units[i] = pool->n_units <= SAYSO_BATCH_UNITS
                             ? batch->units[index]
                             : sayso_member(costs->voice, sayso_pool_place(pool, index));
        next->target_costs[i] = (int32_t)(keys[i] >> POOL_INDEX_BITS);
    }
    return SAYSO_OK;
}

/* The position of `unit` among distinct `units`, or -1. With no early exit it vectorises. */
static int find(const uint32_t *units, int n, uint32_t unit) {
    int position = 0;
    for (int i = 0; i < n; i++) position |= units[i] == unit ? i + 1 : 0;
    return position <= n ? position - 1 : -1;
}

/* Adds each path's natural successor, and notes which state it became. */
static void add_successors(states *next, paths *live, const sayso_scorer *scorer,
                           sayso_batch *batch) {
    const sayso_costs *costs = scorer->costs;
    batch->n = 0;
    for (int p = 0; p < live->n; p++) {
        const uint32_t successor = live->units[p] + 1;
        live->successors[p] = NO_SUCCESSOR;
        if (!sayso_continues(costs->voice, live->units[p], scorer->target)) continue;
        int state = find(next->units, next->n, successor);
        if (state < 0) {
            if (!costs->n_neighbours && !sayso_is_in_leaf(&scorer->pool, costs->voice, successor))
                continue;
            state = next->n + batch->n;
            batch->units[batch->n++] = successor;
        }
        live->successors[p] = (uint8_t)state;
    }
    sayso_score_units(scorer, batch);
    for (int i = 0; i < batch->n; i++, next->n++) {
        next->units[next->n] = batch->units[i];
        next->target_costs[next->n] = batch->costs[i];
    }
}

SAYSO_OWN_FRAME static sayso_status find_states(states *next, paths *live, const sayso_costs *costs,
                                                sayso_column *column) {
    sayso_scorer scorer;
    sayso_batch batch;
    sayso_status status = sayso_scorer_init(&scorer, costs, &column->target);
    if (status || (status = take_best_candidates(next, &scorer, &batch))) return status;
    add_successors(next, live, &scorer, &batch);
    column->leaf = scorer.pool.leaf_number;
    return SAYSO_OK;
}

/* For each state, the key of the best path to join it to, with the cost of that join added. */
SAYSO_OWN_FRAME static void join_paths(uint32_t *arrivals, const states *next, const paths *live,
                                       const sayso_costs *costs, int type_before, int type) {
    sayso_join join;
    sayso_edge ends[JOINED_PATHS], starts[JOINED_STATES];
    sayso_join_init(&join, costs, type_before, type);
    memset(arrivals, 0xff, (size_t)sayso_whole_blocks(next->n) * sizeof *arrivals);
    for (int p = 0; p < live->n; p += JOINED_PATHS) {
        const int n_ends = sayso_min(live->n - p, JOINED_PATHS);
        sayso_join_edges(&join, costs, 0, live->units + p, n_ends, ends);
        for (int s = 0; s < next->n; s += JOINED_STATES) {
            const int n_starts = sayso_min(next->n - s, JOINED_STATES);
            sayso_join_edges(&join, costs, 1, next->units + s, n_starts, starts);
            costs->kernels->join(ends, live->keys + p, n_ends, starts, n_starts, arrivals + s);
        }
    }
    const uint32_t penalty = (uint32_t)costs->join_penalty << SAYSO_PATH_INDEX_BITS;
    for (int i = 0, n = next->n; i < n; i++) arrivals[i] += penalty;
}

SAYSO_OWN_FRAME static void keep_best_paths(sayso_search *search, uint32_t *arrivals,
                                            const states *next, const paths *live,
                                            const sayso_costs *costs) {
    uint8_t is_natural[MAX_STATES] = {0};
    for (int p = 0; p < live->n; p++) {
        const int state = live->successors[p];
        if (state == NO_SUCCESSOR || live->keys[p] > arrivals[state]) continue;
        arrivals[state] = live->keys[p];
        is_natural[state] = IS_NATURAL;
    }
    uint32_t keys[MAX_STATES], least = UINT32_MAX;
    for (int i = 0; i < next->n; i++) {
        const uint32_t total =
            (arrivals[i] >> SAYSO_PATH_INDEX_BITS) + (uint32_t)next->target_costs[i];
        keys[i] = total << SAYSO_PATH_INDEX_BITS | (uint32_t)i;
        least = total < least ? total : least;
    }
    sayso_history before[SAYSO_MAX_BEAM];
    if (live->n) memcpy(before, search->histories, (size_t)search->n_paths * sizeof *before);
    else memset(before, 0, sizeof *before);
    uint32_t *units = column_at(search, search->n_added)->units;
    const uint32_t step = search->n_added % SAYSO_SEARCH_LAG;
    const int n = search->n_paths = costs->kernels->keep_least(keys, next->n, costs->beam);
    for (int p = 0; p < n; p++) {
        const uint32_t state = keys[p] & PATH_MASK;
        units[p] = next->units[state];
        search->totals[p] = (int32_t)((keys[p] >> SAYSO_PATH_INDEX_BITS) - least);
        search->histories[p] = before[arrivals[state] & PATH_MASK];
        search->histories[p].steps[step] = (uint8_t)(p | is_natural[state]);
    }
}

SAYSO_OWN_FRAME static void extend_paths(sayso_search *search, const states *next,
                                         const paths *live, const sayso_costs *costs) {
    uint32_t arrivals[MAX_STATES];
    if (live->n)
        join_paths(arrivals, next, live, costs,
                   sayso_target_type(&column_at(search, search->n_added - 1)->target),
                   sayso_target_type(&column_at(search, search->n_added)->target));
    else memset(arrivals, 0, sizeof arrivals);
    keep_best_paths(search, arrivals, next, live, costs);
}

sayso_status sayso_search_add(sayso_search *search, const sayso_costs *costs,
                              const sayso_target *target) {
    sayso_column *column = column_at(search, search->n_added);
    states next;
    paths live;
    list_paths(&live, search);
    column->target = *target;
    if (target->phone.kind == SAYSO_GAP) {
        next.n = 1;
        next.units[0] = column->leaf = 0;
        next.target_costs[0] = 0;
        memset(live.successors, NO_SUCCESSOR, sizeof live.successors);
    } else {
        const sayso_status status = find_states(&next, &live, costs, column);
        if (status) return status;
    }
    extend_paths(search, &next, &live, costs);
    search->phrase_is_over = target->phone.kind == SAYSO_TAIL || target->phone.kind == SAYSO_GAP;
    search->is_undecided = 0;
    search->n_added++;
    return SAYSO_OK;
}

int sayso_search_next(sayso_search *search, const sayso_voice *voice, sayso_choice *choice) {
    const uint32_t n_open = search->n_added - search->n_taken;
    if (n_open == 0 || search->is_undecided) return 0;
    const uint32_t oldest = search->n_taken % SAYSO_SEARCH_LAG;
    int best = 0, n_dissenting = 0;
    for (int p = search->n_paths; p-- > 0;) best = search->totals[p] == 0 ? p : best;
    const uint8_t step = search->histories[best].steps[oldest];
    for (int p = 0; p < search->n_paths; p++)
        n_dissenting +=
            (search->totals[p] != CUT_OFF) & (search->histories[p].steps[oldest] != step);
    if (n_dissenting) {
        search->is_undecided = n_open < SAYSO_SEARCH_LAG && !search->phrase_is_over;
        if (search->is_undecided) return 0;
        for (int p = 0; p < search->n_paths; p++)
            search->totals[p] =
                search->histories[p].steps[oldest] == step ? search->totals[p] : CUT_OFF;
    }

    const sayso_column *column = column_at(search, search->n_taken++);
    choice->target = column->target;
    choice->unit = column->units[step & PATH_MASK];
    choice->leaf = column->leaf;
    choice->is_natural = step >= IS_NATURAL;
    choice->flags = (int)sayso_tags(&voice->units, choice->unit).flags;
    sayso_unit_features(&voice->units, sayso_target_type(&column->target), choice->unit,
                        choice->features);
    return 1;
}
