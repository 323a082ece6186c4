/* Measures spectra: the envelope to transmit, and the shape of the error that it hides. */
#include <math.h>
#include <string.h>

#include "encode/encoder.h"

#define PI 3.14159265358979323846

/* The error's spectrum follows the signal's to this power. 0 gives the least error, as a steady
 * hiss; 1 gives every frequency the same signal-to-noise ratio. */
#define MASKING_POWER 0.6f
#define LOUDNESS_POWER 0.08f /* the same over time, on top: more moves bits to quiet sounds */
#define REFERENCE_POWER 1e5f
#define QUIET_POWER 30.0f      /* of a white signal that is not worth any bits */
#define MASK_SECONDS 0.016f    /* longer is steadier, but spreads error ahead of onsets */
#define MASK_RADIUS 0.98f      /* lower blurs the mask, so that formants get more of the bits */
#define ENVELOPE_RADIUS 0.992f /* lower blurs the envelope, which then quantises better */
#define INHERITANCE 0.6f /* how much finer a period is coded for each later one that repeats it */

enum { MAX_SPAN = 2048 };

/* Many partial sums, because a compiler may not reorder one sum to vectorise it. */
float sayso_dot(const float *a, const float *b, int n) {
    enum { WIDTH = 32 };
    float sums[WIDTH] = {0};
    for (; n > 0; n -= WIDTH, a += WIDTH, b += WIDTH)
        for (int j = 0, width = smaller(n, WIDTH); j < width; j++) sums[j] += a[j] * b[j];
    for (int j = 0; j < 8; j++) sums[j] += sums[j + 8] + (sums[j + 16] + sums[j + 24]);
    return sums[0] + sums[4] + (sums[1] + sums[5]) + (sums[2] + sums[6] + (sums[3] + sums[7]));
}

static void add_order(float *predictor, int order, float reflection) {
    float old[CODEC_ORDER];
    memcpy(old, predictor, sizeof old);
    for (int k = 0; k < order; k++) predictor[k] -= reflection * old[order - 1 - k];
    predictor[order] = reflection;
}

/* Burg's method with a parabolic taper. It needs no samples outside the span, which a lone unit
 * does not have. */
static whitener fit_samples(const int16_t *samples, int n) {
    float forward[MAX_SPAN], backward[MAX_SPAN], taper[MAX_SPAN], cross[MAX_SPAN], both[MAX_SPAN];
    whitener fit = {{0}, 0};
    n = larger(1, smaller(n, MAX_SPAN));
    float scale = 6 / ((float)n * (float)(n + 1) * (float)(n + 2)); /* the taper adds up to 1 */
    for (int i = 0; i < n; i++) {
        forward[i] = backward[i] = samples[i];
        taper[i] = scale * (float)((i + 1) * (n - i));
        both[i] = forward[i] * forward[i];
    }
    fit.power = sayso_dot(taper, both, n) + 0.1f;
    /* As if white noise lay 60 dB down, so that pure tones give tame filters. */
    float ridge = 2 * (1e-6f * fit.power + 0.1f);
    for (int order = 0; order < CODEC_ORDER && 2 * order + 1 < n; order++) {
        int m = n - order - 1;
        float *f = forward + order + 1, *b = backward;
        const float *weights = taper + (order + 1) / 2;
        for (int i = 0; i < m; i++) cross[i] = f[i] * b[i], both[i] = f[i] * f[i] + b[i] * b[i];
        float reflection = 2 * sayso_dot(weights, cross, m) / (sayso_dot(weights, both, m) + ridge);
        for (int i = 0; i < m; i++) {
            float ahead = f[i];
            f[i] -= reflection * b[i];
            b[i] -= reflection * ahead;
        }
        add_order(fit.predictor, order, reflection);
        fit.power *= fmaxf(1 - reflection * reflection, 1e-6f);
    }
    return fit;
}

/* Levinson's recursion on the autocorrelation of a power spectrum. */
static whitener fit_spectrum(const encoder *e, const float spectrum[N_BANDS]) {
    double lags[CODEC_ORDER + 1] = {0};
    for (int band = 0; band < N_BANDS; band++)
        for (int k = 0; k <= CODEC_ORDER; k++)
            lags[k] += (double)spectrum[band] * e->cosines[k][band] / N_BANDS;
    whitener fit = {{0}, (float)(lags[0] * (1 + 1e-5))};
    for (int order = 0; order < CODEC_ORDER; order++) {
        double rest = lags[order + 1];
        for (int k = 0; k < order; k++) rest -= fit.predictor[k] * lags[order - k];
        float reflection = fmaxf(-0.999f, fminf(0.999f, (float)(rest / fit.power)));
        add_order(fit.predictor, order, reflection);
        fit.power *= 1 - reflection * reflection;
    }
    return fit;
}

