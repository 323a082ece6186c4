#include "voice/voice.h"

#include <stdlib.h>
#include <string.h>

#include "base/mapping.h"
#include "base/numbers.h"
#include "voice/info.h"

enum {
    MIN_SAMPLE_RATE = 8000,
    MAX_SAMPLE_RATE = 24000,
    MAX_NAMED_SETTINGS = 256,
    MAX_PAUSE_MS = 2000
};

static int load_trees(sayso_voice *voice, const sayso_container *file) {
    sayso_bytes questions = sayso_container_section(file, "tree.questions");
    sayso_bytes nodes = sayso_container_section(file, "tree.nodes");
    voice->questions = (const sayso_question *)questions.data;
    voice->n_questions = questions.size / sizeof(sayso_question);
    voice->nodes = (const sayso_node *)nodes.data;
    const uint32_t n_units = voice->header.n_units;
    voice->members = sayso_array_section(file, "tree.members", n_units, voice->header.member_bytes);
    if (voice->info.versions[SAYSO_PART_TREES] >= 2 &&
        !(voice->near_phones = sayso_array_section(file, "tree.near", n_units, 1)))
        return 0;
    for (int type = 0; type < 2 * voice->n_phones; type++) {
        const sayso_tree tree = sayso_type_tree(&voice->units, type);
        if ((uint64_t)tree.first_node + tree.n_nodes > nodes.size / sizeof(sayso_node) ||
            (uint64_t)tree.first_member + tree.n_members > n_units || tree.n_members == 0)
            return 0;
    }
    return voice->members != NULL;
}

static int load_units(sayso_voice *voice, const sayso_container *file) {
    voice->audio = sayso_container_section(file, "audio");
    voice->codec = sayso_container_section(file, "codec");
    return voice->audio.data && voice->codec.data &&
           sayso_units_load(&voice->units, file, voice->info.versions[SAYSO_PART_UNITS],
                            voice->header.n_units, 2 * voice->n_phones);
}

/* A setting that this library does not know is passed over. */
static int load_tuning(sayso_voice *voice, const sayso_container *file) {
    if (!sayso_tuning_load(&voice->tuning, sayso_container_section(file, "tuning"))) return 0;
    const sayso_bytes section = sayso_container_section(file, "tuning.named");
    const sayso_named_setting *settings = (const sayso_named_setting *)section.data;
    if (section.size > MAX_NAMED_SETTINGS * sizeof *settings) return 0;
    for (size_t i = 0; i < section.size / sizeof *settings; i++) {
        if (settings[i].name[sizeof settings->name - 1]) return 0;
        sayso_tuning_set(&voice->tuning, settings[i].name, settings[i].value);
    }
    return 1;
}

/* The speaker's own pauses, where the corpus showed them. */
static void load_pauses(sayso_voice *voice, const sayso_container *file) {
    static const uint16_t USUAL_MS[SAYSO_N_BOUNDARIES] = {
        [SAYSO_BOUNDARY_MINOR] = 90,     [SAYSO_BOUNDARY_COMMA] = 180,
        [SAYSO_BOUNDARY_CLAUSE] = 280,   [SAYSO_BOUNDARY_SENTENCE] = 450,
        [SAYSO_BOUNDARY_QUESTION] = 450, [SAYSO_BOUNDARY_PARAGRAPH] = 800};
    const sayso_bytes section = sayso_container_section(file, "pauses");
    const uint16_t *own_ms = (const uint16_t *)section.data;
    for (size_t i = 0; i < SAYSO_N_BOUNDARIES; i++) {
        const int is_known = i < section.size / sizeof *own_ms && own_ms[i];
        voice->pause_ms[i] = is_known ? (uint16_t)sayso_min(own_ms[i], MAX_PAUSE_MS) : USUAL_MS[i];
    }
}

