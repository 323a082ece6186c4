/* Changes a unit's spectral envelope by given mel cepstra, with a short minimum-phase filter that
 * is set anew for each period. It works on the decoded sound, and so with any codec. */
#ifndef SAYSO_FILTER_H
#define SAYSO_FILTER_H

#include "codec/unit_audio.h"
#include "dsp/dsp.h"
#include "voice/layout.h"

/* A longer filter would reach the harmonics of a high voice, and is no clearer. */
enum { SAYSO_ENVELOPE_TAPS = SAYSO_LONG_TAPS };

/* At a unit's start, middle and end, in dB. */
typedef struct sayso_cepstra {
    float at[3][SAYSO_N_CEPSTRA];
} sayso_cepstra;

typedef struct sayso_envelope_filter {
    /* For 1 dB of each mel cepstrum: n times the filter's own cepstrum at sample n. */
    float unwarped[SAYSO_N_CEPSTRA][SAYSO_ENVELOPE_TAPS];
    float history[SAYSO_ENVELOPE_TAPS]; /* the end of the last unit, unfiltered */
} sayso_envelope_filter;

void sayso_envelope_filter_init(sayso_envelope_filter *filter, int sample_rate);

/* Filters `audio` in place, and multiplies the gains at its start, middle and end by what keeps
 * its energy as it was. `is_natural` says that it follows the last unit in a recording. */
void sayso_filter_envelope(sayso_envelope_filter *filter, const sayso_dsp *dsp,
                           const sayso_cepstra *change, int is_natural, sayso_unit_audio *audio,
                           float gain[3]);

#endif
