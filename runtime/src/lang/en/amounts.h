/* What units.c, money.c and measures.c share. */
#ifndef SAYSO_EN_AMOUNTS_H
#define SAYSO_EN_AMOUNTS_H

#include "lang/en/rules.h"

/* A unit, a scale or a currency in the text. There is none if `name` is NULL. */
typedef struct unit {
    const char *name, *power, *end;
} unit;

unit sayso_find_unit(const sayso_frontend *f, const char *p);
void sayso_say_unit(sayso_frontend *f, unit found, int plural);

unit sayso_find_scale(const sayso_frontend *f, const char *p);
unit sayso_find_currency(const sayso_frontend *f, const char *p);
int sayso_parse_amount(const sayso_frontend *f, const char *p, sayso_number *amount);
int sayso_describes_next(const sayso_frontend *f, const char *start, const char *end);
void sayso_say_money(sayso_frontend *f, const sayso_number *written, unit scale, const char *name,
                     int singular);

static inline int is_plural_amount(const sayso_number *number) {
    return number->denominator ? number->n_digits > 0
                               : number->value != 1 || number->decimals.start;
}

#endif
