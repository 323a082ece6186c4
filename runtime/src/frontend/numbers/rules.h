/* The interpreter of CLDR's rule-based number formats (RBNF) and plural rules. */
#ifndef SAYSO_NUMBER_RULES_H
#define SAYSO_NUMBER_RULES_H

#include "frontend/numbers/codes.h"
#include "frontend/numbers/table.h"

#define SAYSO_WORDING_BYTES 1024

/* A decimal number as it was written: 2.50 has the fraction 50, in two places. */
typedef struct sayso_amount {
    uint64_t whole, fraction;
    int n_places, is_negative;
} sayso_amount;

/* Words parted by blanks. They are gathered first, since a rule may fail after it has begun. */
typedef struct sayso_wording {
    size_t size;
    char text[SAYSO_WORDING_BYTES];
} sayso_wording;

/* These append, and return 1. If there are no words, or no room, they leave `out` and return 0. */
int sayso_wording_add(sayso_wording *out, const void *text, size_t size);
int sayso_wording_add_number(sayso_wording *out, const sayso_table *numbers, int set,
                             sayso_amount amount);
int sayso_wording_add_body(sayso_wording *out, const sayso_table *numbers, sayso_bytes body,
                           sayso_amount amount);

/* One of SAYSO_PLURAL_. */
int sayso_plural_category(const sayso_table *numbers, sayso_amount amount);

/* These read from the front of `*bytes`, and give zero or less than was asked once it runs out. */
static inline sayso_bytes take_bytes(sayso_bytes *bytes, size_t size) {
    sayso_bytes taken = {bytes->data, size < bytes->size ? size : bytes->size};
    if (taken.size) *bytes = (sayso_bytes){bytes->data + taken.size, bytes->size - taken.size};
    return taken;
}

static inline uint8_t take_byte(sayso_bytes *bytes) {
    return bytes->size ? *take_bytes(bytes, 1).data : 0;
}

static inline uint64_t take_integer(sayso_bytes *bytes) {
    uint64_t value = 0;
    for (int n = take_byte(bytes); n && bytes->size; n--) value = value << 8 | take_byte(bytes);
    return value;
}

static inline uint64_t ten_to_the(int power) {
    uint64_t value = 1;
    while (power-- > 0) value *= 10;
    return value;
}

#endif
