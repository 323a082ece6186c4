/* What choices cost, worked out after the event. Speaking has no use for it, so the search keeps
 * none of it. */
#ifndef SAYSO_PRICES_H
#define SAYSO_PRICES_H

#include "search/viterbi.h"

typedef struct sayso_price {
    int32_t target, join;
    int32_t regret; /* how much more the best other unit would cost between the same two */
    uint32_t rival; /* that unit, or the chosen one if there is no other */
} sayso_price;

/* Prices a choice, which is no gap. `before` and `after` are those beside it in its phrase, or
 * NULL. The regret takes longer, and is 0 unless it is asked for. */
sayso_price sayso_price_choice(const sayso_costs *costs, const sayso_choice *before,
                               const sayso_choice *choice, const sayso_choice *after,
                               int with_regret);

#endif
