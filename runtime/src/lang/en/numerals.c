/* Saying a number. */
#include "lang/en/rules.h"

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

/* One that is too long for `value`, a group at a time. */
static void say_vast(sayso_frontend *f, const sayso_number *number) {
    static const char NAMES[][12] = {"",           "thousand",    "million",     "billion",
                                     "trillion",   "quadrillion", "quintillion", "sextillion",
                                     "septillion", "octillion",   "nonillion",   "decillion"};
    const char *p = number->start;
    for (int group = (number->n_digits - 1) / 3; group >= 0; group--, p = past_digits(p) + 1) {
        if (!sayso_digits_value(p)) continue;
        say_hundreds(f, sayso_digits_value(p), SAYSO_CARDINAL);
        sayso_say(f, NAMES[group]);
    }
}

static void say_lakhs(sayso_frontend *f, uint64_t value) {
    static const struct {
        uint32_t size;
        char name[6];
    } PARTS[] = {{10000000, "crore"}, {100000, "lakh"}, {1, ""}};
    for (int i = 0; i < 3; value %= PARTS[i++].size) {
        if (value < PARTS[i].size) continue;
        sayso_say_integer(f, value / PARTS[i].size, SAYSO_CARDINAL);
        sayso_say(f, PARTS[i].name);
    }
}

void sayso_say_whole(sayso_frontend *f, const sayso_number *number) {
    if (number->n_digits > SAYSO_MAX_DIGITS) say_vast(f, number);
    else if (number->in_lakhs) say_lakhs(f, number->value);
    else sayso_say_integer(f, number->value, SAYSO_CARDINAL);
}

void sayso_say_number(sayso_frontend *f, const sayso_number *number) {
    if (number->n_digits) sayso_say_whole(f, number);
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
