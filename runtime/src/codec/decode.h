/* Turns one unit's bytes into its sound. See docs/codec.md.
 *
 * The section and the payloads are untrusted, and need no alignment. */
#ifndef SAYSO_DECODE_H
#define SAYSO_DECODE_H

#include "base/container.h"
#include "codec/unit_audio.h"

typedef struct sayso_decoder {
    int kind;
} sayso_decoder;

/* Checks a voice's codec section, which must outlive the decoder. Fails with SAYSO_ERR_DAMAGED. */
sayso_status sayso_decoder_init(sayso_decoder *decoder, sayso_bytes codec_section);

/* Decodes a unit whose type is 2 * phone + half. The result depends on no earlier call. Fails with
 * SAYSO_ERR_DAMAGED, which leaves `out` unspecified. */
sayso_status sayso_decode(sayso_decoder *decoder, sayso_bytes payload, int unit_type,
                          sayso_unit_audio *out);

#endif
