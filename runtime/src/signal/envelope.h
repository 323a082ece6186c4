/* Decides how each chosen unit's spectral envelope is to be changed: slowly toward its target, and
 * quickly toward its neighbours at joins. */
#ifndef SAYSO_ENVELOPE_H
#define SAYSO_ENVELOPE_H

#include "search/viterbi.h"
#include "signal/filter.h"

/* One unit's cepstra, and how far they would move if it had no neighbours. */
typedef struct sayso_envelope_unit {
    sayso_cepstra recorded, pull;
    float duration_ms; /* 0 for no unit */
} sayso_envelope_unit;

typedef struct sayso_envelope {
    float voice_mean[SAYSO_N_CEPSTRA], steps_in_deviation[3 * SAYSO_N_CEPSTRA];
    sayso_envelope_unit units[3]; /* the last, this and the next */
    /* At the last boundary: the change that both sides share, and half the step to be closed. */
    float shared[SAYSO_N_CEPSTRA], half_step[SAYSO_N_CEPSTRA];
} sayso_envelope;

void sayso_envelope_init(sayso_envelope *envelope, const sayso_voice *voice);

/* Call for each unit of a phrase in turn. `next` is NULL for the last. */
void sayso_modify_envelope(sayso_envelope *envelope, const sayso_voice *voice,
                           const sayso_tuning *tuning, const sayso_choice *choice,
                           const sayso_choice *next, sayso_cepstra *change);

#endif
