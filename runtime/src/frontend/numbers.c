/* Numbers and names from CLDR, as one translation unit. Each file calls only those above it. */
// clang-format off
#include "frontend/numbers/table.c"
#include "frontend/numbers/names.c"
