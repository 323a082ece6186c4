/* Pitch-synchronous overlap-add. Each pitch mark gives a grain, which is laid at the cursor.
 * Unchanged natural neighbours add up to what was recorded, and a join is a cross-fade, in phase
 * because both sides are cut at their marks. */
#ifndef SAYSO_PSOLA_H
#define SAYSO_PSOLA_H

#include "signal/grain.h"

/* At least a grain. With more, the mix slides less often. */
enum { SAYSO_MIX_SAMPLES = 2 * SAYSO_GRAIN_REACH + SAYSO_ROOM(384, 3072) };

/* How to play a unit. The arrays hold its start, middle and end. */
typedef struct sayso_playing {
    float gain[3], pitch[3];
    float stretch, lean; /* the stretch is times 1 - lean at the start and 1 + lean at the end */
    float blend, join_blend; /* of a voiced grain with each neighbour */
    float join_shift;        /* the most that a grain may move at a join, in periods */
    int first_period, end_period;
    int is_natural;
} sayso_playing;

typedef struct sayso_psola {
    const sayso_dsp *dsp;
    sayso_unit_audio audio;
    sayso_playing playing;
    int period, period_start, n_copies;
    float before[SAYSO_PERIOD_ROOM + SAYSO_OVERRUN]; /* the period that leads up to the unit */
    int n_before;

    /* A grain is laid once the next is known. The newest is grains[newest]. */
    sayso_grain grains[3];
    int newest, is_newest_waiting, is_at_join, last_hop;
    float owed;     /* samples by which the output is behind its schedule */
    float fraction; /* of a sample, that the cursor has been rounded by */
    int64_t cursor; /* where the next grain's mark goes */
    int64_t n_out, mix_start;
    float mix[SAYSO_MIX_SAMPLES];
} sayso_psola;

void sayso_psola_reset(sayso_psola *psola);

/* To play a unit: call _leave, fill `audio` and `playing`, and call _enter. */
void sayso_psola_leave(sayso_psola *psola);
void sayso_psola_enter(sayso_psola *psola);

static inline int sayso_psola_is_playing(const sayso_psola *psola) {
    return psola->period < psola->playing.end_period;
}

/* Lays grains until the unit ends or the mix is full. Call only when no samples are ready. */
void sayso_psola_play(sayso_psola *psola);

/* Between units: leaves silence until `time`, if that is later than the cursor. Call only when
 * no samples are ready. */
void sayso_psola_rest(sayso_psola *psola, int64_t time);

/* The time before which the samples are final. */
int64_t sayso_psola_ready(const sayso_psola *psola);

/* Takes up to `capacity` samples from before `end`. They last until the next call of any kind. */
int sayso_psola_take(sayso_psola *psola, int64_t end, int capacity, const float **samples);

#endif
