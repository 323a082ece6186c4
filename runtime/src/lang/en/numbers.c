/* Decides what kind of thing a number is. The more particular kinds are tried first. */
#include "lang/en/rules.h"

enum { DIGITS_AT_A_TIME = 16, MAX_BARE_DIGITS = 9 };

static const char *read_digits(sayso_frontend *f, const char *p) {
    const char *end = p;
    for (; is_digit(*end) && end - p < DIGITS_AT_A_TIME; end++) {
        sayso_say_spelled(f, end, end + 1);
        sayso_place(f, end, end + 1);
    }
    return end;
}

static const char *past_ordinal_suffix(const char *p) {
    p += *p == '^'; /* a superscript */
    static const char suffixes[][3] = {"st", "nd", "rd", "th"};
    for (int i = 0; i < 4; i++) {
        const char *end = past_prefix(p, suffixes[i]);
        if (end)
            return !is_letter(*end) || past_word(end, "s") || (is_lower(*p) && is_upper(*end))
                       ? end
                       : NULL;
    }
    return NULL;
}

static const char *read_ordinal(sayso_frontend *f, const sayso_number *number) {
    const char *end = past_ordinal_suffix(number->end);
    if (!end || number->decimals.start) return NULL;
    int plural = past_word(end, "s") != NULL;
    if (number->denominator) sayso_say_number(f, number);
    else sayso_say_integer(f, number->value, SAYSO_ORDINAL | (plural ? SAYSO_PLURAL : 0));
    return sayso_end_number(f, SAYSO_NUMBER_PLAIN, end + plural);
}

/* "the 1990s", "the '60s", "her 20s", "747s". But "wait 30s" and "in 5s" are seconds. */
static const char *read_plural(sayso_frontend *f, const sayso_number *number) {
    const char *p = number->start, *end = past_word(number->end, "'s");
    if (!is_whole(number)) return NULL;
    if (!end) {
        sayso_span before = sayso_word_before(p);
        end = past_word(number->end, "s");
        int is_decade =
            number->value % 10 == 0 &&
            (number->n_digits == 4 || p[-1] == '\'' || p[-1] == '-' ||
             sayso_is_cued(f, p, "decade") || past_word(past_blank(end ? end : p), "of") ||
             sayso_class_of(f, before) == SAYSO_CLASS_DETERMINER ||
             f->memory.number_kind == SAYSO_NUMBER_YEAR);
        is_decade |= end && number->n_digits == 2 && number->value % 10 == 0 &&
                     number->value >= 50 && !number_just_said(f) && !f->memory.in_range &&
                     !sayso_is_cued(f, p, "seconds") && !sayso_is_cued(f, p, "amount") &&
                     !span_is(sayso_word_after(end), "ago");
        int is_model = (p[-1] == '-' && is_letter(p[-2])) ||
                       (span_is(before, "the") && end && sayso_class_of(f, sayso_word_after(end)));
        if (!end || !(is_decade || is_model)) return NULL;
    }
    if (number->value == 0 && number->n_digits == 2) sayso_say(f, "two thousands");
    else if (number->value == 100) sayso_say(f, "hundreds");
    else if (number->value == 1000) sayso_say(f, "thousands");
    else if (number->grouped) sayso_say_integer(f, number->value, SAYSO_PLURAL);
    else sayso_say_paired(f, sayso_digits_value(p), SAYSO_PLURAL);
    return sayso_end_number(f, SAYSO_NUMBER_YEAR, end);
}

/* 5'11", 6' 2" and 5'11. */
static const char *read_height(sayso_frontend *f, const sayso_number *feet) {
    if (*feet->end != '\'' || feet->n_digits > 2) return NULL;
    const char *p = feet->end + 1 + is_space(feet->end[1]), *end = past_digits(p);
    int marked = *end == '"' ? 1 : past_prefix(end, "''") ? 2 : 0;
    if (end == p || sayso_digits_value(p) > 11 || (!marked && is_space(p[-1]))) return NULL;
    sayso_say_number(f, feet);
    sayso_say_counted(f, "foot|feet", feet->value != 1);
    sayso_say_integer(f, sayso_digits_value(p), SAYSO_CARDINAL);
    sayso_say_counted(f, "inch(es)", sayso_digits_value(p) != 1);
    return end + marked;
}

/* Of a pair that could also be a month and a day, with no noun after it. */
static int is_surely_fraction(const sayso_frontend *f, const sayso_number *number) {
    unsigned above = number->numerator, below = number->denominator;
    if ((above % 2 == 0 && below % 2 == 0) || (above % 3 == 0 && below % 3 == 0)) return 0;
    sayso_span before = sayso_word_before(number->start);
    return below <= 4 || !span_size(before) || sayso_class_of(f, before) ||
           sayso_is_cued(f, number->start, "amount") ||
           span_in(before, "add subtract take use get gets gives leaves makes fraction multiply");
}

