/* Times of day, and lengths of time that are written like them. */
#include "lang/en/rules.h"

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

static void say_count(sayso_frontend *f, unsigned count, const char *name) {
    sayso_say_integer(f, count, SAYSO_CARDINAL);
    sayso_say_counted(f, name, count != 1);
}

static void say_clock(sayso_frontend *f, unsigned hour, unsigned minute, int has_meridiem) {
    sayso_say_integer(f, hour, SAYSO_CARDINAL);
    if (minute && minute < 10) sayso_say(f, "oh");
    if (minute) sayso_say_integer(f, minute, SAYSO_CARDINAL);
    else if (!has_meridiem) sayso_say(f, hour && hour <= 12 ? "o'clock" : "hundred");
}

/* Whether the words around say that the time [p, end) is a length. */
static int is_length(const sayso_frontend *f, const char *p, const char *end, int has_hours) {
    sayso_span before = sayso_word_before(p);
    if (sayso_is_cued(f, p, "time") && !span_is(before, "after")) return 0;
    if (span_in(sayso_word_after(end), "long left remaining elapsed"))
        return has_hours || !(span_is(before, "the") || sayso_is_near(p, 4, "flight trip drive"));
    if (sayso_is_near(p, 3, "duration runtime length elapsed remaining uptime lasts lasted"))
        return has_hours || !sayso_is_near(p, 5, "flight trip drive");
    return has_hours &&
           (span_in(before, "for in") ||
            sayso_is_near(
                p, 3,
                "took takes runs running total lap video film movie "
                "recording episode timer countdown marathon race audiobook podcast clip"));
}

const char *sayso_read_time(sayso_frontend *f, const char *p, int reading) {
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

    int on_clock = meridiem || reading || hour > 9 || *p == '0' || sayso_is_cued(f, p, "time");
    int is_duration = !meridiem && !reading && n_fields > 1 && is_length(f, p, end, n_fields == 3);
    if (is_duration && n_fields == 2) second = minute, minute = hour, hour = 0;
    if (is_duration || (n_fields == 3 && (!on_clock || hour > 24 ||
                                          (!hour && !meridiem && !sayso_is_cued(f, p, "time"))))) {
        if (hour) say_count(f, hour, "hour(s)");
        if (minute || !(hour || second)) say_count(f, minute, "minute(s)");
        if (second && (hour || minute)) sayso_say(f, "and");
        if (second) say_count(f, second, "second(s)");
        return end;
    }
    if (!hour && !minute && !meridiem) sayso_say(f, "midnight");
    else say_clock(f, hour, minute, meridiem != NULL);
    if (second) {
        sayso_say(f, "and");
        say_count(f, second, "second(s)");
    }
    if (*end == 'Z' && !is_letter(end[1])) sayso_say(f, "UTC"), end++;
    if (!meridiem) return sayso_end_number(f, SAYSO_NUMBER_TIME, end);
    end = past_blank(sayso_place(f, p, end));
    sayso_say_spelled(f, end, meridiem);
    sayso_end_number(f, SAYSO_NUMBER_TIME, sayso_place(f, end, meridiem));
    return end[1] == '.' ? sayso_read_abbreviation_stop(f, meridiem, 1) : meridiem;
}
