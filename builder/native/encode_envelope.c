/* Quantises a unit's spectral envelopes, and chooses how many it needs. */
#include <math.h>

#include "encode/encoder.h"

/* Bits per sample that halving the residual's power is worth. Theory says 0.5 at high rates. */
#define RESIDUAL_BITS 0.35f
#define QUIET_RESIDUAL 10.0f /* a power below which nothing is left to save */

/* Returns the bits that the envelopes take, and that the residual they leave is likely to. */
static float quantise(encoder *e, const float *wanted, int n_sets) {
    const sayso_codec_model *model = e->decoder.model;
    float spectrum[CODEC_ORDER], bits = 0;
    for (int k = 0; k < CODEC_ORDER; k++)
        spectrum[k] = e->decoder.types[e->unit_type].spectrum[k] / 256.0f;
    e->envelopes.n_sets = n_sets;
    for (int set = 0; set < n_sets; set++, wanted += CODEC_ORDER) {
        int *indices = e->spectrum_indices[set];
        for (int c = 0; c < CODEC_ORDER; c++) {
            float along = 0;
            for (int k = 0; k < CODEC_ORDER; k++)
                along += (wanted[k] - spectrum[k]) * model->basis[c][k] / 128;
            along *= 65536.0f / model->spectrum_step;
            indices[c] = (int)lrintf(sayso_clampf(along, -MAX_PULSE, MAX_PULSE));
            bits += sayso_number_bits(e, TABLE_SPECTRUM + (set ? CODEC_ORDER / 2 : 0) + c / 2,
                                      fold(indices[c]));
        }
        sayso_next_envelope(model, indices, spectrum, e->envelopes.cosines[set]);
    }
    for (int f = 0; f < e->n_frames; f++) {
        const sayso_frame *frame = &e->frames[f];
        float predictor[CODEC_ORDER], residual[CODEC_MAX_FRAME + SAYSO_OVERRUN];
        int start = sayso_max(frame->start, CODEC_ORDER), n = frame->start + frame->length - start;
        find_predictor(e, f, predictor);
        if (n <= 0) continue;
        find_residual(predictor, e->unit.samples, start, start + n, residual);
        bits += RESIDUAL_BITS * (float)n *
                log2f(dot(e, residual, residual, n) / (float)n + QUIET_RESIDUAL);
    }
    return bits;
}

/* Doubles the number of envelopes for as long as that saves bits. */
static void code_envelopes(encoder *e, const int16_t *samples, float flatness) {
    const sayso_codec_model *model = e->decoder.model;
    float wanted[CODEC_DETAILS][CODEC_MAX_SETS * CODEC_ORDER], least = INFINITY;
    int n_samples = e->unit.n_samples, n_before = 0;
    e->detail = 0;
    for (int detail = 0; detail < CODEC_DETAILS; detail++) {
        int n_sets = sayso_count_sets(model, detail, n_samples);
        if (n_sets == n_before) continue;
        sayso_measure_spectra(samples, n_samples, n_before = n_sets, wanted[detail]);
        for (int i = 0; i < n_sets * CODEC_ORDER; i++) {
            float even = (float)(i % CODEC_ORDER + 1) / (CODEC_ORDER + 1);
            wanted[detail][i] += flatness * (even - wanted[detail][i]);
        }
        float bits = quantise(e, wanted[detail], n_sets);
        if (bits < least) {
            least = bits, e->detail = detail;
        } else {
            quantise(e, wanted[e->detail], sayso_count_sets(model, e->detail, n_samples));
            return;
        }
    }
}

FOR_EACH_PROCESSOR(code_envelopes, (encoder * e, const int16_t *samples, float flatness),
                   (e, samples, flatness))
