/* Analysis by synthesis: finds the excitation with the least weighted error + lambda * bits. */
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
#define NEVER 1e30f
#define TINY 1e-6f /* keeps decaying signals clear of denormal numbers, which are slow */

_Static_assert(LANES == CODEC_TAPS + 1, "the pitch filter's taps and their target share the lanes");

typedef float lanes[LANES];

/* One frame for each lane, after CODEC_ORDER samples of past. */
typedef struct {
    lanes sound[CODEC_ORDER + CODEC_MAX_FRAME], error[CODEC_ORDER + CODEC_MAX_FRAME];
} paths;

typedef struct {
    float cost; /* in bits */
    int level;
    int16_t pulses[CODEC_MAX_FRAME + 1];
} choice;

/* Sample n of the unit is predicted from the returned number of samples before it. */
static int predictor_at(const encoder *e, int n, const float **predictor) {
    *predictor = n < CODEC_ORDER ? e->onset.predictor[n] : e->predictor;
    return smaller(n, CODEC_ORDER);
}

static inline void predict(const float *predictor, int order, lanes *now, lanes out) {
    lanes sum = {0};
    if (order < CODEC_ORDER) {
        for (int k = 0; k < order; k++)
            for (int lane = 0; lane < LANES; lane++) sum[lane] += predictor[k] * now[-1 - k][lane];
    } else {
#define TERM(k) predictor[k] * now[-1 - (k)][lane]
#define FOUR(k) (TERM(k + 3) + TERM(k + 2) + (TERM(k + 1) + TERM(k)))
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++)
            sum[lane] = FOUR(12) + FOUR(8) + (FOUR(4) + FOUR(0));
    }
    memcpy(out, sum, sizeof sum);
}

static void start_lane(const encoder *e, const sayso_frame *frame, paths *p, int lane) {
    for (int k = 0; k < CODEC_ORDER; k++) {
        p->sound[k][lane] = e->sound[frame->start + k];
        p->error[k][lane] = e->error_before[k];
    }
}

/* The inner products of the weighted responses to each tap and, last, of what they should give. */
static void correlate_taps(const encoder *e, int f, const float *past, lanes products[LANES]) {
    const sayso_frame *frame = &e->frames[f];
    paths p;
    memset(p.sound, 0, CODEC_ORDER * sizeof(lanes));
    memset(p.error, 0, CODEC_ORDER * sizeof(lanes));
    memset(products, 0, LANES * sizeof(lanes));
    start_lane(e, frame, &p, CODEC_TAPS);
    for (int i = 0; i < frame->length; i++) {
        lanes *sound = p.sound + CODEC_ORDER + i, *error = p.error + CODEC_ORDER + i, weighted;
        predict(e->predictor, CODEC_ORDER, sound, *sound);
        for (int t = 0; t < CODEC_TAPS; t++) (*error)[t] = (*sound)[t] += past[i + t] + TINY;
        (*error)[CODEC_TAPS] = e->target[frame->start + i] - ((*sound)[CODEC_TAPS] += TINY);
        predict(e->masks[f].signal.predictor, CODEC_ORDER, error, weighted);
        for (int a = 0; a < LANES; a++) weighted[a] = (*error)[a] - weighted[a];
        for (int a = 0; a < LANES; a++)
#pragma GCC unroll 1
            for (int b = 0; b < LANES; b++) products[a][b] += weighted[a] * weighted[b];
    }
}

