/* Glottal closures that follow the phase of the fundamental, not peaks of the waveform. */
#include <math.h>
#include <stdlib.h>

#include "analysis/vectors.h"

enum { LPC_ORDER = 14, STEPS = 8 /* of the fundamental's phase, in a cycle */, N_ANGLES = 1024 };

static const double TURN = 6.283185307179586;
static const double WEAK_FUNDAMENTAL = 0.01; /* share of voiced power, as on a telephone line */

typedef struct {
    double re, im;
} phasor;

/* The fundamental at one of the STEPS. */
typedef struct {
    phasor total;      /* the running sum of the wave, turned back by the cycles so far */
    double lead, size; /* in cycles ahead of the F0 track, and as a sum over a cycle */
} step;

typedef struct {
    int n_samples, n_steps;
    phasor angles[N_ANGLES];
    uint8_t *voiced; /* these five are by sample */
    double *cycles, *phase;
    float *power, *pulses;
    step *steps;
} track;

static phasor at_angle(const track *t, double cycles) {
    return t->angles[(uint64_t)(int64_t)(cycles * N_ANGLES + 0.5) % N_ANGLES];
}

/* F0 runs straight through unvoiced stretches. */
static void count_cycles(track *t, const float *f0_hz, int n_frames, double hop, int rate_hz) {
    double cycles = 0;
    for (int i = 0, before = -1, after = 0; i < t->n_samples; before = after++) {
        while (after < n_frames && f0_hz[after] == 0) after++;
        const double from = f0_hz[before < 0 ? after : before] / (double)rate_hz;
        const double to = f0_hz[after < n_frames ? after : before] / (double)rate_hz;
        const double slope = (to - from) / ((after - before) * hop);
        for (; i < t->n_samples && (after >= n_frames || i < after * hop); i++)
            t->cycles[i] = cycles += from + slope * (i - before * hop);
    }
    for (int i = 0, frame = 0; frame < n_frames; frame++)
        for (; i < t->n_samples && (frame == n_frames - 1 || i < (frame + 0.5) * hop); i++)
            t->voiced[i] = f0_hz[frame] > 0;
}

/* Levinson's recursion. Rounding can spoil a near-perfect prediction, and it stops there. */
static void predictor(const double *lags, double *taps) {
    double error = lags[0] * (1 + 1e-6) + 1e-9;
    for (int n = 0; n < LPC_ORDER; n++) {
        double reflection = lags[n + 1], old[LPC_ORDER];
        for (int k = 0; k < n; k++) reflection -= (old[k] = taps[k]) * lags[n - k];
        if (!(fabs(reflection /= error) < 1)) return;
        for (int k = 0; k < n; k++) taps[k] -= reflection * old[n - 1 - k];
        taps[n] = reflection;
        error *= 1 - reflection * reflection;
    }
}

/* The square of the linear-prediction residual, which peaks at glottal closures. */
ALSO_WIDE static int residual_power(const float *samples, int n_samples, int hop, float *pulses) {
    const int width = 3 * hop, whole = width + SAYSO_TAP_BLOCK - width % SAYSO_TAP_BLOCK;
    float *window = calloc(2 * (size_t)whole + LPC_ORDER, sizeof *window);
    if (!window) return -1;
    float *windowed = window + whole;
    for (int i = 0; i < width; i++) window[i] = (float)(0.5 - 0.5 * cos(TURN * i / (width - 1)));
    for (int start = -hop / 2; start < n_samples; start += hop) {
        const int first = start - hop, skipped = first < 0 ? -first : 0;
        const int n_inside = n_samples - first < width ? n_samples - first : width;
        for (int i = 0; i < width; i++) windowed[i] = 0;
        for (int i = skipped; i < n_inside; i++) windowed[i] = samples[first + i] * window[i];
        double lags[LPC_ORDER + 1], taps[LPC_ORDER] = {0};
        for (int lag = 0; lag <= LPC_ORDER; lag++) lags[lag] = dot(windowed, windowed + lag, whole);
        predictor(lags, taps);
        const int from = start < 0 ? 0 : start;
        const int to = start + hop < n_samples ? start + hop : n_samples;
        for (int i = from; i < to; i++) pulses[i] = samples[i];
        for (int k = 1; k <= LPC_ORDER; k++) {
            const float tap = (float)taps[k - 1];
            for (int i = from < k ? k : from; i < to; i++) pulses[i] -= tap * samples[i - k];
        }
        for (int i = from; i < to; i++) pulses[i] *= pulses[i];
    }
    free(window);
    return 0;
}

static phasor total_at(const track *t, int k) {
    return t->steps[k < 0 ? 0 : k < t->n_steps ? k : t->n_steps - 1].total;
}

