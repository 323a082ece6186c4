/* Numbers with a unit or a currency. */
#include "lang/en/rules.h"

enum { MAX_UNIT_BYTES = 12 };

typedef struct unit {
    const char *name, *power, *end; /* no unit if `name` is NULL */
} unit;

static int is_unit_byte(char c) { return is_letter(c) || c & 0x80 || c == '%'; }

static const char *past_unit_bytes(const char *p) {
    const char *end = p;
    while (is_unit_byte(*end) && end - p < MAX_UNIT_BYTES) end++;
    return end;
}

static const char *unit_name(const sayso_frontend *f, sayso_span key) {
    const char *name = listed_exactly(f, SAYSO_LIST_UNIT, key);
    /* Case tells short units apart, and a capitalised "Gal" or "Min" is more often a name. */
    if (!name && span_size(key) >= 2 && !has_lower(key.start, key.end))
        name = listed(f, SAYSO_LIST_UNIT, key);
    return name;
}

/* The longest unit at `p`, which may have two parts: "fl oz", "sq. ft", "km/h", "° C". */
static unit find_unit(const sayso_frontend *f, const char *p) {
    const char *first_end = past_unit_bytes(p),
               *second = past_blank(first_end + (*first_end == '.'));
    if (*first_end == '/') second = first_end + 1;
    const char *second_end = past_unit_bytes(second);
    unit found = {NULL, NULL, second_end};
    if (first_end == p) return found;
    if (second > first_end && second_end > second) {
        char key[2 * MAX_UNIT_BYTES + 1];
        size_t n = (size_t)(first_end - p), m = (size_t)(second_end - second);
        memcpy(key, p, n);
        key[n] = *first_end == '/' ? '/' : '_';
        memcpy(key + n + 1, second, m);
        found.name = unit_name(f, (sayso_span){key, key + n + 1 + m});
    }
    if (!found.name) found = (unit){unit_name(f, (sayso_span){p, first_end}), NULL, first_end};
    if (!found.name && *p == '%') found = (unit){unit_name(f, (sayso_span){p, p + 1}), NULL, p + 1};
    const char *power = found.end + (*found.end == '^');
    if (found.name && is_one_of(*power, "23") && !is_alnum(power[1]) &&
        is_one_of(found.end[-1], "mtdi")) {
        found.power = *power == '2' ? "square" : "cubic";
        found.end = power + 1;
    }
    return found;
}

static void say_unit(sayso_frontend *f, unit found, int plural) {
    if (found.power) sayso_say(f, found.power);
    sayso_say_counted(f, found.name, plural);
}

static unit find_per_unit(const sayso_frontend *f, const char *p) {
    sayso_span word = {p, past_letters(p)};
    const char *name = listed(f, SAYSO_LIST_PER, word);
    return name ? (unit){name, NULL, word.end} : find_unit(f, p);
}

const char *sayso_read_per_unit(sayso_frontend *f, const char *p) {
    int slash = *p == '/';
    unit found = find_per_unit(f, slash ? past_blank(p + 1) : p);
    if (!found.name || (!slash && !*found.name)) return NULL;
    if (slash) sayso_say(f, "per");
    if (*found.name) say_unit(f, found, 0);
    else sayso_say_written(f, past_blank(p + 1), found.end);
    return found.end;
}

/* In "a 5 km run" and "a $20 bill" the amount describes the next word, and is singular. */
static int describes_next(const sayso_frontend *f, const char *start, const char *end) {
    sayso_span before = sayso_word_before(start), after = sayso_word_after(end);
    if (*end == '-' && is_letter(end[1])) return 1;
    return (span_is(before, "a") || span_is(before, "an")) && span_size(after) &&
           sayso_class_of(f, after) == SAYSO_CLASS_CONTENT;
}

static int is_plural(const sayso_number *number) {
    return number->denominator ? number->n_digits > 0
                               : number->value != 1 || number->decimals.start;
}

/* "million", "bn", "k". Single letters count only when they touch the number. */
static unit find_scale(const sayso_frontend *f, const char *p) {
    const char *start = *p == '-' ? p + 1 : past_blank(p);
    sayso_span word = {start, past_letters(start)};
    const char *name = listed(f, SAYSO_LIST_SCALE, word);
    int fits = name && !is_digit(*word.end) && (start == p || span_size(word) > 1);
    return (unit){fits ? name : NULL, NULL, fits ? word.end : p};
}

