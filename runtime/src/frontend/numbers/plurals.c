/* Plural rules, as in Unicode Technical Standard 35, part 3. */
#include "frontend/numbers/rules.h"

static uint64_t operand_value(sayso_amount amount, int operand) {
    if (operand == SAYSO_OPERAND_W || operand == SAYSO_OPERAND_T)
        for (; amount.n_places && amount.fraction % 10 == 0; amount.n_places--)
            amount.fraction /= 10;
    switch (operand) {
    case SAYSO_OPERAND_N:
    case SAYSO_OPERAND_I: return amount.whole;
    case SAYSO_OPERAND_V:
    case SAYSO_OPERAND_W: return (uint64_t)amount.n_places;
    case SAYSO_OPERAND_F:
    case SAYSO_OPERAND_T: return amount.fraction;
    default: return 0;
    }
}

int sayso_plural_category(const sayso_table *numbers, sayso_amount amount) {
    const uint8_t key = SAYSO_KEY_PLURALS;
    sayso_bytes relations = sayso_table_find(numbers, &key, 1);
    for (int all_hold = 1; relations.size;) {
        int category = take_byte(&relations), operand = take_byte(&relations);
        int flags = take_byte(&relations), is_in = 0;
        uint64_t modulus = take_integer(&relations), value = operand_value(amount, operand);
        if (modulus) value %= modulus;
        for (int n_ranges = take_byte(&relations); n_ranges && relations.size; n_ranges--) {
            uint64_t low = take_integer(&relations), high = take_integer(&relations);
            is_in |= low <= value && value <= high;
        }
        if (operand == SAYSO_OPERAND_N && amount.fraction) is_in = 0; /* ranges hold integers */
        all_hold &= is_in != !!(flags & SAYSO_RELATION_NOT);
        if (!(flags & SAYSO_RELATION_LAST)) continue;
        if (all_hold) return category;
        all_hold = 1;
    }
    return SAYSO_PLURAL_OTHER;
}
