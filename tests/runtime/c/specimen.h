/* A voice or a language that can be harmed, with its checksum made right, and then healed.
 *
 * It is laid out afresh with poisoned gaps, so that a read past the end of any section is caught,
 * and not only a read past the end of the file. */
#ifndef SPECIMEN_H
#define SPECIMEN_H

#include <sanitizer/asan_interface.h>
#include <string.h>

#include "base/container.h"
#include "base/container_layout.h"
#include "check.h"

enum { GAP_BYTES = 1 << 16, NEAR_BYTES = 64 };

typedef enum { POKE_NEAR, POKE, ADD, SCATTER, FILL, SHORTEN, POKE_TABLE, CUT, N_HARMS } harm_kind;

typedef struct harm {
    uint8_t kind, section, width, density;
    uint32_t place, value;
} harm;

typedef struct file_start {
    sayso_file_header header;
    sayso_section_entry table[SAYSO_MAX_SECTIONS];
} file_start;

typedef struct specimen {
    uint8_t *sound, *damaged;
    size_t size, damaged_size;
    uint32_t n_sections;
    const sayso_section_entry *table; /* of the sound one */
} specimen;

static inline uint32_t draw(uint32_t *state) {
    *state = *state * 747796405u + 2891336453u;
    const uint32_t mixed = ((*state >> ((*state >> 28) + 4)) ^ *state) * 277803737u;
    return mixed >> 22 ^ mixed;
}

/* Makes the checksum right, and leaves readable only the table and what it now calls sections. */
static inline void obey_table(specimen *s) {
    file_start *start = (file_start *)s->damaged;
    const size_t n = start->header.n_sections <= SAYSO_MAX_SECTIONS ? start->header.n_sections : 0;
    uint32_t crc = UINT32_MAX;
    ASAN_POISON_MEMORY_REGION(s->damaged, s->size);
    ASAN_UNPOISON_MEMORY_REGION(start, sizeof *start);
    for (size_t i = 0; i < n * sizeof *start->table; i++) {
        crc ^= ((const uint8_t *)start->table)[i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (0xedb88320u & -(crc & 1));
    }
    start->header.table_crc = ~crc;
    for (const sayso_section_entry *entry = start->table; entry < start->table + n; entry++)
        if (entry->offset <= s->size && entry->size <= s->size - entry->offset)
            ASAN_UNPOISON_MEMORY_REGION(s->damaged + entry->offset, entry->size);
    ASAN_POISON_MEMORY_REGION(s->damaged + s->damaged_size, s->size - s->damaged_size);
}

/* Returns 0 if there is no such file. */
static inline int load_specimen(specimen *s, const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) return 0;
    CHECK(!fseek(file, 0, SEEK_END));
    CHECK((s->sound = calloc(1, (size_t)ftell(file) + (SAYSO_MAX_SECTIONS + 2) * GAP_BYTES)));
    rewind(file);
    file_start *start = (file_start *)s->sound;
    CHECK(fread(&start->header, sizeof start->header, 1, file));
    s->n_sections = start->header.n_sections;
    s->table = start->table;
    CHECK(fread(start->table, sizeof *s->table, s->n_sections, file) == s->n_sections);
    s->size = GAP_BYTES;
    for (sayso_section_entry *entry = start->table; entry < s->table + s->n_sections; entry++) {
        CHECK(!fseek(file, (long)entry->offset, SEEK_SET));
        CHECK(fread(s->sound + s->size, 1, entry->size, file) == entry->size);
        entry->offset = s->size;
        s->size += entry->size - entry->size % SAYSO_SECTION_ALIGNMENT + GAP_BYTES;
    }
    fclose(file);
    start->header.file_bytes = s->damaged_size = s->size;
    CHECK((s->damaged = malloc(s->size)));
    memcpy(s->damaged, s->sound, s->size);
    obey_table(s);
    memcpy(start, s->damaged, sizeof *start);
    return 1;
}

static inline void poke(uint8_t *data, size_t size, size_t at, const harm *h, int32_t added) {
    const size_t width = 1u << h->width % 3;
    uint32_t value = h->value;
    at -= at % width;
    if (at + width > size) return;
    if (added) memcpy(&value, data + at, width);
    value += (uint32_t)added;
    memcpy(data + at, &value, width);
}

static inline void do_harm(specimen *s, const harm *h) {
    const uint32_t index = h->section % s->n_sections;
    const size_t size = s->table[index].size, place = h->place % (size + 1);
    const size_t near = h->place % NEAR_BYTES % (size + 1);
    const size_t table_end = sizeof(sayso_file_header) + s->n_sections * sizeof *s->table;
    uint8_t *data = s->damaged + s->table[index].offset;
    uint32_t random = h->value;
    switch (h->kind % N_HARMS) {
    case POKE_NEAR: poke(data, size, near, h, 0); break;
    case POKE: poke(data, size, place, h, 0); break;
    case ADD: poke(data, size, place, h, (int8_t)h->value); break;
    case SCATTER: /* one poke would seldom land on the little of a large section that is read */
        for (size_t at = near; at < size; at += 1 + draw(&random) % (4u << h->density % 8))
            data[at] = (uint8_t)draw(&random);
        break;
    case FILL: memset(data + near, (uint8_t)h->value, size - near); break;
    case SHORTEN:
        ((file_start *)s->damaged)->table[index].size = h->density % 2 ? place : size - near;
        break;
    case POKE_TABLE: poke(s->damaged, table_end, h->place % table_end, h, 0); break;
    default: s->damaged_size = h->place % (h->density % 2 ? s->size : table_end);
    }
}

static inline int changes_table(const harm *harms, int n) {
    return n && (harms->kind % N_HARMS >= SHORTEN || changes_table(harms + 1, n - 1));
}

static inline void harm_specimen(specimen *s, const harm *harms, int n) {
    for (int i = 0; i < n; i++) do_harm(s, &harms[i]);
    if (changes_table(harms, n)) obey_table(s);
}

static inline void heal_specimen(specimen *s, const harm *harms, int n) {
    if (changes_table(harms, n)) {
        ASAN_UNPOISON_MEMORY_REGION(s->damaged, sizeof(file_start));
        memcpy(s->damaged, s->sound, sizeof(file_start));
        s->damaged_size = s->size;
        obey_table(s);
    }
    for (int i = 0; i < n; i++) {
        const sayso_section_entry *entry = &s->table[harms[i].section % s->n_sections];
        memcpy(s->damaged + entry->offset, s->sound + entry->offset, entry->size);
    }
}

/* The section as it now is, if no harm has changed more of the table than sizes. */
static inline sayso_bytes section_of(const specimen *s, const char *name) {
    return sayso_container_section(&(sayso_container){s->damaged, s->n_sections}, name);
}

#endif
