/* A damaged voice is refused or sounds wrong. It never crashes, hangs or reads out of bounds. */
#define _POSIX_C_SOURCE 200809L
#include "damage.h"

#include <sanitizer/common_interface_defs.h>
#include <unistd.h>

enum { HANG_SECONDS = 60, N_RANDOM_SCRIPTS = 200 };

typedef struct {
    uint8_t n_harms;
    manner how;
    harm harms[3];
} damage_script;

static specimen bundled;
static damage_script script;
static uint32_t sound_hash;
static int n_refused, n_changed;

static void describe_script(void) {
    for (const harm *harm = script.harms; harm < script.harms + script.n_harms; harm++)
        fprintf(stderr, "after harm %d to %s (width %d, density %d, place %u, value %u)\n",
                harm->kind % N_HARMS, bundled.table[harm->section % bundled.n_sections].name,
                harm->width, harm->density, harm->place, harm->value);
}

static int run_damaged(const damage_script *wanted, uint32_t *hash) {
    sayso_voice *voice;
    *hash = 0;
    harm_specimen(&bundled, wanted->harms, wanted->n_harms);
    int status = open_damaged(&bundled, &voice);
    if (!status) status = speak_damaged(voice, "Dr. Zyx read $2, OK?", wanted->how, hash);
    sayso_voice_close(voice);
    heal_specimen(&bundled, wanted->harms, wanted->n_harms);
    return status;
}

static void try_script(void) {
    uint32_t hash;
    alarm(HANG_SECONDS);
    if (run_damaged(&script, &hash)) n_refused++;
    else n_changed += hash != sound_hash;
}

static void try_harm(harm harm) {
    script = (damage_script){.n_harms = 1, .harms = {harm}};
    try_script();
}

static void test_each_section_survives_each_kind_of_harm(void) {
    for (uint8_t section = 0; section < bundled.n_sections; section++) {
        for (uint32_t spared = 0; spared <= 32; spared += 32) { /* a header would give the game away */
            try_harm((harm){FILL, section, .place = spared, .value = 0});
            try_harm((harm){FILL, section, .place = spared, .value = 0x7f});
            try_harm((harm){FILL, section, .place = spared, .value = 0x80});
            try_harm((harm){FILL, section, .place = spared, .value = 0xff});
            try_harm((harm){SCATTER, section, .density = 1, .place = spared, .value = section});
            try_harm((harm){SCATTER, section, .density = 6, .place = spared, .value = section});
        }
        try_harm((harm){SHORTEN, section, .place = 1});
        try_harm((harm){SHORTEN, section, .place = 32});
        try_harm((harm){SHORTEN, section, .density = 1, .place = 0});
        for (uint32_t place = 0; place < 16; place += 4)
            try_harm((harm){POKE_NEAR, section, .width = 2, .place = place, .value = UINT32_MAX});
    }
    CHECK(n_refused > 50 && n_changed > 50); /* or else the harm is not reaching the engine */
}

static void test_random_harms_together(void) {
    uint32_t random = 1;
    for (int i = 0; i < N_RANDOM_SCRIPTS; i++) {
        script = (damage_script){0};
        for (size_t at = 0; at < sizeof script; at++)
            ((uint8_t *)&script)[at] = (uint8_t)draw(&random);
        script.n_harms = 1 + i % 3;
        try_script();
    }
}

int main(void) {
    uint32_t hash;
    CHECK(load_specimen(&bundled, "runtime/data/default.voice"));
    __sanitizer_set_death_callback(describe_script);
    CHECK(run_damaged(&script, &sound_hash) == SAYSO_OK && sound_hash);
    test_each_section_survives_each_kind_of_harm();
    test_random_harms_together();
    CHECK(run_damaged(&(damage_script){0}, &hash) == SAYSO_OK && hash == sound_hash);
    return 0;
}
