/* Damages the bundled voice as a script of bytes says, makes its checksum right, and speaks.
 *
 * The voice is laid out afresh with poisoned gaps, so that a read past the end of any section is
 * caught, and not only a read past the end of the file. */
#ifndef DAMAGE_H
#define DAMAGE_H

#include <sanitizer/asan_interface.h>
#include <sayso.h>
#include <string.h>

#include "check.h"

enum { HEADER_BYTES = 32, MAX_SECTIONS = 64, GAP_BYTES = 1 << 16, MAX_TEXT_BYTES = 64 };
enum { MAX_SECONDS = 1200 }; /* of speech from so short a text; more is taken to be endless */

typedef struct {
    char name[20];
    uint32_t crc;
    uint64_t offset, size;
} section_entry;

typedef enum { POKE_NEAR, POKE, ADD, SCATTER, FILL, SHORTEN, POKE_TABLE, CUT_FILE, N_HARMS } harm_kind;

typedef struct {
    uint8_t kind, section, width, density;
    uint32_t place, value;
} harm;

typedef struct {
    uint8_t n_harms, rate, pitch, output;
    harm harms[4];
    char text[MAX_TEXT_BYTES]; /* up to the first zero; if empty, a sentence of many kinds */
} damage_script;

static struct {
    uint8_t *sound, *damaged;
    size_t size;
    uint32_t n_sections;
    section_entry *table; /* of the sound one */
} specimen;

static uint32_t next_random(uint32_t *state) {
    *state = *state * 747796405u + 2891336453u;
    const uint32_t mixed = ((*state >> ((*state >> 28) + 4)) ^ *state) * 277803737u;
    return mixed >> 22 ^ mixed;
}

