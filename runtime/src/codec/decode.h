/* Turns one unit's bytes into its sound. docs/voice-format.md outlines the method.
 *
 * The section and the payloads are untrusted. The section must lie at an even address.
 *
 * The pcm section is the byte 0. Its payload is a u8 count of periods, a u16 for each (its
 * length, plus 32768 if voiced), and the i16 samples.
 *
 * The lpc section is in model.h, which also says which table codes each field. Its payload is
 * the rANS numbers and symbols of entropy.h, in this order, and then the tANS pairs:
 *
 *   the count of periods, less 1                                        number
 *   each period: voiced                                                 number
 *     its length, less the last of that voicing or else the typical     signed
 *   the detail                                                          number
 *   each envelope: 16 indices                                           signed
 *   each frame: its step, less the one before or else the type's        signed
 *     its pitch filter, if it has a lag                                 symbol
 *     its level                                                         number
 *     its fill                                                          symbol
 *   the first 4 pulses                                                  signed
 *   the other pulses, frame by frame, in the table of the frame's level pairs; none at level 0
 *
 * frames.h and synthesis.h say how those become sound. */
#ifndef SAYSO_DECODE_H
#define SAYSO_DECODE_H

#include "base/container.h"
#include "codec/entropy.h"
#include "codec/synthesis.h"

/* With only one, it is made again whenever the level changes. */
#define CODEC_PAIR_TABLES SAYSO_ROOM(1, CODEC_LEVELS - 1)

typedef struct sayso_decoder {
    const sayso_dsp *dsp;
    const sayso_codec_model *model; /* in the section, or NULL for pcm */
    const sayso_codec_type *types;
    sayso_number_table number_tables[CODEC_TABLES];
    sayso_pair_entry pair_tables[CODEC_PAIR_TABLES][CODEC_PAIR_STATES];
    uint8_t pair_levels[CODEC_PAIR_TABLES]; /* that each is for, or 0 before its first use */
    sayso_unit_plan plan;
} sayso_decoder;

/* Checks a voice's codec section, which must outlive the decoder. Fails with SAYSO_ERR_DAMAGED. */
sayso_status sayso_decoder_init(sayso_decoder *decoder, sayso_bytes codec_section);

/* Decodes a unit whose type is 2 * phone + half. The result depends on no earlier call. Fails with
 * SAYSO_ERR_DAMAGED, which leaves `out` unspecified. */
sayso_status sayso_decode(sayso_decoder *decoder, sayso_bytes payload, int unit_type,
                          sayso_unit_audio *out);

#endif
