#include "frontend/numbers/rules.h"

#include <string.h>

/* Damaged rules may call each other without end. CLDR's stay within these limits. */
enum { MAX_RULE_DEPTH = 32, MAX_RULE_STEPS = 512 };

typedef struct interpreter {
    const sayso_table *numbers;
    sayso_wording *out;
    int depth, n_steps;
} interpreter;

/* A rule, and the number that it is applied to. */
typedef struct application {
    sayso_amount amount;
    uint64_t divisor;
    int index;   /* of the rule in the table */
    int n_zeros; /* before the numerator of a fraction */
    int has_passed_on;
} application;

static int apply_set(interpreter *in, int set, sayso_amount amount);
static int apply_body(interpreter *in, sayso_bytes body, application *to);

int sayso_wording_add(sayso_wording *out, const void *text, size_t size) {
    if (size > SAYSO_WORDING_BYTES - out->size) return 0;
    if (size) memcpy(out->text + out->size, text, size);
    out->size += size;
    return 1;
}

static int apply_to_whole(interpreter *in, int set, uint64_t whole) {
    return apply_set(in, set, (sayso_amount){.whole = whole});
}

/* The index of the set's last rule whose base is at most `value`, or -1. */
static int find_rule(const interpreter *in, int set, uint64_t value, uint64_t *base) {
    uint8_t key[3 + sizeof value] = {SAYSO_KEY_RULE, (uint8_t)set, 0};
    while (key[2] < sizeof value && value >> 8 * key[2]) key[2]++;
    for (int i = 0; i < key[2]; i++) key[2 + key[2] - i] = (uint8_t)(value >> 8 * i);
    int index = sayso_table_floor(in->numbers, key, 3u + key[2]);
    sayso_bytes found = sayso_table_at(in->numbers, index).key;
    if (take_byte(&found) != SAYSO_KEY_RULE || take_byte(&found) != set) return -1;
    *base = take_integer(&found);
    return index;
}

/* The body of the rule at `to->index`, whose divisor it sets. */
static sayso_bytes load_rule(const interpreter *in, application *to, int *rolls_back) {
    sayso_bytes rule = sayso_table_at(in->numbers, to->index).value;
    *rolls_back = take_byte(&rule);
    to->divisor = take_integer(&rule);
    if (!to->divisor) to->divisor = 1;
    return rule;
}

static int apply_previous(interpreter *in, const application *from) {
    application to = {{.whole = from->amount.whole % from->divisor}, .index = from->index - 1};
    int rolls_back;
    sayso_bytes body = load_rule(in, &to, &rolls_back);
    return body.data && apply_body(in, body, &to);
}

static int apply_fraction(interpreter *in, int set, sayso_amount amount) {
    uint64_t base, denominator = ten_to_the(amount.n_places);
    application to = {{.whole = amount.fraction}, .index = find_rule(in, set, denominator, &base)};
    if (to.index < 0 || base != denominator) return 0;
    int rolls_back;
    sayso_bytes body = load_rule(in, &to, &rolls_back);
    to.divisor = 1;
    while ((denominator /= 10) > amount.fraction && denominator > 1) to.n_zeros++;
    return apply_body(in, body, &to);
}

static int apply_to_digits(interpreter *in, int set, uint64_t digits, int n_digits) {
    for (int place = n_digits - 1; place >= 0; place--) {
        uint64_t digit = digits / ten_to_the(place) % 10;
        if (!sayso_wording_add(in->out, " ", 1) || !apply_to_whole(in, set, digit)) return 0;
    }
    return sayso_wording_add(in->out, " ", 1);
}

static int add_plural(interpreter *in, sayso_bytes choices, uint64_t count) {
    int category = sayso_plural_category(in->numbers, (sayso_amount){.whole = count});
    while (choices.size) {
        int offered = take_byte(&choices);
        sayso_bytes text = take_bytes(&choices, take_byte(&choices));
        if (offered == category || !choices.size) /* "other" is last */
            return sayso_wording_add(in->out, text.data, text.size);
    }
    return 0;
}

