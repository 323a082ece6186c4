/* The decoder on made-up sections and payloads. Python tests it against the encoder. */
#include <string.h>

#include "codec_harness.h"

enum {
    N_TYPES = 3,
    SECTION_BYTES = sizeof(sayso_codec_model) + N_TYPES * sizeof(sayso_codec_type)
};

static uint32_t seed = 1;
static sayso_decoder decoders[2];
static sayso_unit_audio units[2];

static unsigned below(unsigned limit) {
    seed = seed * 1664525u + 1013904223u;
    return (unsigned)((uint64_t)seed * limit >> 32);
}

/* On the heap and of exactly this size, so that the sanitiser sees any read past the end. */
static uint8_t *random_bytes(size_t size) {
    uint8_t *bytes = malloc(size ? size : 1);
    CHECK(bytes);
    for (size_t i = 0; i < size; i++) bytes[i] = (uint8_t)below(256);
    return bytes;
}

/* Nearly all of the probability goes to the symbols from `first` to `last`. */
static void favour(uint16_t *cumulative, int first, int last) {
    int share = ((1 << CODEC_SYMBOL_BITS) - CODEC_SYMBOLS) / (last - first + 1);
    for (int s = 0, total = 0; s < CODEC_SYMBOLS; s++) {
        cumulative[s] = (uint16_t)total;
        total += 1 + (s >= first && s <= last ? share : 0);
    }
}

/* A section under which many random payloads are valid, with wild filters and envelopes. */
static sayso_codec_model random_model(void) {
    sayso_codec_model model;
    uint8_t *bytes = random_bytes(sizeof model);
    memcpy(&model, bytes, sizeof model);
    free(bytes);
    model.kind = CODEC_LPC;
    model.n_types = N_TYPES;
    model.set_samples = (uint16_t)(1 + below(below(4) ? 8000 : 200));
    model.spectrum_step >>= below(10);
    model.typical_period[0] = (uint16_t)(8 + below(CODEC_MAX_TYPICAL_UNVOICED - 7));
    model.typical_period[1] = (uint16_t)(below(3) ? 8 + below(505) : below(2) ? 8 : 512);
    for (int t = 0; t < CODEC_TABLES; t++) {
        int last = t == TABLE_COUNT     ? (below(2) ? 13 : (int)below(22))
                   : t < TABLE_PERIOD   ? 1
                   : t < TABLE_SPECTRUM ? (below(4) ? 0 : (int)below(18))
                   : t < TABLE_STEP     ? (int)below(32)
                   : t < TABLE_FILTER   ? 2
                   : t < TABLE_LEVEL    ? CODEC_FILTERS - 1
                   : t < TABLE_HEAD     ? CODEC_LEVELS - 1
                   : t == TABLE_DETAIL  ? CODEC_DETAILS - 1
                                        : CODEC_FILLS - 1;
        favour(model.cumulative[t], t == TABLE_COUNT ? last / 2 : 0, last);
    }
    memset(model.pair_counts, 0, sizeof model.pair_counts);
    for (int level = 0; level < CODEC_LEVELS - 1; level++)
        for (unsigned i = 0, n_pairs = 1 + below(CODEC_PAIRS); i < CODEC_PAIR_STATES; i++)
            model.pair_counts[level][below(n_pairs)]++;
    return model;
}

static uint8_t *section_of(const sayso_codec_model *model) {
    uint8_t *section = random_bytes(SECTION_BYTES);
    memcpy(section, model, sizeof *model);
    sayso_codec_type *types = (sayso_codec_type *)(section + sizeof *model);
    for (int t = 0; t < N_TYPES; t++) types[t].step = (uint8_t)(10 + below(CODEC_STEPS - 10));
    return section;
}

/* One decoder has a history and the other starts from rubbish, yet they must agree. */
static int decodes(sayso_bytes section, sayso_bytes payload, int unit_type) {
    memset(&decoders[1], 0x7e, sizeof decoders[1]);
    memset(&units[1], 0x7e, sizeof units[1]);
    CHECK(sayso_decoder_init(&decoders[1], section) == SAYSO_OK);
    sayso_status status = sayso_decode(&decoders[0], payload, unit_type, &units[0]);
    CHECK(status == sayso_decode(&decoders[1], payload, unit_type, &units[1]));
    CHECK(status == SAYSO_OK || status == SAYSO_ERR_DAMAGED);
    if (status != SAYSO_OK) return 0;
    check_limits(&units[0]);
    CHECK(!memcmp(units[0].samples, units[1].samples, (size_t)units[0].n_samples * sizeof(float)));
    return 1;
}

