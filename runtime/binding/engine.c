#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "synth/synth.h"
/* The declarations come last: cffi reads them too, so they include nothing. */
#include "engine.h"

int sayso_engine_contexts(const sayso_word *words, int n_words, uint8_t *contexts, uint8_t *flags) {
    sayso_phrase *phrase = malloc(sizeof *phrase);
    if (!phrase) return -1;
    sayso_phrase_reset(phrase);
    int n = 0;
    for (int i = 0; i < n_words; i++) {
        sayso_phrase_add(phrase, &words[i]);
        for (sayso_phone phone; sayso_phrase_next(phrase, &phone); n++) {
            memcpy(contexts + (size_t)n * SAYSO_N_CONTEXT_FEATURES, phone.context,
                   SAYSO_N_CONTEXT_FEATURES);
            flags[n] = (uint8_t)sayso_context_flags(phone.context);
        }
    }
    free(phrase);
    return n;
}

int sayso_engine_context_n_values(int feature, int n_phones) {
    return sayso_context_n_values(feature, n_phones);
}

/* Adds the cost of joining each of the pool's units to `neighbour`, which lies on `side` of them.
 */
static void add_join_costs(const sayso_costs *costs, const sayso_choice *choice,
                           const sayso_choice *neighbour, int side, sayso_pool *pool) {
    const sayso_choice *before = side ? choice : neighbour, *after = side ? neighbour : choice;
    sayso_join join;
    sayso_edge fixed, edges[SAYSO_MAX_POOL];
    uint32_t key = 0, joins[SAYSO_MAX_POOL];
    sayso_join_init(&join, costs, sayso_target_type(&before->target),
                    sayso_target_type(&after->target));
    sayso_join_edges(&join, costs->voice, side, &neighbour->unit, 1, &fixed);
    sayso_join_edges(&join, costs->voice, !side, pool->units, pool->n_units, edges);
    memset(edges + pool->n_units, 0, (size_t)(-pool->n_units & 7) * sizeof *edges);
    costs->kernels->join(&fixed, &key, 1, edges, pool->n_units, joins);
    for (int i = 0; i < pool->n_units; i++) {
        uint32_t first = side ? pool->units[i] : neighbour->unit,
                 second = side ? neighbour->unit : pool->units[i];
        if (second != first + 1 || !sayso_continues(costs->voice, first, &after->target))
            pool->costs[i] += (int32_t)(joins[i] >> SAYSO_PATH_INDEX_BITS) + costs->join_penalty;
    }
}

/* How much more the best other unit would cost, with the units either side left as they are. */
static int32_t regret(const sayso_costs *costs, const sayso_choice *before,
                      const sayso_choice *choice, const sayso_choice *after) {
    sayso_pool pool;
    int32_t best = SAYSO_MAX_COST;
    if (sayso_gather(costs, &choice->target, &pool)) return best;
    if (before) add_join_costs(costs, choice, before, 0, &pool);
    if (after) add_join_costs(costs, choice, after, 1, &pool);
    for (int i = 0; i < pool.n_units; i++)
        if (pool.units[i] != choice->unit) best = sayso_min(best, pool.costs[i]);
    return sayso_max(
        0, best - choice->target_cost - choice->join_cost - (after ? after->join_cost : 0));
}

int sayso_engine_choose(sayso_synth *synth, sayso_engine_choice *out, int capacity, int regrets) {
    enum { LONG_PHRASE = 512 };
    sayso_choice last[3];
    int n = 0, n_in_phrase = 0;
    while (n < capacity) {
        sayso_choice *choice = &last[n % 3];
        const int status = sayso_selector_next(&synth->selector, choice);
        if (status < 0) return status;
        if (status == 0 && synth->selector.matcher.found) { /* which needs no units */
            sayso_matcher_pass(&synth->selector.matcher, &(sayso_word){0});
            continue;
        }
        if (status == 0) {
            synth->has_ended = synth->is_finished;
            break;
        }
        const sayso_target *target = &choice->target;
        const uint8_t *context = target->phone.context;
        if (target->phone.kind == SAYSO_GAP) continue;
        out[n] = (sayso_engine_choice){choice->unit,
                                       choice->leaf,
                                       choice->target_cost,
                                       choice->join_cost,
                                       0,
                                       context[SAYSO_CONTEXT_PHONE],
                                       (uint8_t)target->half,
                                       context[SAYSO_CONTEXT_PREVIOUS],
                                       context[SAYSO_CONTEXT_NEXT],
                                       (uint8_t)sayso_context_flags(context),
                                       (uint8_t)choice->is_natural,
                                       target->mean[SAYSO_FEATURE_F0 + SAYSO_MIDDLE],
                                       target->mean[SAYSO_FEATURE_DURATION]};
        const sayso_choice *previous = n_in_phrase > 0 ? &last[(n + 2) % 3] : NULL;
        const sayso_choice *second_previous = n_in_phrase > 1 ? &last[(n + 1) % 3] : NULL;
        const int ends_phrase = target->phone.kind == SAYSO_TAIL;
        if (regrets && previous)
            out[n - 1].regret = regret(&synth->selector.costs, second_previous, previous, choice);
        if (regrets && ends_phrase)
            out[n].regret = regret(&synth->selector.costs, previous, choice, NULL);
        n++;
        n_in_phrase = ends_phrase ? 0 : n_in_phrase + 1;
        if (ends_phrase && capacity - n < LONG_PHRASE) break;
    }
    return n;
}

int64_t sayso_engine_drain(sayso_synth *synth, const char *text, size_t size, int first_only) {
    int16_t samples[1024];
    int64_t total = 0;
    int n = sayso_feed(synth, text, size);
    if (n) return n;
    sayso_finish(synth);
    while ((n = sayso_pull(synth, samples, sizeof samples / sizeof *samples)) > 0) {
        total += n;
        if (first_only) sayso_stop(synth);
    }
    return n ? n : total;
}

const char *sayso_engine_kernels(sayso_synth *synth, int portable) {
    if (portable) {
        synth->selector.costs.kernels = sayso_portable_kernels();
        synth->decoder.dsp = synth->psola.dsp = sayso_portable_dsp();
    }
    return synth->selector.costs.kernels->name;
}

const char *sayso_engine_tuning_fields(void) {
#define X(name, lowest, highest) #name " "
    return SAYSO_TUNING_FIELDS(X);
#undef X
}

const char *sayso_engine_unstored_tuning_fields(void) {
#define X(name, lowest, highest, usual) #name " "
    return SAYSO_UNSTORED_TUNING_FIELDS(X);
#undef X
}
