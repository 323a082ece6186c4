/* From bytes to the window's characters: UTF-8, entities, colour codes and HTML tags. */
#ifndef SAYSO_FRONTEND_DECODER_H
#define SAYSO_FRONTEND_DECODER_H

#include "frontend/window.h"

/* Adds a byte that stands for the input [start, end). */
void sayso_window_add(sayso_window *window, const sayso_language *language, uint8_t byte,
                      uint64_t start, uint64_t end);
/* Gives up on a character, an entity, a tag or an emoji that is not yet complete. */
void sayso_window_settle(sayso_window *window, const sayso_language *language);

#endif
