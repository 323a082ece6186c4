/* Decides how each chosen unit's energy, F0 and duration are to be changed: toward its target
 * where it is far from it, and toward its neighbours at joins. A unit that fits is left alone. */
#ifndef SAYSO_PROSODY_H
#define SAYSO_PROSODY_H

#include "search/viterbi.h"

/* A value at a unit's start, middle and end, on the features' scale. */
typedef struct sayso_contour {
    float recorded[3], change[3];
} sayso_contour;

typedef struct sayso_prosody {
    sayso_contour energy, f0;
    float duration_change, duration_error; /* the error is what the change leaves */
    int flags;                             /* of the unit as recorded */
} sayso_prosody;

void sayso_modify_prosody(sayso_prosody *prosody, const sayso_voice *voice,
                          const sayso_tuning *tuning, const sayso_choice *choice);

/* Makes the end of `before` and the start of `after` meet. */
void sayso_smooth_join(sayso_prosody *before, sayso_prosody *after, const sayso_tuning *tuning,
                       int is_natural);

#endif
