/* Finding a unit, and saying it. */
#include "lang/en/amounts.h"

enum { MAX_UNIT_BYTES = 12 };

static int is_unit_byte(char c) { return is_letter(c) || c & 0x80 || c == '%'; }

static const char *past_unit_bytes(const char *p) {
    const char *end = p;
    while (is_unit_byte(*end) && end - p < MAX_UNIT_BYTES) end++;
    return end;
}

static const char *unit_name(const sayso_frontend *f, sayso_span key) {
    const char *name = listed_exactly(f, SAYSO_LIST_UNIT, key);
    /* Case tells short units apart, and a capitalised "Gal" or "Min" is more often a name. */
    if (!name && span_size(key) >= 2 && !has_lower(key.start, key.end))
        name = listed(f, SAYSO_LIST_UNIT, key);
    return name;
}

/* The longest unit at `p`, which may have two parts: "fl oz", "sq. ft", "km/h", "° C". */
unit sayso_find_unit(const sayso_frontend *f, const char *p) {
    const char *first_end = past_unit_bytes(p),
               *second = past_blank(first_end + (*first_end == '.'));
    if (*first_end == '/') second = first_end + 1;
    const char *second_end = past_unit_bytes(second);
    unit found = {NULL, NULL, second_end};
    if (first_end == p) return found;
    if (second > first_end && second_end > second) {
        char key[2 * MAX_UNIT_BYTES + 1];
        size_t n = (size_t)(first_end - p), m = (size_t)(second_end - second);
        memcpy(key, p, n);
        key[n] = *first_end == '/' ? '/' : '_';
        memcpy(key + n + 1, second, m);
        found.name = unit_name(f, (sayso_span){key, key + n + 1 + m});
    }
    if (!found.name) found = (unit){unit_name(f, (sayso_span){p, first_end}), NULL, first_end};
    if (!found.name && *p == '%') found = (unit){unit_name(f, (sayso_span){p, p + 1}), NULL, p + 1};
    const char *power = found.end + (*found.end == '^');
    if (found.name && is_one_of(*power, "23") && !is_alnum(power[1]) &&
        is_one_of(found.end[-1], "mtdi")) {
        found.power = *power == '2' ? "square" : "cubic";
        found.end = power + 1;
    }
    return found;
}

void sayso_say_unit(sayso_frontend *f, unit found, int plural) {
    if (found.power) sayso_say(f, found.power);
    sayso_say_counted(f, found.name, plural);
}

static unit find_per_unit(const sayso_frontend *f, const char *p) {
    sayso_span word = {p, past_letters(p)};
    const char *name = listed(f, SAYSO_LIST_PER, word);
    return name ? (unit){name, NULL, word.end} : sayso_find_unit(f, p);
}

const char *sayso_read_per_unit(sayso_frontend *f, const char *p) {
    int slash = *p == '/';
    unit found = find_per_unit(f, slash ? past_blank(p + 1) : p);
    if (!found.name || (!slash && !*found.name)) return NULL;
    if (slash) sayso_say(f, "per");
    if (*found.name) sayso_say_unit(f, found, 0);
    else sayso_say_written(f, past_blank(p + 1), found.end);
    return found.end;
}

const char *sayso_read_unit(sayso_frontend *f, const char *p) {
    unit found = sayso_find_unit(f, past_blank(p));
    if (!found.name && past_word(past_blank(p), "s"))
        found = (unit){"second(s)", NULL, past_blank(p) + 1};
    if (!found.name || is_alnum(*found.end) || *found.end == '^') return p;
    sayso_say_unit(f, found, 1);
    return sayso_end_number(f, SAYSO_NUMBER_PLAIN, sayso_place(f, past_blank(p), found.end));
}

const char *sayso_read_inverse_unit(sayso_frontend *f, sayso_span word) {
    if (!past_prefix(word.end, "^-") || !is_one_of(word.end[2], "123") || is_digit(word.end[3]))
        return NULL;
    unit found = find_per_unit(f, word.start);
    if (!found.name || !*found.name || found.end != word.end) return NULL;
    sayso_say(f, "per");
    sayso_say_unit(f, found, 0);
    if (word.end[2] != '1') sayso_say(f, word.end[2] == '2' ? "squared" : "cubed");
    return word.end + 3;
}