/* One of the two symmetric polynomials of a predictor, at the frequency whose cosine is x. */
static double chebyshev(const double *poly, double x) {
    double later = 0, latest = 0;
    for (int k = 0; k < CODEC_ORDER / 2; k++) {
        double next = 2 * x * latest - later + poly[k];
        later = latest;
        latest = next;
    }
    return x * latest - later + poly[CODEC_ORDER / 2] / 2;
}

/* The roots of the two polynomials alternate, so each is sought from the last of the other. */
static void find_lines(const float predictor[CODEC_ORDER], float lines[CODEC_ORDER]) {
    enum { GRID = 256, HALVINGS = 12 };
    double poly[2][CODEC_ORDER / 2 + 1] = {{1}, {1}}, x = 1;
    for (int k = 0; k < CODEC_ORDER / 2; k++) {
        poly[0][k + 1] = -predictor[k] - predictor[CODEC_ORDER - 1 - k] - poly[0][k];
        poly[1][k + 1] = -predictor[k] + predictor[CODEC_ORDER - 1 - k] + poly[1][k];
    }
    for (int k = 0, point = 1; k < CODEC_ORDER; k++) {
        const double *p = poly[k % 2];
        int sign = chebyshev(p, x) > 0;
        double beyond = -1;
        for (; point <= GRID; point++, x = beyond) {
            double t = 1 - 2.0 * point / GRID;
            beyond = t * (1.5 - 0.5 * t * t); /* nearly even in frequency */
            if ((chebyshev(p, beyond) > 0) != sign) break;
        }
        for (int i = 0; i < HALVINGS; i++) {
            double middle = (x + beyond) / 2;
            *((chebyshev(p, middle) > 0) == sign ? &x : &beyond) = middle;
        }
        lines[k] = (float)(acos(x) / PI);
    }
}

static void widen(float predictor[CODEC_ORDER], float radius) {
    float scale = 1;
    for (int k = 0; k < CODEC_ORDER; k++) predictor[k] *= scale *= radius;
}

void sayso_measure_spectra(const int16_t *samples, int n_samples, int n_sets, float *spectra) {
    int overlap = n_samples / n_sets / 4;
    for (int set = 0; set < n_sets; set++) {
        int start = larger(0, n_samples * set / n_sets - overlap);
        int end = smaller(n_samples, n_samples * (set + 1) / n_sets + overlap);
        whitener fit = fit_samples(samples + start, end - start);
        widen(fit.predictor, ENVELOPE_RADIUS);
        find_lines(fit.predictor, spectra + set * CODEC_ORDER);
    }
}

void sayso_plan_bands(encoder *e) {
    for (int k = 0; k <= CODEC_ORDER; k++)
        for (int band = 0; band < N_BANDS; band++)
            e->cosines[k][band] = (float)cos(PI * k * (band + 0.5) / N_BANDS);
}

static void find_spectrum(const encoder *e, const whitener *fit, float spectrum[N_BANDS]) {
    double filter[CODEC_ORDER + 1] = {1}, response[N_BANDS] = {0};
    for (int k = 0; k < CODEC_ORDER; k++) filter[k + 1] = -fit->predictor[k];
    for (int k = 0; k <= CODEC_ORDER; k++) {
        double lag = 0;
        for (int i = k; i <= CODEC_ORDER; i++) lag += filter[i] * filter[i - k];
        for (int band = 0; band < N_BANDS; band++)
            response[band] += (k ? 2 : 1) * lag * e->cosines[k][band];
    }
    for (int band = 0; band < N_BANDS; band++)
        spectrum[band] = (float)(fit->power / fmax(response[band], 1e-6));
}

/* The share of a frame's power that the period before it explains, with the bass turned down. */
static float periodicity(const int16_t *samples, int before, const sayso_frame *frame, int lag) {
    float cross = 0, here = 1, there = 1;
    for (int n = larger(frame->start, lag + 1 - before); n < frame->start + frame->length; n++) {
        float a = samples[n] - 0.95f * samples[n - 1];
        float b = samples[n - lag] - 0.95f * samples[n - lag - 1];
        cross += a * b, here += a * a, there += b * b;
    }
    return lag && cross > 0 ? cross / here * cross / there : 0;
}

