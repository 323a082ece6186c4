/* Numbers with a unit or a currency. */
#include "lang/en/amounts.h"

/* Whether the quotation mark at `p` closes one that was opened in sight. */
static int closes_quotation(const char *p) {
    for (const char *q = p - 1; *q; q--)
        if (*q == *p && !(is_alnum(q[-1]) && is_alnum(q[1])))
            return !is_alnum(q[-1]) && !is_gap(q[1]);
    return 0;
}

/* Units that are also words or letters need more evidence than a number before them. */
static unit find_doubtful_unit(const sayso_frontend *f, const sayso_number *number, const char *p) {
    sayso_span word = {p, is_one_of(*p, "'\"") ? p + 1 : past_letters(p)};
    unit found = {listed_exactly(f, SAYSO_LIST_ATTACHED_UNIT, word), NULL, word.end};
    sayso_span next = sayso_word_after(word.end);
    int attached = p == number->end, fits = attached;
    if (!found.name) return found;
    if (!is_letter(*p)) {
        fits = attached && !is_letter(p[1]) && !closes_quotation(p);
    } else if (span_is(word, "in")) {
        const char *kinds = listed(f, SAYSO_LIST_CUE, next);
        fits |= (*word.end == '.' && !is_upper(*past_blank(word.end + 1))) ||
                (kinds && strstr(kinds, "size"));
    } else if (*p == 'p') {
        fits &= number->value < 100;
    } else if (is_one_of(*p, "CF")) {
        fits = sayso_is_cued(f, number->start, "label")
                   ? 0
                   : number->value >= 10 || number->start[-1] == '-';
    } else if (*p == 'A') {
        fits = !sayso_is_cued(f, number->start, "label") &&
               (number->decimals.start ||
                (!attached && (!span_size(next) || sayso_class_of(f, next))));
    } else if (is_one_of(*p, "sh")) {
        fits |= !is_one_of(*word.end, "-'");
    }
    if (!fits) found.name = NULL;
    return found;
}

/* "5m" is meters, but not in "2h 5m", "5m ago" or "5m users". */
static const char *meaning_of_m(const sayso_frontend *f, const sayso_number *number,
                                const char *end) {
    const char *before = number->start - 1 - is_space(number->start[-1]);
    sayso_span next = sayso_word_after(end);
    const char *digits = past_blank(end);
    if ((*before == 'h' && is_digit(before[-1])) || span_is(next, "ago") ||
        (is_digit(*digits) && past_word(past_digits(digits), "s")))
        return "minute(s)";
    int counts = span_size(next) > 3 && sayso_class_of(f, next) == SAYSO_CLASS_CONTENT &&
                 (next.end[-1] == 's' || span_is(next, "people"));
    return counts && end == number->end + 1 ? "million" : NULL;
}

/* A capital after a number may be part of an address, an era or a label. */
static int is_only_a_letter(const sayso_frontend *f, const sayso_number *number, const char *p) {
    const char *start = number->start;
    sayso_span before = sayso_word_before(start), next = sayso_word_after(p + 1);
    if (p[1] == '.' && is_upper(p[2]) && !is_lower(p[3])) return 1; /* "79 A.D." */
    if (!is_whole(number) || number->grouped) return 0;
    if (span_is(before, "the") && sayso_is_near(before.start, 1, "take took") &&
        (!span_size(next) || (sayso_class_of(f, next) && !span_is(next, "of"))))
        return 1; /* "take the 38L to work" */
    if ((span_in(before, "and or") && sayso_is_near(start, 3, "seat seats gate gates rooms")) ||
        (span_is(before, "in") && sayso_is_near(before.start, 1, "sat sit sitting seated") &&
         !span_in(next, "heat weather water")))
        return 1;
    if (sayso_is_cued(f, start, "label") || sayso_is_cued(f, start, "pairs") ||
        span_in(before,
                "form rule exit line train tram lot class schedule chapter page "
                "paragraph clause article annex item ward floor wing bay dock berth cell zone") ||
        span_in(next, "bus train tram line route shuttle") ||
        (span_is(before, "the") && sayso_is_near(before.start, 1, "ride catch board")))
        return 1;
    int has_article = span_in(before, "a an");
    if (p[-1] == '-') return !has_article || !span_size(next) || sayso_class_of(f, next);
    if (p == number->end || has_article) return 0;
    return sayso_opens_street_address(f, number->end) ||
           (*p == 'W' && is_capitalised(next) && is_lower(next.start[1]) &&
            !sayso_class_of(f, next));
}