static int apply_op(interpreter *in, uint8_t op, sayso_bytes *body, application *to) {
    sayso_amount amount = to->amount;
    uint64_t quotient = amount.whole / to->divisor, remainder = amount.whole % to->divisor;
    if (op == SAYSO_OP_PREVIOUS) return apply_previous(in, to);
    int operand = take_byte(body);
    switch (op) {
    case SAYSO_OP_SAME: return to->has_passed_on = apply_set(in, operand, amount);
    case SAYSO_OP_QUOTIENT: return apply_to_whole(in, operand, quotient);
    case SAYSO_OP_REMAINDER: return apply_to_whole(in, operand, remainder);
    case SAYSO_OP_DIGITS: return apply_to_digits(in, operand, amount.fraction, amount.n_places);
    case SAYSO_OP_FRACTION: return apply_fraction(in, operand, amount);
    case SAYSO_OP_ZEROS: return apply_to_digits(in, operand, 0, to->n_zeros);
    case SAYSO_OP_PLURAL: return add_plural(in, take_bytes(body, (size_t)operand), quotient);
    case SAYSO_OP_OPTIONAL:
        if (!remainder) take_bytes(body, (size_t)operand);
        return 1;
    default: return 0;
    }
}

static int apply_body(interpreter *in, sayso_bytes body, application *to) {
    int ok = ++in->depth <= MAX_RULE_DEPTH;
    while (ok && body.size) {
        uint8_t byte = take_byte(&body);
        if (byte >= SAYSO_N_OPS) ok = sayso_wording_add(in->out, &byte, 1);
        else ok = ++in->n_steps <= MAX_RULE_STEPS && apply_op(in, byte, &body, to);
    }
    in->depth--;
    return ok;
}

static sayso_bytes special_rule(const interpreter *in, int kind, int set) {
    return sayso_table_find(in->numbers, (const uint8_t[]){(uint8_t)kind, (uint8_t)set}, 2);
}

static int apply_set(interpreter *in, int set, sayso_amount amount) {
    application to = {amount, .divisor = 1};
    sayso_bytes body = {NULL, 0};
    if (amount.is_negative) body = special_rule(in, SAYSO_KEY_NEGATIVE, set);
    if (body.data) to.amount.is_negative = 0;
    else if (amount.n_places && !amount.whole) body = special_rule(in, SAYSO_KEY_BELOW_ONE, set);
    if (!body.data && amount.n_places) body = special_rule(in, SAYSO_KEY_DECIMAL, set);
    int is_left_over = to.amount.is_negative || (amount.n_places && !body.data);
    if (!body.data) {
        uint64_t base;
        int rolls_back;
        if ((to.index = find_rule(in, set, amount.whole, &base)) < 0) return 0;
        body = load_rule(in, &to, &rolls_back);
        if (rolls_back && amount.whole % to.divisor == 0) {
            to.index--;
            body = load_rule(in, &to, &rolls_back);
        }
    }
    /* A sign or a fraction that this set has no rule for must reach a set that has. */
    return apply_body(in, body, &to) && (!is_left_over || to.has_passed_on);
}

int sayso_wording_add_body(sayso_wording *out, const sayso_table *numbers, sayso_bytes body,
                           sayso_amount amount) {
    interpreter in = {.numbers = numbers, .out = out};
    application to = {amount, .divisor = 1};
    size_t size = out->size;
    if (body.size && apply_body(&in, body, &to) && sayso_wording_add(out, " ", 1)) return 1;
    out->size = size;
    return 0;
}

int sayso_wording_add_number(sayso_wording *out, const sayso_table *numbers, int set,
                             sayso_amount amount) {
    const uint8_t body[] = {SAYSO_OP_SAME, (uint8_t)set};
    return sayso_wording_add_body(out, numbers, (sayso_bytes){body, sizeof body}, amount);
}
