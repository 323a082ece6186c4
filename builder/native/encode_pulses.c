/* Finds a frame's pulses, for the least weighted error + lambda * bits. */
#include <math.h>

#include "encode/lanes.h"

static float level_bits(const encoder *e, int f, int level) {
    int before = f ? e->frames[f - 1].level : CODEC_LEVELS + e->frames[0].voiced;
    return sayso_number_bits(e, TABLE_LEVEL + before, level);
}

/* The price of a lane's pulse of `magnitude`, which counts as no more than LANES - 1. `before` is
 * the first pulse of the pair, or NULL for the first itself. */
static inline void price(const encoder *e, int is_avx2, int level, const float *before,
                         const int32_t *magnitude, lanes bits) {
    int32_t held[LANES];
    FOR_LANES {
        held[lane] = sayso_min(magnitude[lane], LANES - 1);
    }
    pick(is_avx2, bits, e->pulse_bits[level][before ? 0 : CODEC_ESCAPE + 1], held);
    for (int first = 1; before && first <= CODEC_ESCAPE; first++) {
        lanes row;
        pick(is_avx2, row, e->pulse_bits[level][first], held);
        FOR_LANES {
            bits[lane] = either(fabsf(before[lane]) >= (float)first, row[lane], bits[lane]);
        }
    }
}

/* The M-algorithm: each path tries the two pulses around its ideal, and the best LANES live on.
 *
 * A path holds only its error. The sound is the target less that, so the next error is what the
 * pulse leaves of `wanted`, plus the predictor's echo of the errors before it. */
static inline void search(const encoder *e, int is_avx2, int f, const float *wanted, int level,
                          pulse_choice *out) {
    const sayso_frame *frame = &e->frames[f];
    lanes pulses[CODEC_MAX_FRAME], past[CODEC_ORDER], cost, error;
    int32_t keys[CODEC_MAX_FRAME + 1][LANES]; /* the low bits name the parent, and its fork */
    FOR_LANES {
        for (int k = 0; k < CODEC_ORDER - 1; k++)
            past[k][lane] = e->error_before[CODEC_ORDER - 2 - k];
        error[lane] = e->error_before[CODEC_ORDER - 1];
        cost[lane] = lane ? NEVER : level_bits(e, f, level);
        keys[0][lane] = 0;
    }
    float step = 0, bits_per_error = 0;
    for (int i = 0, n = frame->start; i < frame->length; i++, n++) {
        /* Later, the predictor cannot put error where the signal has no power. At the onset it
         * can, and that would be a click. */
        const whitener *mask = n < CODEC_ORDER ? &e->masks[0].onset : &e->masks[f].noise;
        if (!i || n <= CODEC_ORDER) {
            step = sayso_pulse_size(frame->step, n);
            /* At the optimum of a Gaussian source, a bit buys 2 ln 2 times the error's power. */
            bits_per_error = step * step / (1.386f * mask->power);
        }
        const float top = level || n < CODEC_HEAD ? MAX_PULSE - 1 : 0, per_step = 1 / step;
        lanes echo, ringing, ideal, bits[2], costs[2], from_up;
        int32_t sizes[2][LANES], other_keys[LANES], *kept = keys[i + 1];
        advance(is_avx2, past, error, keys[i], predictor_at(e, n), mask->predictor, echo, ringing);
        FOR_LANES {
            ideal[lane] = ((echo[lane] += wanted[i]) - ringing[lane]) * per_step;
            const float size = fabsf(ideal[lane]) - 0.3f; /* smaller pulses cost fewer bits */
            sizes[1][lane] = 1 + (sizes[0][lane] = (int32_t)either(size < top, size, top));
        }
        for (int up = 0; up < 2; up++) {
            if (n >= CODEC_HEAD) {
                price(e, is_avx2, level, i % 2 ? pulses[i - 1] : NULL, sizes[up], bits[up]);
            } else {
                FOR_LANES {
                    bits[up][lane] = rough_log2((float)(2 + sizes[up][lane]));
                }
            }
        }
        FOR_LANES {
            const float miss = fabsf(ideal[lane]) - (float)sizes[0][lane];
            costs[0][lane] = cost[lane] + bits[0][lane] + bits_per_error * miss * miss;
            costs[1][lane] = cost[lane] + bits[1][lane] + bits_per_error * (miss - 1) * (miss - 1);
            ideal[lane] = copysignf((float)sizes[0][lane], ideal[lane]);
            /* A float's bits are an integer of the same order. */
            kept[lane] = (bits_of(costs[0][lane]) & -2 * LANES) | lane;
            other_keys[lane] = (bits_of(costs[1][lane]) & -2 * LANES) | LANES | lane;
        }
        keep_least(is_avx2, kept, other_keys);
        pick(is_avx2, cost, costs[0], kept);
        pick(is_avx2, from_up, costs[1], kept);
        pick(is_avx2, pulses[i], ideal, kept);
        pick(is_avx2, error, echo, kept);
        FOR_LANES {
            const int is_up = (kept[lane] & LANES) != 0;
            cost[lane] = either(is_up, from_up[lane], cost[lane]);
            pulses[i][lane] += copysignf((float)is_up, pulses[i][lane]);
            error[lane] -= step * pulses[i][lane];
        }
    }
    int best = 0;
    for (int lane = 1; lane < LANES; lane++) best = cost[lane] < cost[best] ? lane : best;
    out->cost = cost[best];
    out->level = level;
    out->pulses[frame->length] = 0;
    for (int i = frame->length; i > 0; best = keys[i--][best] & (LANES - 1))
        out->pulses[i - 1] = (int16_t)pulses[i - 1][best];
}

