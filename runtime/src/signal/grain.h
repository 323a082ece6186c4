/* A grain: the two periods either side of a pitch mark, faded in and out. */
#ifndef SAYSO_GRAIN_H
#define SAYSO_GRAIN_H

#include "codec/unit_audio.h"
#include "dsp/dsp.h"

enum {
    SAYSO_MAX_SHIFT = 24, /* samples by which a grain may move to be in phase at a join */
    /* Zeros at each end, so that grains may be shifted and loops may overrun in whole vectors. */
    SAYSO_GRAIN_PADDING = SAYSO_MAX_SHIFT + SAYSO_LONG_TAPS + SAYSO_OVERRUN + 8,
    SAYSO_GRAIN_REACH = SAYSO_PERIOD_ROOM + SAYSO_GRAIN_PADDING /* either side of the mark */
};

typedef struct sayso_grain {
    float samples[2 * SAYSO_GRAIN_REACH]; /* the mark is in the middle */
    int n_left, n_right;                  /* all beyond these is zero */
    int64_t position;                     /* of the mark in the output, */
    float fraction;                       /* and the part of a sample by which it is later */
    float energy;
    float blend; /* how much this grain and the one before it take of each other */
    int shift;   /* how much later its mark must be, to be in phase with that grain */
    int is_voiced;
} sayso_grain;

/* The periods that end and start at a mark of a recording. */
typedef struct sayso_periods {
    const float *left, *right;
    int n_left, n_right;
} sayso_periods;

void sayso_grain_clear(sayso_grain *grain);

/* Cuts `grain` from `periods`. A loud one is turned down, so that no volume can clip. */
void sayso_grain_cut(sayso_grain *grain, const sayso_dsp *dsp, const sayso_periods *periods,
                     float gain);

/* The same, with time running backwards. */
void sayso_grain_cut_reversed(sayso_grain *grain, const sayso_dsp *dsp,
                              const sayso_periods *periods, float gain);

/* From 0 to 1, which is for the same shape and size. */
float sayso_grain_likeness(const sayso_grain *a, const sayso_grain *b, const sayso_dsp *dsp);

/* The shift, of at most `reach` either way, that best puts `grain` in phase with `before`. */
int sayso_grain_align(const sayso_grain *before, const sayso_grain *grain, const sayso_dsp *dsp,
                      int reach);

/* Adds `grain`, blended with its neighbours, to the output around `mark`. */
void sayso_grain_lay(const sayso_grain *before, const sayso_grain *grain, const sayso_grain *after,
                     const sayso_dsp *dsp, float *mark);

#endif
