#include "codec_decode.h"

#include <math.h>

#include "codec/decode.h"

int sayso_codec_decode(const uint8_t *section, size_t section_bytes, const uint8_t *payload,
                       size_t payload_bytes, int unit_type, int16_t *samples,
                       int32_t *period_samples, uint8_t *voiced) {
    sayso_decoder decoder;
    sayso_unit_audio audio;
    sayso_status status = sayso_decoder_init(&decoder, (sayso_bytes){section, section_bytes});
    if (status == SAYSO_OK)
        status = sayso_decode(&decoder, (sayso_bytes){payload, payload_bytes}, unit_type, &audio);
    if (status != SAYSO_OK) return status;
    for (int i = 0; i < audio.n_samples; i++) {
        float x = audio.samples[i];
        samples[i] = (int16_t)lrintf(x < INT16_MIN ? INT16_MIN : x > INT16_MAX ? INT16_MAX : x);
    }
    for (int p = 0; p < audio.n_periods; p++) {
        period_samples[p] = audio.period_samples[p];
        voiced[p] = audio.voiced[p];
    }
    return audio.n_periods;
}
