/* One unit's sound: whole periods, each from a pitch mark to the next. */
#ifndef SAYSO_UNIT_AUDIO_H
#define SAYSO_UNIT_AUDIO_H

#include "dsp/dsp.h"

#define SAYSO_UNIT_SAMPLES 6144
#define SAYSO_UNIT_PERIODS 128
#define SAYSO_MIN_PERIOD 8
#define SAYSO_MAX_PERIOD 512

/* What this build has room for. With SAYSO_LOW_MEMORY that is a voice of up to 16 kHz, to which the
 * builder gives no period over 20 ms, and the first 192 ms of a unit. The few longer units are
 * steady sounds, and are stretched back to their length. */
#ifdef SAYSO_LOW_MEMORY
#define SAYSO_ROOM(low, usual) (low)
#else
#define SAYSO_ROOM(low, usual) (usual)
#endif
#define SAYSO_RATE_ROOM SAYSO_ROOM(16000, 24000)
#define SAYSO_PERIOD_ROOM SAYSO_ROOM(336, SAYSO_MAX_PERIOD)
#define SAYSO_UNIT_ROOM SAYSO_ROOM(3072, SAYSO_UNIT_SAMPLES)

typedef struct sayso_unit_audio {
    int n_periods;  /* at least 1 */
    int n_samples;  /* the sum of the periods */
    int n_left_out; /* samples after those, for which there was no room */
    uint16_t period_samples[SAYSO_UNIT_PERIODS];
    uint8_t voiced[SAYSO_UNIT_PERIODS];
    /* Finite, with full scale at 32768. There is room to put a filter's past before them. */
    float samples[SAYSO_UNIT_ROOM + SAYSO_LONG_TAPS + SAYSO_OVERRUN];
} sayso_unit_audio;

#endif
