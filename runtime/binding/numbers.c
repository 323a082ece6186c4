#include <string.h>

#include "frontend/numbers/names.h"
#include "frontend/numbers/scanner.h"
#include "runtime/binding/numbers.h"

size_t sayso_numbers_name(const void *section, size_t section_size, const char *text, size_t size,
                          char *name, int *is_emoji) {
    sayso_table names = sayso_table_open((sayso_bytes){section, section_size});
    return sayso_name_find(&names, text, text + size, name, is_emoji);
}

typedef struct transcript {
    char *text;
    size_t size, capacity;
} transcript;

static void write_text(transcript *out, const char *text, size_t size) {
    if (size > out->capacity - out->size) size = out->capacity - out->size;
    memcpy(out->text + out->size, text, size);
    out->size += size;
}

static void write_word(void *out, const char *word, size_t size) {
    write_text(out, " ", 1);
    write_text(out, size ? word : ",", size ? size : 1);
    write_text(out, " ", 1);
}

size_t sayso_numbers_read(const void *section, size_t section_size, const char *text, size_t size,
                          sayso_reading reading, char *out, size_t capacity, uint32_t *n_skipped) {
    sayso_table numbers = sayso_table_open((sayso_bytes){section, section_size});
    transcript said = {out, 0, capacity};
    sayso_number_sink sink = {write_word, &said, 0};
    for (const char *at = text, *end = text + size, *past; at < end; at = past) {
        if ((past = sayso_number_read(&numbers, text, at, end, reading, &sink))) continue;
        past = at;
        int is_word = sayso_scan_is_in_word(take_character(&past, end));
        for (uint32_t c; is_word && sayso_scan_is_in_word(c = character_at(past, end));) {
            if (sayso_digit_value(c) >= 0) break;
            take_character(&past, end);
        }
        write_text(&said, at, (size_t)(past - at));
    }
    *n_skipped = sink.n_skipped;
    return said.size;
}

int sayso_numbers_apply(const void *section, size_t section_size, int set, int is_negative,
                        uint64_t whole, uint64_t fraction, int n_places, char *out,
                        size_t capacity) {
    sayso_table numbers = sayso_table_open((sayso_bytes){section, section_size});
    sayso_wording wording = {0};
    sayso_amount amount = {whole, fraction, n_places, is_negative};
    if (!sayso_wording_add_number(&wording, &numbers, set, amount)) return -1;
    transcript said = {out, 0, capacity};
    write_text(&said, wording.text, wording.size);
    return (int)said.size;
}

int sayso_numbers_plural(const void *section, size_t section_size, uint64_t whole,
                         uint64_t fraction, int n_places) {
    sayso_table numbers = sayso_table_open((sayso_bytes){section, section_size});
    return sayso_plural_category(&numbers, (sayso_amount){whole, fraction, n_places, 0});
}
