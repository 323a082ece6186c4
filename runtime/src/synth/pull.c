/* The output end: drives the other stages until the caller's buffer is full. */
#include <limits.h>

#include "base/numbers.h"
#include "synth/synth.h"

enum { BLOCK = SAYSO_RESAMPLE_ROOM, EVENT_RESERVE = SAYSO_TEXT_EVENTS / 2 };

/* Takes up to `capacity` finished samples, at the caller's rate, and returns how many. */
static int take(sayso_synth *synth, int16_t *out, int capacity) {
    sayso_psola *psola = &synth->psola;
    sayso_resampler *resampler = &synth->resampler;
    int64_t ready = sayso_psola_ready(psola);
    if (synth->is_drained) {
        const int64_t end = sayso_perform_end(synth);
        const uint64_t total = sayso_output_time(synth, end);
        if (synth->n_pulled >= total) return 0;
        if (total - synth->n_pulled < (uint64_t)capacity) capacity = (int)(total - synth->n_pulled);
        ready = end + SAYSO_RESAMPLE_TAPS;
    }
    const float *samples = NULL;
    float resampled[BLOCK];
    int n;
    if (!SAYSO_HAS_RESAMPLER || resampler->from_hz == resampler->to_hz) {
        n = sayso_psola_take(psola, ready, capacity, &samples);
    } else {
        while (!(n = sayso_resampler_take(resampler, resampled, sayso_min(capacity, BLOCK)))) {
            if (!(n = sayso_psola_take(psola, ready, BLOCK, &samples))) break;
            sayso_resampler_add(resampler, samples, n);
        }
        samples = resampled;
    }
    if (n) psola->dsp->to_samples(out, samples, n);
    synth->n_pulled += (uint64_t)n;
    return n;
}

int sayso_pull(sayso_synth *synth, int16_t *out, size_t capacity) {
    if (!synth || !out || !capacity) return SAYSO_ERR_ARGUMENT;
    const int wanted = capacity < INT_MAX ? (int)capacity : INT_MAX;
    int n = 0;
    synth->timeline.n_events = 0;
    synth->timeline.long_word = NULL;
    while (n < wanted && !synth->has_ended) {
        if (atomic_load(&synth->is_stopped)) return synth->timeline.n_events = 0;
        const int n_taken = take(synth, out + n, wanted - n);
        if (n_taken) {
            n += n_taken;
        } else if (sayso_psola_is_playing(&synth->psola)) {
            sayso_psola_play(&synth->psola);
        } else if (synth->is_drained) {
            synth->has_ended = 1;
        } else if (n && (synth->timeline.n_events > EVENT_RESERVE || synth->timeline.long_word)) {
            break;
        } else {
            int status = sayso_perform_next(synth);
            if (status == 0) status = sayso_playback_next(synth);
            if (SAYSO_HAS_SSML && status == 0 && synth->is_ssml) status = sayso_markup_next(synth);
            if (status == SAYSO_ERR_SYNTAX && n) break; /* the next pull meets it again */
            if (status < 0) {
                sayso_stop(synth);
                return status;
            }
            if (status == 0 && !synth->is_finished) break;
            synth->is_drained = status == 0;
        }
    }
    return n;
}

const sayso_event *sayso_events(const sayso_synth *synth, size_t *n_events) {
    *n_events = (size_t)synth->timeline.n_events;
    return synth->timeline.events;
}

void sayso_stop(sayso_synth *synth) {
    if (synth) atomic_store(&synth->is_stopped, 1);
}
