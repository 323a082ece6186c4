#include "search/prices.h"

#include <string.h>

/* The join of a target to a unit that is fixed beside it. */
typedef struct {
    const sayso_choice *fixed; /* or NULL if there is none */
    const sayso_target *second;
    int side; /* of the join, that the fixed unit is on */
    sayso_join join;
    sayso_edge edge;
} neighbour;

static void meet(neighbour *other, const sayso_costs *costs, const sayso_choice *before,
                 const sayso_choice *after, int side) {
    if (!(other->fixed = side ? after : before)) return;
    other->second = &after->target;
    other->side = side;
    sayso_join_init(&other->join, costs, sayso_target_type(&before->target),
                    sayso_target_type(&after->target));
    costs->kernels->edges(&costs->voice->units.records, side, &other->join.sides[side],
                          &other->fixed->unit, 1, &other->edge);
}

static void add_join_costs(sayso_batch *batch, const sayso_costs *costs, const neighbour *other) {
    if (!other->fixed) return;
    sayso_edge edges[SAYSO_BATCH_UNITS];
    uint32_t key = 0, joins[SAYSO_BATCH_UNITS];
    memset(joins, 0xff, sizeof joins);
    sayso_join_edges(&other->join, costs, !other->side, batch->units, batch->n, edges);
    costs->kernels->join(&other->edge, &key, 1, edges, batch->n, joins);
    for (int i = 0; i < batch->n; i++) {
        const uint32_t first = other->side ? batch->units[i] : other->fixed->unit;
        const uint32_t second = other->side ? other->fixed->unit : batch->units[i];
        if (second != first + 1 || !sayso_continues(costs->voice, first, other->second))
            batch->costs[i] += (int32_t)(joins[i] >> SAYSO_PATH_INDEX_BITS) + costs->join_penalty;
    }
}

sayso_price sayso_price_choice(const sayso_costs *costs, const sayso_choice *before,
                               const sayso_choice *choice, const sayso_choice *after,
                               int with_regret) {
    sayso_price price = {0, 0, 0, choice->unit};
    sayso_scorer scorer;
    sayso_batch batch;
    neighbour left, right;
    if (sayso_scorer_init(&scorer, costs, &choice->target)) return price;
    batch.n = 1;
    batch.units[0] = choice->unit;
    sayso_score_units(&scorer, &batch);
    price.target = batch.costs[0];
    meet(&left, costs, before, choice, 0);
    add_join_costs(&batch, costs, &left);
    price.join = batch.costs[0] - price.target;
    if (!with_regret) return price;

    meet(&right, costs, choice, after, 1);
    add_join_costs(&batch, costs, &right);
    const int32_t own = batch.costs[0];
    int32_t best = SAYSO_MAX_COST;
    for (int first = 0; first < scorer.pool.n_units; first += SAYSO_BATCH_UNITS) {
        if (sayso_score_pool(&scorer, first, &batch)) break;
        add_join_costs(&batch, costs, &left);
        add_join_costs(&batch, costs, &right);
        for (int i = 0; i < batch.n; i++) {
            if (batch.costs[i] >= best || batch.units[i] == choice->unit) continue;
            best = batch.costs[i];
            price.rival = batch.units[i];
        }
    }
    price.regret = sayso_max(0, best - own);
    return price;
}
