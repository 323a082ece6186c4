/* The libFuzzer target of `make fuzz-numbers`. An input is a byte that picks a section, a reading,
 * a count of patches, three bytes for each patch to the section, and then text. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/numbers/names.h"
#include "frontend/numbers/numbers.h"

enum { MAX_SECTIONS = 32, MAX_SECTION_BYTES = 1 << 16, MAX_PATCHES = 16, HEADER_BYTES = 3 };

static uint8_t *sections[MAX_SECTIONS];
static size_t sizes[MAX_SECTIONS];
static int n_sections;

/* Each gets a block of its exact size, so that a read past its end is caught. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc, (void)argv;
    static uint8_t data[MAX_SECTION_BYTES];
    for (char path[64]; n_sections < MAX_SECTIONS; n_sections++) {
        snprintf(path, sizeof path, "build/number-sections/%d", n_sections);
        FILE *file = fopen(path, "rb");
        if (!file) break;
        size_t size = sizes[n_sections] = fread(data, 1, sizeof data, file);
        sections[n_sections] = memcpy(malloc(size), data, size);
        fclose(file);
    }
    if (!n_sections) abort();
    return 0;
}

static void count_word(void *n_words, const char *word, size_t size) {
    if (++*(int *)n_words > SAYSO_NUMBER_WORDS || memchr(word, ' ', size)) abort();
}

static void read_all(const sayso_table *table, const char *text, size_t size, int reading) {
    for (const char *at = text, *end = text + size, *past; at < end; at = past ? past : at + 1) {
        int n_words = 0, is_emoji;
        char name[SAYSO_NAME_BYTES];
        if (sayso_name_find(table, at, end, name, &is_emoji) > (size_t)(end - at)) abort();
        sayso_number_sink sink = {count_word, &n_words, 0};
        past = sayso_number_read(table, text, at, end, (sayso_reading)reading, &sink);
        if (past ? past <= at || past > end : n_words || (*at >= '0' && *at <= '9')) abort();
    }
}

/* Patching twice restores the section. */
static void patch(int which, const uint8_t *patches, size_t n_patches) {
    for (const uint8_t *p = patches; n_patches--; p += 3)
        sections[which][(size_t)(p[0] | p[1] << 8) % sizes[which]] ^= p[2];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < HEADER_BYTES) return 0;
    int which = data[0] % n_sections, reading = data[1] % (SAYSO_READ_DATE_YMD + 1);
    size_t n_patches = data[2] % MAX_PATCHES, text_start = HEADER_BYTES + 3 * n_patches;
    if (size < text_start) return 0;
    size_t text_size = size - text_start;
    char *text = memcpy(malloc(text_size), data + text_start, text_size);
    patch(which, data + HEADER_BYTES, n_patches);
    sayso_table table = sayso_table_open((sayso_bytes){sections[which], sizes[which]});
    read_all(&table, text, text_size, reading);
    patch(which, data + HEADER_BYTES, n_patches);
    free(text);
    return 0;
}
