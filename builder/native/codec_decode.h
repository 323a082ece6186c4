/* The runtime's decoder, in types that Python can pass. */
#ifndef SAYSO_CODEC_DECODE_H
#define SAYSO_CODEC_DECODE_H

#include <stddef.h>
#include <stdint.h>

/* Returns the number of periods, or a negative status. The arrays must hold the largest unit. */
int sayso_codec_decode(const uint8_t *section, size_t section_bytes, const uint8_t *payload,
                       size_t payload_bytes, int unit_type, int16_t *samples,
                       int32_t *period_samples, uint8_t *voiced);

#endif
