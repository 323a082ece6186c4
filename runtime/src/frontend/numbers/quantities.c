/* Numbers with units, money, and words such as "million". */
#include "frontend/numbers/scanner.h"

static int unit_flags(sayso_listed unit) { return unit.value.size > 1 ? unit.value.data[1] : 0; }

static sayso_listed unit_after(const sayso_scanner *s, const char *end) {
    const char *at = sayso_scan_past_blank(s, end);
    sayso_listed unit = sayso_scan_word(s, SAYSO_KEY_UNIT_AFTER, at);
    if (at != end && unit_flags(unit) & SAYSO_UNIT_ATTACHED) return (sayso_listed){NULL, {NULL, 0}};
    return unit;
}

static sayso_bytes measure_body(const sayso_scanner *s, sayso_listed unit, int category) {
    const uint8_t key[] = {SAYSO_KEY_MEASURE, (uint8_t)first_byte(unit.value), (uint8_t)category};
    return sayso_table_find(s->numbers, key, sizeof key);
}

static int say_measure(sayso_scanner *s, sayso_listed unit, sayso_amount amount) {
    sayso_amount hundredths = {0};
    int has_hundredths = unit_flags(unit) & SAYSO_UNIT_HUNDREDTHS && amount.whole;
    if (unit_flags(unit) & SAYSO_UNIT_MONEY && amount.n_places == 2 &&
        (has_hundredths || !amount.fraction)) {
        hundredths.whole = amount.fraction;
        amount.fraction = 0;
        amount.n_places = 0;
    }
    sayso_bytes body = measure_body(s, unit, sayso_plural_category(s->numbers, amount));
    if (!body.data) body = measure_body(s, unit, SAYSO_PLURAL_OTHER);
    if (!sayso_wording_add_body(&s->wording, s->numbers, body, amount)) return 0;
    if (hundredths.whole) sayso_scan_say(s, SAYSO_SET_CARDINAL, hundredths);
    return 1;
}

/* Multiplies out "1,5 Mio. €", so that the rules inflect the million and the currency follows it.
 * Returns where the word ends, or the number if the word is better read as it is written. */
static const char *apply_scale(const sayso_scanner *s, const sayso_numeral *number, int is_money,
                               sayso_amount *amount) {
    sayso_listed scale = sayso_scan_word(s, SAYSO_KEY_SCALE, sayso_scan_past_blank(s, number->end));
    int power = take_byte(&scale.value), is_abbreviated = take_byte(&scale.value);
    if (!scale.end || power < amount->n_places || number->n_digits + power > SAYSO_NUMBER_DIGITS)
        return number->end;
    const char *end = scale.end;
    if (is_abbreviated && peek(s, end) == '.' && sayso_scan_past_blank(s, end + 1) != end + 1)
        end++;
    is_money |= unit_flags(unit_after(s, end)) & SAYSO_UNIT_MONEY;
    if (amount->n_places && !is_abbreviated && !is_money) return number->end;
    amount->whole *= ten_to_the(power);
    amount->whole += amount->fraction * ten_to_the(power - amount->n_places);
    amount->fraction = 0;
    amount->n_places = 0;
    return end;
}

const char *sayso_scan_read_quantity(sayso_scanner *s, const sayso_numeral *number,
                                     sayso_listed unit) {
    sayso_amount amount = number->amount;
    const char *end = apply_scale(s, number, unit.end != NULL, &amount);
    if (peek(s, end) == ',' && (peek(s, end + 1) == '-' || peek(s, end + 1) == 0x2013)) {
        const char *past_dash = end + 1; /* "25,– €" */
        take_character(&past_dash, s->end);
        if (unit.end || unit_after(s, past_dash).end) end = past_dash;
    }
    sayso_listed after = unit_after(s, end);
    if (unit.end && unit_flags(after) & SAYSO_UNIT_MONEY) { /* "$5 CAD" */
        unit = after;
        end = after.end;
    }
    if (unit.end) return say_measure(s, unit, amount) ? end : NULL;
    if (after.end && say_measure(s, after, amount))
        return after.end + sayso_scan_is_inner_dot(s, after.end);
    sayso_listed noun = sayso_scan_word(s, SAYSO_KEY_NOUN, sayso_scan_past_blank(s, end));
    if (!noun.end && end == number->end) return NULL;
    sayso_scan_say(s, noun.end ? first_byte(noun.value) : SAYSO_SET_CARDINAL, amount);
    return end;
}
