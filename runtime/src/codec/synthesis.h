/* From a unit's pulses to its sound.
 *
 * The pitch filter is centred one lag back, and sees the unit's first 16 values scaled down to
 * the share that a full past would have left. Voiced frames share one stretch of fill noise,
 * lined up on their marks, whose seed is the first rANS state. Sample n below 16 uses the
 * predictor of order n. A sample beyond four times full scale, which only damage gives, becomes
 * 0. */
#ifndef SAYSO_CODEC_SYNTHESIS_H
#define SAYSO_CODEC_SYNTHESIS_H

#include "codec/frames.h"

enum { CODEC_SCRATCH = CODEC_MAX_LEAD + CODEC_MAX_FRAME + 2 * SAYSO_OVERRUN };

/* What the decoder works out about a unit. It would be too much for a small stack. */
typedef struct sayso_unit_plan {
    int n_frames;
    sayso_frame frames[SAYSO_UNIT_PERIODS];
    sayso_envelopes envelopes;
    sayso_pole_filters filters;
    sayso_onset onset;
} sayso_unit_plan;

/* Scales the frame's pulses by its step and adds the prediction from the period before. */
void sayso_excite(const sayso_dsp *dsp, const sayso_codec_model *model, const sayso_frame *frame,
                  float *excitation, float scratch[CODEC_SCRATCH]);

/* In place: pulses become excitation, and then excitation becomes sound. The envelopes are spread
 * over `n_samples`, which the frames need not fill. Zeros follow the pulses. */
void sayso_synthesise(const sayso_dsp *dsp, const sayso_codec_model *model, sayso_unit_plan *plan,
                      uint32_t seed, int n_samples, float *samples);

#endif
