#include "frontend/numbers/names.h"

#include <string.h>

#include "frontend/numbers/utf8.h"

enum {
    KEY_BYTES = 32, /* the flag of England has 28 */
    MAX_TONES = 2,
    TONE_BYTES = 4,
    MAX_MODIFIERS = 3
};

static int is_skin_tone(uint32_t c) { return c >= 0x1F3FB && c <= 0x1F3FF; }
static int is_selector(uint32_t c) { return c == 0xFE0E || c == 0xFE0F; }

/* Keys leave out selectors and skin tones, so that one entry serves up to 26 emoji. */
static const char *past_modifiers(const char *at, const char *end) {
    const char *next = at;
    for (int i = 0; i < MAX_MODIFIERS; i++, at = next) {
        uint32_t c = take_character(&next, end);
        if (!is_skin_tone(c) && !is_selector(c)) break;
    }
    return at;
}

static void append(char *name, const uint8_t *text, size_t size) {
    size_t n = strlen(name);
    if (n + size >= SAYSO_NAME_BYTES) return;
    memcpy(name + n, text, size);
    name[n + size] = 0;
}

static void append_coded(char *name, const sayso_table *names, sayso_bytes coded) {
    for (size_t i = 0; i < coded.size; i++) {
        const uint8_t key[] = {SAYSO_NAME_PIECE, coded.data[i]};
        sayso_bytes piece = sayso_table_find(names, key, sizeof key);
        if (piece.data) append(name, piece.data, piece.size);
        else if (coded.data[i] != SAYSO_NAME_SYMBOL) append(name, coded.data + i, 1);
    }
}

static void append_tones(char *name, const sayso_table *names, const char *at, const char *end) {
    uint32_t last = take_character(&at, end);
    for (int n_tones = 0; at < end && n_tones < MAX_TONES;) {
        const char *tone = at;
        uint32_t c = take_character(&at, end);
        if (!is_skin_tone(c) || c == last || at - tone != TONE_BYTES) continue;
        append(name, (const uint8_t *)" ", 1);
        append_coded(name, names, sayso_table_find(names, (const uint8_t *)tone, TONE_BYTES));
        last = c;
        n_tones++;
    }
}

size_t sayso_name_find(const sayso_table *names, const char *at, const char *end,
                       char name[SAYSO_NAME_BYTES], int *is_emoji) {
    uint8_t key[KEY_BYTES];
    const char *ends[KEY_BYTES + 1] = {NULL}; /* in the text, of each whole start of the key */
    size_t n = 0;
    for (const char *p = at, *next = at; p < end; p = next) {
        take_character(&next, end);
        size_t size = (size_t)(next - p);
        if (n + size > KEY_BYTES) break;
        memcpy(key + n, p, size);
        ends[n += size] = next = past_modifiers(next, end);
    }
    name[0] = 0;
    sayso_table_entry entry = sayso_table_longest(names, key, n);
    const char *past = ends[entry.key.size];
    if (!past || !entry.value.size || key[0] == SAYSO_NAME_PIECE) return 0;
    *is_emoji = entry.value.data[0] != SAYSO_NAME_SYMBOL;
    append_coded(name, names, entry.value);
    append_tones(name, names, at, past);
    return (size_t)(past - at);
}
