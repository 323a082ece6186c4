/* Numbers and names from CLDR, as one translation unit. Each file calls only those above it. */
// clang-format off
#include "frontend/numbers/table.c"
#include "frontend/numbers/names.c"
#include "frontend/numbers/plurals.c"
#include "frontend/numbers/rules.c"
#include "frontend/numbers/scanner.c"
#include "frontend/numbers/numerals.c"
#include "frontend/numbers/calendar.c"
#include "frontend/numbers/quantities.c"
#include "frontend/numbers/read.c"
