/* The general module as one translation unit. Each file calls only those above it. */
// clang-format off
#include "lang/general/characters.c"
#include "lang/general/spelling.c"
#include "lang/general/pronounce.c"
#include "lang/general/items.c"
#include "lang/general/say.c"
#include "lang/general/numbers.c"
#include "lang/general/words.c"
#include "lang/general/punctuation.c"
#include "lang/general/module.c"
