/* Dates, years and times of day. */
#include "frontend/numbers/scanner.h"

enum { FIRST_LIKELY_YEAR = 1100, LAST_LIKELY_YEAR = 2099 };

static int is_field(const sayso_numeral *field, uint64_t lowest, uint64_t highest) {
    uint64_t value = field->amount.whole;
    return field->n_digits >= 1 && field->n_digits <= 2 && value >= lowest && value <= highest;
}

static int day_set(const sayso_scanner *s, const char *at) {
    sayso_bytes cue = sayso_scan_word_before(s, SAYSO_KEY_CUE, at);
    return cue.size ? first_byte(cue) : SAYSO_SET_DAY;
}

/* `year` may be NULL. Returns 0 unless these make a date, and the language can say one. */
static int say_date(sayso_scanner *s, const char *at, const sayso_numeral *day,
                    const sayso_numeral *month, const sayso_numeral *year) {
    const uint8_t key[] = {SAYSO_KEY_DATE, year != NULL};
    sayso_bytes pattern = sayso_table_find(s->numbers, key, sizeof key);
    if (!pattern.size || !is_field(day, 1, 31) || !is_field(month, 1, 12)) return 0;
    while (pattern.size) {
        uint8_t byte = take_byte(&pattern);
        if (byte >= SAYSO_FIRST_FREE_SET) {
            sayso_wording_add(&s->wording, &byte, 1);
            continue;
        }
        if (byte == SAYSO_SET_DAY) sayso_scan_say(s, day_set(s, at), day->amount);
        else if (byte == SAYSO_SET_MONTH) sayso_scan_say(s, byte, month->amount);
        else if (year) sayso_scan_say(s, byte, year->amount);
        if (s->wording.size) s->wording.size--; /* the pattern has the blanks, or an ending */
    }
    return 1;
}

static int scan_date_fields(const sayso_scanner *s, const char *at, sayso_numeral fields[3]) {
    fields[0] = sayso_scan_digits(s, at);
    uint32_t sign = peek(s, fields[0].end);
    int n = 1;
    if (sign != '.' && sign != '/' && sign != '-') return n;
    for (; peek(s, fields[n - 1].end) == sign; n++) {
        at = fields[n - 1].end + 1;
        if (sign == '.' && s->style & SAYSO_STYLE_ORDINAL_DOT) at = sayso_scan_past_blank(s, at);
        if (!sayso_scan_is_digit(s, at)) break;
        if (n == 3) return at == fields[2].end + 1 ? 0 : n;
        fields[n] = sayso_scan_digits(s, at);
    }
    return n;
}

/* "am 3.5." and "24.12.", where a full stop makes an ordinal. */
static int is_date_without_year(const sayso_scanner *s, const sayso_numeral fields[2]) {
    int has_dots = peek(s, fields[0].end) == '.' && peek(s, fields[1].end) == '.';
    int is_padded = fields[0].n_digits == 2 && fields[1].n_digits == 2;
    return s->style & SAYSO_STYLE_ORDINAL_DOT && has_dots &&
           (is_padded || day_set(s, fields[0].start) != SAYSO_SET_DAY);
}

const char *sayso_scan_read_date(sayso_scanner *s, const char *at, int reading) {
    sayso_numeral f[3];
    int n = scan_date_fields(s, at, f), order = reading ? reading : s->date_order;
    if (n < 2 || (n == 2 && !reading && !is_date_without_year(s, f))) return NULL;
    if (n == 3 && f[0].n_digits == 4) order = SAYSO_READ_DATE_YMD;
    else if (n == 3 && f[2].n_digits == 4 && order == SAYSO_READ_DATE_YMD)
        order = SAYSO_READ_DATE_DMY;
    int is_year_first = n == 3 && order == SAYSO_READ_DATE_YMD;
    const sayso_numeral *year = n == 2 ? NULL : is_year_first ? f : f + 2;
    const sayso_numeral *month = f + is_year_first + (order == SAYSO_READ_DATE_DMY);
    const sayso_numeral *day = f + is_year_first + (order != SAYSO_READ_DATE_DMY);
    if (year && year->n_digits != 4) {
        /* 1.2.10 is more likely a version, and 10-12-14 a code. */
        uint32_t sign = peek(s, f[0].end);
        int is_padded = sign == '.' && day->n_digits == 2 && month->n_digits == 2;
        if (year->n_digits != 2 || !(reading || sign == '/' || is_padded)) return NULL;
    }
    int may_swap = !reading && !is_year_first && year;
    if (!say_date(s, at, day, month, year) && !(may_swap && say_date(s, at, month, day, year)))
        return NULL;
    const char *end = f[n - 1].end;
    /* The pattern has said the "year" of "01.05.2024 года". */
    sayso_listed word = sayso_scan_word(s, SAYSO_KEY_YEAR_WORD, sayso_scan_past_blank(s, end));
    if (year && word.end) end = word.end;
    return end + sayso_scan_is_inner_dot(s, end);
}

