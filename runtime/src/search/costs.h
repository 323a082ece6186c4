/* Target costs and join costs. All are integers, so every machine chooses alike. */
#ifndef SAYSO_COSTS_H
#define SAYSO_COSTS_H

#include "base/numbers.h"
#include "search/pool.h"

enum { SAYSO_BATCH_UNITS = 64 };

/* A voice, with its tuning turned into integers. */
typedef struct sayso_costs {
    const sayso_voice *voice;
    const sayso_kernels *kernels;
    int n_candidates, beam, n_neighbours, n_shortlisted;
    int32_t neighbour_penalty, join_penalty, near_phone, far_phone;
    int32_t flags[2][SAYSO_N_FLAG_SETS]; /* by half, and the flags that differ */
    int16_t feature_gain[SAYSO_N_FEATURES], edge_gain[SAYSO_JOIN_FEATURES]; /* 256 * sqrt(weight) */
} sayso_costs;

/* What it takes to score units against one target. */
typedef struct sayso_scorer {
    const sayso_costs *costs;
    const sayso_target *target;
    sayso_pool pool;
    sayso_feature_map maps[SAYSO_N_GROUPS];
} sayso_scorer;

/* Some units, with their target costs. */
typedef struct sayso_batch {
    int n;
    uint32_t units[SAYSO_BATCH_UNITS];
    int32_t costs[SAYSO_BATCH_UNITS];
} sayso_batch;

/* The weights of the join between two types of unit: for the one before, and the one after. */
typedef struct sayso_join {
    sayso_feature_map sides[2];
} sayso_join;

/* How far speech is to be treated as fast: from 0, at rate 1 and below, to 1 at rate 2. */
static inline float sayso_haste(float rate) { return sayso_clampf(rate - 1, 0, 1); }

void sayso_costs_init(sayso_costs *costs, const sayso_voice *voice, const sayso_kernels *kernels,
                      const sayso_tuning *tuning);

/* `costs` and `target` must outlive the scorer. Fails with SAYSO_ERR_DAMAGED. */
sayso_status sayso_scorer_init(sayso_scorer *scorer, const sayso_costs *costs,
                               const sayso_target *target);

/* Fills `batch` from the pool, starting at its unit number `first`. Fails with DAMAGED. */
sayso_status sayso_score_pool(const sayso_scorer *scorer, int first, sayso_batch *batch);

/* Gives costs to the batch's units, which may be any of the target's type. */
void sayso_score_units(const sayso_scorer *scorer, sayso_batch *batch);

/* Whether unit + 1 follows `unit` in its recording, and is of the type that `next` needs. */
static inline int sayso_continues(const sayso_voice *voice, uint32_t unit,
                                  const sayso_target *next) {
    const sayso_unit_tags tags = sayso_tags(&voice->units, unit);
    return tags.continues & (unit + 1 < voice->header.n_units) &
           ((next->half == 1) | (tags.next == next->phone.context[SAYSO_CONTEXT_PHONE]));
}

void sayso_join_init(sayso_join *join, const sayso_costs *costs, int type_before, int type_after);

/* The weighted edges that units show to the join: their ends (side 0) or starts (side 1). `edges`
 * has room for whole blocks. */
void sayso_join_edges(const sayso_join *join, const sayso_costs *costs, int side,
                      const uint32_t *units, int n, sayso_edge *edges);

#endif
