/* When a sentence can be spoken without waiting for the text after it. */
#ifndef SAYSO_FINALITY_H
#define SAYSO_FINALITY_H

#include "frontend/frontend.h"

/* Whether later text can change what the window holds. Asked as each white space comes. */
sayso_finality sayso_finality_of_window(const sayso_frontend *f);

#endif
