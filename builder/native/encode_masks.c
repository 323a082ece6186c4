/* Measures how much error each frame can hide, and at which frequencies. */
#include <math.h>

#include "encode/prediction.h"

/* The error's spectrum follows the signal's to this power. 0 gives the least error, as a steady
 * hiss; 1 gives every frequency the same signal-to-noise ratio. */
#define MASKING_POWER 0.6f
#define LOUDNESS_POWER 0.08f /* the same over time, on top: more moves bits to quiet sounds */
#define REFERENCE_POWER 1e5f
#define QUIET_POWER 30.0f   /* of a white signal that is not worth any bits */
#define MASK_SECONDS 0.016f /* longer is steadier, but spreads error ahead of onsets */
#define MASK_RADIUS 0.98f   /* lower blurs the mask, so that formants get more of the bits */
#define INHERITANCE 0.6f /* how much finer a period is coded for each later one that repeats it */

/* x to a power between 0 and 1, within 1%. Unlike powf, it vectorises. */
static inline float raised(float x, float power) {
    const float rough = rough_log2(x), part = (float)(bits_of(x) & 0x7fffff) / (1 << 23);
    const float octaves = 127 + power * (rough + 0.346f * part * (1 - part));
    const float over = octaves - (float)(int)octaves;
    return float_of((int32_t)((octaves - 0.34f * over * (1 - over)) * (1 << 23)));
}

/* Levinson's recursion on the autocorrelation of a power spectrum. */
static whitener fit_spectrum(const encoder *e, const float spectrum[N_BANDS]) {
    double lags[CODEC_ORDER + 1];
    for (int k = 0; k <= CODEC_ORDER; k++) {
        lanes sums = {0};
        for (ptrdiff_t band = 0; band < N_BANDS; band += LANES) {
            FOR_LANES {
                sums[lane] += spectrum[band + lane] * e->cosines[k][band + lane];
            }
        }
        lags[k] = lane_total(sums) / N_BANDS;
    }
    whitener fit = {{0}, (float)(lags[0] * (1 + 1e-5))};
    for (int order = 0; order < CODEC_ORDER; order++) {
        double rest = lags[order + 1];
        for (int k = 0; k < order; k++) rest -= fit.predictor[k] * lags[order - k];
        float reflection = sayso_clampf((float)rest / fit.power, -0.999f, 0.999f);
        add_order(fit.predictor, order, reflection);
        fit.power *= 1 - reflection * reflection;
    }
    return fit;
}

static void find_spectrum(const encoder *e, const whitener *fit, float spectrum[N_BANDS]) {
    for (int band = 0; band < N_BANDS; band++) {
        float real = 1, imaginary = 0;
        for (int k = 0; k < CODEC_ORDER; k++) {
            real -= fit->predictor[k] * e->cosines[k + 1][band];
            imaginary += fit->predictor[k] * e->sines[k + 1][band];
        }
        spectrum[band] = fit->power / (real * real + imaginary * imaginary + 1e-6f);
    }
}

/* The share of a frame's power that the period before it explains, with the bass turned down. */
static float periodicity(const int16_t *samples, int before, const sayso_frame *frame, int lag) {
    float cross = 0, here = 1, there = 1;
    for (int n = sayso_max(frame->start, lag + 1 - before); n < frame->start + frame->length; n++) {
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
    return sum / (float)sayso_max(1, end - start - 1) + QUIET_POWER;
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

void sayso_plan_bands(encoder *e) {
    for (int band = 0; band < N_BANDS; band++) {
        const float hz = ((float)band + 0.5f) * e->decoder.model->sample_rate / (2 * N_BANDS);
        for (int voiced = 0; voiced < 2; voiced++)
            e->tolerances[voiced][band] = tolerance(hz, voiced);
        for (int k = 0; k <= CODEC_ORDER; k++) {
            e->cosines[k][band] = (float)cos(PI * k * (band + 0.5) / N_BANDS);
            e->sines[k][band] = (float)sin(PI * k * (band + 0.5) / N_BANDS);
        }
    }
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
        noise[band] = scale * e->tolerances[voiced][band] *
                      raised((signal[band] + QUIET_POWER) / REFERENCE_POWER, MASKING_POWER);
        onset[band] = 1 / (1 / noise[band] + 1 / (signal[band] + QUIET_POWER));
        signal[band] = UNPREDICTED * signal[band] + noise[band];
    }
    mask->noise = fit_spectrum(e, noise);
    if (mask == e->masks) mask->onset = fit_spectrum(e, onset);
    mask->signal = fit_spectrum(e, signal);
}

static void find_masks(encoder *e, const int16_t *samples, int before, int after) {
    const sayso_codec_model *model = e->decoder.model;
    float level = powf(10, (float)model->noise_centibels / 100), heirs = 0;
    for (int f = e->n_frames - 1; f >= 0; f--) {
        const sayso_frame *frame = &e->frames[f];
        masking *mask = &e->masks[f];
        int reach = sayso_max(frame->length, (int)(MASK_SECONDS * model->sample_rate)) / 2;
        int middle = frame->start + frame->length / 2, start = sayso_max(-before, middle - reach);
        int end = sayso_min(e->unit.n_samples + after, middle + reach + 1);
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

FOR_EACH_PROCESSOR(find_masks, (encoder * e, const int16_t *samples, int before, int after),
                   (e, samples, before, after))
