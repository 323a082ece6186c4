/* The loops over samples, once for each instruction set. They agree but for rounding.
 *
 * They work in whole vectors, so each array must have SAYSO_OVERRUN values after its end that may
 * be read and written back. Unless a loop says otherwise, those are left as they were. */
#ifndef SAYSO_DSP_H
#define SAYSO_DSP_H

#include <stdint.h>

enum {
    SAYSO_OVERRUN = 16,
    SAYSO_SHORT_TAPS = 8,
    SAYSO_LONG_TAPS = 32,
    SAYSO_POLES = 16,
    SAYSO_BATCH = 8,           /* of all-pole filters, and the most lanes in a vector */
    SAYSO_MAX_SAMPLE = 1 << 17 /* four times full scale */
};

/* Keeps decaying signals clear of denormal numbers, which are slow. */
#define SAYSO_TINY 1e-6f

/* Builds a function, with all that it calls in its file, for the processors of sayso_avx2_dsp. */
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define SAYSO_AVX2_TARGET target("avx2,fma,bmi,bmi2,lzcnt") /* all with BMI2 have LZCNT */
#define SAYSO_FOR_AVX2 __attribute__((SAYSO_AVX2_TARGET, flatten))
#define SAYSO_IS_AVX2(dsp) ((dsp)->is_avx2)
#else
#define SAYSO_FOR_AVX2
#define SAYSO_IS_AVX2(dsp) ((void)(dsp), 0)
#endif

/* All-pole filters side by side: sample n is near the sum of predictor[k] * x[n - 1 - k]. */
typedef struct sayso_pole_filters {
    float predictor[SAYSO_POLES][SAYSO_BATCH];
    float response[SAYSO_BATCH][SAYSO_BATCH]; /* to an impulse, for as long as a vector */
} sayso_pole_filters;

typedef struct sayso_dsp {
    int is_avx2;

    float (*dot)(const float *a, const float *b, int n);

    /* out += in */
    void (*add)(float *out, const float *in, int n);

    /* out[i] = kept * out[i] + SAYSO_TINY + the sum of taps[k] * in[i + k], for 3 taps and for
     * SAYSO_SHORT_TAPS. */
    void (*mix_3)(float *out, float kept, const float *in, int n, const float *taps);
    void (*mix_short)(float *out, float kept, const float *in, int n, const float *taps);

    /* out[i] = the sum of taps[k] * in[i + k], for a multiple of SAYSO_LONG_TAPS. `in` may
     * overlap `out` if it starts later. */
    void (*correlate)(float *out, const float *in, int n, const float *taps, int n_taps);

    /* Makes `n` filters from sets of the cosines of line spectral frequencies. Each lies at its
     * place among the sets, from 0 to the number of the last, and the places do not fall. */
    void (*design_poles)(sayso_pole_filters *filters, const float *sets,
                         const float places[SAYSO_BATCH], int n);

    /* Filters `x` in place, after the SAYSO_POLES samples before it. The values after the end must
     * be finite. A result that is not within SAYSO_MAX_SAMPLE becomes 0. */
    void (*all_pole)(float *x, int n, const sayso_pole_filters *filters, int which);

    /* The minimum-phase response of each of four cepstra, whose term k comes multiplied by k. */
    void (*minimum_phase)(float (*responses)[4], const float (*cepstra)[4]);

    /* out = the sum of weights[r] * rows[r], for rows of SAYSO_LONG_TAPS. */
    void (*weigh_rows)(float *out, const float *rows, const float *weights, int n_rows);

    /* Fades `in` by a smoothstep that runs from `from` in steps of `step`, and returns the energy
     * of the result. Writes zeros after the end. */
    float (*fade)(float *out, const float *in, int n, float from, float step, float gain);

    float (*peak)(const float *in, int n);

    /* Moves `in` toward its neighbours, in the lower half of the band, where marks that are whole
     * samples keep them in phase. Reads from a sample before the start, and spoils the values
     * after the end. */
    void (*blend)(float *out, const float *before, const float *in, const float *after, int n,
                  float of_before, float of_after);

    /* To 16 bits, with a soft knee in place of clipping. Neither array needs room after it. */
    void (*to_samples)(int16_t *out, const float *in, int n);
} sayso_dsp;

/* Vectors of four where the processor always has them, and otherwise one sample at a time. */
const sayso_dsp *sayso_portable_dsp(void);
/* Gives NULL unless both the compiler and the processor have AVX2, FMA and BMI2. */
const sayso_dsp *sayso_avx2_dsp(void);
/* The same, with AVX-512 as well. */
const sayso_dsp *sayso_avx512_dsp(void);

const sayso_dsp *sayso_best_dsp(void);

#endif
