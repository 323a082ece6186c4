/* Whether a full stop or a line end has surely ended a sentence, with nothing after it to go by. */
#include "lang/en/rules.h"

/* Whether any rule could take the word and the stop after it for an abbreviation. */
static int may_be_abbreviation(const sayso_frontend *f, sayso_span word) {
    static const sayso_list LISTS[] = {SAYSO_LIST_TITLE, SAYSO_LIST_LEADING,
                                       SAYSO_LIST_BEFORE_NUMBER, SAYSO_LIST_ABBREVIATION};
    for (size_t i = 0; i < sizeof LISTS / sizeof *LISTS; i++)
        if (sayso_find_abbreviation(f, LISTS[i], word)) return 1;
    const char *street = listed(f, SAYSO_LIST_STREET, word);
    return (street && *street) || listed_exactly(f, SAYSO_LIST_COMPASS, word) ||
           span_in(word, "rs fl sq cu") || sayso_is_short_calendar_word(f, word);
}

static int may_be_initial(const sayso_frontend *f, const char *p) {
    if (p[-1] == '.') return !is_letter(p[-2]) || !is_letter(p[-3]) || !is_letter(p[-4]);
    if (is_alnum(p[-1]) || !is_upper(*p) || sayso_is_cued(f, p, "label")) return 0;
    return *p != 'I' || is_capitalised(sayso_word_before(p));
}

static int is_unit_of_number(const sayso_frontend *f, sayso_span word) {
    const char *before = word.start - 1 - is_space(word.start[-1]);
    return (is_digit(*before) || *before & 0x80 || *before == '/') &&
           (listed(f, SAYSO_LIST_UNIT, word) || listed_exactly(f, SAYSO_LIST_UNIT, word) ||
            listed_exactly(f, SAYSO_LIST_ATTACHED_UNIT, word));
}

/* Some abbreviations seldom stand inside a sentence, and are said alike either way. At a line's
 * end it loses less to end a wrapped sentence early than to hold back an alert. */
static int mostly_ends_line(const sayso_frontend *f, sayso_span word) {
    if (is_unit_of_number(f, word))
        return !span_in(word, "in ft fl sq cu lb lbs oz tsp tbsp qt pt") &&
               !listed_exactly(f, SAYSO_LIST_COMPASS, word);
    if (span_is(word, "m") && word.start[-1] == '.') return is_one_of(word.start[-2], "apAP");
    if (is_lower(*word.start) && span_in(word, "no art fig par ex prop max min sec rep ref feat")) {
        sayso_span before = sayso_word_before(word.start);
        if (span_is(word, "no"))
            return sayso_is_cued(f, word.start, "answer") || span_in(before, "is was or says");
        return span_size(before) && !span_in(before, "see in");
    }
    const char *value = listed(f, SAYSO_LIST_STREET, word);
    if (!value) value = sayso_find_abbreviation(f, SAYSO_LIST_ABBREVIATION, word);
    return value && *value == '!' && !sayso_find_abbreviation(f, SAYSO_LIST_TITLE, word);
}

sayso_finality sayso_english_finality(const sayso_frontend *f, const char *stop) {
    const char *gap = f->window.text + f->window.n - 1;
    if (*gap == '\n' && sayso_ends_heading(f, gap)) return SAYSO_TEXT_ENDED;
    if (!stop) return SAYSO_TEXT_OPEN;
    if (stop[-1] == '.') return *gap == '\n' ? SAYSO_TEXT_ENDED : SAYSO_TEXT_OPEN;
    sayso_span word = {stop, stop};
    while (is_letter(word.start[-1])) word.start--;
    if (!span_size(word)) return SAYSO_TEXT_SETTLED;
    if (*gap == '\n' && mostly_ends_line(f, word)) return SAYSO_TEXT_ENDED;
    int is_open = span_size(word) > 1 || (is_lower(*word.start) && word.start[-1] != '.')
                      ? may_be_abbreviation(f, word)
                      : may_be_initial(f, word.start);
    is_open |= is_unit_of_number(f, word);
    return is_open ? SAYSO_TEXT_OPEN : SAYSO_TEXT_SETTLED;
}
