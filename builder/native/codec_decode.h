/* The runtime's decoder, in types that Python can pass. */
#ifndef SAYSO_CODEC_DECODE_H
#define SAYSO_CODEC_DECODE_H

#include <stddef.h>
#include <stdint.h>

/* Decodes payloads that lie end to end, and writes their samples and periods likewise. The arrays
 * must have room for as many of the largest unit. Returns a sayso_status. */
int sayso_codec_decode(const uint8_t *section, size_t section_bytes, int n_units,
                       const uint8_t *payloads, const int32_t *payload_bytes,
                       const int32_t *unit_types, int16_t *samples, int32_t *n_periods,
                       int32_t *period_samples, uint8_t *voiced);

#endif
