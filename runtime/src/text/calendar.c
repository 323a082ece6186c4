/* Dates, years and times of day. */
#include "text/rules.h"

typedef struct field {
    unsigned value;
    int n_digits; /* 0 for a month's name, or for no field */
} field;

/* The month list has "mar" for 3, and "3" for "march". Returns 0 for any other word. */
static unsigned month_number(const sayso_reader *r, sayso_span word) {
    const char *value = listed(r, SAYSO_LIST_MONTH, word);
    return value && is_letter(*word.start) ? sayso_digits_value(value) : 0;
}

/* In lower case, "may", "march" and "mar" are other words. */
static int is_month(const sayso_reader *r, sayso_span word) {
    return month_number(r, word) &&
           (is_upper(*word.start) || !listed(r, SAYSO_LIST_AMBIGUOUS, word));
}

static void say_month(sayso_reader *r, unsigned month) {
    char key[] = {(char)('0' + month / 10 % 10), (char)('0' + month % 10)};
    const char *name = sayso_list_find(r->language, SAYSO_LIST_MONTH, key + (month < 10), key + 2);
    if (name) sayso_say(r, name);
}

static void say_year(sayso_reader *r, field year) {
    if (year.n_digits == 2 && year.value < 10)
        sayso_say_paired(r, 2000 + year.value, SAYSO_CARDINAL);
    else sayso_say_paired(r, year.value, SAYSO_CARDINAL);
}

static void say_day_first(sayso_reader *r, const char *p, unsigned day) {
    if (!span_is(sayso_word_before(p), "the") && !r->memory.in_range) sayso_say(r, "the");
    sayso_say_integer(r, day, SAYSO_ORDINAL);
}

/* Up to three fields with one kind of separator. Returns how many. */
static int parse_fields(const sayso_reader *r, const char *p, field *fields, const char **end) {
    char separator = 0;
    int n = 0;
    for (; n < 3; p = *end + 1) {
        sayso_span name = {p, past_letters(p)};
        int n_digits = (int)(past_digits(p) - p);
        if (n_digits > 4 || (!n_digits && !(n == 1 && month_number(r, name)))) break;
        fields[n++] = (field){n_digits ? sayso_digits_value(p) : month_number(r, name), n_digits};
        *end = n_digits ? p + n_digits : name.end;
        if (!is_one_of(**end, "/-.") || (separator && **end != separator)) break;
        separator = **end;
    }
    return n && separator && **end == separator && is_digit((*end)[1]) ? 0 : n;
}

/* Which order unmarked text is in, or SAYSO_READ_AUTO if it is no date. */
static int guess_order(const sayso_reader *r, const char *p, const field *f, int n,
                       const char *end) {
    char separator = *past_digits(p);
    if (n == 3 && f[0].n_digits == 4)
        return f[0].value >= 1000 ? SAYSO_READ_DATE_YMD : SAYSO_READ_AUTO;
    if (n == 3) {
        int padded = f[0].n_digits == 2 && f[1].n_digits == 2 && separator == '-';
        int has_year = f[2].n_digits == 4 ||
                       (f[2].n_digits == 2 && (separator == '/' || padded || !f[1].n_digits));
        if (!has_year || sayso_is_cued(r, p, "version")) return SAYSO_READ_AUTO;
        return f[0].value > 12 || !f[1].n_digits || separator == '.' ? SAYSO_READ_DATE_DMY
                                                                     : SAYSO_READ_DATE_MDY;
    }
    if (n != 2 || separator != '/') return SAYSO_READ_AUTO;
    if (f[1].n_digits == 4)
        return f[1].value / 100 == 19 || f[1].value / 100 == 20 ? SAYSO_READ_DATE_MDY
                                                                : SAYSO_READ_AUTO;
    /* "on 3/4" is a date, unless it goes on as "on 3/4 of them" or "by 1/2 inch" does. */
    sayso_number number;
    sayso_span next = sayso_word_after(end);
    int is_fraction = sayso_parse_number(p, &number) && number.denominator;
    if (is_fraction && (span_is(next, "of") || (span_size(next) && !sayso_class_of(r, next))))
        return SAYSO_READ_AUTO;
    int cued = sayso_is_cued(r, p, "date") || listed(r, SAYSO_LIST_WEEKDAY, sayso_word_before(p)) ||
               (r->memory.in_range && r->memory.number_kind == SAYSO_NUMBER_DAY);
    if (!cued && *p != '0') return SAYSO_READ_AUTO;
    return f[0].value > 12 ? SAYSO_READ_DATE_DMY : SAYSO_READ_DATE_MDY;
}

