/* The lossy codec's encoder. See docs/voice-format.md. */
#ifndef SAYSO_ENCODE_H
#define SAYSO_ENCODE_H

#include <stddef.h>
#include <stdint.h>

#include "codec/model.h"

/* What encoding saw, summed for training. */
typedef struct sayso_codec_tally {
    double symbols[CODEC_TABLES][CODEC_SYMBOLS];
    double pairs[CODEC_LEVELS][CODEC_PAIRS];
    /* of the delayed signals and, last, their target */
    double filter_products[CODEC_FILTERS][CODEC_TAPS + 1][CODEC_TAPS + 1];
    double first_step[256][2]; /* the sum and the count, by unit type */
} sayso_codec_tally;

/* Runs of units that were neighbours in a recording, each unit within the limits of
 * sayso_unit_audio. */
typedef struct sayso_codec_runs {
    int n_units;
    const int32_t *unit_types, *n_periods; /* of each unit */
    const uint8_t *starts_run;
    const int32_t *period_samples; /* of each period */
    const uint8_t *voiced;
    const int16_t *samples;
} sayso_codec_runs;

/* Writes the payloads end to end, and adds to `tally` unless it is null. The rare unit that
 * must be coded again with a flatter filter is tallied each time. Returns a sayso_status. */
int sayso_encode_runs(const uint8_t *section, size_t section_bytes, const sayso_codec_runs *runs,
                      uint8_t *payloads, size_t capacity, int32_t *payload_bytes,
                      sayso_codec_tally *tally);

/* The 16 line spectral frequencies, as shares of the Nyquist frequency, that the encoder would
 * code for each of `n_sets` equal parts of a unit. */
void sayso_measure_spectra(const int16_t *samples, int n_samples, int n_sets, float *spectra);

#endif