SAYSO_FOR_AVX2 static void search_avx2(const encoder *e, int f, const float *wanted, int level,
                                       pulse_choice *out) {
    search(e, 1, f, wanted, level, out);
}

static inline float pair_bits(const encoder *e, int level, int first, int second) {
    return pulse_bits(e, level, CODEC_ESCAPE + 1, first) +
           pulse_bits(e, level, sayso_min(first, CODEC_ESCAPE), second);
}

/* Gives the pulses the level that codes them in the fewest bits. */
static void relevel(const encoder *e, int f, pulse_choice *c) {
    float bits[CODEC_LEVELS];
    int n_silent = 0;
    for (int level = 0; level < CODEC_LEVELS; level++) bits[level] = level_bits(e, f, level);
    for (int i = f ? 0 : CODEC_HEAD; i < e->frames[f].length; i += 2) {
        const int first = abs(c->pulses[i]), second = abs(c->pulses[i + 1]);
        n_silent += !(first | second);
        for (int level = 0; first | second && level < CODEC_LEVELS; level++)
            bits[level] += pair_bits(e, level, first, second);
    }
    for (int level = 0; level < CODEC_LEVELS; level++)
        bits[level] += (float)n_silent * pair_bits(e, level, 0, 0);
    int best = c->level;
    for (int level = 0; level < CODEC_LEVELS; level++)
        best = bits[level] < bits[best] ? level : best;
    c->cost += bits[best] - bits[c->level];
    c->level = best;
}

/* Searches at a guessed level, and again wherever the result points. */
void sayso_choose_pulses(const encoder *e, int f, const float *wanted, float residual_power,
                         pulse_choice *best) {
    const float steps = sqrtf(residual_power) / sayso_step_size(e->frames[f].step);
    int level = sayso_max(1, sayso_min(CODEC_LEVELS - 1, (int)lrintf(5.5f + 2.5f * log2f(steps))));
    for (int round = 0, tried = -1; round < 2 && level != tried; round++) {
        pulse_choice second, *next = round ? &second : best;
        if (SAYSO_IS_AVX2(e->decoder.dsp)) search_avx2(e, f, wanted, level, next);
        else search(e, 0, f, wanted, level, next);
        relevel(e, f, next);
        if (round && second.cost < best->cost) *best = second;
        tried = level;
        level = next->level == 1 && level == 1 ? 0 : next->level;
    }
}