static void any_bytes_give_bounded_sound_or_an_error(void) {
    int n_sound = 0, n_refused = 0, longest = 0;
    for (int round = 0; round < 400; round++) {
        sayso_codec_model model = random_model();
        uint8_t *bytes = section_of(&model);
        sayso_bytes section = {bytes, SECTION_BYTES};
        for (int i = 0; round % 3 == 0 && i < 3; i++) bytes[below(SECTION_BYTES)] ^= 1 << below(8);
        for (int i = 0; i < 8 && sayso_decoder_init(&decoders[0], section) == SAYSO_OK; i++) {
            size_t size = below(4) ? below(2000) : below(12);
            uint8_t *payload = random_bytes(size);
            /* Long units are seldom valid by chance, so some payloads get many draws. */
            for (int draw = 0; i % 4 == 1 && draw < 50; draw++) {
                if (!sayso_decode(&decoders[0], (sayso_bytes){payload, size}, 0, &units[0])) break;
                for (size_t at = 0; at < size && at < 200; at++) payload[at] = (uint8_t)below(256);
            }
            if (i == 0) memset(payload + size / 2, 0xff, size - size / 2);
            int sound = decodes(section, (sayso_bytes){payload, size},
                                i % 4 == 1 ? 0 : (int)below(N_TYPES));
            n_sound += sound, n_refused += !sound;
            if (sound && units[0].n_samples > longest) longest = units[0].n_samples;
            free(payload);
        }
        free(bytes);
    }
    CHECK(n_sound > 400 && n_refused > 100 && longest > 4000);
}

static sayso_status open_model(sayso_codec_model model, size_t size) {
    uint8_t *section = section_of(&model);
    sayso_status status = sayso_decoder_init(&decoders[0], (sayso_bytes){section, size});
    free(section);
    return status;
}

static void a_section_that_contradicts_itself_is_refused(void) {
    const sayso_codec_model good = random_model();
    sayso_codec_model bad[7] = {good, good, good, good, good, good, good};
    bad[0].kind = 2;
    bad[1].n_types++;
    bad[2].set_samples = 0;
    bad[3].typical_period[0] = CODEC_MAX_TYPICAL_UNVOICED + 1;
    bad[4].cumulative[5][9] = bad[4].cumulative[5][8];
    bad[5].cumulative[CODEC_TABLES - 1][CODEC_SYMBOLS - 1] = 1 << CODEC_SYMBOL_BITS;
    bad[6].pair_counts[3][0]++;
    CHECK(open_model(good, SECTION_BYTES) == SAYSO_OK);
    for (int i = 0; i < 7; i++) CHECK(open_model(bad[i], SECTION_BYTES) == SAYSO_ERR_DAMAGED);
    CHECK(open_model(good, SECTION_BYTES - 1) == SAYSO_ERR_DAMAGED);
    CHECK(open_model(good, 1) == SAYSO_ERR_DAMAGED);
    CHECK(sayso_decoder_init(&decoders[0], (sayso_bytes){NULL, 0}) == SAYSO_ERR_DAMAGED);
}

static void pcm_is_read_exactly_and_only_at_its_own_length(void) {
    const uint8_t kind = CODEC_PCM, payload[20] = {1, 8, 0x80, 0x00, 0x80, 0xff, 0x7f, 0xff, 0xff};
    sayso_bytes section = {&kind, 1};
    CHECK(sayso_decoder_init(&decoders[0], section) == SAYSO_OK);
    for (size_t size = 0; size <= sizeof payload; size++)
        CHECK(decodes(section, (sayso_bytes){payload, size}, 0) == (size == 19));
    CHECK(decodes(section, (sayso_bytes){payload, 19}, 0) && units[0].voiced[0]);
    CHECK(units[0].samples[0] == -32768 && units[0].samples[1] == 32767);
    CHECK(units[0].samples[2] == -1 && units[0].n_samples == 8);
}

int main(void) {
    any_bytes_give_bounded_sound_or_an_error();
    a_section_that_contradicts_itself_is_refused();
    pcm_is_read_exactly_and_only_at_its_own_length();
    return 0;
}
