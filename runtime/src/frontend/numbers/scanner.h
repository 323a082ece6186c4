/* What the files that read written numbers share. A function named read_ says what it finds at `at`
 * and returns where that ends, or says nothing and returns NULL. */
#ifndef SAYSO_NUMBER_SCANNER_H
#define SAYSO_NUMBER_SCANNER_H

#include "frontend/numbers/numbers.h"
#include "frontend/numbers/rules.h"
#include "frontend/numbers/utf8.h"

typedef struct sayso_scanner {
    const sayso_table *numbers;
    const char *start, *end;
    int style, date_order;
    uint32_t n_skipped;
    sayso_wording wording; /* a comma in it is a pause */
} sayso_scanner;

/* A run of digits, or a whole number with its groups and decimal places. */
typedef struct sayso_numeral {
    const char *start, *end;
    sayso_amount amount; /* means nothing with over SAYSO_NUMBER_DIGITS digits */
    int n_digits, is_grouped, has_leading_zero;
} sayso_numeral;

/* A written word or sign that the language lists. `end` is NULL if there was none. */
typedef struct sayso_listed {
    const char *end;
    sayso_bytes value;
} sayso_listed;

/* scanner.c */
uint32_t sayso_scan_before(const sayso_scanner *s, const char *at); /* 0 at the start */
const char *sayso_scan_past_blank(const sayso_scanner *s, const char *at);
int sayso_scan_is_digit(const sayso_scanner *s, const char *at);
int sayso_scan_is_in_word(uint32_t c);
/* Whether `at` is a full stop that the sentence clearly goes on after. */
int sayso_scan_is_inner_dot(const sayso_scanner *s, const char *at);
/* The longest entry of a SAYSO_KEY_ kind at `at`. The second takes it only if it ends a word. */
sayso_listed sayso_scan_prefix(const sayso_scanner *s, int kind, const char *at);
sayso_listed sayso_scan_word(const sayso_scanner *s, int kind, const char *at);
/* The value of the word that ends one blank before `at`. */
sayso_bytes sayso_scan_word_before(const sayso_scanner *s, int kind, const char *at);

/* numerals.c */
sayso_numeral sayso_scan_digits(const sayso_scanner *s, const char *at);
sayso_numeral sayso_scan_numeral(const sayso_scanner *s, const char *at);
/* Says what it can of `amount`: by `set`, else as a cardinal, else in pieces. */
void sayso_scan_say(sayso_scanner *s, int set, sayso_amount amount);
const char *sayso_scan_read_digits(sayso_scanner *s, const char *at, int most);

/* calendar.c. `reading` is SAYSO_READ_AUTO unless the caller has said that it is one of these. */
const char *sayso_scan_read_date(sayso_scanner *s, const char *at, int reading);
const char *sayso_scan_read_time(sayso_scanner *s, const char *at, int reading);
const char *sayso_scan_read_day(sayso_scanner *s, const sayso_numeral *day);
const char *sayso_scan_read_year(sayso_scanner *s, const sayso_numeral *year);

/* quantities.c. `unit` is the one before the number, if any. */
const char *sayso_scan_read_quantity(sayso_scanner *s, const sayso_numeral *number,
                                     sayso_listed unit);

static inline uint32_t peek(const sayso_scanner *s, const char *at) {
    return character_at(at, s->end);
}

static inline int first_byte(sayso_bytes value) { return take_byte(&value); }

static inline int is_plain(const sayso_numeral *number) {
    return !number->amount.n_places && !number->amount.is_negative && !number->is_grouped;
}

#endif
