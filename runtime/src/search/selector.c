#include "search/selector.h"

void sayso_selector_reset(sayso_selector *selector) {
    sayso_frontend_reset(&selector->frontend);
    sayso_matcher_reset(&selector->matcher);
    sayso_phrase_reset(&selector->phrase);
    sayso_search_reset(&selector->search);
    selector->n_targets = selector->n_targets_searched = 0;
}

int sayso_selector_next(sayso_selector *selector, sayso_choice *choice) {
    const sayso_costs *costs = &selector->costs;
    sayso_phone phone;
    sayso_word word;
    /* Each stage runs only when the one after it is starved, which bounds every queue. */
    while (!sayso_search_next(&selector->search, costs->voice, choice)) {
        if (selector->n_targets_searched < selector->n_targets) {
            const sayso_target *target = &selector->targets[selector->n_targets_searched++];
            sayso_status status = sayso_search_add(&selector->search, costs, target);
            if (status) return status;
        } else if (sayso_phrase_next(&selector->phrase, &phone)) {
            selector->n_targets =
                sayso_make_targets(costs->voice, costs->kernels, &phone, selector->targets);
            selector->n_targets_searched = 0;
        } else if (sayso_matcher_next(&selector->matcher, &costs->voice->bank, &selector->frontend,
                                      &word)) {
            sayso_phrase_add(&selector->phrase, &word);
        } else {
            return 0;
        }
    }
    return 1;
}
