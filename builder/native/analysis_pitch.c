/* F0 by windowed autocorrelation and a best path through its peaks (Boersma, 1993). */
#include <math.h>
#include <stdlib.h>

#include "analysis/vectors.h"

enum { N_CHOICES = 6 }; /* "unvoiced", and then the strongest peaks */
enum { LAG_BLOCK = 8 };  /* fills whole vectors */

static const float VOICING_THRESHOLD = 0.42f; /* lower keeps creak, but also invents pitch */
static const float SILENCE_SHARE = 0.025f;    /* of the loudest frame; under it nothing is voiced */
static const float OCTAVE_BONUS = 0.02f;      /* for the higher of two peaks that fit alike */
static const float OCTAVE_JUMP_COST = 0.6f, VOICING_CHANGE_COST = 0.2f, NO_PEAK = -9;

typedef struct {
    float f0_hz, octave, strength;
    int from; /* the best choice in the frame before */
} choice;

typedef struct {
    float amplitude;
    choice choices[N_CHOICES];
} frame;

/* `n_lags` is a multiple of LAG_BLOCK, and that many zeros follow the frame, with four more. */
ALSO_WIDE static void correlate(const float *restrict x, int width, int n_lags,
                                float *restrict lags) {
    for (int lag = 0; lag < n_lags; lag++) lags[lag] = 0;
    for (const float *end = x + width; x < end; x += 4)
        for (int lag = 0; lag < n_lags; lag++)
            lags[lag] += (x[0] * x[lag] + x[1] * x[lag + 1]) + (x[2] * x[lag + 2] + x[3] * x[lag + 3]);
}

static void find_peaks(const float *lags, int first, int last, int rate_hz, float high_hz,
                       choice *choices) {
    for (int i = 0; i < N_CHOICES; i++) choices[i] = (choice){.strength = NO_PEAK};
    for (int lag = first; lag <= last; lag++) {
        const float before = lags[lag - 1], here = lags[lag], after = lags[lag + 1];
        if (!(here > before && here >= after)) continue;
        const float shift = 0.5f * (after - before) / ((here - before) + (here - after));
        const float height = here + 0.25f * (after - before) * shift;
        choice peak = {.f0_hz = (float)rate_hz / ((float)lag + shift)};
        peak.octave = log2f(peak.f0_hz / high_hz);
        peak.strength = (height < 1 ? height : 1) + OCTAVE_BONUS * peak.octave;
        int place = N_CHOICES;
        for (; place > 1 && choices[place - 1].strength < peak.strength; place--)
            if (place < N_CHOICES) choices[place] = choices[place - 1];
        if (place < N_CHOICES) choices[place] = peak;
    }
}

static void follow_peaks(frame *frames, int n_frames, float loudest, float *f0_hz) {
    double totals[N_CHOICES] = {0};
    for (int t = 0; t < n_frames; t++) {
        choice *now = frames[t].choices;
        const choice *before = frames[t ? t - 1 : 0].choices;
        const float quiet = 1 - frames[t].amplitude / (SILENCE_SHARE * loudest);
        now[0].strength = VOICING_THRESHOLD + (quiet > 0 ? 2 * quiet : 0);
        double next[N_CHOICES];
        for (int i = 0; i < N_CHOICES; i++) {
            double best = INFINITY;
            for (int j = 0; j < N_CHOICES; j++) {
                const float jump = OCTAVE_JUMP_COST * fabsf(now[i].octave - before[j].octave);
                const double total = totals[j] + (!i != !j ? VOICING_CHANGE_COST : jump);
                if (total < best) best = total, now[i].from = j;
            }
            next[i] = best - now[i].strength;
        }
        for (int i = 0; i < N_CHOICES; i++) totals[i] = next[i];
    }
    int best = 0;
    for (int i = 1; i < N_CHOICES; i++) best = totals[i] < totals[best] ? i : best;
    for (int t = n_frames - 1; t >= 0; t--) {
        f0_hz[t] = frames[t].choices[best].f0_hz;
        best = frames[t].choices[best].from;
    }
}

int sayso_track_f0(const float *samples, int rate_hz, int hop, int n_frames, const float *window,
                   int width, float low_hz, float high_hz, float *f0_hz) {
    const int first = (int)((float)rate_hz / high_hz), last = (int)((float)rate_hz / low_hz) + 1;
    const int n_lags = (last + 1) / LAG_BLOCK * LAG_BLOCK + LAG_BLOCK, room = width + n_lags + 4;
    frame *frames = malloc((size_t)n_frames * sizeof *frames);
    float *windowed = calloc(3 * (size_t)room, sizeof *windowed);
    const int status = frames && windowed ? 0 : -1;
    if (status == 0) {
        float *taper = windowed + room, *lags = taper + room, loudest = 0;
        for (int i = 0; i < width; i++) windowed[i] = window[i];
        correlate(windowed, width, n_lags, taper);
        for (int t = 0; t < n_frames; t++, samples += hop) {
            for (int i = 0; i < width; i++) windowed[i] = samples[i] * window[i];
            correlate(windowed, width, n_lags, lags);
            const float power = lags[0] > 1e-12f ? lags[0] : 1e-12f;
            for (int lag = 0; lag <= last + 1; lag++) lags[lag] *= taper[0] / (power * taper[lag]);
            find_peaks(lags, first, last, rate_hz, high_hz, frames[t].choices);
            frames[t].amplitude = sqrtf(power);
            if (frames[t].amplitude > loudest) loudest = frames[t].amplitude;
        }
        follow_peaks(frames, n_frames, loudest, f0_hz);
    }
    free(frames);
    free(windowed);
    return status;
}
