#include "voice/info.h"

#include <string.h>

#include "target/network.h"

static void describe_version_1(sayso_voice_info *info, int n_phones) {
    *info = (sayso_voice_info){(uint16_t)n_phones, SAYSO_N_CEPSTRA, SAYSO_N_FEATURES,
                               SAYSO_N_OUTPUTS,    {1, 1, 1, 1},    {0}};
    for (int feature = 0; feature <= SAYSO_CONTEXT_ENDING; feature++)
        info->n_values[feature] = (uint8_t)sayso_context_n_values(feature, n_phones);
}

sayso_status sayso_info_load(sayso_voice_info *info, sayso_bytes section, int n_phones) {
    if (!section.data) {
        describe_version_1(info, n_phones);
        return SAYSO_OK;
    }
    if (section.size < sizeof *info) return SAYSO_ERR_DAMAGED;
    memcpy(info, section.data, sizeof *info);
    for (int part = 0; part < SAYSO_MAX_PARTS; part++)
        if (info->versions[part] > SAYSO_PART_VERSIONS[part]) return SAYSO_ERR_VERSION;
    for (int feature = 0; feature < SAYSO_MAX_CONTEXT_FEATURES; feature++) {
        const int is_known = feature < SAYSO_N_CONTEXT_FEATURES;
        if (info->n_values[feature] > (is_known ? sayso_context_n_values(feature, n_phones) : 0))
            return SAYSO_ERR_VERSION;
    }
    if (info->n_cepstra != SAYSO_N_CEPSTRA || info->n_features != SAYSO_N_FEATURES ||
        info->n_outputs != SAYSO_N_OUTPUTS)
        return SAYSO_ERR_VERSION;
    return info->n_phones == n_phones ? SAYSO_OK : SAYSO_ERR_DAMAGED;
}
