#include "codec/frames.h"

#include <string.h>

enum { MIN_FRAME = 32, HALF = CODEC_ORDER / 2 };

/* Of the Nyquist frequency. Closer lines allow sharper resonances, which ring for longer. */
#define MIN_LINE_GAP 0.004f

int sayso_plan_frames(const sayso_codec_model *model, const sayso_unit_audio *unit,
                      sayso_frame frames[SAYSO_UNIT_PERIODS]) {
    sayso_frame *frame = frames;
    *frame = (sayso_frame){.voiced = unit->voiced[0]};
    for (int p = 1, mark = 0; p < unit->n_periods; p++) {
        int lag = unit->voiced[p - 1] ? unit->period_samples[p - 1] : 0;
        mark += unit->period_samples[p - 1];
        /* Starting early keeps the whole of a glottal pulse in one frame. */
        int start = (mark - lag / 8) & ~3, length = start - frame->start;
        int noise = !frame->voiced && !unit->voiced[p];
        if (length < MIN_FRAME || (noise && 2 * length < 3 * model->typical_period[0])) continue;
        frame->length = (int16_t)length;
        *++frame = (sayso_frame){.start = (int16_t)start,
                                 .lead = (int16_t)(mark - start),
                                 .lag = (int16_t)lag,
                                 .voiced = unit->voiced[p]};
    }
    frame->length = (int16_t)(unit->n_samples - frame->start);
    return (int)(frame - frames) + 1;
}

void sayso_next_envelope(const sayso_codec_model *model, const int indices[CODEC_ORDER],
                         float spectrum[CODEC_ORDER], float cosines[CODEC_ORDER]) {
    int32_t move[CODEC_ORDER] = {0};
    for (int c = 0; c < CODEC_ORDER; c++)
        for (int k = 0; k < CODEC_ORDER; k++) move[k] += (int16_t)indices[c] * model->basis[c][k];
    float scale = (float)model->spectrum_step / (65536.0f * 128), lines[CODEC_ORDER], below = 0;
    for (int k = 0; k < CODEC_ORDER; k++) spectrum[k] += scale * (float)move[k];
    for (int k = 0; k < CODEC_ORDER; k++) {
        float low = below + MIN_LINE_GAP, high = 1 - MIN_LINE_GAP * (float)(CODEC_ORDER - k);
        float line = spectrum[k] > low ? spectrum[k] : low;
        lines[k] = below = line < high ? line : high;
    }
    /* A polynomial, because cosf differs between C libraries. */
    for (int k = 0; k < CODEC_ORDER; k++) {
        float x = 0.5f - lines[k], xx = x * x;
        cosines[k] = x * (3.141582f + xx * (-5.167143f + xx * (2.541899f - xx * 0.554636f)));
    }
}

void sayso_frame_predictor(const sayso_envelopes *envelopes, const sayso_frame *frame,
                           int n_samples, float predictor[CODEC_ORDER]) {
    int last = envelopes->n_sets - 1;
    float at = (float)((2 * frame->start + frame->length) * envelopes->n_sets - n_samples) /
               (float)(2 * n_samples);
    at = at<0 ? 0 : at>(float) last ? (float)last : at;
    int set = (int)at;
    const float *from = envelopes->cosines[set], *to = envelopes->cosines[set + (set < last)];
    double roots[CODEC_ORDER];
    for (int k = 0; k < CODEC_ORDER; k++)
        roots[k] = -2 * (from[k] + (at - (float)set) * (to[k] - from[k]));

    /* The first halves of two symmetric polynomials, side by side; row 1 is the constant term. */
    double poly[HALF + 2][2] = {{0, 0}, {1, 1}};
#pragma GCC unroll 8
    for (int i = 1; i <= HALF; i++) {
        const double *root = &roots[2 * i - 2];
        for (int j = 0; j < 2; j++) poly[i + 1][j] = root[j] * poly[i][j] + 2 * poly[i - 1][j];
#pragma GCC unroll 8
        for (int k = i; k > 1; k--)
            for (int j = 0; j < 2; j++) poly[k][j] += root[j] * poly[k - 1][j] + poly[k - 2][j];
    }
    for (int k = 0; k < HALF; k++) {
        double even = poly[k + 2][0] + poly[k + 1][0], odd = poly[k + 2][1] - poly[k + 1][1];
        predictor[k] = (float)(-0.5 * (even + odd));
        predictor[CODEC_ORDER - 1 - k] = (float)(-0.5 * (even - odd));
    }
}

/* Levinson's recursion, run backwards. */
void sayso_plan_onset(const float predictor[CODEC_ORDER], sayso_onset *onset) {
    const float *above = predictor;
    float novelty = 1;
    for (int order = CODEC_ORDER - 1; order >= 0; order--) {
        float reflection = above[order], kept = 1 - reflection * reflection;
        kept = kept > 0.005f ? kept : 0.005f;
        float gain = 1 / kept, *row = onset->predictor[order];
        for (int k = 0; k < order; k++)
            row[k] = gain * (above[k] + reflection * above[order - 1 - k]);
        novelty *= kept;
        onset->novelty[order] = novelty = novelty > 1e-6f ? novelty : 1e-6f;
        above = row;
    }
}

void sayso_recall_excitation(const float *excitation, const sayso_frame *frame, float *past) {
    int wanted = frame->length + CODEC_TAPS + 2, known = frame->lag + CODEC_TAPS / 2;
    int missing = known > frame->start ? known - frame->start : 0;
    memset(past, 0, (size_t)missing * sizeof *past);
    memcpy(past + missing, excitation + (frame->start - known + missing),
           (size_t)(known - missing) * sizeof *past);
    for (int i = known; i < wanted; i++) past[i] = past[i - frame->lag];
}
