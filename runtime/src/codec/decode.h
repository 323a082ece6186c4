/* Turns one unit's bytes into its sound. See docs/codec.md.
 *
 * The section and the payloads are untrusted, and need no alignment. */
#ifndef SAYSO_DECODE_H
#define SAYSO_DECODE_H

#include "base/container.h"
#include "codec/entropy.h"
#include "codec/frames.h"

typedef struct sayso_decoder {
    sayso_codec_model model;
    const sayso_codec_type *types; /* in the section */
    sayso_number_table number_tables[CODEC_TABLES];
    sayso_pair_entry pair_tables[CODEC_LEVELS - 1][CODEC_PAIR_STATES];
    sayso_frame frames[SAYSO_UNIT_PERIODS];
    sayso_envelopes envelopes;
    float scratch[CODEC_MAX_LEAD + CODEC_MAX_FRAME + CODEC_ORDER];
} sayso_decoder;

/* Checks a voice's codec section, which must outlive the decoder. Fails with SAYSO_ERR_DAMAGED. */
sayso_status sayso_decoder_init(sayso_decoder *decoder, sayso_bytes codec_section);

/* Decodes a unit whose type is 2 * phone + half. The result depends on no earlier call. Fails with
 * SAYSO_ERR_DAMAGED, which leaves `out` unspecified. */
sayso_status sayso_decode(sayso_decoder *decoder, sayso_bytes payload, int unit_type,
                          sayso_unit_audio *out);

#endif