/* Chooses the pitch filter, and writes what it predicts to the frame's excitation. */
static void choose_filter(encoder *e, int f) {
    sayso_frame *frame = &e->frames[f];
    float past[CODEC_SCRATCH], least = NEVER, chosen_power = 1;
    float floor = 1.5f * e->masks[f].noise.power * frame->length; /* no use predicting below it */
    lanes products[LANES];
    sayso_recall_excitation(e->excitation, frame, past);
    correlate_taps(e, f, past, products);
    int table = TABLE_FILTER + sayso_frame_context(e->frames, f) - 3;
    for (int filter = 0; filter < CODEC_FILTERS; filter++) {
        lanes taps = {[CODEC_TAPS] = -1};
        float power = 0;
        for (int t = 0; t < CODEC_TAPS; t++) taps[t] = e->decoder.model->taps[filter][t] / 64.0f;
        for (int a = 0; a < LANES; a++)
            for (int b = 0; b < LANES; b++) power += taps[a] * taps[b] * products[a][b];
        power = fmaxf(power, 0) + floor;
        float bits = 0.5f * frame->length * log2f(power) + sayso_number_bits(e, table, filter);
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
    int nearest = larger(1, smaller(CODEC_STEPS - 2, (int)lrintf(ideal)));
    for (int step = nearest - 1; step <= nearest + 1; step++) {
        float bits = STEP_MISS_BITS * frame->length * (step - ideal) * (step - ideal) +
                     sayso_number_bits(e, table, fold(step - before));
        if (bits < least) least = bits, frame->step = (uint8_t)step;
    }
}

static float level_bits(const encoder *e, int f, int level) {
    int before = f ? e->frames[f - 1].level : CODEC_LEVELS + e->frames[0].voiced;
    return sayso_number_bits(e, TABLE_LEVEL + before, level);
}

/* A cost as an integer of the same order, with its lane in the lowest bits: the least or the
 * greatest of these names its own lane, with no branch. */
static inline void rank(const lanes cost, int32_t keys[LANES]) {
    memcpy(keys, cost, sizeof(lanes));
#pragma GCC unroll 1
    for (int lane = 0; lane < LANES; lane++) keys[lane] = (keys[lane] & -LANES) | lane;
}

/* Each lane's better and worse way to go on. */
typedef struct {
    lanes cost[2], pulse[2];
} forks;

/* Moves the second-best pulses of good paths into the lanes of the worst, with their past. */
static inline void prune(forks *next, lanes *sound, lanes *error, uint8_t parents[LANES]) {
    int32_t kept[LANES], spare[LANES];
    rank(next->cost[0], kept);
    rank(next->cost[1], spare);
    for (int lane = 0; lane < LANES; lane++) parents[lane] = (uint8_t)lane;
    for (;;) {
        int32_t worst = kept[0], best = spare[0];
#pragma GCC unroll 8
        for (int lane = 1; lane < LANES; lane++) {
            worst = larger(worst, kept[lane]);
            best = smaller(best, spare[lane]);
        }
        if ((best | (LANES - 1)) >= worst) return;
        int to = worst % LANES, from = best % LANES;
        kept[to] = 0, spare[from] = spare[to] = INT32_MAX;
        next->cost[0][to] = next->cost[1][from];
        next->pulse[0][to] = next->pulse[1][from];
        parents[to] = (uint8_t)from;
        for (int k = 0; k < CODEC_ORDER; k++) {
            sound[-k][to] = sound[-k][from];
            error[-k][to] = error[-k][from];
        }
    }
}

/* The M-algorithm: each path tries the two pulses around its ideal, and the best LANES live on. */
static void search_pulses(const encoder *e, int f, int level, choice *out) {
    const sayso_frame *frame = &e->frames[f];
    paths p;
    int16_t pulses[CODEC_MAX_FRAME][LANES];
    uint8_t parents[CODEC_MAX_FRAME][LANES];
    lanes cost;
    for (int lane = 0; lane < LANES; lane++) {
        start_lane(e, frame, &p, lane);
        cost[lane] = lane ? NEVER : level_bits(e, f, level);
    }
    for (int i = 0, n = frame->start; i < frame->length; i++, n++) {
        lanes *sound = p.sound + CODEC_ORDER + i, *error = p.error + CODEC_ORDER + i;
        lanes ringing, ideal, bits[2];
        const float *predictor;
        int order = predictor_at(e, n, &predictor), low[LANES];
        float step = sayso_pulse_size(frame->step, n), per_step = 1 / step;
        /* Later, the predictor cannot put error where the signal has no power. At the onset it
         * can, and that would be a click. */
        const whitener *mask = n < CODEC_ORDER ? &e->masks[0].onset : &e->masks[f].noise;
        /* At the optimum of a Gaussian source, a bit buys 2 ln 2 times the error's power. */
        float bits_per_error = step * step / (1.386f * mask->power);
        float target = e->target[n], recalled = e->excitation[n] + TINY;
        float top = level || n < CODEC_HEAD ? MAX_PULSE - 1 : 0;
        predict(predictor, order, sound, *sound);
        predict(mask->predictor, CODEC_ORDER, error, ringing);
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++) {
            ideal[lane] = (target - ((*sound)[lane] += recalled) - ringing[lane]) * per_step;
            float size = fabsf(ideal[lane]) - 0.3f; /* smaller pulses cost fewer bits */
            low[lane] = (int)(size < top ? size : top);
        }
        for (int lane = 0; lane < LANES; lane++) {
            int before = i % 2 ? smaller(abs(pulses[i - 1][lane]), CODEC_ESCAPE) : CODEC_ESCAPE + 1;
            for (int up = 0; up < 2; up++)
                bits[up][lane] = n < CODEC_HEAD ? log2f((float)(2 + low[lane] + up))
                                                : pulse_bits(e, level, before, low[lane] + up);
        }
        forks next;
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++) {
            float miss = fabsf(ideal[lane]) - (float)low[lane];
            float down = cost[lane] + bits_per_error * miss * miss + bits[0][lane];
            float up = cost[lane] + bits_per_error * (miss - 1) * (miss - 1) + bits[1][lane];
            int rise = up < down;
            next.cost[0][lane] = up < down ? up : down;
            next.cost[1][lane] = up > down ? up : down;
            next.pulse[0][lane] = copysignf((float)(low[lane] + rise), ideal[lane]);
            next.pulse[1][lane] = copysignf((float)(low[lane] + 1 - rise), ideal[lane]);
        }
        prune(&next, sound, error, parents[i]);
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++) {
            cost[lane] = next.cost[0][lane];
            pulses[i][lane] = (int16_t)next.pulse[0][lane];
            (*error)[lane] = target - ((*sound)[lane] += step * next.pulse[0][lane]);
        }
    }
    int best = 0;
    for (int lane = 1; lane < LANES; lane++) best = cost[lane] < cost[best] ? lane : best;
    out->cost = cost[best];
    out->level = level;
    out->pulses[frame->length] = 0;
    for (int i = frame->length - 1; i >= 0; best = parents[i--][best])
        out->pulses[i] = pulses[i][best];
}

