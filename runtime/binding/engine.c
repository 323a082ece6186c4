#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "search/prices.h"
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

static void price(sayso_engine_choice *out, const sayso_synth *synth, const sayso_choice *before,
                  const sayso_choice *choice, const sayso_choice *after, int with_regret) {
    const sayso_price price =
        sayso_price_choice(&synth->selector.costs, before, choice, after, with_regret);
    out->target_cost = price.target;
    out->join_cost = price.join;
    out->regret = price.regret;
    out->rival = price.rival;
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
        out[n] = (sayso_engine_choice){.unit = choice->unit,
                                       .leaf = choice->leaf,
                                       .phone = context[SAYSO_CONTEXT_PHONE],
                                       .half = (uint8_t)target->half,
                                       .previous = context[SAYSO_CONTEXT_PREVIOUS],
                                       .next = context[SAYSO_CONTEXT_NEXT],
                                       .flags = (uint8_t)sayso_context_flags(context),
                                       .is_natural = (uint8_t)choice->is_natural,
                                       .f0 = target->mean[SAYSO_FEATURE_F0 + SAYSO_MIDDLE],
                                       .duration = target->mean[SAYSO_FEATURE_DURATION]};
        const sayso_choice *previous = n_in_phrase > 0 ? &last[(n + 2) % 3] : NULL;
        const sayso_choice *second_previous = n_in_phrase > 1 ? &last[(n + 1) % 3] : NULL;
        const int ends_phrase = target->phone.kind == SAYSO_TAIL;
        if (previous) price(&out[n - 1], synth, second_previous, previous, choice, regrets);
        if (ends_phrase || n + 1 == capacity)
            price(&out[n], synth, previous, choice, NULL, regrets);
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