/* Two numbers around a slash that are no fraction: "8/10", "120/80", "50/50", "2023/24". */
static const char *read_slashed(sayso_frontend *f, const char *p) {
    sayso_number first, second;
    const char *slash = past_digits(p);
    if (*slash == '.' && is_digit(slash[1])) slash = past_digits(slash + 1);
    if (*slash != '/' || !is_digit(slash[1]) || !sayso_parse_number(f, slash + 1, &second))
        return NULL;
    if (!sayso_parse_number(f, p, &first) || *second.end == '/') return NULL;
    unsigned above = sayso_digits_value(p);
    sayso_span next = sayso_word_after(second.end);
    int scored = sayso_is_cued(f, p, "score") || span_is(next, "stars") ||
                 ((second.value == 10 || second.value == 100) && above > 1 && !span_is(next, "of"));
    int may_be_date = sayso_may_be_day(p, second.end) && !(scored && above <= second.value) &&
                      !sayso_is_near(p, 3, "odds chance chances probability score progress") &&
                      (!span_size(next) || sayso_class_of(f, next)) && !span_is(next, "of");
    if (first.denominator && !scored && (!may_be_date || is_surely_fraction(f, &first)))
        return NULL;
    if (first.n_digits == 4 && is_whole(&first) && (above + 1) % 100 == second.value % 100) {
        sayso_say_paired(f, above, SAYSO_CARDINAL);
        sayso_say_paired(f, sayso_digits_value(slash + 1), SAYSO_CARDINAL);
        return second.end;
    }
    if (first.denominator) sayso_say_integer(f, above, SAYSO_CARDINAL);
    else sayso_say_number(f, &first);
    int is_share = above > 1 && (second.value <= 30 || second.value % 25 == 0);
    if (above <= second.value && scored) sayso_say(f, "out of");
    else if (above != second.value && !may_be_date) /* the bare numbers serve a date or a count */
        sayso_say(f, above < second.value && is_share ? "out of" : "over");
    sayso_say_number(f, &second);
    return second.end;
}

/* "6.02e23" and "1e-9". */
static const char *read_exponent(sayso_frontend *f, const sayso_number *number) {
    if (to_lower(*number->end) != 'e') return NULL;
    const char *p = number->end + 1 + is_one_of(number->end[1], "+-"), *end = past_digits(p);
    if (end == p || end - p > 3 || is_letter(*end)) return NULL;
    sayso_say_number(f, number);
    sayso_say(f, p[-1] == '-' ? "times ten to the minus" : "times ten to the");
    sayso_say_integer(f, sayso_digits_value(p), SAYSO_ORDINAL);
    return end;
}

static const char *read_bare(sayso_frontend *f, const sayso_number *number) {
    const char *p = number->start;
    int plain = is_whole(number) && !number->grouped;
    if (plain && sayso_is_year(f, number)) {
        if (*p == '0') sayso_say(f, "oh");
        sayso_say_paired(f, (unsigned)number->value, SAYSO_CARDINAL);
        return sayso_end_number(f, SAYSO_NUMBER_YEAR, number->end);
    }
    int is_round = plain && number->value % 1000 == 0;
    if (plain &&
        ((*p == '0' && number->n_digits > 1) || (number->n_digits > MAX_BARE_DIGITS && !is_round)))
        return read_digits(f, p);
    sayso_say_number(f, number);
    return sayso_end_number(f, SAYSO_NUMBER_PLAIN, number->end);
}

const char *sayso_read_numeric(sayso_frontend *f, const char *p) {
    if (*p == '+' || *p == '(') return is_alnum(p[-1]) ? NULL : sayso_read_telephone(f, p);
    if (!is_digit(*p) &&
        !(*p == '.' && is_digit(p[1]) && (is_gap(p[-1]) || is_one_of(p[-1], "(-+=~<>"))))
        return NULL;
    /* The rest of a very long number, or the decimals of a time. */
    if (is_digit(p[-1]) || (p[-1] == '.' && is_digit(p[-2]))) return read_digits(f, p);
    if (number_just_said(f) == SAYSO_NUMBER_ENDLESS && is_mark(p[-1]) && is_digit(p[-2]))
        return sayso_end_number(f, SAYSO_NUMBER_ENDLESS, read_digits(f, p));

    const char *end = sayso_read_date(f, p, SAYSO_READ_AUTO);
    if (!end) end = sayso_read_time(f, p, SAYSO_READ_AUTO);
    if (!end) end = sayso_read_telephone(f, p);
    if (!end && is_digit(*p)) end = sayso_read_reference(f, p);
    if (end) return end;

    sayso_number number;
    if (!sayso_parse_number(f, p, &number))
        return number.grouped ? sayso_end_number(f, SAYSO_NUMBER_ENDLESS, read_digits(f, p))
                              : read_digits(f, p);
    if (number.grouped != '.') end = sayso_read_version(f, p);
    if (!end) end = read_slashed(f, p);
    if (!end && number.n_digits > SAYSO_MAX_DIGITS) {
        end = sayso_read_measure(f, &number);
        return end ? end : read_bare(f, &number);
    }
    if (end) return end;
    end = sayso_read_day(f, &number);
    if (!end) end = read_ordinal(f, &number);
    if (!end) end = read_plural(f, &number);
    if (!end) end = read_height(f, &number);
    if (!end) end = read_exponent(f, &number);
    if (!end) end = sayso_read_measure(f, &number);
    if (!end) end = sayso_read_code(f, p);
    if (!end) end = sayso_read_label(f, &number);
    return end ? end : read_bare(f, &number);
}
