/* UTF-8, in ways that stay inside the text whatever its bytes are. */
#ifndef SAYSO_UTF8_H
#define SAYSO_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* The character at `*at`, which is moved past it. At `end` it is 0, and `*at` stays. */
static inline uint32_t sayso_utf8_next(const char **at, const char *end) {
    if (*at >= end) return 0;
    uint32_t code = (uint8_t)(*(*at)++);
    int n_more = code >= 0xF0 ? 3 : code >= 0xE0 ? 2 : code >= 0xC0;
    if (n_more) code &= 0x3Fu >> n_more;
    for (; n_more && *at < end && (**at & 0xC0) == 0x80; n_more--)
        code = code << 6 | (*(*at)++ & 0x3F);
    return code;
}

/* Writes 1 to 4 bytes, and returns how many. */
static inline int sayso_utf8_encode(uint32_t code, char *out) {
    const int n = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (int i = n - 1; i; i--, code >>= 6) out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(n == 1 ? code : 0xF00 >> n | code);
    return n;
}

/* How many of `size` bytes to keep, if at most `most` may be and no character may be split. */
static inline size_t sayso_utf8_cut(const char *text, size_t size, size_t most) {
    if (size <= most) return size;
    while (most && (text[most] & 0xC0) == 0x80) most--;
    return most;
}

#endif
