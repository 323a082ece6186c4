/* From a character to the window: other forms of ASCII are made plain, and emoji are named. */
#ifndef SAYSO_CHARACTERS_H
#define SAYSO_CHARACTERS_H

#include "frontend/window.h"

/* Adds a character that stands for the input [start, end). A symbol is held until the next
 * character, which may be part of the same emoji. */
void sayso_put_character(sayso_window *window, const sayso_language *language, uint32_t code,
                         uint64_t start, uint64_t end);
/* Lets held symbols into the window. `ends_line` says that nothing follows them on their line. */
void sayso_put_held_symbols(sayso_window *window, const sayso_language *language, int ends_line);

#endif
