#include "codec/decode.h"

enum { KIND_PCM = 0 };

static sayso_status decode_pcm(sayso_bytes payload, sayso_unit_audio *out) {
    if (payload.size < 1) return SAYSO_ERR_DAMAGED;
    const uint8_t *at = payload.data;
    int n_periods = *at++, n_samples = 0;
    if (n_periods < 1 || n_periods > SAYSO_UNIT_PERIODS || payload.size < 1 + 2 * (size_t)n_periods)
        return SAYSO_ERR_DAMAGED;
    for (int p = 0; p < n_periods; p++, at += 2) {
        int length = at[0] | (at[1] & 0x7f) << 8;
        if (length < SAYSO_MIN_PERIOD || length > SAYSO_MAX_PERIOD) return SAYSO_ERR_DAMAGED;
        out->period_samples[p] = (uint16_t)length;
        out->voiced[p] = at[1] >> 7;
        n_samples += length;
    }
    if (n_samples > SAYSO_UNIT_SAMPLES || payload.size != 1 + 2 * (size_t)(n_periods + n_samples))
        return SAYSO_ERR_DAMAGED;
    for (int i = 0; i < n_samples; i++)
        out->samples[i] = (float)(((at[2 * i] | at[2 * i + 1] << 8) ^ 0x8000) - 0x8000);
    out->n_periods = n_periods;
    out->n_samples = n_samples;
    return SAYSO_OK;
}

sayso_status sayso_decoder_init(sayso_decoder *decoder, sayso_bytes codec_section) {
    if (codec_section.size != 1 || codec_section.data[0] != KIND_PCM) return SAYSO_ERR_DAMAGED;
    decoder->kind = KIND_PCM;
    return SAYSO_OK;
}

sayso_status sayso_decode(sayso_decoder *decoder, sayso_bytes payload, int unit_type,
                          sayso_unit_audio *out) {
    (void)decoder, (void)unit_type;
    return decode_pcm(payload, out);
}
