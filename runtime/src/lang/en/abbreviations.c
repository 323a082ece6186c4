/* Abbreviations and initials, and whether their full stop also ends the sentence. */
#include "lang/en/rules.h"

enum { MAX_ABBREVIATION_BYTES = 14, MAX_INITIALS = 12 };

/* "Apt." and "Suite" go on with an address. */
static int continues_address(const char *p) {
    return past_word(p, "apt") || past_word(p, "suite") || past_word(p, "ste") ||
           past_word(p, "unit");
}

/* Whether the word is one that is capitalised only at the start of a sentence. */
static int opens_sentence(const sayso_frontend *f, sayso_span word) {
    if (!is_capitalised(word) || (span_size(word) == 1 && *word.end == '.')) return 0;
    if (span_size(word) > 1 && !has_lower(word.start, word.end)) return 0;
    if (past_word(word.end, "'t")) word.end += 2;
    const char *opener = listed(f, SAYSO_LIST_OPENER, word);
    return opener ? !*opener : sayso_class_of(f, word) != SAYSO_CLASS_CONTENT;
}

const char *sayso_read_abbreviation_stop(sayso_frontend *f, const char *p, int often_ends) {
    if (*p != '.' || p[1] == '.') return p;
    const char *start = p + 1;
    while (is_one_of(*start, "\"')]*_ \n")) start++;
    start += *start == '(';
    sayso_span next = {start, past_letters(start)};
    int is_time_word = listed(f, SAYSO_LIST_WEEKDAY, next) || listed(f, SAYSO_LIST_MONTH, next) ||
                       span_is(next, "eastern") || span_is(next, "pacific") ||
                       span_is(next, "central");
    if (continues_address(start)) return p + 1;
    if (opens_sentence(f, next) ||
        (often_ends && is_capitalised(next) && has_lower(next.start, next.end) && !is_time_word))
        end_phrase(f, SAYSO_BOUNDARY_SENTENCE);
    return p + 1;
}

const char *sayso_read_initials(sayso_frontend *f, const char *p) {
    const char *end = p;
    if (is_alnum(p[-1]) || p[-1] == '\'') return NULL;
    while (is_letter(*end) && end[1] == '.' && end - p < 2 * MAX_INITIALS) end += 2;
    if (end == p) return NULL;
    if (is_letter(*end) && !is_letter(end[1])) end += 2; /* "U.S" */
    end--;
    if (end - p == 1) {
        /* "J. Smith" has an initial, and "so did I. Smith left" and "plan B. Smith left" have not.
         */
        sayso_span before = sayso_word_before(p);
        if (!is_upper(*p) || end[1] == '.' || sayso_is_cued(f, p, "label")) return NULL;
        if (*p == 'I' && !is_capitalised(before)) return NULL;
    }
    sayso_say_spelled(f, p, end);
    if (*end == '.' && end[1] == '\'') return sayso_say_s(f, end + 1);
    return sayso_read_abbreviation_stop(f, sayso_place(f, p, end), 0);
}

const char *sayso_find_abbreviation(const sayso_frontend *f, sayso_list list, sayso_span word) {
    const char *value =
        *word.end == '.' ? listed(f, list, (sayso_span){word.start, word.end + 1}) : NULL;
    return value ? value : listed(f, list, word);
}

static const char *say_leading(sayso_frontend *f, sayso_span word, const char *value) {
    sayso_say(f, value);
    return sayso_place(f, word.start, word.end) + (*word.end == '.');
}

/* A value that starts with "!" is for an abbreviation that often ends a sentence. */
static const char *say_trailing(sayso_frontend *f, sayso_span word, const char *value) {
    int often_ends = *value == '!';
    sayso_say(f, value + often_ends);
    const char *end =
        word.end + (*word.end == '.' && (word.end[1] == '\'' || past_word(word.end, ".s")));
    end = *end == '\'' || end > word.end ? sayso_say_s(f, end) : end;
    return sayso_read_abbreviation_stop(f, sayso_place(f, word.start, end), often_ends);
}

static const char *read_anywhere(sayso_frontend *f, sayso_span word) {
    const char *value = sayso_find_abbreviation(f, SAYSO_LIST_LEADING, word);
    if (value) return say_leading(f, word, value);
    value = listed_exactly(f, SAYSO_LIST_ABBREVIATION, word);
    int is_acronym = span_size(word) == 2 && is_upper(word.start[1]); /* "SR" and "HR" */
    if (!value && !is_acronym) value = sayso_find_abbreviation(f, SAYSO_LIST_ABBREVIATION, word);
    return value ? say_trailing(f, word, value) : NULL;
}

