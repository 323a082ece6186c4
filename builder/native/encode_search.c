/* Analysis by synthesis: chooses how each frame is to be excited. */
#include <math.h>
#include <string.h>

#include "codec/synthesis.h"
#include "encode/encoder.h"

/* The step, in units of the error aimed for. Larger is brighter, and coarser. */
#define STEP_PER_NOISE 3.2f
/* The step also scales the noise fill, so it stays within this factor of the residual. */
#define MAX_STEP_PER_RESIDUAL 4.0f
/* Bits that a step 2 dB from the ideal wastes per sample. More follows the ideal more closely. */
#define STEP_MISS_BITS 0.012f
/* The share of the last period's error that a periodic frame repeats. More lowers the noise
 * between harmonics, and blurs change. */
#define REPEATED_ERROR 0.4f

_Static_assert(LANES == CODEC_TAPS + 1, "the pitch filter's taps and their target share the lanes");

/* What `predictor` makes of the CODEC_ORDER rows before `now`. */
static inline void predict(const float *predictor, lanes *now, lanes out) {
#define TERM(k) predictor[k] * now[-1 - (k)][lane]
#define FOUR(k) (TERM(k + 3) + TERM(k + 2) + (TERM(k + 1) + TERM(k)))
    lanes sum;
    FOR_LANES {
        sum[lane] = FOUR(12) + FOUR(8) + (FOUR(4) + FOUR(0));
    }
    memcpy(out, sum, sizeof sum);
}

/* The inner products of the weighted responses to each tap and, last, of what they should give. */
static void correlate_taps(const encoder *e, int f, const float *past, const float *wanted,
                           lanes products[LANES]) {
    lanes errors[CODEC_ORDER + CODEC_MAX_FRAME], sums[LANES] = {{0}};
    memset(errors, 0, CODEC_ORDER * sizeof(lanes));
    for (int k = 0; k < CODEC_ORDER; k++) errors[k][CODEC_TAPS] = e->error_before[k];
    for (ptrdiff_t i = 0; i < e->frames[f].length; i++) {
        lanes *error = errors + CODEC_ORDER + i, echo, weighted;
        predict(e->predictor, error, echo);
        predict(e->masks[f].signal.predictor, error, weighted);
        FOR_LANES {
            const float input = either(lane < CODEC_TAPS, past[i + lane], wanted[i]) + SAYSO_TINY;
            weighted[lane] = ((*error)[lane] = echo[lane] + input) - weighted[lane];
        }
        for (int a = 0; a < LANES; a++) {
            FOR_LANES {
                sums[a][lane] += weighted[a] * weighted[lane];
            }
        }
    }
    memcpy(products, sums, sizeof sums);
}

/* Chooses the pitch filter, and writes what it predicts to the frame's excitation. */
static void choose_filter(encoder *e, int f, const float *wanted) {
    sayso_frame *frame = &e->frames[f];
    float past[CODEC_SCRATCH], least = NEVER, chosen_power = 1;
    float floor = 1.5f * e->masks[f].noise.power * frame->length; /* no use predicting below it */
    lanes products[LANES];
    sayso_recall_excitation(e->excitation, frame, past);
    correlate_taps(e, f, past, wanted, products);
    int table = TABLE_FILTER + sayso_frame_context(e->frames, f) - 3;
    for (int filter = 0; filter < CODEC_FILTERS; filter++) {
        const float *taps = e->taps[filter];
        lanes sums = {0};
        for (int a = 0; a < LANES; a++) {
            FOR_LANES {
                sums[lane] += taps[a] * products[a][lane];
            }
        }
        float power = 0;
        for (int a = 0; a < LANES; a++) power += taps[a] * sums[a];
        power = (power > 0 ? power : 0) + floor;
        float bits = 0.5f * frame->length * log2f(power) + e->symbol_bits[table][filter];
        if (bits < least) least = bits, chosen_power = power, frame->filter = (uint8_t)filter;
    }
    for (int a = 0; e->tally && a < LANES; a++)
        for (int b = 0; b < LANES; b++)
            e->tally->filter_products[frame->filter][a][b] += products[a][b] / chosen_power;
    sayso_excite(e->decoder.dsp, e->decoder.model, frame, e->excitation, past);
}

