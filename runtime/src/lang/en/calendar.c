/* Dates, months and weekdays. */
#include "lang/en/rules.h"

typedef struct field {
    unsigned value;
    int n_digits; /* 0 for a month's name, or for no field */
} field;

/* The month list has "mar" for 3, and "3" for "march". Returns 0 for any other word. */
static unsigned month_number(const sayso_frontend *f, sayso_span word) {
    const char *value = listed(f, SAYSO_LIST_MONTH, word);
    return value && is_letter(*word.start) ? sayso_digits_value(value) : 0;
}

int sayso_is_month(const sayso_frontend *f, sayso_span word) {
    if (!month_number(f, word)) return 0;
    if (is_upper(*word.start) || !span_in(word, "may march mar")) return 1;
    /* In lower case these are other words, unless a date is plainly meant. */
    const char *next = past_blank(word.end + (*word.end == '.')), *end = past_digits(next);
    if (end == next) return 0;
    if (*word.end == '.') return span_is(word, "mar");
    return end - next == 4 || past_letters(end) == end + 2 ||
           sayso_is_cued(f, word.start, "date") ||
           (*end == ',' && past_digits(past_blank(end + 1)) == past_blank(end + 1) + 4);
}

static void say_month(sayso_frontend *f, unsigned month) {
    char key[] = {(char)('0' + month / 10 % 10), (char)('0' + month % 10)};
    const char *name = sayso_list_find(f->language, SAYSO_LIST_MONTH, key + (month < 10), key + 2);
    if (name) sayso_say(f, name);
}

static void say_year(sayso_frontend *f, field year) {
    if (year.n_digits == 2 && year.value < 10)
        sayso_say_paired(f, 2000 + year.value, SAYSO_CARDINAL);
    else sayso_say_paired(f, year.value, SAYSO_CARDINAL);
}

static void say_day_first(sayso_frontend *f, const char *p, unsigned day) {
    sayso_span before = sayso_word_before(p);
    int is_determined = sayso_class_of(f, before) == SAYSO_CLASS_DETERMINER ||
                        span_in(before, "last next that") ||
                        (span_in(before, "following previous preceding coming same fateful very") &&
                         sayso_is_near(before.start, 1, "the this that"));
    if (!is_determined && !f->memory.in_range) sayso_say(f, "the");
    sayso_say_integer(f, day, SAYSO_ORDINAL);
}

/* Up to three fields with one kind of separator. Returns how many. */
static int parse_fields(const sayso_frontend *f, const char *p, field *fields, const char **end) {
    char separator = 0;
    int n = 0;
    for (; n < 3; p = *end + 1) {
        sayso_span name = {p, past_letters(p)};
        int n_digits = (int)(past_digits(p) - p);
        if (n_digits > 4 || (!n_digits && !(n < 2 && month_number(f, name)))) break;
        fields[n++] = (field){n_digits ? sayso_digits_value(p) : month_number(f, name), n_digits};
        *end = n_digits ? p + n_digits : name.end;
        if (!is_one_of(**end, "/-.") || (separator && **end != separator)) break;
        separator = **end;
    }
    return n && separator && **end == separator && is_digit((*end)[1]) ? 0 : n;
}

int sayso_may_be_day(const char *p, const char *end) {
    const char *slash = past_digits(p);
    unsigned month = sayso_digits_value(p), day = sayso_digits_value(slash + 1);
    return slash - p <= 2 && past_digits(slash + 1) == end && end - slash <= 3 && month >= 1 &&
           month <= 12 && day >= 1 && day <= 31;
}

/* Whether the word could be what a fraction or a count is of, as in "1/2 inch". */
static int may_be_counted(const sayso_frontend *f, sayso_span next) {
    return span_is(next, "of") ||
           (span_size(next) && !sayso_class_of(f, next) &&
            !span_in(next,
                     "next last instead only today tomorrow morning evening night due "
                     "after before around then too"));
}

/* Whether the words around "4/15" speak of when something happens. */
static int is_about_a_day(const sayso_frontend *f, const char *p, const char *end, int reach) {
    sayso_span next = sayso_word_after(end);
    if (is_lower(*next.start) && may_be_counted(f, next)) return 0;
    if (sayso_is_cued(f, p, "score") || sayso_is_near(p, 3, "score grade rating")) return 0;
    if (f->memory.number_kind == SAYSO_NUMBER_DAY && f->memory.number_end + 1 >= f->queue.tail)
        return 1;
    if (span_is(next, "at") &&
        (is_digit(*past_blank(next.end)) || span_in(sayso_word_after(next.end), "noon midnight")))
        return 1;
    return sayso_is_near(p, 1, "mon tue tues wed thu thur thurs fri sat sun") ||
           sayso_is_near(p, reach,
                         "monday tuesday wednesday thursday friday saturday sunday today tomorrow "
                         "date dates day deadline due birthday anniversary holiday wedding meeting "
                         "appointment exam party sale open opens opened reopen reopens reopened "
                         "close closes closed cancelled canceled postponed rescheduled scheduled "
                         "moved start starts started begins began resumes ends ended ships shipped "
                         "arrives arriving arrived delivered delivery returns returning back away "
                         "leaves leaving born died posted updated released launches expired "
                         "launch hearing planned booked concert game election visit");
}

