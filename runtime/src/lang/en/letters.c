/* When a letter or two are letters, and when they are a word. */
#include "lang/en/rules.h"

/* "a to add" and "a of" cannot open a noun phrase, as "a to-do list" does. */
static int is_letter_a(sayso_span before, sayso_span next) {
    if (span_is(before, "letter")) return 1;
    if (*next.end == '-') return 0;
    if (span_is(next, "to")) return !span_is(sayso_word_after(next.end), "do");
    return span_in(next, "the of with from") ||
           ((sayso_is_press(before) || span_in(before, "type enter")) &&
            span_in(next, "for then if on when again twice now"));
}

int sayso_is_word_of_one_letter(sayso_frontend *f, const char *p) {
    if (!is_one_of(*p, "aAiI") || is_alnum(p[-1]) || is_digit(p[1])) return 0;
    if (p[1] == '-') return *p == 'a' && p[-1] == '-'; /* "once-a-day", but "A-list" */
    if (to_lower(*p) == 'i') return 1;
    const char *after = p + 1;
    while (is_one_of(*after, "*_")) after++;
    sayso_span before = sayso_word_before(p), next = sayso_word_after(after);
    if (!is_space(*after) || is_one_of(after[1], "=+&|") ||
        (is_one_of(after[1], "-*/<>%!") && is_one_of(after[2], " =<>")))
        return *p == 'a' && past_prefix(after, "..");
    if (*after == SAYSO_BLANK_LINE || sayso_is_lone(f, (sayso_span){p, after})) return 0;
    if (sayso_window_cell(&f->window, after)->boundary >= SAYSO_BOUNDARY_COMMA) return 0;
    if (span_in(next, "and or is")) return 0;
    if (*p == 'a')
        return !is_letter_a(before, next) && !(sayso_is_press(before) && is_gap(after[1]));
    if (sayso_starts_sentence(f) || p[-1] == '"') return !span_is(next, "to");
    if (sayso_is_cued(f, p, "label")) return 0;
    /* Inside a sentence, a capital "A" is the article only in a title, or among capitals. */
    return is_capitalised(next) && (is_capitalised(before) || !span_size(before));
}

/* "two Cs". "As", "Is" and "Us" are words unless they are being counted. */
static int is_plural_of_letter(const sayso_frontend *f, sayso_span word) {
    if (span_size(word) != 2 || !is_upper(*word.start) || word.start[1] != 's') return 0;
    if (!is_one_of(*word.start, "AIUM")) return 1;
    sayso_span before = sayso_word_before(word.start), next = sayso_word_after(word.end);
    if (number_just_said(f) && !span_size(before))
        return !span_size(next) || span_in(next, "and in");
    if (!is_lower(*before.start) || *before.end == '.') return 0;
    return span_in(before,
                   "two three four five six seven eight nine ten straight all several some "
                   "many few more mostly got get gets earned the your") ||
           (*word.start == 'A' && span_in(next, "and or"));
}

/* "PoC", "IoT", "MoUs", "MSc". */
static int is_mixed_acronym(sayso_span word) {
    const char *p = word.start;
    int size = span_size(word) - (word.end[-1] == 's');
    if (size == 3 && p[1] == 'S' && p[2] == 'c') return is_upper(*p);
    return size == 3 && is_upper(p[0]) && p[1] == 'o' && is_upper(p[2]);
}

static const char *finance_term(const sayso_frontend *f, sayso_span word) {
    if (!is_upper(word.end[-1]) && !span_in(word, "yoy qoq ytd")) return NULL;
    if (span_in(word, "mom wow") &&
        (word.start[1] != 'o' || (*word.start == 'W' && !number_just_said(f))))
        return NULL;
    return sayso_value_in(word,
                          "yoy=year over year|qoq=quarter over quarter|mom=month over month|"
                          "wow=week over week|ytd=year to date|qtd=quarter to date|"
                          "mtd=month to date|");
}

const char *sayso_read_short_form(sayso_frontend *f, sayso_span word) {
    const char *p = word.start;
    if (span_size(word) > 4 || is_alnum(p[-1])) return NULL;
    if (span_size(word) == 1 && p[1] == '/' && p[2] == *p && !is_alnum(p[3]) &&
        number_just_said(f) && is_one_of(*p, "yYqQ")) {
        sayso_say(f, to_lower(*p) == 'y' ? "year over year" : "quarter over quarter");
        return p + 3;
    }
    const char *term = span_size(word) == 3 ? finance_term(f, word) : NULL;
    if (term) {
        sayso_say(f, term);
        return word.end;
    }
    if (!is_plural_of_letter(f, word) && !is_mixed_acronym(word)) return NULL;
    const char *stem_end = word.end - (word.end[-1] == 's');
    sayso_say_spelled(f, p, stem_end);
    return sayso_say_s(f, stem_end);
}