/* After money a letter may stand apart, as in "$4 b", unless it starts something: "$5 T-shirts". */
static unit find_money_scale(const sayso_frontend *f, const char *p) {
    unit scale = find_scale(f, p);
    sayso_span word = {past_blank(p), past_letters(past_blank(p))},
               next = sayso_word_after(word.end);
    if (scale.name || is_one_of(*word.end, "-/'&") || is_digit(*word.end) ||
        (*word.end == '.' && is_letter(word.end[1])))
        return scale;
    const char *name = sayso_value_in(word,
                                      "k=thousand|m=million|mm=million|b=billion|"
                                      "bil=billion|t=trillion|trn=trillion|cr=crore|"
                                      "crore=crore|lakh=lakh|");
    if (span_in(word, "t") && span_size(next) && !sayso_class_of(f, next)) name = NULL;
    return name ? (unit){name, NULL, word.end} : scale;
}

/* "$", "US$", "EUR", "Rs.". */
static unit find_currency(const sayso_frontend *f, const char *p) {
    const char *end = past_letters(p);
    if (end - p > 3) return (unit){NULL, NULL, p};
    if (*end == '$' || (end == p && *p & 0x80)) end = past_character(end);
    return (unit){listed_exactly(f, SAYSO_LIST_CURRENCY, (sayso_span){p, end}), NULL, end};
}

/* A currency's entry is "dollar(s)/cent(s)", with no second part if it has no hundredths. */
static void say_money(sayso_frontend *f, const sayso_number *amount, unit scale, const char *name,
                      int singular) {
    const char *minor = strchr(name, '/');
    if (scale.name || !minor || span_size(amount->decimals) != 2) {
        sayso_say_number(f, amount);
        if (scale.name) sayso_say(f, scale.name);
        sayso_say_counted(f, name, !singular && (scale.name || is_plural(amount)));
        return;
    }
    unsigned hundredths = sayso_digits_value(amount->decimals.start);
    if (amount->value || !hundredths) {
        sayso_say_whole(f, amount);
        sayso_say_counted(f, name, !singular && amount->value != 1);
        if (hundredths) sayso_say(f, "and");
    }
    if (!hundredths) return;
    sayso_say_integer(f, hundredths, SAYSO_CARDINAL);
    sayso_say_counted(f, minor + 1, !singular && hundredths != 1);
}

/* Many write "€4,50". */
static int parse_amount(const sayso_frontend *f, const char *p, sayso_number *amount) {
    if (!sayso_parse_number(f, p, amount)) return 0;
    const char *comma = amount->end;
    if (is_whole(amount) && !amount->grouped && *comma == ',' &&
        past_digits(comma + 1) == comma + 3)
        amount->decimals = (sayso_span){comma + 1, amount->end = comma + 3};
    return 1;
}

/* "€1.500" is fifteen hundred. */
static void regroup_euros(sayso_number *amount) {
    if (span_size(amount->decimals) != 3 || amount->grouped || !amount->value ||
        amount->n_digits > 3)
        return;
    amount->value = amount->value * 1000 + sayso_digits_value(amount->decimals.start);
    amount->decimals = (sayso_span){NULL, NULL};
}

static const char *amount_after(unit currency) {
    return past_blank(currency.end + (*currency.end == '.' && currency.end[-1] == 's'));
}

int sayso_starts_amount(const sayso_frontend *f, const char *p) {
    unit currency = find_currency(f, p);
    if (currency.name) p = amount_after(currency);
    return is_digit(p[*p == '.']);
}