/* "20240315", when the caller has said that it is a date. */
static int parse_compact(const char *p, int order, field *fields, const char **end) {
    if (past_digits(p) != p + 8) return 0;
    unsigned value = sayso_digits_value(p),
             pair = order == SAYSO_READ_DATE_YMD ? value % 10000 : value / 10000;
    field *pairs = fields + (order == SAYSO_READ_DATE_YMD);
    fields[0] = fields[2] =
        (field){order == SAYSO_READ_DATE_YMD ? value / 10000 : value % 10000, 4};
    pairs[0] = (field){pair / 100, 2};
    pairs[1] = (field){pair % 100, 2};
    *end = p + 8;
    return 3;
}

const char *sayso_read_date(sayso_reader *r, const char *p, int order) {
    field f[3] = {{0, 0}}, year = {0, 0}, month, day = {0, 0};
    const char *end = p;
    int n = order ? parse_compact(p, order, f, &end) : 0;
    if (!n) n = parse_fields(r, p, f, &end);
    if (order && n == 1 && f[0].n_digits == 4) return say_year(r, f[0]), end;
    if (!order) order = guess_order(r, p, f, n, end);
    if (!order || n < 2) return NULL;
    if (order == SAYSO_READ_DATE_YMD) year = f[0], month = f[1], day = f[2];
    else if (n == 2 && f[1].n_digits == 4) month = f[0], year = f[1];
    else
        month = f[order == SAYSO_READ_DATE_DMY], day = f[order != SAYSO_READ_DATE_DMY], year = f[2];
    if (month.value < 1 || month.value > 12 || day.value > 31 || (day.n_digits && !day.value))
        return NULL;

    if (day.value && order == SAYSO_READ_DATE_DMY) {
        say_day_first(r, p, day.value);
        sayso_say(r, "of");
    }
    say_month(r, month.value);
    if (day.value && order != SAYSO_READ_DATE_DMY) sayso_say_integer(r, day.value, SAYSO_ORDINAL);
    if (year.n_digits) say_year(r, year);
    if (*end == 'T' && is_digit(end[1])) { /* ISO 8601 */
        sayso_say(r, "at");
        return end + 1;
    }
    return sayso_end_number(r, SAYSO_NUMBER_DAY, end);
}

static const char *past_suffix(const char *p) {
    return past_letters(p) == p + 2 && is_one_of(to_lower(p[1]), "tdh") ? p + 2 : p;
}

const char *sayso_read_day(sayso_reader *r, const sayso_number *number) {
    const char *p = number->start, *end = past_suffix(number->end);
    if (!is_whole(number) || number->n_digits > 2 || number->value < 1 || number->value > 31)
        return NULL;
    if (is_alnum(*end) || *end == '%' || is_alnum(p[-1])) return NULL;
    unsigned day = (unsigned)number->value;
    sayso_span before = sayso_word_before(p);
    int ends_range = r->memory.in_range && r->memory.number_kind == SAYSO_NUMBER_DAY;
    int continues = r->memory.number_kind == SAYSO_NUMBER_DAY &&
                    r->memory.number_end + 1 == r->queue.tail &&
                    (span_is(before, "and") || span_is(before, "to") || span_is(before, "through"));
    int month_first = is_month(r, before) && (*before.end != '.' || span_size(before) <= 4);
    const char *last =
        *end == '-' && past_digits(end + 1) <= end + 3 ? past_suffix(past_digits(end + 1)) : end;
    sayso_span after = sayso_word_after(last);
    const char *beyond = past_blank(after.end);
    int month_has_own_day =
        is_digit(*beyond) && past_digits(beyond) <= beyond + 2 && *past_digits(beyond) != ':';
    if (!month_first && is_month(r, after) && !month_has_own_day) {
        say_day_first(r, p, day);
        if (last == end) sayso_say(r, "of");
    } else if (month_first || ends_range ||
               (continues && (!is_lower(*after.start) || sayso_class_of(r, after)))) {
        sayso_say_integer(r, day, SAYSO_ORDINAL);
        /* The comma of "March 15, 2024" is not heard. */
        const char *year = past_blank(end + 1);
        if (*end == ',' && past_digits(year) == year + 4) end = sayso_place(r, p, end) + 1;
    } else {
        return NULL;
    }
    return sayso_end_number(r, SAYSO_NUMBER_DAY, end);
}

