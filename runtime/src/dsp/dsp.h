/* The loops over samples, once for each instruction set. */
#ifndef SAYSO_DSP_H
#define SAYSO_DSP_H

#include <stdint.h>

enum { SAYSO_DELAY_TAPS = 8 };

typedef struct sayso_dsp {
    /* Fades `in` by a smoothstep that runs from `from` in steps of `step`. */
    void (*fade)(float *out, const float *in, int n, float from, float step, float gain);

    /* Reads whole groups of 16. */
    float (*dot)(const float *a, const float *b, int n);

    int32_t (*peak)(const float *in, int n);

    /* Moves `in` toward its neighbours, in the lower half of the band, where marks that are whole
     * samples keep them in phase. Leaves out the first and last sample. `changes` is scratch. */
    void (*blend)(float *out, float *changes, const float *before, const float *in,
                  const float *after, int n, float of_before, float of_after);

    /* out += in, as it is or through SAYSO_DELAY_TAPS taps. */
    void (*add)(float *out, const float *in, int n);
    void (*add_filtered)(float *out, const float *in, int n, const float *taps);

    /* To 16 bits, with a soft knee in place of clipping. */
    void (*to_samples)(int16_t *out, const float *in, int n);
} sayso_dsp;

const sayso_dsp *sayso_portable_dsp(void);
/* Gives NULL unless both the compiler and the processor have the instructions. */
const sayso_dsp *sayso_avx2_dsp(void);

const sayso_dsp *sayso_best_dsp(void);

#endif
