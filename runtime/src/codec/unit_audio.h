/* One unit's sound: whole periods, each from a pitch mark to the next. */
#ifndef SAYSO_UNIT_AUDIO_H
#define SAYSO_UNIT_AUDIO_H

#include <stdint.h>

#define SAYSO_UNIT_SAMPLES 6144
#define SAYSO_UNIT_PERIODS 128
#define SAYSO_MIN_PERIOD 8
#define SAYSO_MAX_PERIOD 512

typedef struct sayso_unit_audio {
    int n_periods; /* at least 1 */
    int n_samples; /* the sum of the periods */
    uint16_t period_samples[SAYSO_UNIT_PERIODS];
    uint8_t voiced[SAYSO_UNIT_PERIODS];
    float samples[SAYSO_UNIT_SAMPLES]; /* finite, with full scale at 32768 */
} sayso_unit_audio;

#endif
