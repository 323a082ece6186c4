#include "ssml/values.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "frontend/chars.h"
#include "synth/ranges.h"

enum {
    NOMINAL_HZ = 150, /* pitch in hertz is taken against this, since the engine works in ratios */
    MAX_DIGITS = 18
};

typedef struct number {
    double value;
    int is_signed;
    int unit; /* its place among those allowed */
} number;

static const char *past_blanks(const char *p) {
    while (is_one_of(*p, " \t\r\n")) p++;
    return p;
}

int sayso_ssml_choose(const char *value, const char *choices) {
    value = past_blanks(value);
    for (int index = 0;; index++) {
        const size_t size = strcspn(choices, ",");
        size_t n = 0;
        while (n < size && to_lower(value[n]) == choices[n]) n++;
        if (n == size && !*past_blanks(value + n)) return index;
        if (!choices[size]) return -1;
        choices += size + 2;
    }
}

/* Not strtod, which reads the locale, and takes "nan" and "1e99". */
static int read_number(const char *p, const char *units, number *found) {
    p = past_blanks(p);
    const int is_negative = *p == '-';
    found->is_signed = is_negative || *p == '+';
    double digits = 0, scale = 1;
    int n_digits = 0, has_point = 0;
    for (p += found->is_signed; is_digit(*p) || (*p == '.' && !has_point); p++) {
        if (*p == '.') {
            has_point = 1;
        } else if (++n_digits <= MAX_DIGITS) {
            digits = 10 * digits + (*p - '0');
            if (has_point) scale *= 10;
        }
    }
    found->value = (is_negative ? -digits : digits) / scale;
    found->unit = sayso_ssml_choose(p, units);
    return n_digits && found->unit >= 0;
}

static int read_label(const char *value, const char *labels, const float *factors, float *factor) {
    const int index = sayso_ssml_choose(value, labels);
    if (index >= 0) *factor = factors[index];
    return index >= 0;
}

static const char *accept(float *factor, double value, sayso_control control) {
    const sayso_range range = sayso_control_range(control);
    *factor = sayso_clampf((float)value, range.low, range.high);
    return NULL;
}

static double octaves(double n) { return exp2f(sayso_clampf((float)n, -40, 40)); }

/* A plain number or percentage is of the default rate. One with a sign is SSML 1.0's change. */
const char *sayso_ssml_rate(const char *value, float *factor) {
    static const float FACTORS[] = {0.6f, 0.8f, 1, 1.3f, 1.7f, 1};
    number n;
    if (read_label(value, "x-slow, slow, medium, fast, x-fast, default", FACTORS, factor))
        return NULL;
    if (!read_number(value, "%, ", &n)) return "a value such as slow, 80%, +20% or 1.5";
    const double share = n.unit == 0 ? n.value / 100 : n.value;
    return accept(factor, n.is_signed ? *factor * (1 + share) : share, SAYSO_RATE);
}

const char *sayso_ssml_pitch(const char *value, float *factor) {
    static const float FACTORS[] = {0.75f, 0.87f, 1, 1.15f, 1.33f, 1};
    number n;
    if (read_label(value, "x-low, low, medium, high, x-high, default", FACTORS, factor))
        return NULL;
    if (!read_number(value, "hz, st, %", &n)) return "a value such as high, +10%, -2st or +20Hz";
    if (n.unit == 0)
        return accept(factor, (n.is_signed ? *factor : 0) + n.value / NOMINAL_HZ, SAYSO_PITCH);
    const double change = n.unit == 1 ? octaves(n.value / 12) : n.is_signed + n.value / 100;
    return accept(factor, *factor * change, SAYSO_PITCH);
}

const char *sayso_ssml_volume(const char *value, float *factor) {
    static const float FACTORS[] = {0, 0.25f, 0.5f, 1, 1.6f, 2.5f, 1};
    number n;
    if (read_label(value, "silent, x-soft, soft, medium, loud, x-loud, default", FACTORS, factor))
        return NULL;
    if (!read_number(value, "db, %, ", &n)) return "a value such as soft, -6dB or 50%";
    const double change = n.unit == 0 ? octaves(n.value / 6.0206) : n.is_signed + n.value / 100;
    return accept(factor, *factor * change, SAYSO_VOLUME);
}

#define EMPHASES "strong, moderate, none, reduced"
const char *sayso_ssml_emphasis(const char *value, float *level) {
    static const float LEVELS[] = {1, 0.6f, 0, -1};
    return read_label(value, EMPHASES, LEVELS, level) ? NULL : "one of " EMPHASES;
}

const char *sayso_ssml_time(const char *value, int *ms) {
    number n;
    if (!read_number(value, "ms, s", &n)) return "a value such as 250ms or 1.5s";
    const double rounded = n.value * (n.unit ? 1000 : 1) + 0.5;
    if (rounded < 0 || rounded >= SAYSO_MAX_PAUSE_MS + 1) return "0 to 60 seconds";
    *ms = (int)rounded;
    return NULL;
}

#define STRENGTHS "x-weak, weak, medium, strong, x-strong, none" /* in sayso_break's order */
const char *sayso_ssml_strength(const char *value, sayso_break *strength) {
    const int index = sayso_ssml_choose(value, STRENGTHS);
    if (index < 0) return "one of " STRENGTHS;
    *strength = (sayso_break)index;
    return NULL;
}

sayso_reading sayso_ssml_reading(const char *kind, const char *date_format) {
    if (sayso_ssml_choose(kind, "spell-out, verbatim, letters, tts:char") >= 0)
        return SAYSO_READ_CHARACTERS;
    if (sayso_ssml_choose(kind, "number") >= 0) return SAYSO_READ_CARDINAL;
    const char *in_order = "characters, digits, cardinal, ordinal, telephone, time, date";
    const sayso_reading reading = (sayso_reading)(1 + sayso_ssml_choose(kind, in_order));
    if (reading != SAYSO_READ_DATE_MDY || !date_format) return reading;
    const char first = to_lower(*past_blanks(date_format));
    return first == 'd' ? SAYSO_READ_DATE_DMY : first == 'y' ? SAYSO_READ_DATE_YMD : reading;
}

int sayso_ssml_languages_differ(const char *tag, const char *other) {
    tag = past_blanks(tag);
    if (!*tag || sayso_ssml_choose(tag, "und") >= 0) return 0;
    while (is_letter(*tag) && to_lower(*tag) == to_lower(*other)) tag++, other++;
    return is_letter(*tag) || is_letter(*other);
}
