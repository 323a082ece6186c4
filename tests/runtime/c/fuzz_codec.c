/* Decodes any bytes as a unit, by a codec section that may be damaged. The first option is the
 * unit's type. */
#define N_FUZZED_HARMS POKE_TABLE
#include <math.h>

#include "codec/decode.h"
#include "fuzz_input.h"

enum { MAX_LEVEL = 4 * 32768 };

static void check_limits(const sayso_unit_audio *unit) {
    int n_samples = 0;
    CHECK(unit->n_periods >= 1 && unit->n_periods <= SAYSO_UNIT_PERIODS);
    for (int p = 0; p < unit->n_periods; p++) {
        CHECK(unit->period_samples[p] >= SAYSO_MIN_PERIOD);
        CHECK(unit->period_samples[p] <= SAYSO_MAX_PERIOD && unit->voiced[p] <= 1);
        n_samples += unit->period_samples[p];
    }
    CHECK(n_samples == unit->n_samples && n_samples <= SAYSO_UNIT_SAMPLES);
    for (int n = 0; n < n_samples; n++) CHECK(fabsf(unit->samples[n]) <= MAX_LEVEL);
}

static void try_input(const fuzz_input *input) {
    static sayso_decoder damaged, *sound[MAX_SPECIMENS]; /* making the tables is slow */
    static sayso_unit_audio unit;
    sayso_decoder *decoder = input->n_harms ? &damaged : sound[input->index];
    const int is_new = input->n_harms || !decoder;
    if (!decoder) decoder = sound[input->index] = malloc(sizeof *decoder);
    if (is_new && sayso_decoder_init(decoder, section_of(input->specimen, "codec"))) return;
    const sayso_bytes payload = {(const uint8_t *)input->text, input->size};
    const sayso_status status = sayso_decode(decoder, payload, input->options[0], &unit);
    if (status) CHECK(status == SAYSO_ERR_DAMAGED);
    else check_limits(&unit);
}
