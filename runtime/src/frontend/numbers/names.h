/* The names of emoji, symbols and punctuation, from the section "lang.names". */
#ifndef SAYSO_NAMES_H
#define SAYSO_NAMES_H

#include "frontend/numbers/codes.h"
#include "frontend/numbers/table.h"

/* Finds the longest emoji sequence or symbol at `at`, and returns its bytes, or 0 if it has no
 * name. `name` gets words parted by spaces, and a NUL. Variation selectors make no difference. */
size_t sayso_name_find(const sayso_table *names, const char *at, const char *end,
                       char name[SAYSO_NAME_BYTES], int *is_emoji);

#endif
