/* Shares a change of rate out among the sounds. Fast speech stays clearer if pauses, weak vowels
 * and the steady middles of long sounds give up more time than consonants, the starts of words and
 * transitions. Over a few seconds the rate is the one asked for. */
#ifndef SAYSO_TEMPO_H
#define SAYSO_TEMPO_H

#include "signal/prosody.h"
#include "signal/psola.h"

typedef struct sayso_tempo {
    float late_ms; /* against an even change of rate, in time at rate 1 */
} sayso_tempo;

/* Changes `playing`, whose stretch is that for rate 1, to suit the word's rate. `recorded_ms` is
 * the unit's length. */
void sayso_time_unit(sayso_tempo *tempo, const sayso_target *target, const sayso_prosody *prosody,
                     float recorded_ms, sayso_playing *playing);

/* A pause's length at `rate` over its length at rate 1. */
float sayso_pause_scale(float rate);

/* Gives the time that was saved on such a pause to the speech after it. */
void sayso_count_pause(sayso_tempo *tempo, float planned_ms, float lasted_ms, float rate);

#endif
