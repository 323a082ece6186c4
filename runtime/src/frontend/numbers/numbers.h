/* Written numbers to words in any language, by the section "lang.numbers". See docs/numbers.md. */
#ifndef SAYSO_FRONTEND_NUMBERS_H
#define SAYSO_FRONTEND_NUMBERS_H

#include "frontend/numbers/table.h"

#define SAYSO_NUMBER_WORDS 64 /* the most that one call says */
#define SAYSO_NUMBER_GAPS 6   /* the blanks that one call may look past: "1 000 000 000 km" */

typedef struct sayso_number_sink {
    /* Takes one UTF-8 word, or with a size of 0, the pause of a comma. */
    void (*say)(void *context, const char *word, size_t size);
    void *context;
    uint32_t n_skipped; /* grows by the digits and signs that the language has no words for */
} sayso_number_sink;

/* Says the number, amount, date or time at `at` and returns where it ends, or returns NULL if none
 * starts there. A digit always starts one. [start, at) has been read, and [at, end) is waiting.
 * The text is NFD. Nothing past a line end is looked at. */
const char *sayso_number_read(const sayso_table *numbers, const char *start, const char *at,
                              const char *end, sayso_reading reading, sayso_number_sink *sink);

/* Whether the token at `at` may start a number, and so needs the text after it. */
int sayso_number_may_start(const sayso_table *numbers, const char *at, const char *end);

/* 0 to 9 for a decimal digit of any script, or -1. */
int sayso_digit_value(uint32_t code_point);

#endif
