/* Chooses the rule for the text at the front of the window. */
#include "text/rules.h"

enum {
    GAPS_FOR_WORD = 2,     /* itself and the next word */
    GAPS_FOR_NAME = 3,     /* "St. Louis Blvd." */
    GAPS_FOR_NUMBER = 5,   /* "$5 - $10 million a year" */
    GAPS_FOR_DIALLING = 7, /* "+33 1 23 45 67 89" */
    PLAIN_WORD_LETTERS = 5 /* no abbreviation this long depends on the next word */
};

int sayso_rules_gaps_needed(const sayso_reader *r) {
    const char *start = r->window.text + r->window.at, *p = start;
    while (is_lower(*p)) p++;
    int needed = p - start >= PLAIN_WORD_LETTERS && is_gap(*p) ? 1 : GAPS_FOR_WORD;
    for (; !is_gap(*p) && needed < GAPS_FOR_NUMBER; p++) {
        if (*p == '+') needed = GAPS_FOR_DIALLING;
        else if (is_digit(*p) || is_one_of(*p, "$-") || *p & 0x80) needed = GAPS_FOR_NUMBER;
        else if (is_upper(*p)) needed = GAPS_FOR_NAME;
    }
    int for_entry = r->lexicon ? sayso_lexicon_max_gaps(r->lexicon) + 1 : 0;
    return needed > for_entry ? needed : for_entry;
}

static const char *read_given(sayso_reader *r, const char *p) {
    sayso_queue_add(&r->queue, r->language, p + 1, r->window.text + r->window.n);
    sayso_queue_set_sounds(&r->queue, r->language, &r->given_sounds);
    return r->window.text + r->window.n;
}

static const char *read_character(sayso_reader *r, const char *p) {
    sayso_span character = {p, past_character(p)};
    const char *name = listed_exactly(r, SAYSO_LIST_CHARACTER, character);
    if (!name) name = listed_exactly(r, SAYSO_LIST_SYMBOL, character);
    if (!name) name = listed_exactly(r, SAYSO_LIST_CURRENCY, character);
    if (name) sayso_say_counted(r, name, 0);
    else sayso_say_spelled(r, p, character.end);
    return character.end;
}

static const char *read_as_number(sayso_reader *r, const char *p, int form) {
    sayso_number number;
    sayso_span word = {p, past_letters(p)};
    if (sayso_roman_value(word)) {
        sayso_say_integer(r, sayso_roman_value(word), form);
        return word.end;
    }
    if (!sayso_parse_number(p, &number)) return NULL;
    if (is_whole(&number)) sayso_say_integer(r, number.value, form);
    else sayso_say_number(r, &number);
    int has_suffix = form == SAYSO_ORDINAL && past_letters(number.end) == number.end + 2;
    return number.end + (has_suffix ? 2 : 0);
}

/* What the caller asked for. Text that cannot be read so is left to the usual rules. */
static const char *read_as_told(sayso_reader *r, const char *p, int reading) {
    switch (reading) {
    case SAYSO_READ_GIVEN: return read_given(r, p);
    case SAYSO_READ_CHARACTERS: return read_character(r, p);
    case SAYSO_READ_CARDINAL: return read_as_number(r, p, SAYSO_CARDINAL);
    case SAYSO_READ_ORDINAL: return read_as_number(r, p, SAYSO_ORDINAL);
    case SAYSO_READ_TIME: return sayso_read_time(r, p, reading);
    case SAYSO_READ_DIGITS:
    case SAYSO_READ_TELEPHONE:
        if (is_digit(*p) || *p == '+') return read_character(r, p);
        if (!is_one_of(*p, "-./()")) return NULL;
        if (is_digit(p[-1])) end_phrase(r, SAYSO_BOUNDARY_COMMA);
        return p + 1;
    default: return sayso_read_date(r, p, reading);
    }
}

static const char *read_next(sayso_reader *r, const char *p) {
    int reading = sayso_window_cell(&r->window, p)->setting.reading;
    const char *end = NULL;
    if (reading && !is_space(*p)) {
        r->memory.link_depth = r->memory.in_address = 0;
        end = read_as_told(r, p, reading);
    }
    if (!end) end = sayso_read_layout(r, p);
    if (!end && r->lexicon) end = sayso_read_user_entry(r, p);
    if (!end && !r->memory.in_address) end = sayso_read_punctuated(r, p);
    if (!end) end = sayso_read_address(r, p);
    if (!end && !is_lower(*p)) end = sayso_read_money(r, p);
    if (!end) end = is_letter(*p) ? sayso_read_word(r, p) : sayso_read_numeric(r, p);
    return end ? end : sayso_read_punctuation(r, p);
}

static int is_given(const sayso_window *w, const char *p) {
    return sayso_window_cell(w, p)->setting.reading == SAYSO_READ_GIVEN;
}

void sayso_rules_step(sayso_reader *r) {
    sayso_window *w = &r->window;
    const char *p = w->text + w->at, *end = read_next(r, p);
    if (end <= p) end = p + 1;
    if (end > w->text + w->n) end = w->text + w->n;
    /* A rule may look at the text of given phones, but must not use it up. */
    for (const char *q = p + 1; r->pending && q < end; q++)
        if (is_given(w, q) && !is_given(w, p)) end = q;
    sayso_window_advance(w, sayso_place(r, p, end));
}
