/* A Viterbi search that commits as it goes, so that its memory and delay are fixed: to a unit that
 * all its paths have come through, or else to that of the best path after SAYSO_SEARCH_LAG more.
 * It is exact for a phrase of up to that many half-phones, when nothing is pruned. */
#ifndef SAYSO_VITERBI_H
#define SAYSO_VITERBI_H

#include "search/costs.h"

enum { SAYSO_SEARCH_LAG = 16 };

typedef struct sayso_choice {
    sayso_target target;
    uint32_t unit, leaf;
    int is_natural; /* it follows the choice before it in the recording, too */
    /* The unit as it was recorded: its SAYSO_FLAG bits, and its acoustic features. */
    int flags;
    int16_t features[SAYSO_N_FEATURES];
} sayso_choice;

typedef struct sayso_column {
    sayso_target target;
    uint32_t leaf;
    uint32_t units[SAYSO_MAX_BEAM];
} sayso_column;

/* For each column, which unit a path came through, and whether it ran on naturally. */
typedef struct sayso_history {
    uint8_t steps[SAYSO_SEARCH_LAG];
} sayso_history;

typedef struct sayso_search {
    sayso_column columns[SAYSO_SEARCH_LAG];
    uint32_t n_added, n_taken;
    int phrase_is_over;
    int is_undecided;               /* until another target is added */
    int n_paths;                    /* one ends at each unit of the newest column */
    int32_t totals[SAYSO_MAX_BEAM]; /* 0 for the best; -1 for one that is cut off */
    sayso_history histories[SAYSO_MAX_BEAM];
} sayso_search;

void sayso_search_reset(sayso_search *search);

/* Call only when sayso_search_next has returned 0. Fails with SAYSO_ERR_DAMAGED. */
sayso_status sayso_search_add(sayso_search *search, const sayso_costs *costs,
                              const sayso_target *target);

/* Returns 1 and commits to the oldest target's unit, or 0 if more targets are needed first. */
int sayso_search_next(sayso_search *search, const sayso_voice *voice, sayso_choice *choice);

#endif