/* The day of "3. Mai" or "3 мая". The month is left to be read as any word is. */
const char *sayso_scan_read_day(sayso_scanner *s, const sayso_numeral *day) {
    if (!is_plain(day) || !is_field(day, 1, 31)) return NULL;
    const char *end = day->end + (s->style & SAYSO_STYLE_ORDINAL_DOT && peek(s, day->end) == '.');
    if (!sayso_scan_word(s, SAYSO_KEY_MONTH, sayso_scan_past_blank(s, end)).end) return NULL;
    sayso_scan_say(s, day_set(s, day->start), day->amount);
    return end;
}

const char *sayso_scan_read_year(sayso_scanner *s, const sayso_numeral *year) {
    uint64_t value = year->amount.whole;
    if (!is_plain(year) || value < FIRST_LIKELY_YEAR || value > LAST_LIKELY_YEAR) return NULL;
    sayso_listed word =
        sayso_scan_word(s, SAYSO_KEY_YEAR_WORD, sayso_scan_past_blank(s, year->end));
    if (sayso_wording_add_body(&s->wording, s->numbers, word.value, year->amount))
        return word.end + sayso_scan_is_inner_dot(s, word.end);
    int follows_month = sayso_scan_word_before(s, SAYSO_KEY_MONTH, year->start).size > 0;
    sayso_scan_say(s, follows_month ? SAYSO_SET_DATE_YEAR : SAYSO_SET_YEAR, year->amount);
    return year->end;
}

static const char *past_time_sign(const sayso_scanner *s, const char *at) {
    if (peek(s, at) == ':' || peek(s, at) == '.') return at + 1;
    sayso_listed sign = sayso_scan_prefix(s, SAYSO_KEY_TIME_SIGN, sayso_scan_past_blank(s, at));
    return sign.end ? sayso_scan_past_blank(s, sign.end) : NULL;
}

const char *sayso_scan_read_time(sayso_scanner *s, const char *at, int reading) {
    sayso_numeral hour = sayso_scan_digits(s, at), second = {0};
    if (!is_field(&hour, 0, 24) || !(at = past_time_sign(s, hour.end))) return NULL;
    sayso_numeral minute = sayso_scan_digits(s, at);
    if (minute.n_digits != 2 || !is_field(&minute, 0, 59)) return NULL;
    if (peek(s, minute.end) == ':') second = sayso_scan_digits(s, minute.end + 1);
    if (second.n_digits && (second.n_digits != 2 || !is_field(&second, 0, 59))) return NULL;
    const char *end = second.n_digits ? second.end : minute.end;
    sayso_listed word = sayso_scan_word(s, SAYSO_KEY_TIME_WORD, sayso_scan_past_blank(s, end));
    if (peek(s, hour.end) == '.' && !word.end && !reading) return NULL;
    int has_minutes = minute.amount.whole || second.amount.whole;
    sayso_scan_say(s, has_minutes ? SAYSO_SET_HOUR : SAYSO_SET_FULL_HOUR, hour.amount);
    if (has_minutes) sayso_scan_say(s, SAYSO_SET_MINUTE, minute.amount);
    if (second.amount.whole) {
        sayso_wording_add(&s->wording, ", ", 2);
        sayso_scan_say(s, SAYSO_SET_CARDINAL, second.amount);
    }
    return word.end ? word.end : end;
}