static int is_calendar_word(const sayso_reader *r, sayso_span word) {
    return is_capitalised(word) && (month_number(r, word) || listed(r, SAYSO_LIST_WEEKDAY, word));
}

const char *sayso_read_calendar_word(sayso_reader *r, sayso_span word) {
    unsigned month = month_number(r, word);
    const char *weekday = month ? NULL : listed(r, SAYSO_LIST_WEEKDAY, word);
    if (!month && !weekday) return NULL;
    const char *p = word.start, *end = word.end, *next = end + (*end == '.');
    int is_short = span_size(word) <= 5 && !past_word(p, "march") && !past_word(p, "april") &&
                   !past_word(p, "may") && !past_word(p, "june") && !past_word(p, "july");
    const char *dash = past_blank(is_short ? next : end), *other = past_blank(dash + 1);
    int opens_range = *dash == '-' && is_calendar_word(r, (sayso_span){other, past_letters(other)});
    if (is_short) {
        /* "Jan", "Sat" and "Sun" are names and words, unless other parts of a date are near. */
        next = past_blank(next + (*next == ','));
        sayso_span before = sayso_word_before(p);
        int near_date = is_digit(next[*next == '\'']) || opens_range || r->memory.in_range ||
                        is_calendar_word(r, (sayso_span){next, past_letters(next)}) ||
                        (month && r->memory.number_kind == SAYSO_NUMBER_DAY &&
                         r->memory.number_end + 1 >= r->queue.tail) ||
                        (weekday && sayso_is_cued(r, p, "date")) ||
                        (*end == '.' && is_lower(*next) && !span_is(before, "the"));
        int doubtful = listed(r, SAYSO_LIST_AMBIGUOUS, word) != NULL;
        if (!is_upper(*p) ? doubtful || !near_date : doubtful && !near_date) return NULL;
        if (month) say_month(r, month);
        else sayso_say(r, weekday);
        end = sayso_read_abbreviation_stop(r, sayso_place(r, p, end), 1);
    } else if (opens_range) {
        sayso_say_written(r, p, end);
        sayso_place(r, p, end);
    } else {
        return NULL;
    }
    r->memory.in_range = opens_range;
    if (!opens_range) return end;
    r->memory.number_kind = 0;
    sayso_say(r, "to");
    return sayso_place(r, dash, dash + 1);
}

static int is_era(sayso_span word) {
    return is_capitalised(word) &&
           (span_is(word, "bc") || span_is(word, "ad") || span_is(word, "bce") ||
            span_is(word, "ce") || past_prefix(word.start, "b.c") ||
            past_prefix(word.start, "a.d"));
}

int sayso_is_year(const sayso_reader *r, const sayso_number *number) {
    const char *p = number->start;
    sayso_span before = sayso_word_before(p), after = sayso_word_after(number->end);
    int after_year = r->memory.in_range && r->memory.number_kind == SAYSO_NUMBER_YEAR;
    if (number->n_digits == 2) return after_year || (p[-1] == '\'' && *number->end != '\'');
    if (number->n_digits != 4 || *p == '0') return 0;
    if (is_era(after) || is_era(before) || span_is(before, "year")) return 1;
    if (number->value >= 2200) return 0;
    if (after_year || is_month(r, before) || number_just_said(r) == SAYSO_NUMBER_DAY) return 1;
    if (r->memory.in_range) return 0;
    /* A plural after it makes it a count, except as in "in 1984 things changed". */
    int counts = is_lower(*after.start) && !sayso_class_of(r, after) &&
                 ((span_size(after) > 3 && after.end[-1] == 's' && after.end[-2] != 's') ||
                  span_is(after, "people") || span_is(after, "men") || span_is(after, "feet"));
    int cued = sayso_is_cued(r, p, "year");
    if (counts)
        return (cued && !span_is(before, "of") && !span_is(before, "by") &&
                !span_is(before, "from")) ||
               (sayso_class_of(r, before) == SAYSO_CLASS_DETERMINER && number->value >= 1900);
    if (*number->end == '-' && is_digit(number->end[1]))
        return number->value % 100 || number->value >= 1700;
    return cued ||
           (number->value >= 1500 && number->value < 2100 && !sayso_is_cued(r, p, "amount"));
}

