/* Dates in figures: "3/15/2024", "Mar-08-2023", "4/15". */
#include "lang/en/rules.h"

typedef struct field {
    unsigned value;
    int n_digits; /* 0 for a month's name, or for no field */
} field;

/* The month list has "mar" for 3, and "3" for "march". Returns 0 for any other word. */
unsigned sayso_month_number(const sayso_frontend *f, sayso_span word) {
    const char *value = listed(f, SAYSO_LIST_MONTH, word);
    return value && is_letter(*word.start) ? sayso_digits_value(value) : 0;
}

void sayso_say_month(sayso_frontend *f, unsigned month) {
    char key[] = {(char)('0' + month / 10 % 10), (char)('0' + month % 10)};
    const char *name = sayso_list_find(f->language, SAYSO_LIST_MONTH, key + (month < 10), key + 2);
    if (name) sayso_say(f, name);
}

static void say_year(sayso_frontend *f, field year) {
    if (year.n_digits == 2 && year.value < 10)
        sayso_say_paired(f, 2000 + year.value, SAYSO_CARDINAL);
    else sayso_say_paired(f, year.value, SAYSO_CARDINAL);
}

void sayso_say_day_first(sayso_frontend *f, const char *p, unsigned day) {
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
        if (n_digits > 4 || (!n_digits && !(n < 2 && sayso_month_number(f, name)))) break;
        fields[n++] =
            (field){n_digits ? sayso_digits_value(p) : sayso_month_number(f, name), n_digits};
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
    if (*end == '-' && is_digit(end[1]) && *past_digits(end + 1) == '/' && reach > 1 &&
        sayso_may_be_day(end + 1, past_digits(past_digits(end + 1) + 1)))
        return 1; /* "12/23-12/27" */
    return sayso_is_near(p, 2, "date deadline birthday anniversary") ||
           sayso_is_near(p, 1, "mon tue tues wed thu thur thurs fri sat sun") ||
           sayso_is_near(p, reach,
                         "monday tuesday wednesday thursday friday saturday sunday today tomorrow "
                         "date dates day deadline due birthday anniversary holiday wedding meeting "
                         "appointment exam party sale open opens opened reopen reopens reopened "
                         "close closes closed cancelled canceled postponed rescheduled scheduled "
                         "moved start starts started begins began resumes ends ended ships shipped "
                         "arrives arriving arrived delivered delivery returns returning back away "
                         "leaves leaving born died posted updated released launches expired "
                         "launch hearing planned booked concert game election visit expected fly "
                         "depart departs return arrive leave lease vacation");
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
        sayso_say_day_first(f, p, day.value);
        sayso_say(f, "of");
    }
    sayso_say_month(f, month.value);
    if (day.value && order != SAYSO_READ_DATE_DMY) sayso_say_integer(f, day.value, SAYSO_ORDINAL);
    if (year.n_digits) say_year(f, year);
    if (*end == 'T' && is_digit(end[1])) { /* ISO 8601 */
        sayso_say(f, "at");
        return end + 1;
    }
    return sayso_end_number(f, SAYSO_NUMBER_DAY, end);
}
