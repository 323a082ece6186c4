/* Digits, their groups and their decimal places. */
#include "frontend/numbers/scanner.h"

enum {
    MAX_DECIMAL_PLACES = 9, /* more are read on as a string of digits */
    DIGITS_IN_A_BREATH = 3,
    ARABIC_DECIMAL_SIGN = 0x66B,
    ARABIC_GROUP_SIGN = 0x66C
};

static sayso_numeral scan_at_most(const sayso_scanner *s, const char *at, int most) {
    sayso_numeral run = {.start = at, .end = at};
    for (int digit; run.n_digits < most; run.n_digits++, run.end = at) {
        if ((digit = sayso_digit_value(take_character(&at, s->end))) < 0) break;
        run.has_leading_zero |= run.n_digits == 1 && !run.amount.whole;
        run.amount.whole = run.amount.whole * 10 + (uint64_t)digit;
    }
    return run;
}

sayso_numeral sayso_scan_digits(const sayso_scanner *s, const char *at) {
    return scan_at_most(s, at, SAYSO_NUMBER_DIGITS + 1);
}

static int is_group_sign(const sayso_scanner *s, uint32_t c) {
    if (c == '\'' || c == 0x2019) return s->style & SAYSO_STYLE_APOSTROPHE_GROUPS;
    if (c == 0xA0 || c == 0x2009 || c == 0x202F || c == ARABIC_GROUP_SIGN) return 1;
    return s->style & SAYSO_STYLE_DECIMAL_COMMA ? c == '.' || c == ' ' : c == ',';
}

/* A full stop that makes no groups is a decimal point anywhere: much text is from abroad. */
static int is_decimal_sign(const sayso_scanner *s, uint32_t c) {
    return c == '.' || c == ARABIC_DECIMAL_SIGN ||
           (c == ',' && s->style & SAYSO_STYLE_DECIMAL_COMMA);
}

static int has_digit_after(const sayso_scanner *s, const char *at, uint32_t sign) {
    return take_character(&at, s->end) == sign && sayso_scan_is_digit(s, at);
}

/* Whether the sign after `number` also comes before it, as in a list, a version or an address. */
static int is_in_series(const sayso_scanner *s, const sayso_numeral *number, uint32_t sign) {
    return sign < 0x80 && sayso_scan_before(s, number->start) == sign &&
           sayso_digit_value(sayso_scan_before(s, number->start - 1)) >= 0;
}

static sayso_numeral with_groups(const sayso_scanner *s, sayso_numeral first) {
    uint32_t sign = peek(s, first.end);
    int can_start = first.n_digits <= 3 && first.amount.whole && !first.has_leading_zero;
    if (!can_start || !is_group_sign(s, sign) || is_in_series(s, &first, sign)) return first;
    sayso_numeral number = first, whole = first;
    for (const char *at = first.end; take_character(&at, s->end) == sign; at = number.end) {
        sayso_numeral group = sayso_scan_digits(s, at);
        int is_indian_pair = group.n_digits == 2 && sign == ',' && !whole.is_grouped;
        if (group.n_digits != 3 && !is_indian_pair) break;
        if ((number.n_digits += group.n_digits) > SAYSO_NUMBER_DIGITS) return first;
        number.amount.whole = number.amount.whole * ten_to_the(group.n_digits) + group.amount.whole;
        number.end = group.end;
        number.is_grouped = 1;
        if (!is_indian_pair) whole = number;
    }
    return sign != ' ' && has_digit_after(s, whole.end, sign) ? first : whole;
}

sayso_numeral sayso_scan_numeral(const sayso_scanner *s, const char *at) {
    sayso_numeral number = with_groups(s, sayso_scan_digits(s, at));
    at = number.end;
    uint32_t sign = take_character(&at, s->end);
    if (!is_decimal_sign(s, sign) || is_in_series(s, &number, sign)) return number;
    sayso_numeral places = scan_at_most(s, at, MAX_DECIMAL_PLACES);
    if (!places.n_digits || has_digit_after(s, places.end, sign)) return number;
    number.amount.fraction = places.amount.whole;
    number.amount.n_places = places.n_digits;
    number.end = places.end;
    return number;
}

static int try_saying(sayso_scanner *s, int set, sayso_amount amount) {
    return sayso_wording_add_number(&s->wording, s->numbers, set, amount);
}

static void say_each_digit(sayso_scanner *s, uint64_t digits, int n_digits) {
    while (n_digits--) {
        sayso_amount digit = {.whole = digits / ten_to_the(n_digits) % 10};
        s->n_skipped += !try_saying(s, SAYSO_SET_CARDINAL, digit);
    }
}

void sayso_scan_say(sayso_scanner *s, int set, sayso_amount amount) {
    if (try_saying(s, set, amount) || try_saying(s, SAYSO_SET_CARDINAL, amount)) return;
    sayso_amount whole = {.whole = amount.whole, .is_negative = amount.is_negative};
    if (amount.n_places) {
        sayso_scan_say(s, set, whole);
        s->n_skipped++;
        sayso_wording_add(&s->wording, ", ", 2);
        say_each_digit(s, amount.fraction, amount.n_places);
    } else if (amount.is_negative) {
        s->n_skipped++;
        sayso_scan_say(s, set, (sayso_amount){.whole = amount.whole});
    } else {
        int n_digits = 1;
        while (n_digits < SAYSO_NUMBER_DIGITS && amount.whole >= ten_to_the(n_digits)) n_digits++;
        say_each_digit(s, amount.whole, n_digits);
    }
}

/* Says up to `most` digits, and pauses if the string goes on. A last digit is not left alone. */
const char *sayso_scan_read_digits(sayso_scanner *s, const char *at, int most) {
    sayso_numeral run = scan_at_most(s, at, most);
    int is_long = run.n_digits > DIGITS_IN_A_BREATH + 1;
    if (is_long) run = scan_at_most(s, at, DIGITS_IN_A_BREATH);
    say_each_digit(s, run.amount.whole, run.n_digits);
    if (is_long) sayso_wording_add(&s->wording, ", ", 2);
    return run.end;
}
