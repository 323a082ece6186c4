/* Turns a change of mel cepstra into a short zero-phase filter that leaves the energy as it was. */
#ifndef SAYSO_FILTER_H
#define SAYSO_FILTER_H

#include "voice/voice.h"

typedef struct sayso_filter_design {
    float basis[SAYSO_N_CEPSTRA * SAYSO_FILTER_BINS];     /* from lanes to log amplitude */
    float cosines[SAYSO_FILTER_BINS * SAYSO_FILTER_BINS]; /* from amplitude to tapered taps */
} sayso_filter_design;

void sayso_filter_design_init(sayso_filter_design *design, const sayso_voice *voice);

/* Fills `taps` from the centre outward. Returns 0 if the change is too small to hear. */
int sayso_design_filter(const sayso_filter_design *design, const sayso_kernels *kernels,
                        const float *cepstra, const float *changes, float *taps);

#endif