/* The mean power of samples `start` to `end`, with the bass turned down. */
static float treble_power(const int16_t *samples, int start, int end) {
    float sum = 0;
    for (int n = start + 1; n < end; n++) {
        float x = samples[n] - 0.95f * samples[n - 1];
        sum += x * x;
    }
    return sum / (float)larger(1, end - start - 1) + QUIET_POWER;
}

/* The harmonic mean of the power of a frame's parts, over the ordinary mean. */
static float evenness(const int16_t *samples, const sayso_frame *frame) {
    enum { PARTS = 4 };
    float sum = 0, inverses = 0;
    for (int part = 0; part < PARTS; part++) {
        float power = treble_power(samples, frame->start + frame->length * part / PARTS,
                                   frame->start + frame->length * (part + 1) / PARTS);
        sum += power, inverses += 1 / power;
    }
    return PARTS * PARTS / (sum * inverses);
}

/* How much error a frequency may take, besides what the signal masks. Pitch is heard in the bass.
 * In unvoiced treble, noise fill sounds as good as the waveform. */
static float tolerance(float hz, int voiced) {
    const float bass = hz * hz / (2000 * 2000), top = bass * bass / 100;
    const float hiss = hz * hz * hz / (2500.0f * 2500 * 2500);
    return (0.25f + bass) / (1 + bass) * (1 + top) * (voiced ? 1 : (0.6f + 8 * hiss) / (1 + hiss));
}

/* `scale` multiplies the error's power. */
static void shape_error(const encoder *e, whitener fit, float scale, int voiced, masking *mask) {
    const float UNPREDICTED = 0.1f; /* roughly the share of power that pitch prediction leaves */
    float signal[N_BANDS], noise[N_BANDS], onset[N_BANDS], mean = QUIET_POWER;
    widen(fit.predictor, MASK_RADIUS);
    find_spectrum(e, &fit, signal);
    for (int band = 0; band < N_BANDS; band++) mean += signal[band] / N_BANDS;
    scale *= REFERENCE_POWER * powf(mean / REFERENCE_POWER, LOUDNESS_POWER);
    for (int band = 0; band < N_BANDS; band++) {
        float hz = ((float)band + 0.5f) * e->decoder.model->sample_rate / (2 * N_BANDS);
        noise[band] = scale * tolerance(hz, voiced) *
                      powf((signal[band] + QUIET_POWER) / REFERENCE_POWER, MASKING_POWER);
        onset[band] = 1 / (1 / noise[band] + 1 / (signal[band] + QUIET_POWER));
        signal[band] = UNPREDICTED * signal[band] + noise[band];
    }
    mask->noise = fit_spectrum(e, noise);
    if (mask == e->masks) mask->onset = fit_spectrum(e, onset);
    mask->signal = fit_spectrum(e, signal);
}

void sayso_find_masks(encoder *e, const int16_t *samples, int before, int after) {
    const sayso_codec_model *model = e->decoder.model;
    float level = powf(10, (float)model->noise_centibels / 100), heirs = 0;
    for (int f = e->n_frames - 1; f >= 0; f--) {
        const sayso_frame *frame = &e->frames[f];
        masking *mask = &e->masks[f];
        int reach = larger(frame->length, (int)(MASK_SECONDS * model->sample_rate)) / 2;
        int middle = frame->start + frame->length / 2, start = larger(-before, middle - reach);
        int end = smaller(e->unit.n_samples + after, middle + reach + 1);
        mask->periodicity = periodicity(samples, before, frame, f ? frame->lag : e->last_period);
        mask->evenness = frame->voiced ? 1 : evenness(samples, frame);
        /* A loud neighbour, or a burst at the frame's end, hides nothing in the quiet beside it. */
        float own = treble_power(samples, frame->start, frame->start + frame->length) /
                    treble_power(samples, start, end);
        float scale = level * powf(mask->evenness * fminf(1, own), MASKING_POWER) / (1 + heirs);
        shape_error(e, fit_samples(samples + start, end - start), scale, frame->voiced, mask);
        heirs = INHERITANCE * mask->periodicity * (1 + heirs);
    }
}
