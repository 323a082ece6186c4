/* Decoding that stops at the end of the text, whatever the bytes are. */
#ifndef SAYSO_NUMBERS_UTF8_H
#define SAYSO_NUMBERS_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* The character at `*at`, which is moved past it. At `end` it is 0, and `*at` stays. */
static inline uint32_t take_character(const char **at, const char *end) {
    if (*at >= end) return 0;
    uint32_t c = (uint8_t) * (*at)++;
    int n_more = c >= 0xF0 ? 3 : c >= 0xE0 ? 2 : c >= 0xC0;
    if (n_more) c &= 0x3Fu >> n_more;
    for (; n_more && *at < end && (**at & 0xC0) == 0x80; n_more--) c = c << 6 | (*(*at)++ & 0x3F);
    return c;
}

static inline uint32_t character_at(const char *at, const char *end) {
    return take_character(&at, end);
}

#endif
