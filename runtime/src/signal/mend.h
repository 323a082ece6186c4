/* Decides how each chosen unit is to be changed: toward its target where it is far from it, and
 * toward its neighbours at joins. A unit that fits is left alone. */
#ifndef SAYSO_MEND_H
#define SAYSO_MEND_H

#include "search/viterbi.h"

typedef struct sayso_mend {
    float lanes[SAYSO_N_LANES];   /* the unit as recorded */
    float changes[SAYSO_N_LANES]; /* to add to them */
} sayso_mend;

void sayso_mend_toward_target(sayso_mend *mend, const sayso_voice *voice, const sayso_tuning *tuning,
                              const sayso_choice *choice);

/* Makes the end of `before` and the start of `after` meet. */
void sayso_mend_join(sayso_mend *before, sayso_mend *after, const sayso_tuning *tuning,
                     int is_natural);

#endif
