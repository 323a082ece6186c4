#include "codec/synthesis.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

_Static_assert((int)CODEC_ORDER == SAYSO_POLES && (int)CODEC_TAPS < SAYSO_SHORT_TAPS,
               "the loops of dsp.h are made for this codec");

void sayso_excite(const sayso_dsp *dsp, const sayso_codec_model *model, const sayso_frame *frame,
                  float *excitation, float scratch[CODEC_SCRATCH]) {
    float step = sayso_step_size(frame->step), *here = excitation + frame->start;
    if (!frame->lag) {
        for (int i = 0; i < frame->length; i++) here[i] *= step;
        return;
    }
    float taps[SAYSO_SHORT_TAPS] = {0};
    for (int t = 0; t < CODEC_TAPS; t++) taps[t] = (float)model->taps[frame->filter][t] / 64;
    sayso_recall_excitation(excitation, frame, scratch);
    dsp->mix_short(here, step, scratch, frame->length, taps);
}

/* Uniform white noise of unit power, from four xorshift generators in turn. */
static void make_noise(uint32_t seeds[4], float *noise, int n_samples) {
    const float scale = 1.732f / (1 << 23);
#ifdef __GNUC__ /* left to itself, GCC keeps the generators in memory */
    typedef uint32_t words __attribute__((vector_size(16)));
    typedef int32_t integers __attribute__((vector_size(16)));
    typedef float floats __attribute__((vector_size(16)));
    words x;
    memcpy(&x, seeds, sizeof x);
    for (float *end = noise + n_samples; noise < end; noise += 4) {
        x ^= x << 13, x ^= x >> 17, x ^= x << 5;
        const floats four = __builtin_convertvector((integers)(x >> 8) - (1 << 23), floats) * scale;
        memcpy(noise, &four, sizeof four);
    }
    memcpy(seeds, &x, sizeof x);
#else
    for (int i = 0; i < n_samples; i++) {
        uint32_t *x = &seeds[i % 4];
        *x ^= *x << 13, *x ^= *x >> 17, *x ^= *x << 5;
        noise[i] = (float)((int32_t)(*x >> 8) - (1 << 23)) * scale;
    }
#endif
}

/* Adds noise in place of what the quantiser took. Voiced frames share one stretch of it, lined up
 * on their marks, so that it has their pitch. */
static void fill(const sayso_dsp *dsp, const sayso_frame *frames, int n_frames, uint32_t seed,
                 float *excitation, float *noise) {
    uint32_t seeds[4];
    for (int j = 0; j < 4; j++) seeds[j] = seed = seed * 2654435761u | 1;
    int n_made = 0;
    for (const sayso_frame *frame = frames; frame < frames + n_frames; frame++) {
        const int offset = frame->voiced ? CODEC_MAX_LEAD - frame->lead : 0;
        const int n_needed = (offset + frame->length + 8) & ~3;
        if (!frame->voiced) n_made = 0;
        if (n_needed > n_made) make_noise(seeds, noise + n_made, n_needed - n_made);
        n_made = sayso_max(n_needed, n_made);
        const float *shape = sayso_fill_shape(frame->voiced, frame->fill);
        const float gain = sayso_fill_gain(frame->fill) * sayso_step_size(frame->step);
        const float taps[3] = {gain * shape[2], gain * shape[1], gain * shape[0]};
        dsp->mix_3(excitation + frame->start, 1, noise + offset, frame->length, taps);
    }
}

static void filter_onset(const sayso_onset *onset, float *samples) {
#pragma GCC unroll 32
    for (int n = 0; n < CODEC_ORDER; n++) {
        float sum = samples[n];
#pragma GCC unroll 32
        for (int k = n - 1; k >= 0; k--) sum += onset->predictor[n][k] * samples[n - 1 - k];
        samples[n] = sum;
    }
    for (int n = 0; n < CODEC_ORDER; n++)
        samples[n] = fabsf(samples[n]) < SAYSO_MAX_SAMPLE ? samples[n] : 0;
}

void sayso_synthesise(const sayso_dsp *dsp, const sayso_codec_model *model, sayso_unit_plan *plan,
                      uint32_t seed, int n_samples, float *samples) {
    const sayso_frame *frames = plan->frames;
    const int n_frames = plan->n_frames;
    float predictor[CODEC_ORDER], first[CODEC_ORDER], scratch[CODEC_SCRATCH];
    sayso_frame_filters(dsp, &plan->envelopes, frames, n_frames, n_samples, &plan->filters);
    sayso_copy_predictor(&plan->filters, 0, predictor);
    sayso_plan_onset(predictor, &plan->onset);

    /* The next period must not repeat the part of the onset that stands in for a past. */
    sayso_excite(dsp, model, frames, samples, scratch);
    memcpy(first, samples, sizeof first);
    for (int n = 0; n < CODEC_ORDER; n++) samples[n] *= plan->onset.novelty[n];
    for (int f = 1; f < n_frames; f++) sayso_excite(dsp, model, &frames[f], samples, scratch);
    memcpy(samples, first, sizeof first);

    fill(dsp, frames, n_frames, seed, samples, scratch);
    filter_onset(&plan->onset, samples);
    for (int f = 0; f < n_frames; f++) {
        const int skip = f ? 0 : CODEC_ORDER, n = frames[f].length - skip;
        if (f && f % SAYSO_BATCH == 0)
            sayso_frame_filters(dsp, &plan->envelopes, frames + f, n_frames - f, n_samples,
                                &plan->filters);
        if (n > 0)
            dsp->all_pole(samples + frames[f].start + skip, n, &plan->filters, f % SAYSO_BATCH);
    }
}