/* Those with punctuation inside, longest first: "e.g.", "w/o", "C++", "24/7". */
const char *sayso_read_punctuated(sayso_frontend *f, const char *p) {
    const char *end = p, *plain_end = p;
    if (is_alnum(p[-1]) || (is_one_of(p[-1], "/.") && is_alnum(p[-2]))) return NULL;
    while (is_alnum(*plain_end)) plain_end++;
    while (!is_gap(*end) && end - p < MAX_ABBREVIATION_BYTES) end++;
    for (; end > plain_end || (end == plain_end && end > p && is_digit(end[-1]) != is_digit(*p));
         end--) {
        if (is_alnum(*end) || end[-1] == '.' || (*end == '/' && is_digit(end[1]))) continue;
        const char *found = read_anywhere(f, (sayso_span){p, end});
        if (found) return found;
    }
    return NULL;
}

static int is_street_name(sayso_frontend *f, sayso_span name) {
    if (!span_size(name) || (*name.end == '.' && span_size(name) > 1)) return 0;
    if (is_digit(name.start[-1])) return 1; /* "5th" */
    return is_capitalised(name) && !opens_sentence(f, name);
}

/* "Dr." and "St." are a title before a name, and a street after one. */
static const char *read_title_or_street(sayso_frontend *f, sayso_span word) {
    const char *title = sayso_find_abbreviation(f, SAYSO_LIST_TITLE, word),
               *street = listed(f, SAYSO_LIST_STREET, word);
    if (street && !*street) street = NULL;
    if (!title && !street) return NULL;
    const char *stop = word.end + (*word.end == '.');
    sayso_span before = sayso_word_before(word.start), next = sayso_word_after(stop);
    if (stop > word.end && is_upper(*stop)) next = (sayso_span){stop, past_letters(stop)};
    int after_name = is_street_name(f, before), capitals = !has_lower(word.start, word.end);
    int before_name = is_capitalised(next) && !opens_sentence(f, next) &&
                      !continues_address(next.start) &&
                      !listed_exactly(f, SAYSO_LIST_COMPASS, next);
    if (after_name && before_name && title && street) {
        /* "Visit St. Louis" against "12 Elm St. Boston" and "on Elm St. Bob lives there". */
        const char *earlier = before.start - (is_space(before.start[-1]) ? 2 : 1);
        sayso_span lead = sayso_word_before(before.start);
        after_name =
            is_digit(*earlier) || span_is(lead, "on") || listed(f, SAYSO_LIST_COMPASS, lead);
    }
    if (street && after_name && is_upper(*word.start) &&
        !(capitals && has_lower(before.start, before.end) && span_size(word) == 2 &&
          !is_digit(before.start[-1])))
        return say_trailing(f, word, street);
    if (capitals && (has_lower(next.start, next.end) ? stop == word.end : !before_name))
        return NULL; /* "MS Word" */
    if (title && before_name && (is_upper(*word.start) || stop > word.end || *title == '!'))
        return say_leading(f, word, title + (*title == '!'));
    /* A title that starts with "!" can be nothing else, even with no name after it. */
    if (title && *title == '!' && !capitals) return say_trailing(f, word, title + 1);
    return street && is_lower(*word.start) && stop > word.end && span_size(before) &&
                   !sayso_class_of(f, before)
               ? say_trailing(f, word, street)
               : NULL;
}

/* "12 N. Main St" and "Pennsylvania Ave NW". */
static const char *read_compass(sayso_frontend *f, sayso_span word) {
    const char *value = listed_exactly(f, SAYSO_LIST_COMPASS, word);
    if (!value) return NULL;
    const char *next = past_blank(word.end + (*word.end == '.'));
    if (number_just_said(f) && is_space(word.start[-1]) && next > word.end &&
        (is_upper(*next) || is_digit(*next)))
        return say_leading(f, word, value);
    if (number_just_said(f) && is_space(word.start[-1]) && span_size(word) == 2 &&
        is_letter(word.start[-2]))
        return say_trailing(f, word, value); /* "10 mph NW" */
    int after_street = listed(f, SAYSO_LIST_STREET, sayso_word_before(word.start)) != NULL;
    return after_street && (span_size(word) == 2 || !is_letter(*next))
               ? say_trailing(f, word, value)
               : NULL;
}