const char *sayso_read_measure(sayso_frontend *f, const sayso_number *number) {
    if (is_letter(number->start[-1]) && !is_digit(number->start[-2]))
        return NULL; /* "A4", not "2h5m" */
    sayso_number amount = *number;
    if (is_digit(*number->start)) sayso_parse_amount(f, number->start, &amount);
    unit scale = sayso_find_scale(f, amount.end);
    int is_letter_scale = scale.name && scale.end == amount.end + 1;
    unit currency = sayso_find_currency(f, past_blank(scale.end));
    if (currency.name && !is_alnum(*currency.end)) {
        sayso_say_money(f, &amount, scale, currency.name,
                        sayso_describes_next(f, number->start, currency.end));
        return sayso_end_number(f, SAYSO_NUMBER_PLAIN, currency.end);
    }
    if (amount.end != number->end || is_letter_scale) scale = (unit){NULL, NULL, number->end};

    const char *p = *scale.end == '-' ? scale.end + 1 : past_blank(scale.end);
    unit found = sayso_find_unit(f, p);
    if (!found.name && !scale.name) found = find_doubtful_unit(f, number, p);
    if (found.name && *p == 'm' && found.end == p + 1 && meaning_of_m(f, number, found.end))
        found.name = meaning_of_m(f, number, found.end);
    if (found.name && past_word(p, "bps") && *p == 'b' &&
        sayso_is_near(number->start, 3, "rose fell up down cut raised widened narrowed hike"))
        found.name = "basis point(s)";
    /* "10k steps" and "2M views" count things; "4K" and "221B" alone are names. */
    if (!found.name && is_letter_scale && !sayso_is_cued(f, number->start, "label") &&
        (number->decimals.start || *p == 'k' || *p == 'M' ||
         (is_lower(*past_blank(p + 1)) && sayso_word_after(p + 1).end[-1] == 's' &&
          span_size(sayso_word_after(p + 1)) > 3 && !(*p == 'K' && number->value < 10))))
        found = sayso_find_scale(f, p);
    int is_duration =
        is_one_of(*p, "dhm") && is_digit(*found.end) && is_one_of(*past_digits(found.end), "hms");
    if (found.name && is_alnum(*found.end) && !is_duration && !past_prefix(found.end, "x"))
        found.name = NULL;
    if (found.name && found.end == p + 1 && p > scale.end && *found.end == '-')
        found.name = NULL; /* "2 V-necks" */
    if (found.name && found.end == p + 1 && is_upper(*p) && !is_letter_scale &&
        is_only_a_letter(f, number, p))
        found.name = NULL;
    if (!found.name && !scale.name) return NULL;
    if (found.name && is_whole(number) && !number->grouped && is_upper(*p) && p > number->end &&
        sayso_is_cued(f, number->start, "label"))
        return NULL; /* "Room 5 W" */

    sayso_say_number(f, number);
    sayso_place(f, number->start, number->end);
    if (scale.name) sayso_say(f, scale.name);
    const char *end = found.name ? found.end : scale.end, *start = past_blank(number->end);
    int singular = *scale.end == '-' || sayso_describes_next(f, number->start, end);
    if (found.name) sayso_say_unit(f, found, !singular && (scale.name || is_plural_amount(number)));
    sayso_end_number(f, SAYSO_NUMBER_PLAIN, sayso_place(f, start, end));
    return found.name && is_lower(end[-1]) ? sayso_read_abbreviation_stop(f, end, 1) : end;
}
