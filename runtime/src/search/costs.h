/* Candidates, target costs and join costs. All are integers, so every machine chooses alike. */
#ifndef SAYSO_COSTS_H
#define SAYSO_COSTS_H

#include "base/numbers.h"
#include "target/target.h"

/* A voice, with its tuning turned into integers. */
typedef struct sayso_costs {
    const sayso_voice *voice;
    const sayso_kernels *kernels;
    int n_candidates, beam, n_neighbours;
    int32_t neighbour_penalty, join_penalty, near_phone, far_phone;
    int32_t flags[2][SAYSO_N_FLAG_SETS]; /* by half, and the flags that differ */
    int32_t feature_gain[SAYSO_N_FEATURES], edge_gain[SAYSO_JOIN_FEATURES]; /* 256 * sqrt(weight) */
} sayso_costs;

/* The units that a target may take: its leaf, and those around it if neighbours are allowed. */
typedef struct sayso_pool {
    uint32_t leaf; /* counted over all the trees */
    int n_units, leaf_start, leaf_end;
    uint32_t units[SAYSO_MAX_POOL];
    int32_t costs[SAYSO_MAX_POOL];
} sayso_pool;

/* The weights of the join between two types of unit. */
typedef struct sayso_join {
    int types[2];
    int16_t scale[SAYSO_JOIN_FEATURES];
} sayso_join;

/* How far speech is to be treated as fast: from 0, at rate 1 and below, to 1 at rate 2. */
static inline float sayso_haste(float rate) { return sayso_clampf(rate - 1, 0, 1); }

void sayso_costs_init(sayso_costs *costs, const sayso_voice *voice, const sayso_kernels *kernels,
                      const sayso_tuning *tuning);

/* Fills `pool` with at least one unit and its target cost, or fails with SAYSO_ERR_DAMAGED. */
sayso_status sayso_gather(const sayso_costs *costs, const sayso_target *target, sayso_pool *pool);

/* The target costs of any units of the target's type, without the neighbour penalty. */
void sayso_target_costs(const sayso_costs *costs, const sayso_target *target, const uint32_t *units,
                        int n, int32_t *out);

/* Whether unit + 1 follows `unit` in its recording, and is of the type that `next` needs. */
static inline int sayso_continues(const sayso_voice *voice, uint32_t unit,
                                  const sayso_target *next) {
    const sayso_unit_context *context = &voice->contexts[unit];
    return context->previous & SAYSO_CONTINUES && unit + 1 < voice->header.n_units &&
           (next->half == 1 || context->next == next->phone.context[SAYSO_CONTEXT_PHONE]);
}

void sayso_join_init(sayso_join *join, const sayso_costs *costs, int type_before, int type_after);

/* The weighted edges that units show to the join: their ends (side 0) or starts (side 1). */
void sayso_join_edges(const sayso_join *join, const sayso_voice *voice, int side,
                      const uint32_t *units, int n, sayso_edge *edges);

#endif