/* Which order unmarked text is in, or SAYSO_READ_AUTO if it is no date. */
static int guess_order(const sayso_frontend *f, const char *p, const field *fields, int n,
                       const char *end) {
    char separator = *past_digits(p);
    int is_month_of_day = /* "21 March-15 April" */
        f->memory.number_kind == SAYSO_NUMBER_DAY && f->memory.number_end + 1 >= f->queue.tail;
    if (n > 1 && !fields[0].n_digits) /* "Mar-08-2023" */
        return fields[1].n_digits &&
                       (n == 3 || (is_upper(*p) && *past_letters(p) != '.' && !is_month_of_day))
                   ? SAYSO_READ_DATE_MDY
                   : SAYSO_READ_AUTO;
    if (n == 3 && fields[0].n_digits == 4)
        return fields[0].value >= 1000 ? SAYSO_READ_DATE_YMD : SAYSO_READ_AUTO;
    if (n == 3) {
        int padded = fields[0].n_digits == 2 && fields[1].n_digits == 2 && separator == '-';
        int has_year =
            fields[2].n_digits == 4 ||
            (fields[2].n_digits == 2 && (separator == '/' || padded || !fields[1].n_digits));
        if (!has_year || sayso_is_cued(f, p, "version")) return SAYSO_READ_AUTO;
        return fields[0].value > 12 || !fields[1].n_digits || separator == '.'
                   ? SAYSO_READ_DATE_DMY
                   : SAYSO_READ_DATE_MDY;
    }
    if (n != 2 || separator != '/') return SAYSO_READ_AUTO;
    if (fields[1].n_digits == 4)
        return fields[1].value / 100 == 19 || fields[1].value / 100 == 20 ? SAYSO_READ_DATE_MDY
                                                                          : SAYSO_READ_AUTO;
    /* "on 3/4" is a date, unless it goes on as "on 3/4 of them" or "by 1/2 inch" does. */
    sayso_number number;
    sayso_span next = sayso_word_after(end);
    int is_fraction = sayso_parse_number(f, p, &number) && number.denominator;
    if (is_fraction && may_be_counted(f, next)) return SAYSO_READ_AUTO;
    int cued = sayso_is_cued(f, p, "date") || listed(f, SAYSO_LIST_WEEKDAY, sayso_word_before(p)) ||
               (f->memory.in_range && f->memory.number_kind == SAYSO_NUMBER_DAY);
    int is_everyday_fraction = is_fraction && number.denominator <= 4;
    if (sayso_may_be_day(p, end) || fields[1].value <= 12)
        cued |= is_about_a_day(f, p, end, is_everyday_fraction ? 1 : 5);
    if (!cued && *p != '0') return SAYSO_READ_AUTO;
    return fields[0].value > 12 ? SAYSO_READ_DATE_DMY : SAYSO_READ_DATE_MDY;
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

const char *sayso_read_date(sayso_frontend *f, const char *p, int order) {
    field fields[3] = {{0, 0}}, year = {0, 0}, month, day = {0, 0};
    const char *end = p;
    int n = order ? parse_compact(p, order, fields, &end) : 0;
    if (!n) n = parse_fields(f, p, fields, &end);
    if (order && n == 1 && fields[0].n_digits == 4) return say_year(f, fields[0]), end;
    if (!order) order = guess_order(f, p, fields, n, end);
    if (!order || n < 2) return NULL;
    if (order == SAYSO_READ_DATE_YMD) year = fields[0], month = fields[1], day = fields[2];
    else if (n == 2 && fields[1].n_digits == 4) month = fields[0], year = fields[1];
    else
        month = fields[order == SAYSO_READ_DATE_DMY], day = fields[order != SAYSO_READ_DATE_DMY],
        year = fields[2];
    if (month.value < 1 || month.value > 12 || day.value > 31 || (day.n_digits && !day.value))
        return NULL;

    if (day.value && order == SAYSO_READ_DATE_DMY) {
        say_day_first(f, p, day.value);
        sayso_say(f, "of");
    }
    say_month(f, month.value);
    if (day.value && order != SAYSO_READ_DATE_DMY) sayso_say_integer(f, day.value, SAYSO_ORDINAL);
    if (year.n_digits) say_year(f, year);
    if (*end == 'T' && is_digit(end[1])) { /* ISO 8601 */
        sayso_say(f, "at");
        return end + 1;
    }
    return sayso_end_number(f, SAYSO_NUMBER_DAY, end);
}

static const char *past_suffix(const char *p) {
    return past_letters(p) == p + 2 && is_one_of(to_lower(p[1]), "tdh") ? p + 2 : p;
}

const char *sayso_read_day(sayso_frontend *f, const sayso_number *number) {
    const char *p = number->start, *end = past_suffix(number->end);
    if (!is_whole(number) || number->n_digits > 2 || number->value < 1 || number->value > 31)
        return NULL;
    if (is_alnum(*end) || *end == '%' || is_alnum(p[-1])) return NULL;
    unsigned day = (unsigned)number->value;
    sayso_span before = sayso_word_before(p);
    int ends_range = f->memory.in_range && f->memory.number_kind == SAYSO_NUMBER_DAY;
    int continues = f->memory.number_kind == SAYSO_NUMBER_DAY &&
                    f->memory.number_end + 1 == f->queue.tail &&
                    (span_is(before, "and") || span_is(before, "to") || span_is(before, "through"));
    int month_first = sayso_is_month(f, before) && (*before.end != '.' || span_size(before) <= 4);
    const char *last = is_one_of(*end, "-~") && past_digits(end + 1) <= end + 3
                           ? past_suffix(past_digits(end + 1))
                           : end;
    sayso_span after = sayso_word_after(last);
    const char *beyond = past_blank(after.end);
    int month_has_own_day =
        is_digit(*beyond) && past_digits(beyond) <= beyond + 2 && *past_digits(beyond) != ':';
    if (!month_first && sayso_is_month(f, after) && !month_has_own_day) {
        say_day_first(f, p, day);
        if (last == end) sayso_say(f, "of");
    } else if (month_first || ends_range ||
               (continues && (!is_lower(*after.start) || sayso_class_of(f, after)))) {
        sayso_say_integer(f, day, SAYSO_ORDINAL);
        /* The comma of "March 15, 2024" is not heard. */
        const char *year = past_blank(end + 1);
        if (*end == ',' && past_digits(year) == year + 4) end = sayso_place(f, p, end) + 1;
    } else {
        return NULL;
    }
    return sayso_end_number(f, SAYSO_NUMBER_DAY, end);
}

static int is_calendar_word(const sayso_frontend *f, sayso_span word) {
    return is_capitalised(word) && (month_number(f, word) || listed(f, SAYSO_LIST_WEEKDAY, word));
}

int sayso_is_short_calendar_word(const sayso_frontend *f, sayso_span word) {
    if (span_size(word) > 5 || span_in(word, "march april may june july")) return 0;
    return month_number(f, word) ||
           (listed(f, SAYSO_LIST_WEEKDAY, word) &&
            (is_upper(*word.start) || !listed(f, SAYSO_LIST_AMBIGUOUS, word)));
}

const char *sayso_read_calendar_word(sayso_frontend *f, sayso_span word) {
    unsigned month = month_number(f, word);
    const char *weekday = month ? NULL : listed(f, SAYSO_LIST_WEEKDAY, word);
    if (!month && !weekday) return NULL;
    const char *p = word.start, *end = word.end, *next = end + (*end == '.');
    const char *date = month && is_one_of(*end, "-/.") && is_digit(end[1])
                           ? sayso_read_date(f, p, SAYSO_READ_AUTO)
                           : NULL;
    if (date) return date;
    int is_short = sayso_is_short_calendar_word(f, word);
    const char *dash = past_blank(is_short ? next : end), *other = past_blank(dash + 1);
    int opens_range =
        is_one_of(*dash, "-~") && is_calendar_word(f, (sayso_span){other, past_letters(other)});
    if (is_short) {
        /* "Jan", "Sat" and "Sun" are names and words, unless other parts of a date are near. */
        next = past_blank(next + (*next == ','));
        sayso_span before = sayso_word_before(p);
        int near_date = is_digit(next[is_one_of(*next, "'(")]) || opens_range ||
                        f->memory.in_range ||
                        is_calendar_word(f, (sayso_span){next, past_letters(next)}) ||
                        (month && f->memory.number_kind == SAYSO_NUMBER_DAY &&
                         f->memory.number_end + 1 >= f->queue.tail) ||
                        (weekday && sayso_is_cued(f, p, "date")) ||
                        (*end == '.' && is_lower(*next) && !span_is(before, "the"));
        int doubtful = listed(f, SAYSO_LIST_AMBIGUOUS, word) != NULL;
        if (!is_upper(*p) && month) {
            doubtful = !sayso_is_month(f, word);
            near_date &= !listed(f, SAYSO_LIST_AMBIGUOUS, word) || !is_letter(*next) ||
                         f->memory.number_kind == SAYSO_NUMBER_DAY;
        }
        if (!is_upper(*p) ? doubtful || !near_date : doubtful && !near_date) return NULL;
        if (month) say_month(f, month);
        else sayso_say(f, weekday);
        end = sayso_read_abbreviation_stop(f, sayso_place(f, p, end), 1);
    } else if (opens_range) {
        sayso_say_written(f, p, end);
        sayso_place(f, p, end);
    } else {
        return NULL;
    }
    f->memory.in_range = opens_range;
    if (!opens_range) return end;
    f->memory.number_kind = 0;
    sayso_say(f, "to");
    return sayso_place(f, dash, dash + 1);
}
