/* The decoder's loops over samples. Each works on whole blocks of 4, so it may run up to 3
 * samples past the end of a unit.
 *
 * The pitch filter is centred one lag back, and sees the unit's first 16 values scaled down to
 * the share that a full past would have left. Voiced frames share one stretch of fill noise,
 * lined up on their marks, whose seed is the first rANS state. Sample n below 16 uses the
 * predictor of order n. A sample beyond four times full scale, which only damage gives, becomes
 * 0. */
#ifndef SAYSO_CODEC_SYNTHESIS_H
#define SAYSO_CODEC_SYNTHESIS_H

#include "codec/frames.h"

/* Scales the frame's pulses by its step and adds the prediction from the period before. `scratch`
 * holds CODEC_MAX_FRAME + CODEC_ORDER values. */
void sayso_excite(const sayso_codec_model *model, const sayso_frame *frame, float *excitation,
                  float *scratch);

/* Uniform white noise of unit power. */
void sayso_make_noise(uint32_t seeds[4], float *noise, int n_samples);

/* Adds noise in place of what the quantiser took from the frame. Reads `length + 5` values. */
void sayso_fill(const sayso_frame *frame, const float *noise, float *excitation);

/* Turns a unit's first CODEC_ORDER values from excitation into sound. */
void sayso_filter_onset(const sayso_onset *onset, float *samples);

/* The same for later values, which need the CODEC_ORDER samples before them. */
void sayso_filter(const float predictor[CODEC_ORDER], float *samples, int n_samples);

#endif
