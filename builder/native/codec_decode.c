#include "codec_decode.h"

#include <math.h>

#include "base/numbers.h"
#include "codec/decode.h"

int sayso_codec_decode(const uint8_t *section, size_t section_bytes, int n_units,
                       const uint8_t *payloads, const int32_t *payload_bytes,
                       const int32_t *unit_types, int16_t *samples, int32_t *n_periods,
                       int32_t *period_samples, uint8_t *voiced) {
    sayso_decoder decoder;
    sayso_unit_audio audio;
    sayso_status status = sayso_decoder_init(&decoder, (sayso_bytes){section, section_bytes});
    for (int u = 0; u < n_units && !status; payloads += payload_bytes[u++]) {
        const sayso_bytes payload = {payloads, (size_t)payload_bytes[u]};
        if ((status = sayso_decode(&decoder, payload, unit_types[u], &audio))) break;
        for (int i = 0; i < audio.n_samples; i++) {
            const int whole = (int)(audio.samples[i] + copysignf(0.5f, audio.samples[i]));
            *samples++ = (int16_t)sayso_clamp(whole, INT16_MIN, INT16_MAX);
        }
        for (int p = 0; p < audio.n_periods; p++) {
            *period_samples++ = audio.period_samples[p];
            *voiced++ = audio.voiced[p];
        }
        n_periods[u] = audio.n_periods;
    }
    return status;
}
