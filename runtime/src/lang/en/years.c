/* Whether a number is a year or a quantity. */
#include "lang/en/rules.h"

static int is_era(sayso_span word) {
    return is_capitalised(word) &&
           (span_is(word, "bc") || span_is(word, "ad") || span_is(word, "bce") ||
            span_is(word, "ce") || past_prefix(word.start, "b.c") ||
            past_prefix(word.start, "a.d"));
}

/* "1846 sheep", "saw 1846 wild horses", "counted 1846 head". */
static int is_count(const sayso_frontend *f, sayso_span before, sayso_span after) {
    if (sayso_is_plural_noun(f, after)) return 1;
    if (!span_size(after) || !is_lower(*after.start) || sayso_class_of(f, after)) return 0;
    return span_in(before,
                   "counted lost killed hired employs employed holds numbered caught shot") ||
           (span_in(before, "saw sold bought found made built sent received added are were") &&
            sayso_is_plural_noun(f, sayso_word_after(after.end)));
}

/* "about" and "was" come before amounts, but also "opened about 1874", "the year was 1969". */
static int dates_event(const sayso_frontend *f, const sayso_number *number) {
    sayso_span before = sayso_word_before(number->start), after = sayso_word_after(number->end);
    if (span_in(before, "is was"))
        return span_is(after, "when") || sayso_is_near(before.start, 2, "year date");
    if (!span_in(before, "about around approximately roughly")) return 0;
    sayso_span verb = sayso_word_before(before.start);
    if (span_in(verb, "in until till since from before after born died built founded dated"))
        return 1;
    if (number->value < 1500 || number->value >= 2100) return 0;
    if (!span_size(verb))
        return *number->end == ',' || sayso_class_of(f, after) == SAYSO_CLASS_PRONOUN ||
               sayso_class_of(f, after) == SAYSO_CLASS_DETERMINER;
    return span_is(after, "when") ||
           !span_in(verb,
                    "is was are were be of at to has have had cost costs pay paid only just "
                    "totaled totals reached scored weighs weighed numbered counted holds "
                    "need needs sold lost got");
}

int sayso_is_year(const sayso_frontend *f, const sayso_number *number) {
    const char *p = number->start;
    sayso_span before = sayso_word_before(p), after = sayso_word_after(number->end);
    int after_year = f->memory.in_range && f->memory.number_kind == SAYSO_NUMBER_YEAR;
    if (number->n_digits == 2) return after_year || (p[-1] == '\'' && *number->end != '\'');
    if (number->n_digits != 4 || *p == '0') return 0;
    if (is_era(after) || is_era(before) || span_is(before, "year")) return 1;
    if (number->value >= 2200) return 0;
    if (after_year || sayso_is_month(f, before) || number_just_said(f) == SAYSO_NUMBER_DAY)
        return 1;
    if (f->memory.in_range) return 0;
    /* A plural after it makes it a count, except as in "in 1984 things changed". */
    int counts = is_count(f, before, after);
    int cued = sayso_is_cued(f, p, "year");
    if (counts)
        return (cued && !span_is(before, "of") && !span_is(before, "by") &&
                !span_is(before, "from")) ||
               (sayso_class_of(f, before) == SAYSO_CLASS_DETERMINER && number->value >= 1900);
    if (is_one_of(*number->end, "-~") && is_digit(number->end[1]))
        return number->value % 100 || number->value >= 1700;
    return cued || dates_event(f, number) ||
           (number->value >= 1500 && number->value < 2100 && !sayso_is_cued(f, p, "amount"));
}
