/* ASCII marks that are said by name: those of the punctuation level, lone ones and quoted ones. */
#ifndef SAYSO_MARKS_H
#define SAYSO_MARKS_H

#include "frontend/frontend.h"

/* Whether the punctuation level names the mark at `p`. */
int sayso_is_named_mark(const sayso_window *window, const char *p);
/* Past the mark at `p` if it is all that its line holds, or NULL. */
const char *sayso_past_lone_mark(const sayso_window *window, const char *p);
/* Names the marks at `p` and returns their end, or returns NULL to leave them to the module. */
const char *sayso_read_marks(sayso_frontend *f, const char *p);

#endif