/* Gives the pulses the level that codes them in the fewest bits. */
static void relevel(const encoder *e, int f, choice *c) {
    float bits[CODEC_LEVELS];
    for (int level = 0; level < CODEC_LEVELS; level++) {
        bits[level] = level_bits(e, f, level);
        for (int i = f ? 0 : CODEC_HEAD; i < e->frames[f].length; i += 2) {
            int first = abs(c->pulses[i]);
            bits[level] +=
                pulse_bits(e, level, CODEC_ESCAPE + 1, first) +
                pulse_bits(e, level, smaller(first, CODEC_ESCAPE), abs(c->pulses[i + 1]));
        }
    }
    int best = c->level;
    for (int level = 0; level < CODEC_LEVELS; level++)
        best = bits[level] < bits[best] ? level : best;
    c->cost += bits[best] - bits[c->level];
    c->level = best;
}

/* Searches at a guessed level, and again wherever the result points. */
static void choose_pulses(const encoder *e, int f, float residual_power, choice *best) {
    float steps = sqrtf(residual_power) / sayso_step_size(e->frames[f].step);
    int level = larger(1, smaller(CODEC_LEVELS - 1, (int)lrintf(5.5f + 2.5f * log2f(steps))));
    unsigned tried = 0;
    *best = (choice){.cost = NEVER};
    for (int round = 0; round < 2 && !(tried >> level & 1); round++) {
        choice next;
        search_pulses(e, f, level, &next);
        relevel(e, f, &next);
        if (!round || next.cost < best->cost) *best = next;
        tried |= 1u << level;
        level = next.level == 1 && level == 1 ? 0 : next.level;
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
        const float *predictor;
        float sum = TINY + (e->excitation[n] +=
                            sayso_pulse_size(frame->step, n) * (e->pulses[n] = pulses[i]));
        for (int k = predictor_at(e, n, &predictor) - 1; k >= 0; k--)
            sum += predictor[k] * sound[n - 1 - k];
        sound[n] = sum;
        e->error[CODEC_ORDER + n] = e->missed[HISTORY + n] = e->unit.samples[n] - sum;
        if (n < CODEC_ORDER) e->excitation[n] *= e->onset.novelty[n];
    }
}

void sayso_code_frame(encoder *e, int f) {
    sayso_frame *frame = &e->frames[f];
    find_predictor(e, frame, e->predictor);
    if (!f) sayso_plan_onset(e->predictor, &e->onset);
    aim(e, f);
    if (frame->lag) choose_filter(e, f);

    int start = larger(frame->start, CODEC_ORDER), n = frame->start + frame->length - start;
    const float *excitation = e->excitation + start;
    float residual[CODEC_MAX_FRAME], left = n > 0 ? TINY : e->masks[f].noise.power;
    sayso_find_residual(e->predictor, e->unit.samples, start, start + n, residual);
    for (int i = 0; i < n; i++)
        left += (residual[i] - excitation[i]) * (residual[i] - excitation[i]) / (float)n;
    choose_step(e, f, left);
    choice best;
    choose_pulses(e, f, left, &best);
    frame->level = (uint8_t)best.level;
    play(e, frame, best.pulses);
    sayso_choose_fill(e, f, residual, excitation, n);
}