static void choose_step(encoder *e, int f, float residual_power) {
    sayso_frame *frame = &e->frames[f];
    float size = fminf(STEP_PER_NOISE * sqrtf(e->masks[f].noise.power),
                       MAX_STEP_PER_RESIDUAL * sqrtf(residual_power));
    /* The largest pulse must reach the residual's peaks, and a unit's first samples. */
    size = fmaxf(size, 32 * sqrtf(residual_power) / MAX_PULSE);
    for (int n = 0; !f && n < CODEC_HEAD; n++)
        size = fmaxf(size, 8 * fabsf(e->unit.samples[n]) / MAX_PULSE);
    float ideal = 3 * log2f(size / sayso_step_size(0)), least = NEVER;
    int before = f ? frame[-1].step : e->decoder.types[e->unit_type].step;
    int table = TABLE_STEP + sayso_frame_context(e->frames, f);
    int nearest = sayso_max(1, sayso_min(CODEC_STEPS - 2, (int)lrintf(ideal)));
    for (int step = nearest - 1; step <= nearest + 1; step++) {
        float bits = STEP_MISS_BITS * frame->length * (step - ideal) * (step - ideal) +
                     sayso_number_bits(e, table, fold(step - before));
        if (bits < least) least = bits, frame->step = (uint8_t)step;
    }
}

/* Error that repeats with the pitch hides under the harmonics, so the frame aims to repeat some of
 * the last period's. This also holds the timbre steady from one unit into the next. */
static void aim(encoder *e, int f) {
    const sayso_frame *frame = &e->frames[f];
    int lag = f ? frame->lag : e->last_period;
    float share = REPEATED_ERROR * e->masks[f].periodicity;
    for (int i = -CODEC_ORDER, n = frame->start + i; i < frame->length; i++, n++) {
        float *missed = e->missed + HISTORY + n;
        const float *then = missed - lag; /* low-passed, since the lag is only a whole number */
        float repeated = lag ? share * (0.7f * then[0] + 0.15f * (then[-1] + then[1])) : 0;
        if (i < 0) e->error_before[CODEC_ORDER + i] = e->error[CODEC_ORDER + n] - repeated;
        else e->target[n] = e->unit.samples[n] - (*missed = repeated);
    }
}

/* Adds the pulses to the excitation, and follows the decoder to the sound and its error. */
static void play(encoder *e, const sayso_frame *frame, const int16_t *pulses) {
    float *sound = e->sound + CODEC_ORDER;
    for (int i = 0, n = frame->start; i < frame->length; i++, n++) {
        const float *predictor = predictor_at(e, n);
        e->excitation[n] += sayso_pulse_size(frame->step, n) * (e->pulses[n] = pulses[i]);
        float sum = SAYSO_TINY + e->excitation[n];
        for (int k = CODEC_ORDER - 1; k >= 0; k--) sum += predictor[k] * sound[n - 1 - k];
        sound[n] = sum;
        e->error[CODEC_ORDER + n] = e->missed[HISTORY + n] = e->unit.samples[n] - sum;
        if (n < CODEC_ORDER) e->excitation[n] *= e->onset.novelty[n];
    }
}

/* The excitation that would give the target, if the sound before the frame had had no error. */
static void find_wanted(const encoder *e, const sayso_frame *frame, float *wanted) {
    float padded[CODEC_ORDER + CODEC_MAX_FRAME], *target = padded + CODEC_ORDER;
    for (int k = 0; k < CODEC_ORDER; k++)
        padded[k] = e->sound[frame->start + k] + e->error_before[k];
    memcpy(target, e->target + frame->start, (size_t)frame->length * sizeof *target);
    find_residual(e->predictor, target, 0, frame->length, wanted);
    for (int i = 0; frame->start + i < CODEC_ORDER && i < frame->length; i++)
        find_residual(predictor_at(e, i), target, i, i + 1, wanted + i);
}

static void code_frame(encoder *e, int f) {
    sayso_frame *frame = &e->frames[f];
    float wanted[CODEC_MAX_FRAME], residual[CODEC_MAX_FRAME + SAYSO_OVERRUN];
    find_predictor(e, f, e->predictor);
    if (!f) sayso_plan_onset(e->predictor, &e->onset);
    aim(e, f);
    find_wanted(e, frame, wanted);
    if (frame->lag) choose_filter(e, f, wanted);
    for (int i = 0; i < frame->length; i++)
        wanted[i] -= e->excitation[frame->start + i] + SAYSO_TINY;

    const int start = sayso_max(frame->start, CODEC_ORDER),
              n = frame->start + frame->length - start;
    const float *excitation = e->excitation + start;
    float left = e->masks[f].noise.power, unpredicted[CODEC_MAX_FRAME + SAYSO_OVERRUN];
    find_residual(e->predictor, e->unit.samples, start, start + n, residual);
    for (int i = 0; i < n; i++) unpredicted[i] = residual[i] - excitation[i];
    if (n > 0) left = dot(e, unpredicted, unpredicted, n) / (float)n + SAYSO_TINY;
    choose_step(e, f, left);
    pulse_choice best;
    sayso_choose_pulses(e, f, wanted, left, &best);
    frame->level = (uint8_t)best.level;
    play(e, frame, best.pulses);
    sayso_choose_fill(e, f, residual, excitation, n);
}

FOR_EACH_PROCESSOR(code_frame, (encoder * e, int f), (e, f))
