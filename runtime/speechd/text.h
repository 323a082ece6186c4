/* A string that grows. With no memory the module ends, and Speech Dispatcher uses another. */
#ifndef SAYSO_SPEECHD_TEXT_H
#define SAYSO_SPEECHD_TEXT_H

#include <stdlib.h>
#include <string.h>

typedef struct text {
    char *bytes;
    size_t size, capacity;
} text;

static inline void text_add(text *t, const char *bytes, size_t size) {
    if (t->size + size >= t->capacity) {
        t->capacity = 2 * (t->size + size) + 64;
        if (!(t->bytes = realloc(t->bytes, t->capacity))) exit(1);
    }
    memcpy(t->bytes + t->size, bytes, size);
    t->bytes[t->size += size] = 0;
}

static inline void text_put(text *t, const char *string) { text_add(t, string, strlen(string)); }

/* The string, which the caller frees. */
static inline char *text_take(text *t) {
    text_put(t, "");
    return t->bytes;
}

static inline int starts_with(const char *string, const char *start) {
    return !strncmp(string, start, strlen(start));
}

#endif
