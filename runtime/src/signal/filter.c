#include "signal/filter.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

enum {
    TAPS = SAYSO_ENVELOPE_TAPS,
    N_FADED_TAPS = TAPS / 4,
    N_FREQUENCIES = 2 * TAPS,
    VECTOR = 16, /* that a dot product reads whole */
    ROOM = SAYSO_MAX_PERIOD + VECTOR
};
#define PI 3.141592653589793
#define NEPERS_PER_DB 0.11512925
/* Only a damaged voice reaches these. They keep every sample finite and within an int. */
#define MAX_CHANGE_DB 12.0f
#define MAX_TAP 16.0f

/* cos(angle * i), for i from 0 to n - 1. */
static void cosines(float *out, int n, double angle) {
    const double first = cos(angle);
    double last = first, here = 1;
    for (int i = 0; i < n; i++) {
        const double next = 2 * first * here - last;
        out[i] = (float)here;
        last = here;
        here = next;
    }
}

/* Samples each mel cepstrum's curve at even frequencies, and takes the cosine transform. */
void sayso_envelope_filter_init(sayso_envelope_filter *filter, int sample_rate) {
    const double nyquist_hz = sample_rate / 2.0;
    const double top = log1p(fmin(SAYSO_MEL_TOP_HZ, nyquist_hz) / SAYSO_MEL_CORNER_HZ);
    memset(filter, 0, sizeof *filter);
    for (int i = 0; i < N_FREQUENCIES; i++) {
        const double frequency = (i + 0.5) / N_FREQUENCIES;
        const double mel = log1p(frequency * nyquist_hz / SAYSO_MEL_CORNER_HZ);
        const double band = fmin(fmax(mel / top * (SAYSO_MEL_BANDS + 1), 1), SAYSO_MEL_BANDS) - 0.5;
        float by_band[SAYSO_N_CEPSTRA + 1], by_frequency[TAPS];
        cosines(by_band, SAYSO_N_CEPSTRA + 1, PI * band / SAYSO_MEL_BANDS);
        cosines(by_frequency, TAPS, PI * frequency);
        for (int k = 0; k < SAYSO_N_CEPSTRA; k++)
            for (int n = 0; n < TAPS; n++)
                filter->unwarped[k][n] += by_band[k + 1] * by_frequency[n];
    }
    const float scale = (float)(sqrt(2) * NEPERS_PER_DB * 2 / N_FREQUENCIES);
    for (int k = 0; k < SAYSO_N_CEPSTRA; k++)
        for (int n = 0; n < TAPS; n++) filter->unwarped[k][n] *= scale * (float)n;
}

/* The minimum-phase responses, last tap first, by the recursion n h[n] = sum of k c[k] h[n - k]. */
static void design(const sayso_envelope_filter *filter, const sayso_cepstra *change,
                   float responses[3][TAPS]) {
    float c[TAPS][4] = {{0}},
          h[TAPS][4] = {{1, 1, 1, 1}}; /* the points side by side, as a vector */
    for (int point = SAYSO_START; point <= SAYSO_END; point++) {
        float sums[TAPS] = {0};
        for (int k = 0; k < SAYSO_N_CEPSTRA; k++) {
            const float db = sayso_clampf(change->at[point][k], -MAX_CHANGE_DB, MAX_CHANGE_DB);
            for (int n = 0; n < TAPS; n++) sums[n] += db * filter->unwarped[k][n];
        }
        for (int n = 0; n < TAPS; n++) c[n][point] = sums[n];
    }
    for (int n = 1; n < TAPS; n++) {
        float sums[4] = {0};
        for (int k = n; k > 0; k--) {
            SAYSO_KEEP_LOOP
            for (int j = 0; j < 4; j++) sums[j] += c[k][j] * h[n - k][j];
        }
        for (int j = 0; j < 4; j++) h[n][j] = sums[j] / (float)n;
    }
    for (int n = 0; n < TAPS; n++) {
        const float fade = sayso_clampf((float)(TAPS - n) / (N_FADED_TAPS + 1), 0, 1);
        for (int point = SAYSO_START; point <= SAYSO_END; point++)
            responses[point][TAPS - 1 - n] = fade * sayso_clampf(h[n][point], -MAX_TAP, MAX_TAP);
    }
}

/* `samples` has room for the zeros that make up whole vectors. */
static float energy(const sayso_dsp *dsp, float *samples, int n) {
    memset(samples + n, 0, VECTOR * sizeof *samples);
    return dsp->dot(samples, samples, n) + 1;
}

/* Returns the factor by which the period's energy changed. */
static float filter_period(sayso_envelope_filter *filter, const sayso_dsp *dsp, const float *taps,
                           float *samples, int n) {
    float in[TAPS + ROOM], out[ROOM];
    memcpy(in, filter->history, sizeof filter->history);
    memcpy(in + TAPS, samples, (size_t)n * sizeof *in);
    memcpy(filter->history, in + n, sizeof filter->history);
    const float before = energy(dsp, in + TAPS, n);
    const int n_whole = (n + 7) & ~7;
    memset(out, 0, (size_t)n_whole * sizeof *out);
    for (int k = 0; k < TAPS; k += SAYSO_DELAY_TAPS)
        dsp->add_filtered(out, in + 1 + k, n_whole, taps + k);
    memcpy(samples, out, (size_t)n * sizeof *out);
    return energy(dsp, out, n) / before;
}

void sayso_filter_envelope(sayso_envelope_filter *filter, const sayso_dsp *dsp,
                           const sayso_cepstra *change, int is_natural, sayso_unit_audio *audio,
                           float gain[3]) {
    float responses[3][TAPS], taps[TAPS], growths[3] = {0}, weights[3] = {0};
    design(filter, change, responses);
    if (!is_natural) memset(filter->history, 0, sizeof filter->history);
    for (int p = 0, start = 0; p < audio->n_periods; start += audio->period_samples[p++]) {
        const int n = audio->period_samples[p];
        const float halves = (float)(2 * start + n) / (float)audio->n_samples;
        const int point = halves >= 1;
        const float toward = halves - (float)point, *from = responses[point];
        for (int k = 0; k < TAPS; k++)
            taps[k] = from[k] + toward * (responses[point + 1][k] - from[k]);
        const float growth = filter_period(filter, dsp, taps, audio->samples + start, n);
        const float shares[2] = {(1 - toward) * (float)n, toward * (float)n};
        for (int j = 0; j < 2; j++) {
            growths[point + j] += shares[j] * growth;
            weights[point + j] += shares[j];
        }
    }
    /* A little of the middle stands in where a unit is too short to have ends of its own. */
    for (int point = SAYSO_START; point <= SAYSO_END; point++)
        gain[point] *= sqrtf((weights[point] + 0.01f * weights[SAYSO_MIDDLE]) /
                             (growths[point] + 0.01f * growths[SAYSO_MIDDLE]));
}