/* Past "am", "p.m" or "A. M", short of any last full stop. */
static const char *past_meridiem(const char *p) {
    p = past_blank(p);
    if (!is_one_of(*p, "apAP")) return NULL;
    const char *end = past_word(p[1] == '.' ? past_blank(p + 2) : p + 1, "m");
    return end && !is_digit(*end) ? end : NULL;
}

static int has_pair(const char *p, const char *separators) {
    return is_one_of(*p, separators) && past_digits(p + 1) == p + 3 && p[1] < '6';
}

static void say_count(sayso_reader *r, unsigned count, const char *name) {
    sayso_say_integer(r, count, SAYSO_CARDINAL);
    sayso_say_counted(r, name, count != 1);
}

static void say_clock(sayso_reader *r, unsigned hour, unsigned minute, int has_meridiem) {
    sayso_say_integer(r, hour, SAYSO_CARDINAL);
    if (minute && minute < 10) sayso_say(r, "oh");
    if (minute) sayso_say_integer(r, minute, SAYSO_CARDINAL);
    else if (!has_meridiem) sayso_say(r, hour && hour <= 12 ? "o'clock" : "hundred");
}

const char *sayso_read_time(sayso_reader *r, const char *p, int reading) {
    const char *end = past_digits(p);
    unsigned hour = sayso_digits_value(p), minute = 0, second = 0;
    int n_fields = 1;
    if (reading && (end - p == 3 || end - p == 4)) minute = hour % 100, hour /= 100, n_fields = 2;
    else if (end == p || end - p > 2) return NULL;
    else if (has_pair(end, ":") || (has_pair(end, ".") && (reading || past_meridiem(end + 3))))
        minute = sayso_digits_value(end + 1), end += 3, n_fields = 2;
    if (n_fields == 2 && has_pair(end, ":"))
        second = sayso_digits_value(end + 1), end += 3, n_fields = 3;
    const char *meridiem = hour <= 12 || n_fields > 1 ? past_meridiem(end) : NULL;
    if (n_fields == 1 && !meridiem && !reading) return NULL;

    int on_clock = meridiem || reading || hour > 9 || *p == '0' || sayso_is_cued(r, p, "time");
    if (n_fields == 3 &&
        (!on_clock || hour > 24 || (!hour && !meridiem && !sayso_is_cued(r, p, "time")))) {
        if (hour) say_count(r, hour, "hour(s)");
        if (minute || !(hour || second)) say_count(r, minute, "minute(s)");
        if (second && (hour || minute)) sayso_say(r, "and");
        if (second) say_count(r, second, "second(s)");
        return end;
    }
    if (!hour && !minute && !meridiem) sayso_say(r, "midnight");
    else say_clock(r, hour, minute, meridiem != NULL);
    if (second) {
        sayso_say(r, "and");
        say_count(r, second, "second(s)");
    }
    if (*end == 'Z' && !is_letter(end[1])) sayso_say(r, "UTC"), end++;
    if (!meridiem) return sayso_end_number(r, SAYSO_NUMBER_TIME, end);
    end = past_blank(sayso_place(r, p, end));
    sayso_say_spelled(r, end, meridiem);
    sayso_end_number(r, SAYSO_NUMBER_TIME, sayso_place(r, end, meridiem));
    return end[1] == '.' ? sayso_read_abbreviation_stop(r, meridiem, 1) : meridiem;
}
