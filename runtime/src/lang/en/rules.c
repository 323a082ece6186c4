/* Chooses the rule for the text at the front of the window. */
#include "lang/en/rules.h"

enum {
    GAPS_FOR_WORD = 2,     /* itself and the next word */
    GAPS_FOR_NAME = 3,     /* "St. Louis Blvd." */
    GAPS_FOR_NUMBER = 5,   /* "$5 - $10 million a year" */
    GAPS_FOR_DIALLING = 7, /* "+33 1 23 45 67 89" */
    PLAIN_WORD_LETTERS = 5 /* no abbreviation this long depends on the next word */
};

int sayso_english_gaps_needed(const sayso_frontend *f) {
    const char *start = f->window.text + f->window.at, *p = start;
    while (is_lower(*p)) p++;
    int needed = p - start >= PLAIN_WORD_LETTERS && is_gap(*p) ? 1 : GAPS_FOR_WORD;
    for (; !is_gap(*p) && needed < GAPS_FOR_NUMBER; p++) {
        if (*p == '+') needed = GAPS_FOR_DIALLING;
        else if (is_digit(*p) || is_one_of(*p, "$-~") || *p & 0x80) needed = GAPS_FOR_NUMBER;
        else if (is_upper(*p)) needed = GAPS_FOR_NAME;
    }
    if (past_word(start, "no") && is_upper(*start)) return GAPS_FOR_NUMBER; /* "No 2 of 3" */
    return needed;
}

static const char *read_as_number(sayso_frontend *f, const char *p, int form) {
    sayso_number number;
    sayso_span word = {p, past_letters(p)};
    if (sayso_roman_value(word)) {
        sayso_say_integer(f, sayso_roman_value(word), form);
        return word.end;
    }
    if (!sayso_parse_number(f, p, &number)) return NULL;
    if (form && is_whole(&number) && number.n_digits <= SAYSO_MAX_DIGITS)
        sayso_say_integer(f, number.value, form);
    else sayso_say_number(f, &number);
    int has_suffix = form == SAYSO_ORDINAL && past_letters(number.end) == number.end + 2;
    return number.end + (has_suffix ? 2 : 0);
}

/* What the caller asked for. Text that cannot be read so is left to the usual rules. */
static const char *read_as_told(sayso_frontend *f, const char *p, int reading) {
    switch (reading) {
    case SAYSO_READ_CHARACTERS: return sayso_read_character(f, p);
    case SAYSO_READ_CARDINAL: return read_as_number(f, p, SAYSO_CARDINAL);
    case SAYSO_READ_ORDINAL: return read_as_number(f, p, SAYSO_ORDINAL);
    case SAYSO_READ_TIME: return sayso_read_time(f, p, reading);
    case SAYSO_READ_DIGITS:
    case SAYSO_READ_TELEPHONE:
        if (is_digit(*p) || *p == '+') return sayso_read_character(f, p);
        if (!is_one_of(*p, "-./()")) return NULL;
        if (is_digit(p[-1])) end_phrase(f, SAYSO_BOUNDARY_COMMA);
        return p + 1;
    default: return sayso_read_date(f, p, reading);
    }
}

const char *sayso_english_read(sayso_frontend *f, const char *p) {
    int reading = sayso_window_cell(&f->window, p)->reading;
    const char *end = NULL;
    if (reading && !is_space(*p)) {
        f->memory.link_depth = f->memory.in_address = f->memory.in_formula = 0;
        end = read_as_told(f, p, reading);
    }
    if (!end && past_prefix(p - 1, " === ")) end = sayso_read_operator(f, p); /* no ruled line */
    if (!end) end = sayso_read_layout(f, p);
    if (!end && has_lexicon(f)) end = sayso_read_user_entry(f, p);
    if (!end && sayso_window_cell(&f->window, p)->accented && is_letter(*p) &&
        sayso_is_lone(f, (sayso_span){p, p + 1}))
        end = sayso_read_character(f, p);
    if (!end) end = sayso_read_formula(f, p);
    if (!end) end = sayso_read_operator(f, p);
    if (!end && !f->memory.in_address) end = sayso_read_punctuated(f, p);
    if (!end) end = sayso_read_address(f, p);
    if (!end && !is_lower(*p)) end = sayso_read_money(f, p);
    if (!end) end = is_letter(*p) ? sayso_read_word(f, p) : sayso_read_numeric(f, p);
    return end ? end : sayso_read_punctuation(f, p);
}
