/* Decorated forms of ASCII, which every language reads as the plain ones. */
#ifndef SAYSO_PLAIN_FORMS_H
#define SAYSO_PLAIN_FORMS_H

#include <stdint.h>

/* The ASCII for a full-width, bold, italic or enclosed character, or for another space or line
 * end. Any other character comes back as it is. */
uint32_t sayso_plain_form(uint32_t code);
/* The value of "⑫" and its like, or -1. */
int sayso_enclosed_number(uint32_t code);

#endif
