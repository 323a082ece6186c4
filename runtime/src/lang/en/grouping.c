/* Parsing a number, in the ways that people group its digits and mark its decimals. */
#include "lang/en/rules.h"

enum { MAX_DECIMALS = 20, MAX_GROUPED_NUMBER = 36 /* digits: up to decillions */ };

unsigned sayso_digits_value(const char *p) {
    unsigned value = 0;
    for (int i = 0; i < 9 && is_digit(p[i]); i++) value = value * 10 + (unsigned)(p[i] - '0');
    return value;
}

/* Only the fractions that people write: other pairs are dates, scores and ratios. */
static int parse_fraction(const char *p, sayso_number *number) {
    const char *slash = past_digits(p);
    if (slash == p || *slash != '/' || *p == '0' || slash[1] == '0') return 0;
    const char *end = past_digits(slash + 1);
    unsigned above = sayso_digits_value(p), below = sayso_digits_value(slash + 1);
    int usual = below <= 10 || below == 12 || below == 16 || below == 32 || below == 64 ||
                (above == 1 && (below == 20 || below == 50 || below == 100 || below == 1000));
    if (above >= below || !usual || (is_one_of(*end, "/.") && is_digit(end[1]))) return 0;
    number->numerator = above;
    number->denominator = below;
    number->end = end;
    return 1;
}

static const char *past_groups(const char *p, char separator, int size) {
    while ((*p == separator || (*p == '\n' && separator == ' ')) &&
           past_digits(p + 1) == p + 1 + size)
        p += 1 + size;
    return p;
}

/* "12 500 people" has one number. "Room 12 100 men" and "2 500 ml bottles" have two. */
static int is_grouped_by_blanks(const sayso_frontend *f, const char *p, const char *blank,
                                const char *end) {
    if (*blank == '\n' && is_line_end(p[-1]) && is_line_end(*end)) return 0; /* a column */
    if (blank[1] == '0' || end > blank + 4) return 1;
    const sayso_cell *cell = sayso_window_cell(&f->window, blank);
    if (*blank == ' ' && (int32_t)(cell[1].start - cell->start - cell->size) > 0)
        return 0; /* several blanks */
    if (is_digit(*past_blank(end)) || is_one_of(*end, "-/:") || is_one_of(p[-1], "#:/") ||
        is_letter(p[-1]) || (is_space(p[-1]) && is_digit(p[-2])))
        return 0;
    sayso_span before = sayso_word_before(p), after = sayso_word_after(end);
    const char *kinds = listed(f, SAYSO_LIST_CUE, before);
    if (listed(f, SAYSO_LIST_MONTH, before) || span_in(before, "page chapter age aged day") ||
        (kinds && (strstr(kinds, "label") || strstr(kinds, "pairs") || strstr(kinds, "code") ||
                   strstr(kinds, "dial") || strstr(kinds, "version"))))
        return 0;
    return blank - p > 1 || !span_in(after, "ml g mg gb mb w") ||
           !sayso_is_plural_noun(f, sayso_word_after(after.end));
}

/* "1.234.567" and "1.234,50", but not a host's address or a version. */
static int is_grouped_by_stops(const sayso_frontend *f, const char *p, const char *stop,
                               const char *end) {
    if (*end == ',' && is_digit(end[1])) return end > stop + 4 || past_digits(end + 1) <= end + 3;
    if (end == stop + 4 || (*end == '.' && is_digit(end[1])) || is_letter(p[-1])) return 0;
    int is_host = end == stop + 12 && sayso_digits_value(p) < 256;
    for (const char *q = stop; q < end; q += 4) is_host &= sayso_digits_value(q + 1) < 256;
    return !is_host && !sayso_is_cued(f, p, "version");
}

/* Past the groups after the first, which is [p, end). */
static const char *past_grouping(const sayso_frontend *f, const char *p, const char *end,
                                 sayso_number *number) {
    char separator = *end == '\n' ? ' ' : *end;
    if (end == p || end - p > 3 || *p == '0' || !is_one_of(separator, ",'_. ")) return end;
    const char *pairs = separator == ',' && end - p < 3 ? past_groups(end, ',', 2) : end;
    const char *last = past_groups(pairs, separator, 3);
    if (last == pairs || (pairs > end && last > pairs + 4)) return end;
    if (separator == ' ' && !is_grouped_by_blanks(f, p, end, last)) return end;
    if (separator == '.' && !is_grouped_by_stops(f, p, end, last)) return end;
    number->grouped = separator;
    number->in_lakhs = pairs > end;
    return last;
}

/* "2,5 kg" has decimals. "Pages 2,5 and 7" and "(2,5)" are lists. */
static int is_decimal_comma(const sayso_frontend *f, const sayso_number *number) {
    const char *p = number->start, *comma = number->end, *end = past_digits(comma + 1);
    if (*comma != ',' || end == comma + 1 || comma == p || number->grouped == ',') return 0;
    if ((is_one_of(*end, ",.") && is_digit(end[1])) || (p[-1] == ',' && is_digit(p[-2]))) return 0;
    if (number->grouped || (*p == '0' && comma == p + 1 && !is_one_of(p[-1], "(["))) return 1;
    if (end > comma + 3 || number->n_digits > 4 || is_letter(p[-1])) return 0;
    if (*end == '-' && is_letter(end[1])) return 0; /* "1,4-dioxane" */
    const char *next = past_blank(end + (*end == '-' && is_digit(end[1])));
    sayso_span before = sayso_word_before(p), after = {next, past_letters(next)};
    if (*next == '%' || *next & 0x80 || listed_exactly(f, SAYSO_LIST_UNIT, after)) return 1;
    if (listed(f, SAYSO_LIST_MONTH, before) || span_in(after, "and or")) return 0;
    if (sayso_is_plural_noun(f, after) || listed(f, SAYSO_LIST_SCALE, after) ||
        span_is(after, "percent"))
        return 1;
    return (*end == '-' && *past_digits(next) == ',') ||
           span_in(before, "is was by to about only around equals");
}

int sayso_parse_number(const sayso_frontend *f, const char *p, sayso_number *number) {
    *number = (sayso_number){.start = p};
    if (parse_fraction(p, number)) return 1;
    const char *end = number->end = past_grouping(f, p, past_digits(p), number);
    int most = number->grouped && !number->in_lakhs ? MAX_GROUPED_NUMBER : SAYSO_MAX_DIGITS;
    for (; p < end; p++) {
        if (!is_digit(*p)) continue;
        if (++number->n_digits > most) return 0;
        if (number->n_digits <= SAYSO_MAX_DIGITS)
            number->value = number->value * 10 + (uint64_t)(*p - '0');
    }
    if ((*end == '.' && is_digit(end[1])) || is_decimal_comma(f, number)) {
        number->end = past_digits(end + 1);
        if (number->end - end > MAX_DECIMALS) number->end = end + MAX_DECIMALS;
        number->decimals = (sayso_span){end + 1, number->end};
        if (number->n_digits > SAYSO_MAX_DIGITS) number->decimals.start = NULL, number->end = end;
    } else if (number->n_digits && number->n_digits <= 3 && is_one_of(*end, " \n-")) {
        parse_fraction(end + 1, number);
    }
    return number->end > number->start;
}
