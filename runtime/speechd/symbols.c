#include "symbols.h"

#include <stdio.h>
#include <stdlib.h>

#include "frontend/chars.h"
#include "ssml/values.h"

/* A degree sign or a quote leaves the same gap as a per cent sign, so the next word must tell. */
#define AFTER_PERCENT                                                                         \
    "off, of, more, less, fewer, complete, completed, done, remaining, left, full, charged, " \
    "discount, increase, decrease, chance, interest"

static const char *past_tag(const char *p) { return p + strcspn(p, ">"); }

/* The server never leaves these in text that it has rewritten. */
static int is_intact(const char *p) {
    for (; *p; p += *p != 0) {
        if (is_one_of(*p, "/%@_\n")) return 1;
        if (*p == '<') p = past_tag(p);
    }
    return 0;
}

static int is_day_and_month(long first, long second) {
    return first >= 1 && second >= 1 && first <= 31 && second <= 31 &&
           (first <= 12 || second <= 12);
}

/* "3 15 2024" or "2024 03 15", with no further number on either side. */
static void restore_date(char *p) {
    char *ends[3];
    long numbers[3], sizes[3];
    for (int i = 0; i < 3; p = ends[i++] + 1) {
        if (!is_digit(*p)) return;
        numbers[i] = strtol(p, &ends[i], 10);
        sizes[i] = ends[i] - p;
        if (i < 2 ? *ends[i] != ' ' : is_digit(*past_blank(ends[i]))) return;
    }
    const int is_iso = sizes[0] == 4 && sizes[1] == 2 && sizes[2] == 2;
    const long year = numbers[is_iso ? 0 : 2];
    if (year >= 1800 && year < 2200 && is_day_and_month(numbers[is_iso], numbers[is_iso + 1]))
        *ends[0] = *ends[1] = is_iso ? '-' : '/';
}

static int lost_percent_sign(const char *after_number) {
    if (after_number[0] != ' ' || after_number[1] != ' ') return 0;
    const char *word = after_number + 2;
    char copy[16];
    snprintf(copy, sizeof copy, "%.*s", (int)(past_letters(word) - word), word);
    return sayso_ssml_choose(copy, AFTER_PERCENT) >= 0;
}

void symbols_restore(char *markup) {
    if (is_intact(markup)) return;
    char *out = markup;
    int is_in_tag = 0;
    for (char *p = markup; *p; p++) {
        is_in_tag = *p == '<' || (is_in_tag && *p != '>');
        const char last = out > markup ? out[-1] : 0, second_last = out > markup + 1 ? out[-2] : 0;
        if (!is_in_tag && is_digit(last)) {
            if (*p == ' ' && is_one_of(p[1], ".,") && is_digit(p[2])) continue;
            if (lost_percent_sign(p)) *p = '%';
        } else if (!is_in_tag && !is_letter(last) && !is_digit(second_last)) {
            restore_date(p);
        }
        *out++ = *p;
    }
    *out = 0;
}
