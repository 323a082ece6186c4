/* The names of months and weekdays, and the days beside them. */
#include "lang/en/rules.h"

int sayso_is_month(const sayso_frontend *f, sayso_span word) {
    if (!sayso_month_number(f, word)) return 0;
    if (is_upper(*word.start) || !span_in(word, "may march mar")) return 1;
    /* In lower case these are other words, unless a date is plainly meant. */
    const char *next = past_blank(word.end + (*word.end == '.')), *end = past_digits(next);
    if (end == next) return 0;
    if (*word.end == '.') return span_is(word, "mar");
    return end - next == 4 || past_letters(end) == end + 2 ||
           sayso_is_cued(f, word.start, "date") ||
           (*end == ',' && past_digits(past_blank(end + 1)) == past_blank(end + 1) + 4);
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
        sayso_say_day_first(f, p, day);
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
    return is_capitalised(word) &&
           (sayso_month_number(f, word) || listed(f, SAYSO_LIST_WEEKDAY, word));
}

int sayso_is_short_calendar_word(const sayso_frontend *f, sayso_span word) {
    if (span_size(word) > 5 || span_in(word, "march april may june july")) return 0;
    return sayso_month_number(f, word) ||
           (listed(f, SAYSO_LIST_WEEKDAY, word) &&
            (is_upper(*word.start) || !listed(f, SAYSO_LIST_AMBIGUOUS, word)));
}

const char *sayso_read_calendar_word(sayso_frontend *f, sayso_span word) {
    unsigned month = sayso_month_number(f, word);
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
        if (month) sayso_say_month(f, month);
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
