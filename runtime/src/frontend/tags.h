/* Simple HTML tags, which are not read. Other text in angle brackets is. */
#ifndef SAYSO_TAGS_H
#define SAYSO_TAGS_H

#include "frontend/window.h"

/* Whether a "<" that comes now may open a tag. It does not where the marks are what matters. */
int sayso_may_open_tag(const sayso_window *window);
/* Adds a byte to the held start of a tag. Returns 0 if that shows it to be no tag. */
int sayso_add_to_tag(sayso_window *window, char c, uint64_t start, uint64_t end);
/* Passes over a byte of a tag that is known to be one. Returns 0 if it gives up on the tag. */
int sayso_skip_in_tag(sayso_held *held, char c);

#endif