const char *sayso_read_money(sayso_frontend *f, const char *p) {
    unit currency = find_currency(f, p);
    sayso_number amount, upper;
    if (!currency.name || is_letter(p[-1])) return NULL;
    const char *digits = amount_after(currency);
    int negative = *digits == '-' && digits == currency.end;
    if (!parse_amount(f, digits + negative, &amount)) return NULL;
    if (negative) sayso_say(f, "minus");

    /* In "$5-10 million" and "$5-$10", the currency is said once. */
    if (is_one_of(*amount.end, "-~") && is_whole(&amount)) {
        unit again = find_currency(f, amount.end + 1);
        if (parse_amount(f, again.name == currency.name ? again.end : amount.end + 1, &upper)) {
            sayso_say_number(f, &amount);
            sayso_say(f, "to");
            amount = upper;
        }
    }
    unit scale = find_money_scale(f, amount.end);
    if (!scale.name && past_prefix(currency.name, "euro")) regroup_euros(&amount);
    const char *end = scale.end;
    sayso_span next = sayso_word_after(end);
    const char *code = span_size(next) == 3 ? listed_exactly(f, SAYSO_LIST_CURRENCY, next) : NULL;
    if (code) currency.name = code; /* "$20 CAD" */
    if (code || span_is(next, "dollars")) end = next.end;
    say_money(f, &amount, scale, currency.name, describes_next(f, p, end));
    return sayso_end_number(f, SAYSO_NUMBER_PLAIN, end);
}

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
    if (sayso_is_cued(f, start, "label") || sayso_is_cued(f, start, "pairs") ||
        span_in(before,
                "form rule exit line train tram lot class schedule chapter page "
                "paragraph clause article annex item") ||
        span_in(next, "bus train tram line route"))
        return 1;
    int has_article = span_in(before, "a an");
    if (p[-1] == '-') return !has_article || !span_size(next) || sayso_class_of(f, next);
    if (p == number->end || has_article) return 0;
    return sayso_opens_street_address(f, number->end) ||
           (*p == 'W' && is_capitalised(next) && is_lower(next.start[1]) &&
            !sayso_class_of(f, next));
}

const char *sayso_read_unit(sayso_frontend *f, const char *p) {
    unit found = find_unit(f, past_blank(p));
    if (!found.name && past_word(past_blank(p), "s"))
        found = (unit){"second(s)", NULL, past_blank(p) + 1};
    if (!found.name || is_alnum(*found.end) || *found.end == '^') return p;
    say_unit(f, found, 1);
    return sayso_end_number(f, SAYSO_NUMBER_PLAIN, sayso_place(f, past_blank(p), found.end));
}

const char *sayso_read_inverse_unit(sayso_frontend *f, sayso_span word) {
    if (!past_prefix(word.end, "^-") || !is_one_of(word.end[2], "123") || is_digit(word.end[3]))
        return NULL;
    unit found = find_per_unit(f, word.start);
    if (!found.name || !*found.name || found.end != word.end) return NULL;
    sayso_say(f, "per");
    say_unit(f, found, 0);
    if (word.end[2] != '1') sayso_say(f, word.end[2] == '2' ? "squared" : "cubed");
    return word.end + 3;
}

const char *sayso_read_measure(sayso_frontend *f, const sayso_number *number) {
    if (is_letter(number->start[-1]) && !is_digit(number->start[-2]))
        return NULL; /* "A4", not "2h5m" */
    sayso_number amount = *number;
    if (is_digit(*number->start)) parse_amount(f, number->start, &amount);
    unit scale = find_scale(f, amount.end);
    int is_letter_scale = scale.name && scale.end == amount.end + 1;
    unit currency = find_currency(f, past_blank(scale.end));
    if (currency.name && !is_alnum(*currency.end)) {
        if (!scale.name && past_prefix(currency.name, "euro")) regroup_euros(&amount);
        say_money(f, &amount, scale, currency.name, describes_next(f, number->start, currency.end));
        return sayso_end_number(f, SAYSO_NUMBER_PLAIN, currency.end);
    }
    if (amount.end != number->end || is_letter_scale) scale = (unit){NULL, NULL, number->end};

    const char *p = *scale.end == '-' ? scale.end + 1 : past_blank(scale.end);
    unit found = find_unit(f, p);
    if (!found.name && !scale.name) found = find_doubtful_unit(f, number, p);
    if (found.name && *p == 'm' && found.end == p + 1 && meaning_of_m(f, number, found.end))
        found.name = meaning_of_m(f, number, found.end);
    /* "10k steps" and "2M views" count things; "4K" and "221B" alone are names. */
    if (!found.name && is_letter_scale && !sayso_is_cued(f, number->start, "label") &&
        (number->decimals.start || *p == 'k' || *p == 'M' ||
         (is_lower(*past_blank(p + 1)) && sayso_word_after(p + 1).end[-1] == 's' &&
          span_size(sayso_word_after(p + 1)) > 3 && !(*p == 'K' && number->value < 10))))
        found = find_scale(f, p);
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
    int singular = *scale.end == '-' || describes_next(f, number->start, end);
    if (found.name) say_unit(f, found, !singular && (scale.name || is_plural(number)));
    sayso_end_number(f, SAYSO_NUMBER_PLAIN, sayso_place(f, start, end));
    return found.name && is_lower(end[-1]) ? sayso_read_abbreviation_stop(f, end, 1) : end;
}