/* The component of `wave`, or of its square root, that follows the F0 track. */
static void measure_steps(track *t, const float *wave, int root) {
    phasor total = {0, 0};
    int k = 0;
    for (int i = 0; i < t->n_samples; i++) {
        const double value = root ? sqrtf(wave[i]) : wave[i], now = t->cycles[i];
        const phasor angle = at_angle(t, now), term = {value * angle.re, -value * angle.im};
        total.re += term.re, total.im += term.im;
        for (; k <= now * STEPS; k++) {
            const double past = i ? (now - (double)k / STEPS) / (now - t->cycles[i - 1]) : 0;
            t->steps[k].total = (phasor){total.re - past * term.re, total.im - past * term.im};
        }
    }
    while (k < t->n_steps) t->steps[k++].total = total;
    /* Averaging over exactly one cycle cancels every other harmonic; doing so twice smooths it. */
    double lead = 0;
    for (k = 0; k < t->n_steps; k++) {
        phasor sum = {0, 0};
        for (int j = 0; j <= STEPS; j++) {
            const phasor after = total_at(t, k + j), before = total_at(t, k + j - STEPS);
            const double weight = (j % STEPS ? 1.0 : 0.5) / STEPS;
            sum.re += weight * (after.re - before.re), sum.im += weight * (after.im - before.im);
        }
        const double turned = atan2f((float)sum.im, (float)sum.re) / TURN - lead;
        t->steps[k].lead = lead += turned - floor(turned + 0.5);
        t->steps[k].size = sqrt(sum.re * sum.re + sum.im * sum.im);
    }
}

/* Sets the phase at each sample, and the power unless that is NULL. */
static void follow_steps(track *t, float *power) {
    double phase = -INFINITY, before = 0;
    for (int i = 0; i < t->n_samples; before = t->cycles[i++]) {
        const int k = (int)(t->cycles[i] * STEPS);
        const step *a = &t->steps[k], *b = a + 1;
        const double toward = t->cycles[i] * STEPS - k;
        const double now = t->cycles[i] + a->lead + toward * (b->lead - a->lead);
        const double amplitude = (a->size + toward * (b->size - a->size)) * (t->cycles[i] - before);
        t->phase[i] = phase = now > phase ? now : phase;
        if (power) power[i] = (float)(2 * amplitude * amplitude);
    }
}

static int is_fundamental_weak(const track *t, const float *samples) {
    double own = 0, all = 0;
    for (int i = 0; i < t->n_samples; i++)
        if (t->voiced[i]) own += t->power[i], all += samples[i] * samples[i];
    return own < WEAK_FUNDAMENTAL * all;
}

/* The phase at which pulses stand out from those within `reach`. One offset for the whole clip
 * moves the marks to the closures, whatever its polarity. */
static double closure_phase(const track *t, int reach) {
    phasor sum = {0, 0};
    double around = 0;
    for (int i = -reach; i < t->n_samples; i++) {
        around += (i + reach < t->n_samples ? (double)t->pulses[i + reach] : 0) -
                  (i >= reach ? (double)t->pulses[i - reach] : 0);
        if (i < 0 || !t->voiced[i]) continue;
        const double pulse = t->pulses[i] / (fabs(around) + 1e-10);
        const double weight = pulse * pulse * t->power[i];
        const phasor angle = at_angle(t, t->phase[i]);
        sum.re += weight * angle.re, sum.im += weight * angle.im;
    }
    return atan2(sum.im, sum.re) / TURN;
}

static int list_closures(const track *t, double offset, int32_t *closures) {
    int n_closures = 0;
    double next = floor(t->phase[0] - offset) + 1;
    for (int i = 1; i < t->n_samples; i++) {
        if (t->phase[i] - offset < next) continue;
        next = floor(t->phase[i] - offset) + 1;
        if (t->voiced[i]) closures[n_closures++] = i;
    }
    return n_closures;
}

int sayso_find_closures(const float *samples, int n_samples, int rate_hz, const float *f0_hz,
                        int n_frames, double hop, int32_t *closures) {
    const size_t n = (size_t)n_samples;
    track t = {.n_samples = n_samples};
    if (!(t.cycles = malloc(n * (2 * sizeof(double) + 2 * sizeof(float) + 1)))) return -1;
    t.phase = t.cycles + n;
    t.power = (float *)(t.phase + n), t.pulses = t.power + n;
    t.voiced = (uint8_t *)(t.pulses + n);
    for (int i = 0; i < N_ANGLES; i++)
        t.angles[i] = (phasor){cos(TURN * i / N_ANGLES), sin(TURN * i / N_ANGLES)};
    count_cycles(&t, f0_hz, n_frames, hop, rate_hz);
    t.n_steps = (int)(t.cycles[n - 1] * STEPS) + 2;
    t.steps = malloc((size_t)t.n_steps * sizeof *t.steps);
    int n_closures = -1;
    if (t.steps && residual_power(samples, n_samples, rate_hz / 100, t.pulses) == 0) {
        measure_steps(&t, samples, 0);
        follow_steps(&t, t.power);
        if (is_fundamental_weak(&t, samples)) {
            measure_steps(&t, t.pulses, 1);
            follow_steps(&t, NULL);
        }
        n_closures = list_closures(&t, closure_phase(&t, (int)hop), closures);
    }
    free(t.steps);
    free(t.cycles);
    return n_closures;
}
