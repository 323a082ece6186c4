/* All the state of one synthesiser: a fixed block, with no pointers to memory of its own. */
#ifndef SAYSO_SYNTH_H
#define SAYSO_SYNTH_H

#include <stdatomic.h>

#include "codec/decode.h"
#include "search/selector.h"
#include "signal/envelope.h"
#include "signal/prosody.h"
#include "signal/psola.h"
#include "signal/resample.h"
#include "signal/tempo.h"
#include "synth/markup.h"
#include "synth/playback.h"

enum { SAYSO_TEXT_EVENTS = 32, SAYSO_SSML_EVENTS = SAYSO_TEXT_EVENTS + SAYSO_WAITING_MARKS };

/* The pause that the last word was followed by, while it lasts. */
typedef struct sayso_pause_state {
    int64_t start, n_samples;
    int is_exact;
} sayso_pause_state;

typedef struct sayso_timeline {
    int n_events;
    int64_t word_start, phone_start;
    uint32_t n_marks;
    /* A pull ends at a word too long for its event, so that Python can have the whole of it. */
    const sayso_event *long_word;
    char long_spelling[SAYSO_WORD_BYTES];
    sayso_event events[SAYSO_SSML_EVENTS];
} sayso_timeline;

struct sayso_synth {
    const sayso_voice *voice;
    int allocated;
    int has_room_for_markup;
    atomic_int is_stopped;
    int has_started;                   /* a speech has had input, */
    int is_finished;                   /* will have no more, */
    int is_drained;                    /* has had all its units played, */
    int has_ended;                     /* and all its samples pulled */
    int is_ssml;                       /* this speech is */
    sayso_style style, relative_style; /* the caller's, and what SSML makes of it */
    sayso_tuning tuning;
    sayso_selector selector;

    /* A unit is played only once the next is chosen, so that their join can be smoothed. */
    sayso_choice choices[2];
    sayso_prosody prosodies[2];
    int n_choices, first_is_started;
    sayso_pause_state pause;
    sayso_playback playback;
    sayso_tempo tempo;
    uint64_t n_pulled;

    sayso_decoder decoder;
    sayso_envelope envelope;
    sayso_envelope_filter filter;
    sayso_psola psola;
    sayso_resampler resampler;

    /* A caller's block may end after SAYSO_TEXT_EVENTS. The rest is touched only while `is_ssml`.
     */
    sayso_timeline timeline;
    sayso_markup markup;
};

static inline int is_ssml(const sayso_synth *synth) { return SAYSO_HAS_SSML && synth->is_ssml; }

/* SSML's factors multiply the caller's, its emphasis adds, and all are held to their ranges. */
sayso_status sayso_set_relative_style(sayso_synth *synth, sayso_style relative);

/* Starts the next unit or silence. Returns 1, 0 if there is no more text for now, or an error. */
int sayso_perform_next(sayso_synth *synth);

/* Around a banked phrase: ends the pause before its first word, and starts that after its last. */
void sayso_perform_resume(sayso_synth *synth, const sayso_word *first);
void sayso_perform_pause(sayso_synth *synth, const sayso_word *last);

/* Where the speech ends, once all of it has been played. */
int64_t sayso_perform_end(const sayso_synth *synth);

/* Note the events at the start and at the end of a choice, which are at `time` in the voice's
 * samples. Each adds at most two, and the marks that were waiting. */
void sayso_timeline_start(sayso_synth *synth, const sayso_choice *choice, int64_t time);
void sayso_timeline_end(sayso_synth *synth, const sayso_choice *choice, int64_t time);

/* From the voice's samples to the caller's. */
uint64_t sayso_output_time(const sayso_synth *synth, int64_t time);

#endif
