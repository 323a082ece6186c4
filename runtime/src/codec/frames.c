#include "codec/frames.h"

#include <string.h>

#include "base/numbers.h"

enum { MIN_FRAME = 32 };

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
    for (int c = 0; c < CODEC_ORDER; c++) {
        SAYSO_KEEP_LOOP
        for (int k = 0; k < CODEC_ORDER; k++)
            move[k] += (int16_t)indices[c] * (int16_t)model->basis[c][k];
    }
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

void sayso_frame_filters(const sayso_dsp *dsp, const sayso_envelopes *envelopes,
                         const sayso_frame *frames, int n_frames, int n_samples,
                         sayso_pole_filters *filters) {
    const int n_sets = envelopes->n_sets, n = sayso_min(n_frames, SAYSO_BATCH);
    const float sets_per_half = (float)n_sets / (float)(2 * n_samples);
    float places[SAYSO_BATCH] = {0};
    for (int f = 0; f < n; f++) {
        const float place = (float)(2 * frames[f].start + frames[f].length) * sets_per_half - 0.5f;
        places[f] = sayso_clampf(place, 0, (float)(n_sets - 1));
    }
    dsp->design_poles(filters, (const float *)envelopes->cosines, places, n);
}

/* Levinson's recursion, run backwards. */
void sayso_plan_onset(const float predictor[CODEC_ORDER], sayso_onset *onset) {
    const float *above = predictor;
    float novelty = 1;
#pragma GCC unroll 32
    for (int order = CODEC_ORDER - 1; order >= 0; order--) {
        float reflection = above[order], kept = 1 - reflection * reflection;
        kept = kept > 0.005f ? kept : 0.005f;
        float gain = 1 / kept, *row = onset->predictor[order];
#pragma GCC unroll 32
        for (int k = 0; k < order; k++)
            row[k] = gain * (above[k] + reflection * above[order - 1 - k]);
        novelty *= kept;
        onset->novelty[order] = novelty = novelty > 1e-6f ? novelty : 1e-6f;
        above = row;
    }
}

void sayso_recall_excitation(const float *excitation, const sayso_frame *frame, float *past) {
    int wanted = frame->length + CODEC_TAPS, known = frame->lag + CODEC_TAPS / 2;
    int missing = known > frame->start ? known - frame->start : 0;
    memset(past, 0, (size_t)missing * sizeof *past);
    memcpy(past + missing, excitation + (frame->start - known + missing),
           (size_t)(known - missing) * sizeof *past);
    for (int i = known; i < wanted; i += frame->lag)
        memcpy(past + i, past + i - frame->lag,
               (size_t)sayso_min(frame->lag, wanted - i) * sizeof *past);
}
