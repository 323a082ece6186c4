/* Decodes any bytes as a unit, by a codec section that may be damaged. The first option is the
 * unit's type. */
#define N_FUZZED_HARMS POKE_TABLE
#include "codec_harness.h"
#include "fuzz_input.h"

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
