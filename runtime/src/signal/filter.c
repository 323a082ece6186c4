#include "signal/filter.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

enum { TAPS = SAYSO_ENVELOPE_TAPS, N_FADED_TAPS = TAPS / 4, N_FREQUENCIES = 2 * TAPS };
#define PI 3.14159265f
#define NEPERS_PER_DB 0.11512925f
/* Only a damaged voice reaches these. They keep every sample finite and within an int. */
#define MAX_CHANGE_DB 12.0f
#define MAX_TAP 16.0f

/* cos(angle * i), for i from 0 to n - 1. */
static void cosines(float *out, int n, float angle) {
    const float first = cosf(angle);
    float last = first, here = 1;
    for (int i = 0; i < n; i++) {
        const float next = 2 * first * here - last;
        out[i] = here;
        last = here;
        here = next;
    }
}

/* Samples each mel cepstrum's curve at even frequencies, and takes the cosine transform. */
void sayso_envelope_filter_init(sayso_envelope_filter *filter, int sample_rate) {
    const float nyquist_hz = (float)sample_rate / 2;
    const float top = log1pf(sayso_clampf(nyquist_hz, 0, SAYSO_MEL_TOP_HZ) / SAYSO_MEL_CORNER_HZ);
    memset(filter, 0, sizeof *filter);
    for (int i = 0; i < N_FREQUENCIES; i++) {
        const float frequency = ((float)i + 0.5f) / N_FREQUENCIES;
        const float mel = log1pf(frequency * nyquist_hz / SAYSO_MEL_CORNER_HZ);
        const float band =
            sayso_clampf(mel / top * (SAYSO_MEL_BANDS + 1), 1, SAYSO_MEL_BANDS) - 0.5f;
        float by_band[SAYSO_N_CEPSTRA + 1], by_frequency[TAPS];
        cosines(by_band, SAYSO_N_CEPSTRA + 1, PI * band / SAYSO_MEL_BANDS);
        cosines(by_frequency, TAPS, PI * frequency);
        for (int k = 0; k < SAYSO_N_CEPSTRA; k++)
            for (int n = 0; n < TAPS; n++)
                filter->unwarped[k][n] += by_band[k + 1] * by_frequency[n];
    }
    const float scale = sqrtf(2) * NEPERS_PER_DB * 2 / N_FREQUENCIES;
    for (int k = 0; k < SAYSO_N_CEPSTRA; k++)
        for (int n = 0; n < TAPS; n++) filter->unwarped[k][n] *= scale * (float)n;
}

/* Gives `limit` for a NaN. Unlike two comparisons, this vectorises. */
static inline float limited(float x, float limit) {
    const float size = fabsf(x);
    return copysignf(size < limit ? size : limit, x);
}

/* The minimum-phase responses, last tap first. */
static void design(const sayso_envelope_filter *filter, const sayso_dsp *dsp,
                   const sayso_cepstra *change, float responses[3][TAPS]) {
    float c[TAPS][4], h[TAPS][4]; /* the points side by side, as a vector */
    for (int point = SAYSO_START; point <= SAYSO_END; point++) {
        float db[SAYSO_N_CEPSTRA];
        SAYSO_KEEP_LOOP
        for (int k = 0; k < SAYSO_N_CEPSTRA; k++)
            db[k] = limited(change->at[point][k], MAX_CHANGE_DB);
        dsp->weigh_rows(responses[point], (const float *)filter->unwarped, db, SAYSO_N_CEPSTRA);
    }
    for (int n = 0; n < TAPS; n++)
        for (int j = 0; j < 4; j++) c[n][j] = responses[j % 3][n];
    dsp->minimum_phase(h, (const float(*)[4])c);
    for (int n = 0; n < TAPS; n++)
        for (int j = 0; j < 4; j++) h[n][j] = limited(h[n][j], MAX_TAP);
    for (int n = 0; n < TAPS; n++)
        for (int point = SAYSO_START; point <= SAYSO_END; point++)
            responses[point][TAPS - 1 - n] = h[n][point];
    for (int point = SAYSO_START; point <= SAYSO_END; point++)
        for (int n = 0; n < N_FADED_TAPS; n++)
            responses[point][n] *= (float)(n + 1) / (N_FADED_TAPS + 1);
}

/* The period lies TAPS after `out`, with the sound before it in between. Returns the factor by
 * which its energy changed. */
static float filter_period(const sayso_dsp *dsp, const float *taps, float *out, int n) {
    const float before = dsp->dot(out + TAPS, out + TAPS, n) + 1;
    dsp->correlate(out, out + 1, n, taps, TAPS);
    return (dsp->dot(out, out, n) + 1) / before;
}

static void filter_unit(sayso_envelope_filter *filter, const sayso_dsp *dsp,
                        const sayso_cepstra *change, int is_natural, sayso_unit_audio *audio,
                        float gain[3]) {
    float responses[3][TAPS], taps[TAPS], growths[3] = {0}, weights[3] = {0};
    design(filter, dsp, change, responses);
    if (!is_natural) memset(filter->history, 0, sizeof filter->history);
    memmove(audio->samples + TAPS, audio->samples, (size_t)audio->n_samples * sizeof(float));
    memcpy(audio->samples, filter->history, sizeof filter->history);
    memcpy(filter->history, audio->samples + audio->n_samples, sizeof filter->history);
    for (int p = 0, start = 0; p < audio->n_periods; start += audio->period_samples[p++]) {
        const int n = audio->period_samples[p];
        const float halves = (float)(2 * start + n) / (float)audio->n_samples;
        const int point = halves >= 1;
        const float toward = halves - (float)point, *from = responses[point];
        for (int k = 0; k < TAPS; k++)
            taps[k] = from[k] + toward * (responses[point + 1][k] - from[k]);
        const float growth = filter_period(dsp, taps, audio->samples + start, n);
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

SAYSO_FOR_AVX2 static void filter_unit_avx2(sayso_envelope_filter *filter, const sayso_dsp *dsp,
                                            const sayso_cepstra *change, int is_natural,
                                            sayso_unit_audio *audio, float gain[3]) {
    filter_unit(filter, dsp, change, is_natural, audio, gain);
}

void sayso_filter_envelope(sayso_envelope_filter *filter, const sayso_dsp *dsp,
                           const sayso_cepstra *change, int is_natural, sayso_unit_audio *audio,
                           float gain[3]) {
    (SAYSO_IS_AVX2(dsp) ? filter_unit_avx2 : filter_unit)(filter, dsp, change, is_natural, audio,
                                                          gain);
}
