/* What the encoder and the decoder must work out alike: a unit's frames and their filters.
 *
 * A period's lag is the length of the one before, if that is voiced. The period starts a frame
 * at its mark less lag / 8, rounded down to a multiple of 4, unless the frame before would then
 * be under 32 samples, or both are unvoiced and it would be under 1.5 typical periods.
 *
 * The envelopes lie at the middles of equal parts of the unit. Each adds its indices * basis *
 * spectrum_step to the one before, or to the type's mean. */
#ifndef SAYSO_CODEC_FRAMES_H
#define SAYSO_CODEC_FRAMES_H

#include "codec/model.h"
#include "codec/unit_audio.h"

enum {
    /* Above 1.5 typical unvoiced periods plus 1.125 of the longest, and a multiple of 8. */
    CODEC_MAX_FRAME = (CODEC_MAX_TYPICAL_UNVOICED * 3 / 2 + SAYSO_PERIOD_ROOM * 9 / 8 + 16) & ~7,
    CODEC_MAX_LEAD = SAYSO_MAX_PERIOD / 8 + 3,
    CODEC_MAX_SETS = 48
};

/* About one voiced period or two unvoiced ones. `start` is a multiple of 4. */
typedef struct sayso_frame {
    int16_t start, length;
    int16_t lead; /* from `start` to the pitch mark */
    int16_t lag;  /* 0 where no voiced period comes before */
    uint8_t voiced, step, filter, level, fill;
} sayso_frame;

/* A unit's spectral envelopes, as cosines of line spectral frequencies. */
typedef struct sayso_envelopes {
    int n_sets;
    float cosines[CODEC_MAX_SETS][CODEC_ORDER];
} sayso_envelopes;

/* Sample n of a unit has only n samples to be predicted from. */
typedef struct sayso_onset {
    float predictor[CODEC_ORDER][CODEC_ORDER];
    float novelty[CODEC_ORDER]; /* the share of that sample's residual that a full past leaves */
} sayso_onset;

/* Sets the start, length, lag and voicing of each frame, and returns their number. */
int sayso_plan_frames(const sayso_codec_model *model, const sayso_unit_audio *unit,
                      sayso_frame frames[SAYSO_UNIT_PERIODS]);

/* 0, 1: first frame, unvoiced or voiced. 2: no lag. 3: unvoiced with a lag. 4: voiced with a lag,
 * after a frame with none. 5: the other voiced frames. */
static inline int sayso_frame_context(const sayso_frame *frames, int f) {
    if (f == 0) return frames[0].voiced;
    if (!frames[f].lag) return 2;
    return !frames[f].voiced ? 3 : !frames[f - 1].lag ? 4 : 5;
}

static inline float sayso_step_size(int step) {
    static const float thirds[3] = {0.125f, 0.15749013f, 0.19842513f};
    return thirds[step % 3] * (float)(1 << step / 3);
}

/* The head is finer: no filter softens its error, which would be heard as a click. */
#define CODEC_HEAD_STEP 0.5f

static inline float sayso_pulse_size(int step, int n) {
    return sayso_step_size(step) * (n < CODEC_HEAD ? CODEC_HEAD_STEP : 1);
}

static inline int sayso_fill_table(const sayso_frame *frame) {
    return TABLE_FILL + (frame->level < 5 ? (frame->level + 1) / 2 : 3) + 4 * frame->voiced;
}

/* The filter that colours a fill's white noise. Pulses go to the lowest harmonics first, and
 * noise among those is harsh, so no voiced shape has any bass. */
static inline const float *sayso_fill_shape(int voiced, int fill) {
    static const float shapes[2][CODEC_SHAPES][3] = {
        {{1, -0.25f, -0.125f}, {0.875f, -0.375f, -0.375f}, {0.75f, -0.625f, 0}},
        {{0.75f, -0.25f, -0.5f}, {0.75f, -0.75f, 0}, {0.5f, -1, 0.5f}}};
    return shapes[voiced][fill ? (fill - 1) % CODEC_SHAPES : 0];
}

/* The root mean square of that white noise, in steps. */
static inline float sayso_fill_gain(int fill) {
    return fill ? 0.5f * sayso_step_size((fill - 1) / CODEC_SHAPES) : 0;
}

static inline int sayso_count_sets(const sayso_codec_model *model, int detail, int n_samples) {
    int n_sets = ((n_samples << detail) + model->set_samples / 2) / model->set_samples;
    return n_sets < 1 ? 1 : n_sets > CODEC_MAX_SETS ? CODEC_MAX_SETS : n_sets;
}

/* Moves `spectrum` by the coded `indices`, and gives the cosines of a stable filter near it. */
void sayso_next_envelope(const sayso_codec_model *model, const int indices[CODEC_ORDER],
                         float spectrum[CODEC_ORDER], float cosines[CODEC_ORDER]);

/* The filters at the middles of the first SAYSO_BATCH of `frames`. */
void sayso_frame_filters(const sayso_dsp *dsp, const sayso_envelopes *envelopes,
                         const sayso_frame *frames, int n_frames, int n_samples,
                         sayso_pole_filters *filters);

static inline void sayso_copy_predictor(const sayso_pole_filters *filters, int which,
                                        float predictor[CODEC_ORDER]) {
    for (int k = 0; k < CODEC_ORDER; k++) predictor[k] = filters->predictor[k][which];
}

void sayso_plan_onset(const float predictor[CODEC_ORDER], sayso_onset *onset);

/* The excitation one lag before the frame, repeated if need be: `length + TAPS` values, of
 * which the one at TAPS / 2 lines up with the frame's first sample. */
void sayso_recall_excitation(const float *excitation, const sayso_frame *frame, float *past);

#endif
