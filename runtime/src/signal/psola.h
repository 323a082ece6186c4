/* Pitch-synchronous overlap-add. Each pitch mark gives a grain, two periods wide, that is laid at
 * the cursor. Unchanged natural neighbours add up to exactly what was recorded, and a join is a
 * cross-fade over one period, in phase because both sides are cut at their marks. */
#ifndef SAYSO_PSOLA_H
#define SAYSO_PSOLA_H

#include "codec/unit_audio.h"
#include "kernels/kernels.h"

enum {
    SAYSO_GRAIN_REACH = SAYSO_MAX_PERIOD + 2 * SAYSO_FILTER_BINS, /* either side of the cursor */
    SAYSO_MIX_SAMPLES = 4096
};

/* How to play a unit. The arrays hold its start, middle and end. */
typedef struct sayso_playing {
    float gain[3], pitch[3];
    float taps[3][SAYSO_FILTER_BINS];
    int is_filtered;
    float stretch;
    int first_period, end_period;
    int is_natural;
} sayso_playing;

typedef struct sayso_held_grain { float samples[2 * SAYSO_MAX_PERIOD], taps[SAYSO_FILTER_BINS], gain; int n_left, n_right, is_filtered, voiced; } sayso_held_grain;
typedef struct sayso_psola {
 sayso_held_grain held, ghost; int n_held_right, n_blends, n_blended;
    const sayso_kernels *kernels;
    sayso_unit_audio audio;
    sayso_playing playing;
    int period, period_start, n_copies;
    float before[SAYSO_MAX_PERIOD]; /* the period that leads up to the unit */
    int n_before;
    int last_hop;
    float owed;     /* samples by which the output is behind its schedule */
    float fraction; /* of a sample, that the cursor has been rounded by */
    int64_t cursor; /* where the next grain's mark goes */
    int64_t n_out, mix_start;
    float mix[SAYSO_MIX_SAMPLES];
    float x1, x3, x4;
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

/* Takes up to `capacity` samples from before `end`. They last until the next call of any kind.
 * Samples before cursor - SAYSO_GRAIN_REACH are final. Between units the caller may move the
 * cursor forward, which leaves silence. */
int sayso_psola_take(sayso_psola *psola, int64_t end, int capacity, const float **samples);

#endif
