/* ASCII classes that, unlike ctype.h, never look at the locale. Text here ends in a NUL. */
#ifndef SAYSO_CHARS_H
#define SAYSO_CHARS_H

#include <stdint.h>
#include <string.h>

/* The window keeps one character for a run of white space: a blank, a line end, or this. */
#define SAYSO_BLANK_LINE '\f'

typedef struct sayso_span {
    const char *start, *end;
} sayso_span;

static inline int span_size(sayso_span span) { return (int)(span.end - span.start); }

static inline int is_digit(int c) { return c >= '0' && c <= '9'; }
static inline int is_lower(int c) { return c >= 'a' && c <= 'z'; }
static inline int is_upper(int c) { return c >= 'A' && c <= 'Z'; }
static inline int is_letter(int c) { return is_lower(c) || is_upper(c); }
static inline int is_alnum(int c) { return is_letter(c) || is_digit(c); }
static inline int is_space(int c) { return c == ' ' || c == '\n' || c == SAYSO_BLANK_LINE; }
static inline int is_line_end(int c) { return c == '\n' || c == SAYSO_BLANK_LINE; }
static inline int is_mark(int c) { return c > ' ' && c <= '~' && !is_alnum(c); }
static inline int is_gap(int c) { return !c || is_space(c); }
static inline int is_one_of(int c, const char *set) { return c && strchr(set, c); }
static inline char to_lower(int c) { return (char)(is_upper(c) ? c - 'A' + 'a' : c); }

static inline const char *past_digits(const char *p) {
    while (is_digit(*p)) p++;
    return p;
}

static inline const char *past_letters(const char *p) {
    while (is_letter(*p)) p++;
    return p;
}

/* Past a blank or a line end, which hard wrapping may have put in its place. */
static inline const char *past_blank(const char *p) { return p + (*p == ' ' || *p == '\n'); }

/* Past one UTF-8 character. */
static inline const char *past_character(const char *p) {
    if (*p) p++;
    while ((*p & 0xC0) == 0x80) p++;
    return p;
}

/* Past `prefix`, which is in lower case, if the text starts with it in any case. Else NULL. */
static inline const char *past_prefix(const char *p, const char *prefix) {
    for (; *prefix; p++, prefix++)
        if (to_lower(*p) != *prefix) return NULL;
    return p;
}

/* The same for a whole word. */
static inline const char *past_word(const char *p, const char *word) {
    p = past_prefix(p, word);
    return p && !is_letter(*p) ? p : NULL;
}

/* Whether the span, in any case, is one of `words`, which are in lower case and apart by blanks. */
static inline int span_in(sayso_span span, const char *words) {
    if (span.start == span.end) return 0;
    for (const char *p = span.start; *words; p = span.start) {
        while (p<span.end && * words> ' ' && to_lower(*p) == *words) p++, words++;
        if (p == span.end && (!*words || *words == ' ')) return 1;
        while (*words && *words++ != ' ') continue;
    }
    return 0;
}

static inline int has_lower(const char *p, const char *end) {
    while (p < end && !is_lower(*p)) p++;
    return p < end;
}

#endif