static void correct_checksum(uint8_t *file) {
    uint32_t n_sections, crc = UINT32_MAX;
    memcpy(&n_sections, file + 12, 4);
    for (size_t i = 0; n_sections <= MAX_SECTIONS && i < n_sections * sizeof(section_entry); i++) {
        crc ^= file[HEADER_BYTES + i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (0xedb88320u & -(crc & 1));
    }
    crc = ~crc;
    memcpy(file + 24, &crc, 4);
}

static void load_specimen(void) {
    FILE *file = fopen("runtime/data/default.voice", "rb");
    CHECK(file && !fseek(file, 0, SEEK_END));
    const size_t room = (size_t)ftell(file) + (MAX_SECTIONS + 2) * (GAP_BYTES + 32);
    CHECK((specimen.sound = calloc(1, room)) && (specimen.damaged = malloc(room)));
    rewind(file);
    CHECK(fread(specimen.sound, HEADER_BYTES + MAX_SECTIONS * sizeof(section_entry), 1, file));
    memcpy(&specimen.n_sections, specimen.sound + 12, 4);
    specimen.table = (section_entry *)(specimen.sound + HEADER_BYTES);
    uint64_t end = GAP_BYTES;
    for (section_entry *entry = specimen.table; entry < specimen.table + specimen.n_sections; entry++) {
        CHECK(!fseek(file, (long)entry->offset, SEEK_SET));
        CHECK(fread(specimen.sound + end, 1, entry->size, file) == entry->size);
        entry->offset = end;
        end += (entry->size + 31) / 32 * 32 + GAP_BYTES;
    }
    fclose(file);
    specimen.size = end;
    memcpy(specimen.sound + 16, &end, 8);
    memcpy(specimen.damaged, specimen.sound, room);
    ASAN_POISON_MEMORY_REGION(specimen.damaged + end, room - end);
}

static void poke(uint8_t *data, size_t size, size_t at, size_t width, uint32_t value, int add) {
    uint32_t old = 0;
    at -= at % width;
    if (at + width > size) return;
    if (add) memcpy(&old, data + at, width);
    value += old;
    memcpy(data + at, &value, width);
}

static void do_harm(const harm *harm, size_t *file_size) {
    const uint32_t index = harm->section % specimen.n_sections;
    const size_t size = specimen.table[index].size, width = 1u << harm->width % 3;
    uint8_t *data = specimen.damaged + specimen.table[index].offset;
    const size_t table_end = HEADER_BYTES + specimen.n_sections * sizeof(section_entry);
    const size_t place = harm->place % (size + 1);
    uint32_t random = harm->value;
    switch (harm->kind % N_HARMS) {
    case POKE_NEAR: poke(data, size, harm->place % 64, width, harm->value, 0); break;
    case POKE: poke(data, size, place, width, harm->value, 0); break;
    case ADD: poke(data, size, place, width, (uint32_t)(int8_t)harm->value, 1); break;
    case SCATTER: /* one poke would seldom land on the little of a large section that is read */
        for (size_t at = harm->place % 64; at < size; at += 1 + next_random(&random) % (4u << harm->density % 8))
            data[at] = (uint8_t)next_random(&random);
        break;
    case FILL: memset(data + harm->place % 64 % (size + 1), (uint8_t)harm->value, size - harm->place % 64 % (size + 1)); break;
    case SHORTEN:
        ((section_entry *)(specimen.damaged + HEADER_BYTES))[index].size =
            harm->density % 2 ? place : size - harm->place % 64 % (size + 1);
        break;
    case POKE_TABLE: poke(specimen.damaged, table_end, harm->place % table_end, width, harm->value, 0); break;
    default: *file_size = harm->place % (harm->density % 2 ? specimen.size : table_end);
    }
}

/* Leaves readable only the table, and what the table now says are sections. */
static void poison_gaps(size_t file_size) {
    const size_t table_end = HEADER_BYTES + MAX_SECTIONS * sizeof(section_entry);
    const section_entry *table = (const section_entry *)(specimen.damaged + HEADER_BYTES);
    ASAN_POISON_MEMORY_REGION(specimen.damaged + table_end, specimen.size - table_end);
    for (uint32_t i = 0; i < specimen.n_sections; i++)
        if (table[i].offset <= specimen.size && table[i].size <= specimen.size - table[i].offset)
            ASAN_UNPOISON_MEMORY_REGION(specimen.damaged + table[i].offset, table[i].size);
    ASAN_POISON_MEMORY_REGION(specimen.damaged + file_size, specimen.size - file_size);
}

static int speak_damaged(const sayso_voice *voice, const damage_script *script, uint32_t *hash) {
    const char *text = script->text[0] ? script->text : "Dr. Zyx read $2, OK?";
    size_t size = 0;
    while (size < MAX_TEXT_BYTES && text[size]) size++;
    sayso_synth *synth;
    int n = sayso_synth_new(voice, &synth);
    if (n) return n;
    CHECK(!sayso_set(synth, SAYSO_RATE, script->rate ? 0.5f + script->rate * (3.5f / 256) : 1));
    CHECK(!sayso_set(synth, SAYSO_PITCH, script->pitch ? 0.5f + script->pitch * (1.5f / 256) : 1));
    if (script->output > 224) CHECK(!sayso_set_sample_rate(synth, 8000 + 1333 * (script->output - 225)));
    sayso_lexicon *lexicon = NULL;
    if (script->output % 8 == 1) {
        static const char entries[] = "Zyx Z IH1 K S\nOK = all right\n";
        sayso_lexicon_from_memory(voice, entries, sizeof entries - 1, &lexicon, NULL);
        CHECK(!sayso_use_lexicon(synth, lexicon));
    }
    CHECK(!sayso_feed(synth, text, size));
    sayso_finish(synth);
    int16_t samples[1000];
    for (long total = 0; (n = sayso_pull(synth, samples, 1000)) > 0; total += n) {
        CHECK(n <= 1000 && total < 48000L * MAX_SECONDS);
        for (int i = 0; i < n; i++) *hash = *hash * 31 + (uint16_t)samples[i];
        size_t n_events;
        for (const sayso_event *event = sayso_events(synth, &n_events); n_events--; event++)
            CHECK(memchr(event->name, 0, sizeof event->name) && event->start <= event->end &&
                  event->text_start <= event->text_end && event->text_end <= size);
    }
    CHECK(n == 0 || n == SAYSO_ERR_DAMAGED);
    sayso_synth_free(synth);
    sayso_lexicon_free(lexicon);
    return n;
}

/* Returns the first error, or 0 with a hash of the samples. */
static int run_damaged(const damage_script *script, uint32_t *hash) {
    if (!specimen.sound) load_specimen();
    const int n_harms = script->n_harms % 5;
    size_t file_size = specimen.size;
    for (int i = 0; i < n_harms; i++) do_harm(&script->harms[i], &file_size);
    correct_checksum(specimen.damaged);
    poison_gaps(file_size);

    sayso_voice *voice;
    *hash = 0;
    int status = sayso_voice_from_memory(specimen.damaged, file_size, &voice);
    CHECK(status ? !voice && status <= SAYSO_ERR_NOT_VOICE && status >= SAYSO_ERR_DAMAGED : !!voice);
    if (!status) status = speak_damaged(voice, script, hash);
    sayso_voice_close(voice);

    ASAN_UNPOISON_MEMORY_REGION(specimen.damaged, specimen.size);
    memcpy(specimen.damaged, specimen.sound, HEADER_BYTES + MAX_SECTIONS * sizeof(section_entry));
    for (int i = 0; i < n_harms; i++) {
        const section_entry *entry = &specimen.table[script->harms[i].section % specimen.n_sections];
        memcpy(specimen.damaged + entry->offset, specimen.sound + entry->offset, entry->size);
    }
    return status;
}

#endif
