/* Changes the sample rate with a windowed sinc. Output sample n lies exactly at input time
 * n * from / to, so there is no delay for timings to allow for. */
#ifndef SAYSO_RESAMPLE_H
#define SAYSO_RESAMPLE_H

#include <stdint.h>

#include "base/features.h"

enum { SAYSO_RESAMPLE_PHASES = 32, SAYSO_RESAMPLE_TAPS = 96, SAYSO_RESAMPLE_BUFFER = 512 };

typedef struct sayso_resampler {
    int from_hz, to_hz, n_taps;
    int n_held, position, phase; /* the next output is at position + phase / to_hz */
    float held[SAYSO_HAS_RESAMPLER ? SAYSO_RESAMPLE_BUFFER : 1];
    float taps[SAYSO_HAS_RESAMPLER ? SAYSO_RESAMPLE_PHASES + 1 : 1]
              [SAYSO_HAS_RESAMPLER ? SAYSO_RESAMPLE_TAPS : 1];
} sayso_resampler;

/* `to_hz` is at least a third of `from_hz`. */
void sayso_resampler_init(sayso_resampler *resampler, int from_hz, int to_hz);
void sayso_resampler_reset(sayso_resampler *resampler);

/* Gives as many samples as the input so far allows, up to `capacity`. */
int sayso_resampler_take(sayso_resampler *resampler, float *out, int capacity);

/* Call only when _take has given nothing, with at most SAYSO_RESAMPLE_ROOM samples. */
enum { SAYSO_RESAMPLE_ROOM = SAYSO_RESAMPLE_BUFFER - SAYSO_RESAMPLE_TAPS };
void sayso_resampler_add(sayso_resampler *resampler, const float *in, int n);

#endif