/* "Austin, TX". Codes that are also words or degrees need a ZIP code or the end of a phrase. */
static const char *read_state(sayso_frontend *f, sayso_span word) {
    const char *value = listed_exactly(f, SAYSO_LIST_STATE, word), *p = word.start;
    if (!value || !is_space(p[-1])) return NULL;
    const char *next = past_blank(word.end + (*word.end == ',' && p[-2] == ','));
    int has_zip = past_digits(next) == next + 5;
    sayso_span town = {p - 2, p - 2};
    if (p[-2] == ',')
        while (is_letter(town.start[-1])) town.start--;
    int after_town = is_capitalised(town) && has_lower(town.start, town.end);
    if (!has_zip && (!after_town || listed_exactly(f, SAYSO_LIST_AMBIGUOUS, word))) return NULL;
    sayso_say(f, value);
    return word.end;
}

/* "No" with no stop: a button's "No 2 of 3", and "No 2 people agree". */
static int is_answer_or_denial(sayso_frontend *f, sayso_span no) {
    sayso_span next = sayso_word_after(past_digits(past_blank(no.end)));
    const char *slash = past_digits(past_blank(no.end));
    return span_in(sayso_word_before(no.start), "or yes") || *slash == '/' ||
           (span_in(next, "of out") && (span_is(next, "out") || is_digit(*past_blank(next.end)))) ||
           (sayso_starts_sentence(f) && span_size(next) && is_lower(*next.start) &&
            !sayso_class_of(f, next));
}

/* "PhDs", "BScs". */
static const char *read_plural_form(sayso_frontend *f, sayso_span word) {
    sayso_span stem = {word.start, word.end - 1};
    if (*stem.end != 's' || !is_capitalised(stem)) return NULL;
    const char *value = listed(f, SAYSO_LIST_ABBREVIATION, stem);
    if (!value || !is_upper(*value)) return NULL;
    sayso_say(f, value);
    return sayso_say_s(f, stem.end);
}

const char *sayso_read_abbreviation(sayso_frontend *f, sayso_span word) {
    if (span_size(word) > MAX_ABBREVIATION_BYTES || is_alnum(word.start[-1])) return NULL;
    if (*word.end == '\'' && is_letter(word.end[1]) && !past_word(word.end, "'s")) return NULL;
    const char *value = sayso_find_abbreviation(f, SAYSO_LIST_BEFORE_NUMBER, word);
    if (span_is(word, "no") && *word.start == 'N' && word.start[1] == 'o') value = "number";
    if (value) {
        const char *next = past_blank(word.end + (*word.end == '.'));
        sayso_span numeral = {next, past_letters(next)};
        int is_initial = span_size(word) == 1 && is_upper(*word.start);
        int numbered = is_digit(next[*next == '#']) || (is_upper(*next) && is_digit(next[1])) ||
                       (is_upper(*next) && span_size(numeral) > 1 &&
                        !has_lower(next, numeral.end) && sayso_roman_value(numeral));
        /* In "I said no. 5 people left", "no" is a word. */
        int is_answer =
            span_is(word, "no") && is_lower(*word.start) && sayso_is_cued(f, word.start, "answer");
        numbered |=
            span_is(word, "no") && *word.end == '.' && *next == 'o' && past_word(next, "of");
        is_answer |= span_is(word, "no") && *word.end != '.' && is_answer_or_denial(f, word);
        if (numbered && !is_initial && !is_answer && next > word.end)
            return say_leading(f, word, value);
    }
    const char *end = read_title_or_street(f, word);
    if (!end && span_size(word) <= 2 && is_upper(*word.start)) end = read_compass(f, word);
    if (!end && span_size(word) == 2 && is_upper(*word.start)) end = read_state(f, word);
    if (!end && span_is(word, "v") && is_lower(*word.start) &&
        is_capitalised(sayso_word_before(word.start)) &&
        is_capitalised(sayso_word_after(word.end + (*word.end == '.'))))
        end = say_leading(f, word, "versus");
    if (end || is_digit(*word.end)) return end;
    end = read_anywhere(f, word);
    return end ? end : read_plural_form(f, word);
}
