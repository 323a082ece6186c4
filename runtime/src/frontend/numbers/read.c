/* Chooses how a written number is read, and hands over the words. */
#include "frontend/numbers/scanner.h"

enum { DIGITS_OF_A_CODE = 10, MINUS_SIGN = 0x2212, EN_DASH = 0x2013, ANY_LENGTH = 99 };

static int is_dash(uint32_t c) { return c == '-' || c == MINUS_SIGN || c == EN_DASH; }

/* A dash that touches what is before it joins words, or makes a range. */
static const char *past_minus(const sayso_scanner *s, const char *at) {
    const char *next = at;
    uint32_t c = take_character(&next, s->end), before = sayso_scan_before(s, at);
    int is_apart = before <= ' ' || before == 0xA0 || before == '(' || before == '=';
    return c == MINUS_SIGN || (is_dash(c) && is_apart) ? next : at;
}

static const char *read_ordinal(sayso_scanner *s, const sayso_numeral *number, int reading) {
    if (number->amount.n_places || number->amount.is_negative) return NULL;
    const char *end = number->end;
    sayso_listed suffix = sayso_scan_word(s, SAYSO_KEY_SUFFIX, end);
    sayso_bytes set = suffix.value;
    if (suffix.end) {
        end = suffix.end + sayso_scan_is_inner_dot(s, suffix.end);
    } else if (s->style & SAYSO_STYLE_ORDINAL_DOT && peek(s, end) == '.') {
        if (sayso_scan_is_digit(s, end + 1)) return NULL;
        if (number->n_digits <= 3) set = sayso_scan_word_before(s, SAYSO_KEY_CUE, number->start);
        if (!set.size && !reading && !sayso_scan_is_inner_dot(s, end)) return NULL;
        end += peek(s, end + 1) >= ' '; /* at the end of a line, the stop serves the sentence too */
    } else if (!reading) {
        return NULL;
    }
    sayso_scan_say(s, set.size ? first_byte(set) : SAYSO_SET_ORDINAL, number->amount);
    return end;
}

static const char *read_after_prefix(sayso_scanner *s, const char *at) {
    sayso_listed prefix = sayso_scan_prefix(s, SAYSO_KEY_PREFIX, at);
    if (!prefix.end) return NULL;
    sayso_numeral number = sayso_scan_digits(s, prefix.end);
    if (!number.n_digits || number.n_digits >= DIGITS_OF_A_CODE) return NULL;
    sayso_scan_say(s, first_byte(prefix.value), number.amount);
    return number.end;
}

static const char *read_telephone(sayso_scanner *s, const char *at) {
    const char *end = sayso_scan_read_digits(s, at, ANY_LENGTH), *next = end;
    for (uint32_t c; next - end < 3; next++)
        if ((c = peek(s, next)) != ' ' && c != '-' && c != '.' && c != '/' && c != '(' && c != ')')
            break;
    if (next == end || !sayso_scan_is_digit(s, next)) return end;
    sayso_wording_add(&s->wording, ", ", 2);
    return next;
}

/* A date, a time or a string of digits, none of which has a sign or a unit. */
static const char *read_fields(sayso_scanner *s, const char *at, int reading) {
    const char *end = NULL;
    switch (reading) {
    case SAYSO_READ_CHARACTERS: return sayso_scan_read_digits(s, at, 1);
    case SAYSO_READ_DIGITS: return sayso_scan_read_digits(s, at, ANY_LENGTH);
    case SAYSO_READ_TELEPHONE: return read_telephone(s, at);
    case SAYSO_READ_CARDINAL:
    case SAYSO_READ_ORDINAL: return NULL;
    case SAYSO_READ_TIME: return sayso_scan_read_time(s, at, reading);
    case SAYSO_READ_DATE_MDY:
    case SAYSO_READ_DATE_DMY:
    case SAYSO_READ_DATE_YMD: return sayso_scan_read_date(s, at, reading);
    default:
        if (sayso_digit_value(sayso_scan_before(s, at)) >= 0)
            return sayso_scan_read_digits(s, at, ANY_LENGTH);
        end = sayso_scan_read_date(s, at, SAYSO_READ_AUTO);
        return end ? end : sayso_scan_read_time(s, at, SAYSO_READ_AUTO);
    }
}

