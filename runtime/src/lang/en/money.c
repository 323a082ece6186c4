/* Amounts of money, and the scales that they share with other amounts. */
#include "lang/en/amounts.h"

/* In "a 5 km run" and "a $20 bill" the amount describes the next word, and is singular. */
int sayso_describes_next(const sayso_frontend *f, const char *start, const char *end) {
    sayso_span before = sayso_word_before(start), after = sayso_word_after(end);
    if (*end == '-' && is_letter(end[1])) return 1;
    return (span_is(before, "a") || span_is(before, "an")) && span_size(after) &&
           sayso_class_of(f, after) == SAYSO_CLASS_CONTENT;
}

/* "million", "bn", "k". Single letters count only when they touch the number. */
unit sayso_find_scale(const sayso_frontend *f, const char *p) {
    const char *start = *p == '-' ? p + 1 : past_blank(p);
    sayso_span word = {start, past_letters(start)};
    const char *name = listed(f, SAYSO_LIST_SCALE, word);
    int fits = name && !is_digit(*word.end) && (start == p || span_size(word) > 1);
    return (unit){fits ? name : NULL, NULL, fits ? word.end : p};
}

/* After money a letter may stand apart, as in "$4 b", unless it starts something: "$5 T-shirts". */
static unit find_money_scale(const sayso_frontend *f, const char *p) {
    unit scale = sayso_find_scale(f, p);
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
unit sayso_find_currency(const sayso_frontend *f, const char *p) {
    const char *end = past_letters(p);
    if (end - p > 3) return (unit){NULL, NULL, p};
    if (*end == '$' || (end == p && *p & 0x80)) end = past_character(end);
    return (unit){listed_exactly(f, SAYSO_LIST_CURRENCY, (sayso_span){p, end}), NULL, end};
}

/* "€1.500" is fifteen hundred. */
static void regroup_euros(sayso_number *amount) {
    if (span_size(amount->decimals) != 3 || amount->grouped || !amount->value ||
        amount->n_digits > 3)
        return;
    amount->value = amount->value * 1000 + sayso_digits_value(amount->decimals.start);
    amount->decimals = (sayso_span){NULL, NULL};
}

/* A currency's entry is "dollar(s)/cent(s)", with no second part if it has no hundredths. */
void sayso_say_money(sayso_frontend *f, const sayso_number *written, unit scale, const char *name,
                     int singular) {
    sayso_number regrouped = *written, *amount = &regrouped;
    if (!scale.name && past_prefix(name, "euro")) regroup_euros(amount);
    const char *minor = strchr(name, '/');
    if (scale.name || !minor || span_size(amount->decimals) != 2) {
        sayso_say_number(f, amount);
        if (scale.name) sayso_say(f, scale.name);
        sayso_say_counted(f, name, !singular && (scale.name || is_plural_amount(amount)));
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
int sayso_parse_amount(const sayso_frontend *f, const char *p, sayso_number *amount) {
    if (!sayso_parse_number(f, p, amount)) return 0;
    const char *comma = amount->end;
    if (is_whole(amount) && !amount->grouped && *comma == ',' &&
        past_digits(comma + 1) == comma + 3)
        amount->decimals = (sayso_span){comma + 1, amount->end = comma + 3};
    return 1;
}

static const char *amount_after(unit currency) {
    return past_blank(currency.end + (*currency.end == '.' && currency.end[-1] == 's'));
}

int sayso_starts_amount(const sayso_frontend *f, const char *p) {
    unit currency = sayso_find_currency(f, p);
    if (currency.name) p = amount_after(currency);
    return is_digit(p[*p == '.']);
}

const char *sayso_read_money(sayso_frontend *f, const char *p) {
    unit currency = sayso_find_currency(f, p);
    sayso_number amount, upper;
    if (!currency.name || is_letter(p[-1])) return NULL;
    const char *digits = amount_after(currency);
    int negative = *digits == '-' && digits == currency.end;
    if (!sayso_parse_amount(f, digits + negative, &amount)) return NULL;
    if (negative) sayso_say(f, "minus");

    /* In "$5-10 million" and "$5-$10", the currency is said once. */
    if (is_one_of(*amount.end, "-~") && is_whole(&amount)) {
        unit again = sayso_find_currency(f, amount.end + 1);
        if (sayso_parse_amount(f, again.name == currency.name ? again.end : amount.end + 1,
                               &upper)) {
            sayso_say_number(f, &amount);
            sayso_say(f, "to");
            amount = upper;
        }
    }
    unit scale = find_money_scale(f, amount.end);
    const char *end = scale.end;
    sayso_span next = sayso_word_after(end);
    const char *code = span_size(next) == 3 ? listed_exactly(f, SAYSO_LIST_CURRENCY, next) : NULL;
    if (code) currency.name = code; /* "$20 CAD" */
    if (code || span_is(next, "dollars")) end = next.end;
    sayso_say_money(f, &amount, scale, currency.name, sayso_describes_next(f, p, end));
    return sayso_end_number(f, SAYSO_NUMBER_PLAIN, end);
}
