/* Parsing a number, and saying one. */
#include "lang/en/rules.h"

enum { MAX_DECIMALS = 20 };

static const char SMALL[][10] = {
    "zero",     "one",     "two",     "three",     "four",     "five",     "six",
    "seven",    "eight",   "nine",    "ten",       "eleven",   "twelve",   "thirteen",
    "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen", "twenty",
    "thirty",   "forty",   "fifty",   "sixty",     "seventy",  "eighty",   "ninety"};
static const char SMALL_ORDINALS[][9] = {"zeroth", "first",    "second",  "third",  "fourth",
                                         "fifth",  "sixth",    "seventh", "eighth", "ninth",
                                         "tenth",  "eleventh", "twelfth"};
static const char SCALES[][9] = {"trillion", "billion", "million", "thousand"};

static void say_form(sayso_frontend *f, const char *name, int form) {
    char word[16];
    size_t n = strlen(strcpy(word, name));
    if (form && word[n - 1] == 'y') strcpy(word + n - 1, "ie");
    if (form & SAYSO_ORDINAL) strcat(word, "th");
    if (form & SAYSO_PLURAL) strcat(word, word[n - 1] == 'x' && form == SAYSO_PLURAL ? "es" : "s");
    sayso_say(f, word);
}

static void say_hundreds(sayso_frontend *f, unsigned value, int form) {
    if (value >= 100) {
        sayso_say(f, SMALL[value / 100]);
        say_form(f, "hundred", value % 100 ? SAYSO_CARDINAL : form);
        if (!(value %= 100)) return;
    }
    if (value >= 20) {
        say_form(f, SMALL[18 + value / 10], value % 10 ? SAYSO_CARDINAL : form);
        if (!(value %= 10)) return;
    }
    if (form & SAYSO_ORDINAL && value <= 12)
        say_form(f, SMALL_ORDINALS[value], form & SAYSO_PLURAL);
    else say_form(f, SMALL[value], form);
}

void sayso_say_integer(sayso_frontend *f, uint64_t value, int form) {
    uint64_t scale = 1000000000000u;
    for (int i = 0; value >= 1000; i++, scale /= 1000) {
        if (value < scale) continue;
        say_hundreds(f, (unsigned)(value / scale % 1000), SAYSO_CARDINAL);
        say_form(f, SCALES[i], value % scale ? SAYSO_CARDINAL : form);
        if (!(value %= scale)) return;
    }
    say_hundreds(f, (unsigned)value, form);
}

void sayso_say_spelled(sayso_frontend *f, const char *p, const char *end) {
    for (; p < end; p++) {
        if (is_letter(*p)) sayso_say_letter(f, *p);
        else if (is_digit(*p)) sayso_say_integer(f, (uint64_t)(*p - '0'), SAYSO_CARDINAL);
    }
}

void sayso_say_paired(sayso_frontend *f, unsigned value, int form) {
    unsigned high = value / 100, low = value % 100;
    if (!high || high > 99 || (high % 10 == 0 && low < (high == 10 ? 1 : 10))) {
        sayso_say_integer(f, value, form);
        return;
    }
    sayso_say_integer(f, high, SAYSO_CARDINAL);
    if (low && low < 10) sayso_say(f, "oh");
    if (low) sayso_say_integer(f, low, form);
    else say_form(f, "hundred", form);
}

static void say_fraction(sayso_frontend *f, const sayso_number *number) {
    int plural = number->numerator != 1;
    if (number->n_digits) sayso_say(f, "and");
    if (number->n_digits && !plural) sayso_say(f, number->denominator == 8 ? "an" : "a");
    else sayso_say_integer(f, number->numerator, SAYSO_CARDINAL);
    if (number->denominator == 2) sayso_say_counted(f, "half|halves", plural);
    else if (number->denominator == 4) sayso_say_counted(f, "quarter(s)", plural);
    else if (number->denominator == 100) sayso_say_counted(f, "hundredth(s)", plural);
    else if (number->denominator == 1000) sayso_say_counted(f, "thousandth(s)", plural);
    else sayso_say_integer(f, number->denominator, SAYSO_ORDINAL | (plural ? SAYSO_PLURAL : 0));
}

void sayso_say_number(sayso_frontend *f, const sayso_number *number) {
    if (number->n_digits) sayso_say_integer(f, number->value, SAYSO_CARDINAL);
    if (number->denominator) say_fraction(f, number);
    if (!number->decimals.start) return;
    sayso_say(f, "point");
    sayso_say_spelled(f, number->decimals.start, number->decimals.end);
}

const char *sayso_end_number(sayso_frontend *f, int kind, const char *end) {
    f->memory.number_kind = kind;
    f->memory.number_end = f->queue.tail;
    f->memory.in_range = 0;
    return end;
}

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

static int is_group(const char *p, char separator) {
    return (*p == separator || (*p == '\n' && separator == ' ')) && past_digits(p + 1) == p + 4;
}

int sayso_parse_number(const char *p, sayso_number *number) {
    *number = (sayso_number){.start = p};
    if (parse_fraction(p, number)) return 1;
    const char *end = past_digits(p);
    if (end > p && end - p <= 3 && *p != '0') {
        /* Blanks group digits too, but "in 12 100 men" is two numbers. */
        int blanks = is_group(end, ' ') && (end[1] == '0' || is_group(end + 4, ' '));
        for (; is_group(end, blanks ? ' ' : ','); end += 4) number->grouped = 1;
    }
    for (; p < end; p++) {
        if (!is_digit(*p)) continue;
        if (++number->n_digits > SAYSO_MAX_DIGITS) return 0;
        number->value = number->value * 10 + (uint64_t)(*p - '0');
    }
    number->end = end;
    if (*end == '.' && is_digit(end[1])) {
        number->end = past_digits(end + 1);
        if (number->end - end > MAX_DECIMALS) number->end = end + MAX_DECIMALS;
        number->decimals = (sayso_span){end + 1, number->end};
    } else if (number->n_digits && number->n_digits <= 3 && is_one_of(*end, " \n-")) {
        parse_fraction(end + 1, number);
    }
    return number->end > number->start;
}
