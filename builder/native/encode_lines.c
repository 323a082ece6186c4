/* Measures the envelopes to transmit, as line spectral frequencies. */
#include <math.h>

#include "encode/prediction.h"

#define ENVELOPE_RADIUS 0.992f /* lower blurs the envelope, which then quantises better */

enum { HALF = CODEC_ORDER / 2, GRID = 256, HALVINGS = 10 };

/* One of the two symmetric polynomials of a predictor, at the frequency whose cosine is x. */
static inline double chebyshev(const double *poly, double x) {
    double later = 0, latest = 0;
    for (int k = 0; k < HALF; k++) {
        const double next = 2 * x * latest + (poly[k] - later);
        later = latest;
        latest = next;
    }
    return x * latest - later + poly[HALF] / 2;
}

/* A cosine, nearly even in frequency. */
static inline double grid_point(int point) {
    const double t = 1 - 2.0 * point / GRID;
    return t * (1.5 - 0.5 * t * t);
}

/* The roots of the two polynomials alternate, so each is sought from the last of the other. Then
 * all of a polynomial's are closed in on at once. */
static void find_lines(const float predictor[CODEC_ORDER], float lines[CODEC_ORDER]) {
    double poly[2][HALF + 1] = {{1}, {1}}, values[2][GRID], from[2][HALF], width[2][HALF];
    for (int k = 0; k < HALF; k++) {
        poly[0][k + 1] = -predictor[k] - predictor[CODEC_ORDER - 1 - k] - poly[0][k];
        poly[1][k + 1] = -predictor[k] + predictor[CODEC_ORDER - 1 - k] + poly[1][k];
    }
    for (int p = 0; p < 2; p++)
        for (int point = 0; point < GRID; point++)
            values[p][point] = chebyshev(poly[p], grid_point(point));
    for (int k = 0, point = 1; k < CODEC_ORDER; k++) { /* each is positive up to its first root */
        while (point < GRID && (values[k % 2][point] > 0) == (k / 2 % 2 == 0)) point++;
        from[k % 2][k / 2] = grid_point(point - 1);
        width[k % 2][k / 2] = grid_point(point) - grid_point(point - 1);
    }
    for (int i = 0; i < HALVINGS; i++)
        for (int p = 0; p < 2; p++) {
            SAYSO_KEEP_LOOP
            for (int r = 0; r < HALF; r++) {
                const double half = width[p][r] /= 2, sign = 1 - 2 * (r & 1);
                const double value = sign * chebyshev(poly[p], from[p][r] + half);
                from[p][r] += half * (0.5 + copysign(0.5, value));
            }
        }
    for (int k = 0; k < CODEC_ORDER; k++) lines[k] = acosf((float)from[k % 2][k / 2]) / (float)PI;
}

static void measure_spectra(const int16_t *samples, int n_samples, int n_sets, float *spectra) {
    int overlap = n_samples / n_sets / 4;
    for (int set = 0; set < n_sets; set++) {
        int start = sayso_max(0, n_samples * set / n_sets - overlap);
        int end = sayso_min(n_samples, n_samples * (set + 1) / n_sets + overlap);
        whitener fit = fit_samples(samples + start, end - start);
        widen(fit.predictor, ENVELOPE_RADIUS);
        find_lines(fit.predictor, spectra + set * CODEC_ORDER);
    }
}

SAYSO_FOR_AVX2 static void measure_spectra_avx2(const int16_t *samples, int n_samples, int n_sets,
                                                float *spectra) {
    measure_spectra(samples, n_samples, n_sets, spectra);
}

void sayso_measure_spectra(const int16_t *samples, int n_samples, int n_sets, float *spectra) {
    (SAYSO_IS_AVX2(sayso_best_dsp()) ? measure_spectra_avx2 : measure_spectra)(samples, n_samples,
                                                                               n_sets, spectra);
}
