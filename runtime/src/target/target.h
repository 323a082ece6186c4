/* What one half-phone should sound like. */
#ifndef SAYSO_TARGET_H
#define SAYSO_TARGET_H

#include "target/phrase.h"
#include "voice/voice.h"

typedef struct sayso_target {
    sayso_phone phone;
    int16_t half, needs_voice;
    int16_t mean[SAYSO_N_FEATURES];
    int16_t scale[SAYSO_N_FEATURES]; /* 2^21 over the standard deviation; never negative */
} sayso_target;

static inline int sayso_target_type(const sayso_target *target) {
    return 2 * target->phone.context[SAYSO_CONTEXT_PHONE] + target->half;
}

/* Predicts `phone`'s targets and returns how many: two for speech, and otherwise one. */
int sayso_make_targets(const sayso_voice *voice, const sayso_kernels *kernels,
                       const sayso_phone *phone, sayso_target targets[2]);

#endif
