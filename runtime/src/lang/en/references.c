/* Reference numbers in several parts, which look like ranges or fractions: "7-48213". */
#include "lang/en/rules.h"

enum { MIN_REFERENCE_DIGITS = 5, MAX_REFERENCE_BYTES = 40 };

static int is_named_reference(const char *p) {
    const char *glue = p - 1 - (p[-1] == '-');
    return (is_upper(*glue) && (glue < p - 1 || is_upper(glue[-1]))) || p[-1] == '#' ||
           sayso_is_near(p, 3,
                         "order ticket case invoice reference ref serial id account booking policy "
                         "claim confirmation tracking code sku docket receipt number no");
}

/* With no word to say so, its parts must be ones that no range has. */
static int looks_like_reference(const char *first, const char *second) {
    int n_first = (int)(second - 1 - first), n_second = (int)(past_digits(second) - second);
    if (second[-1] != '-' || n_second < 4) return 0;
    return *second == '0' || (n_second >= n_first + 3 && sayso_digits_value(first) > 1 &&
                              sayso_digits_value(second) % 100);
}

const char *sayso_read_reference(sayso_frontend *f, const char *p) {
    const char *second = past_digits(p) + 1, *end = second - 1;
    int n_parts = 1;
    for (; is_one_of(*end, "-/") && is_digit(end[1]); n_parts++) end = past_digits(end + 1);
    if (n_parts < 2 || end - p - (n_parts - 1) < MIN_REFERENCE_DIGITS ||
        end - p > MAX_REFERENCE_BYTES || (is_one_of(*end, ".,") && is_digit(end[1])))
        return NULL;
    unsigned low = sayso_digits_value(p), high = sayso_digits_value(second);
    sayso_span next = sayso_word_after(end);
    int is_years = low >= 1900 && low < 2100 && end - second <= 4 &&
                   (high < 100 ? high == (low + 1) % 100 : high > low && high < 2100);
    int is_range = n_parts == 2 && (is_years || (low < high && low % 5 == 0 && high % 10 == 0));
    if (is_range || *end == '%' || (second[-1] == '-' && sayso_is_plural_noun(f, next)) ||
        listed_exactly(f, SAYSO_LIST_UNIT, next))
        return NULL;
    if (!is_named_reference(p) && !looks_like_reference(p, second)) return NULL;
    for (const char *part = p; part < end; part = past_digits(part) + 1) {
        if (part > p && part[-1] == '/') sayso_say(f, "slash");
        else if (part > p) end_phrase(f, SAYSO_BOUNDARY_COMMA);
        sayso_say_spelled(f, part, past_digits(part));
        sayso_place(f, part, past_digits(part));
    }
    return end;
}
