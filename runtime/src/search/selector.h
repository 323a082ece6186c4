/* Text in, chosen units out: all of speaking but the sound. The builder counts usage with it. */
#ifndef SAYSO_SELECTOR_H
#define SAYSO_SELECTOR_H

#include "bank/matcher.h"
#include "search/viterbi.h"

typedef struct sayso_selector {
    sayso_frontend frontend;
    sayso_matcher matcher;
    sayso_phrase phrase;
    sayso_target targets[2];
    int n_targets, n_targets_searched;
    sayso_costs costs;
    sayso_search search;
} sayso_selector;

void sayso_selector_reset(sayso_selector *selector);

/* Returns 1 and fills `choice`, 0 when the front end has no more words or a banked phrase is due,
 * or SAYSO_ERR_DAMAGED. */
int sayso_selector_next(sayso_selector *selector, sayso_choice *choice);

#endif
