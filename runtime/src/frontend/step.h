/* One step of reading: what the caller asked for is done here, and the rest by the module. */
#ifndef SAYSO_STEP_H
#define SAYSO_STEP_H

#include "frontend/frontend.h"

/* Whether the window holds all that the next step needs to see. */
int sayso_step_can_run(sayso_frontend *f);
/* Reads at least one byte from the front of the window. */
void sayso_step(sayso_frontend *f);

#endif