static int load_models(sayso_voice *voice, const sayso_container *file) {
    if (!load_tuning(voice, file)) return 0;
    load_pauses(voice, file);
    size_t n_phones = (size_t)voice->n_phones;
    voice->phone_distances = sayso_array_section(file, "phone_distances", n_phones, n_phones);
    return voice->phone_distances &&
           sayso_network_load(&voice->network, sayso_container_section(file, "network"),
                              &voice->info);
}

static sayso_status load(sayso_voice *voice, const void *data, size_t size) {
    memset(voice, 0, sizeof *voice);
    sayso_container file;
    sayso_status status = sayso_container_open(&file, data, size);
    if (status) return status;
    const sayso_voice_header *header = sayso_array_section(&file, "voice", 1, sizeof *header);
    if (!header) return SAYSO_ERR_NOT_VOICE;
    voice->header = *header;
    if (header->sample_rate < MIN_SAMPLE_RATE || header->sample_rate > MAX_SAMPLE_RATE ||
        (header->member_bytes != 2 && header->member_bytes != 4) || header->median_f0 > INT16_MAX)
        return SAYSO_ERR_DAMAGED;
    if ((status = sayso_language_load(&voice->language, &file))) return status;
    voice->n_phones = sayso_language_n_phones(&voice->language);
    const sayso_bytes info = sayso_container_section(&file, "voice.info");
    if ((status = sayso_info_load(&voice->info, info, voice->n_phones))) return status;
    int whole = load_units(voice, &file) && load_trees(voice, &file) && load_models(voice, &file);
    whole = whole && sayso_bank_load(&voice->bank, &file);
    return whole ? SAYSO_OK : SAYSO_ERR_DAMAGED;
}

_Static_assert(sizeof(sayso_voice) <= 2000,
               "programs made from the first firmware example give this");

size_t sayso_voice_bytes(void) { return sizeof(sayso_voice); }

sayso_status sayso_voice_init(void *memory, size_t memory_bytes, const void *data, size_t size,
                              sayso_voice **voice) {
    if (!voice) return SAYSO_ERR_ARGUMENT;
    *voice = NULL;
    if (!memory || (uintptr_t)memory % 8) return SAYSO_ERR_ARGUMENT;
    if (memory_bytes < sizeof(sayso_voice)) return SAYSO_ERR_MEMORY;
    sayso_status status = load(memory, data, size);
    if (!status) *voice = memory;
    return status;
}

sayso_status sayso_voice_from_memory(const void *data, size_t size, sayso_voice **voice) {
    if (!voice) return SAYSO_ERR_ARGUMENT;
    *voice = NULL;
    void *memory = malloc(sizeof(sayso_voice));
    if (!memory) return SAYSO_ERR_MEMORY;
    sayso_status status = sayso_voice_init(memory, sizeof(sayso_voice), data, size, voice);
    if (status) free(memory);
    else (*voice)->allocated = 1;
    return status;
}

sayso_status sayso_voice_open(const char *path, sayso_voice **voice) {
    if (voice) *voice = NULL;
    if (!path || !voice) return SAYSO_ERR_ARGUMENT;
    sayso_bytes mapping;
    sayso_status status = sayso_map(path, &mapping);
    if (status) return status;
    status = sayso_voice_from_memory(mapping.data, mapping.size, voice);
    if (status) sayso_unmap(mapping);
    else (*voice)->mapping = mapping;
    return status;
}

void sayso_voice_close(sayso_voice *voice) {
    if (!voice) return;
    if (voice->mapping.data) sayso_unmap(voice->mapping);
    if (voice->allocated) free(voice);
}

int sayso_voice_sample_rate(const sayso_voice *voice) { return (int)voice->header.sample_rate; }

const sayso_language *sayso_voice_language(const sayso_voice *voice) { return &voice->language; }

sayso_bytes sayso_voice_audio(const sayso_voice *voice, uint32_t unit) {
    return sayso_unit_payload(&voice->units, voice->audio, unit);
}
