/* A Viterbi search that commits as it goes, so that its memory and delay are fixed.
 * It is exact for a phrase of up to SAYSO_SEARCH_LAG half-phones, when nothing is pruned. */
#ifndef SAYSO_VITERBI_H
#define SAYSO_VITERBI_H

#include "search/costs.h"

enum { SAYSO_SEARCH_LAG = 16 };

typedef struct sayso_choice {
    sayso_target target;
    uint32_t unit, leaf;
    int32_t target_cost, join_cost;
    int is_natural; /* it follows the choice before it in the recording, too */
} sayso_choice;

typedef struct sayso_column {
    sayso_target target;
    uint32_t leaf;
    int n_paths;
    uint32_t units[SAYSO_MAX_BEAM];
    int32_t target_costs[SAYSO_MAX_BEAM], join_costs[SAYSO_MAX_BEAM];
    uint8_t back[SAYSO_MAX_BEAM], is_natural[SAYSO_MAX_BEAM];
} sayso_column;

typedef struct sayso_search {
    sayso_column columns[SAYSO_SEARCH_LAG];
    uint32_t n_added, n_taken;
    int phrase_is_over;
    int32_t totals[SAYSO_MAX_BEAM]; /* of the newest column's paths; -1 for one that is cut off */
    sayso_pool pool;
} sayso_search;

void sayso_search_reset(sayso_search *search);

/* Call only when sayso_search_next has returned 0. Fails with SAYSO_ERR_DAMAGED. */
sayso_status sayso_search_add(sayso_search *search, const sayso_costs *costs,
                              const sayso_target *target);

/* Returns 1 and commits to the oldest target's unit, or 0 if more targets are needed first. */
int sayso_search_next(sayso_search *search, sayso_choice *choice);

#endif
