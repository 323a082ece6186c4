/* Looking at the text around a number. */
#include "frontend/numbers/scanner.h"

#include <string.h>

static int is_between(uint32_t c, uint32_t first, uint32_t last) { return c >= first && c <= last; }

int sayso_digit_value(uint32_t c) {
    static const uint32_t zeros[] = {0x660,  0x6F0,   0x7C0,   0xE50,   0xED0,   0xF20,  0x1040,
                                     0x1090, 0x17E0,  0x1810,  0x1946,  0x19D0,  0x1B50, 0x1BB0,
                                     0x1C40, 0x1C50,  0xA620,  0xA8D0,  0xA9D0,  0xAA50, 0xABF0,
                                     0xFF10, 0x104A0, 0x10D30, 0x11136, 0x16B50, 0x1E950};
    if (c < zeros[0]) return is_between(c, '0', '9') ? (int)(c - '0') : -1;
    /* The ten scripts from Devanagari to Sinhala have their digits at one place in their blocks. */
    if (is_between(c, 0x900, 0xDFF))
        return is_between(c % 128, 0x66, 0x6F) ? (int)(c % 128 - 0x66) : -1;
    for (size_t i = 0; i < sizeof zeros / sizeof *zeros && zeros[i] <= c; i++)
        if (c - zeros[i] < 10) return (int)(c - zeros[i]);
    return -1;
}

int sayso_scan_is_digit(const sayso_scanner *s, const char *at) {
    return sayso_digit_value(peek(s, at)) >= 0;
}

/* Letters, marks and digits: all but the blocks of symbols, and the scripts' own punctuation. */
int sayso_scan_is_in_word(uint32_t c) {
    if (c < 0xC0)
        return is_between(c | 32, 'a', 'z') || is_between(c, '0', '9') || c == 0xB2 || c == 0xB3;
    int is_punctuation = c == 0x589 || is_between(c, 0x609, 0x60C) || c == 0x61B || c == 0x61F ||
                         is_between(c, 0x66A, 0x66D) || c == 0x6D4 || is_between(c, 0x964, 0x965) ||
                         is_between(c, 0x1360, 0x1368) || is_between(c, 0x3000, 0x303F);
    return !is_punctuation && c != 0xD7 && !is_between(c, 0x2000, 0x2BFF) && c < 0x1F000;
}

/* Accents are apart from their letters, so few ranges are needed. */
static int is_small_letter(uint32_t c) {
    return is_between(c, 'a', 'z') || is_between(c, 0xDF, 0xFE) || c == 0x111 || c == 0x131 ||
           c == 0x142 || is_between(c, 0x3B1, 0x3C9) || is_between(c, 0x430, 0x45F);
}

static const char *step_back(const sayso_scanner *s, const char *at) {
    for (int n = 0; at > s->start && n < 4; n++)
        if ((*--at & 0xC0) != 0x80) break;
    return at;
}

uint32_t sayso_scan_before(const sayso_scanner *s, const char *at) {
    return character_at(step_back(s, at), at);
}

const char *sayso_scan_past_blank(const sayso_scanner *s, const char *at) {
    const char *next = at;
    uint32_t c = take_character(&next, s->end);
    return c == ' ' || c == 0xA0 || c == 0x2009 || c == 0x202F ? next : at;
}

int sayso_scan_is_inner_dot(const sayso_scanner *s, const char *at) {
    if (peek(s, at) != '.') return 0;
    uint32_t next = peek(s, at + 1);
    if (next == ',' || next == '/' || next == '-' || next == 0x2013) return 1;
    return is_small_letter(peek(s, sayso_scan_past_blank(s, at + 1)));
}

static sayso_listed longest_listed(const sayso_scanner *s, int kind, const char *at,
                                   const char *end) {
    uint8_t key[1 + SAYSO_NUMBER_KEY_BYTES] = {(uint8_t)kind};
    size_t size = end - at < SAYSO_NUMBER_KEY_BYTES ? (size_t)(end - at) : SAYSO_NUMBER_KEY_BYTES;
    memcpy(key + 1, at, size);
    sayso_table_entry entry = sayso_table_longest(s->numbers, key, 1 + size);
    if (entry.key.size < 2) return (sayso_listed){NULL, {NULL, 0}};
    return (sayso_listed){at + entry.key.size - 1, entry.value};
}

sayso_listed sayso_scan_prefix(const sayso_scanner *s, int kind, const char *at) {
    return longest_listed(s, kind, at, s->end);
}

static int ends_word(const sayso_scanner *s, const char *at) {
    uint32_t last = sayso_scan_before(s, at), next = peek(s, at);
    if (next == '\'' && sayso_scan_is_in_word(last)) next = peek(s, at + 1); /* "5 l'an" */
    /* Korean, Chinese and Japanese go straight on after "km" or "%". */
    int is_east_asian = is_between(next, 0x1100, 0x11FF) || is_between(next, 0x3040, 0xD7A3);
    return !sayso_scan_is_in_word(next) || (last < 0x80 && is_east_asian);
}

sayso_listed sayso_scan_word(const sayso_scanner *s, int kind, const char *at) {
    sayso_listed found = sayso_scan_prefix(s, kind, at);
    while (found.end && !ends_word(s, found.end))
        found = longest_listed(s, kind, at, found.end - 1);
    return found;
}

sayso_bytes sayso_scan_word_before(const sayso_scanner *s, int kind, const char *at) {
    const char *end = step_back(s, at), *word = end;
    if (sayso_scan_past_blank(s, end) != at) return (sayso_bytes){NULL, 0};
    while (end - word <= SAYSO_NUMBER_KEY_BYTES &&
           sayso_scan_is_in_word(sayso_scan_before(s, word)))
        word = step_back(s, word);
    sayso_listed found = longest_listed(s, kind, word, end);
    return found.end == end ? found.value : (sayso_bytes){NULL, 0};
}