static const char *read_numeral(sayso_scanner *s, const sayso_numeral *number, int reading) {
    const sayso_listed no_unit = {NULL, {NULL, 0}};
    int is_told = reading == SAYSO_READ_CARDINAL || reading == SAYSO_READ_ORDINAL;
    const char *end = is_told ? NULL : sayso_scan_read_day(s, number);
    int is_year_word =
        sayso_scan_word(s, SAYSO_KEY_YEAR_WORD, sayso_scan_past_blank(s, number->end)).end &&
        !is_told;
    if (!end && is_year_word) end = sayso_scan_read_year(s, number);
    if (!end && reading != SAYSO_READ_CARDINAL) end = read_ordinal(s, number, is_told);
    if (!end) end = sayso_scan_read_quantity(s, number, no_unit);
    if (end) return end;
    int is_code = number->has_leading_zero || number->n_digits >= DIGITS_OF_A_CODE;
    if (is_code && is_plain(number) && !is_told)
        return sayso_scan_read_digits(s, number->start, ANY_LENGTH);
    if (!is_told && (end = sayso_scan_read_year(s, number))) return end;
    sayso_scan_say(s, SAYSO_SET_CARDINAL, number->amount);
    return number->end;
}

static const char *read_any_number(sayso_scanner *s, const char *start, int reading) {
    const char *end = NULL;
    if (sayso_scan_is_digit(s, start)) end = read_fields(s, start, reading);
    else if (reading == SAYSO_READ_CHARACTERS || reading == SAYSO_READ_DIGITS ||
             reading == SAYSO_READ_TELEPHONE)
        return NULL;
    else end = read_after_prefix(s, start);
    if (end) return end;

    const char *at = past_minus(s, start);
    int is_negative = at != start;
    sayso_listed unit = {NULL, {NULL, 0}}; /* a digit starts a number, whatever the table lists */
    if (!sayso_scan_is_digit(s, at)) unit = sayso_scan_prefix(s, SAYSO_KEY_UNIT_BEFORE, at);
    if (unit.end) at = sayso_scan_past_blank(s, unit.end);
    if (unit.end && !is_negative && (is_negative = is_dash(peek(s, at))))
        take_character(&at, s->end);
    if (!sayso_scan_is_digit(s, at)) return NULL;
    sayso_numeral number = sayso_scan_numeral(s, at);
    if (number.n_digits > SAYSO_NUMBER_DIGITS)
        return at == start ? sayso_scan_read_digits(s, at, ANY_LENGTH) : NULL;
    number.amount.is_negative = is_negative;
    return unit.end ? sayso_scan_read_quantity(s, &number, unit)
                    : read_numeral(s, &number, reading);
}

static void hand_over(const sayso_wording *wording, sayso_number_sink *sink) {
    const char *end = wording->text + wording->size;
    int n_words = 0;
    for (const char *word = wording->text, *past; word < end; word = past + (past < end)) {
        for (past = word; past < end && *past != ' ';) past++;
        if (past == word || (*word == ',' && !n_words)) continue;
        if (++n_words > SAYSO_NUMBER_WORDS) sink->n_skipped++;
        else sink->say(sink->context, word, *word == ',' ? 0 : (size_t)(past - word));
    }
}

/* The wording's text is left unset, as this runs for every word. */
static void start_scanner(sayso_scanner *s, const sayso_table *numbers, const char *start,
                          const char *end) {
    s->numbers = numbers;
    s->start = start;
    s->end = end;
    s->style = s->date_order = 0;
    s->n_skipped = 0;
    s->wording.size = 0;
}

int sayso_number_may_start(const sayso_table *numbers, const char *at, const char *end) {
    sayso_scanner s;
    start_scanner(&s, numbers, at, end);
    if (is_dash(peek(&s, at))) take_character(&at, end);
    if (sayso_scan_is_digit(&s, at)) return 1;
    const char *past = sayso_scan_prefix(&s, SAYSO_KEY_UNIT_BEFORE, at).end;
    if (!past) past = sayso_scan_prefix(&s, SAYSO_KEY_PREFIX, at).end;
    return past && (sayso_scan_is_digit(&s, past) || !sayso_scan_is_in_word(peek(&s, past)));
}

const char *sayso_number_read(const sayso_table *numbers, const char *start, const char *at,
                              const char *end, sayso_reading reading, sayso_number_sink *sink) {
    if (!sayso_number_may_start(numbers, at, end)) return NULL;
    const uint8_t key = SAYSO_KEY_STYLE;
    sayso_bytes style = sayso_table_find(numbers, &key, 1);
    sayso_scanner s;
    start_scanner(&s, numbers, start, end);
    s.style = take_byte(&style);
    s.date_order = take_byte(&style);
    /* With no rules, each digit is counted, and what is between them is left. */
    const char *past =
        read_any_number(&s, at, numbers->n_entries ? (int)reading : SAYSO_READ_DIGITS);
    if (!past) return NULL;
    hand_over(&s.wording, sink);
    sink->n_skipped += s.n_skipped;
    return past;
}
