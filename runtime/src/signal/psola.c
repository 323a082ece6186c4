#include "signal/psola.h"

#include <string.h>

#include "base/numbers.h"

enum { MAX_HOP = 2 * SAYSO_MAX_PERIOD, MAX_PERIODS_OUT = 4 };
#define BURST_RISE 4.0f /* of power from one period to the next */

void sayso_psola_reset(sayso_psola *psola) {
    psola->period = psola->playing.end_period = psola->audio.n_periods = psola->n_before = 0;
    for (int i = 0; i < 3; i++) sayso_grain_clear(&psola->grains[i]);
    psola->newest = psola->is_newest_waiting = psola->is_at_join = 0;
    psola->last_hop = SAYSO_MAX_PERIOD;
    psola->owed = psola->fraction = 0;
    psola->cursor = psola->n_out = 0;
    psola->mix_start = -SAYSO_GRAIN_REACH;
    memset(psola->mix, 0, sizeof psola->mix);
}

void sayso_psola_leave(sayso_psola *psola) {
    const sayso_unit_audio *audio = &psola->audio;
    psola->n_before = audio->n_periods ? audio->period_samples[audio->n_periods - 1] : 0;
    if (psola->n_before)
        memcpy(psola->before, audio->samples + audio->n_samples - psola->n_before,
               (size_t)psola->n_before * sizeof(float));
}

/* The time in the output that is due to `n` samples of the unit, from `start`. */
static float time_due(const sayso_psola *psola, int start, int n) {
    const float from_middle = (float)(2 * start + n) / (float)psola->audio.n_samples - 1;
    return psola->playing.stretch * (1 + psola->playing.lean * from_middle) * (float)n;
}

void sayso_psola_enter(sayso_psola *psola) {
    sayso_playing *playing = &psola->playing;
    const sayso_unit_audio *audio = &psola->audio;
    /* Units store no margins, so after a join the first mark has no period before it. The first
     * period fades in under the last of the unit before, and its time is made up later. */
    if (playing->first_period == 0 && !(playing->is_natural && psola->n_before)) {
        playing->first_period = psola->is_at_join = 1;
        psola->owed += time_due(psola, 0, audio->period_samples[0]);
    }
    psola->period_start = psola->n_copies = 0;
    for (psola->period = 0; psola->period < playing->first_period; psola->period++)
        psola->period_start += audio->period_samples[psola->period];
}

static sayso_periods current_periods(const sayso_psola *psola) {
    const uint16_t *lengths = psola->audio.period_samples + psola->period;
    const float *mark = psola->audio.samples + psola->period_start;
    if (psola->period == 0)
        return (sayso_periods){psola->before, mark, psola->n_before, lengths[0]};
    return (sayso_periods){mark - lengths[-1], mark, lengths[-1], lengths[0]};
}

static float power(const sayso_psola *psola, const float *x, int n) {
    return psola->dsp->dot(x, x, n) / (float)n;
}

/* The release of a stop must be heard once: neither skipped nor repeated. */
static int is_burst(const sayso_psola *psola) {
    if (psola->audio.voiced[psola->period]) return 0;
    const sayso_periods p = current_periods(psola);
    return power(psola, p.right, p.n_right) > BURST_RISE * power(psola, p.left, p.n_left);
}

/* The value at the current mark of a line through the unit's start, middle and end. */
static float along(const sayso_psola *psola, const float *points) {
    const float halves = 2 * (float)psola->period_start / (float)psola->audio.n_samples;
    const int point = halves >= 1;
    return points[point] + (halves - (float)point) * (points[point + 1] - points[point]);
}

/* Lays the newest grain. The slot after it holds the next grain, or has a blend of 0. */
static void lay_newest(sayso_psola *psola) {
    const sayso_grain *grains = psola->grains, *grain = &grains[psola->newest];
    if (psola->is_newest_waiting)
        sayso_grain_lay(&grains[(psola->newest + 2) % 3], grain, &grains[(psola->newest + 1) % 3],
                        psola->dsp, psola->mix + (grain->position - psola->mix_start));
    psola->is_newest_waiting = 0;
}

static void emit(sayso_psola *psola, float exact_hop) {
    sayso_periods p = current_periods(psola);
    const sayso_playing *playing = &psola->playing;
    const sayso_grain *last = &psola->grains[psola->newest];
    sayso_grain *grain = &psola->grains[(psola->newest + 1) % 3];
    grain->is_voiced = psola->audio.voiced[psola->period];
    if (!grain->is_voiced) psola->fraction = 0; /* noise has no phase to keep */
    const int hop = (int)(exact_hop + psola->fraction + 0.5f);
    const int is_reversed =
        !grain->is_voiced && psola->n_copies % 2; /* repeated noise would buzz */
    const int n_left = sayso_min(p.n_left, is_reversed ? hop : psola->last_hop);
    const int n_right = sayso_min(p.n_right, is_reversed ? psola->last_hop : hop);
    p = (sayso_periods){p.left + p.n_left - n_left, p.right, n_left, n_right};
    (is_reversed ? sayso_grain_cut_reversed : sayso_grain_cut)(grain, psola->dsp, &p,
                                                               along(psola, playing->gain));
    grain->blend = 0;
    grain->shift = 0;
    if (psola->is_newest_waiting && grain->is_voiced && last->is_voiced) {
        if (psola->is_at_join) {
            /* Two recordings' marks need not lie at the same phase of their periods. */
            const int reach = (int)(playing->join_shift * (float)sayso_min(hop, psola->last_hop));
            grain->shift =
                sayso_grain_align(last, grain, psola->dsp, sayso_min(reach, SAYSO_MAX_SHIFT));
            grain->blend = playing->join_blend;
        } else if (playing->blend > 0) { /* likeness keeps the blend from smearing an onset */
            grain->blend = playing->blend * sayso_grain_likeness(grain, last, psola->dsp);
        }
    }
    grain->position = psola->cursor += grain->shift;
    grain->fraction = sayso_clampf(psola->fraction, -0.5f, 0.5f);
    lay_newest(psola);
    psola->newest = (psola->newest + 1) % 3;
    psola->is_newest_waiting = 1;
    psola->is_at_join = 0;
    psola->fraction += exact_hop - (float)hop;
    psola->owed -= exact_hop + (float)grain->shift;
    psola->cursor += psola->last_hop = hop;
    psola->n_copies++;
}

static void slide_mix(sayso_psola *psola, int64_t start) {
    const int64_t distance = start - psola->mix_start;
    const int n_gone = distance < SAYSO_MIX_SAMPLES ? (int)distance : SAYSO_MIX_SAMPLES;
    const int n_kept = SAYSO_MIX_SAMPLES - n_gone;
    memmove(psola->mix, psola->mix + n_gone, (size_t)n_kept * sizeof(float));
    memset(psola->mix + n_kept, 0, (size_t)n_gone * sizeof(float));
    psola->mix_start = start;
}

/* For the grain that waits to be laid. */
static int has_room(const sayso_psola *psola) {
    return !psola->is_newest_waiting || psola->grains[psola->newest].position + SAYSO_GRAIN_REACH <=
                                            psola->mix_start + SAYSO_MIX_SAMPLES;
}

static void make_room(sayso_psola *psola) {
    if (!has_room(psola)) slide_mix(psola, sayso_psola_ready(psola));
}

void sayso_psola_play(sayso_psola *psola) {
    const sayso_playing *playing = &psola->playing;
    make_room(psola);
    while (sayso_psola_is_playing(psola) && has_room(psola)) {
        const int length = psola->audio.period_samples[psola->period];
        float hop = (float)length;
        if (psola->audio.voiced[psola->period]) hop /= along(psola, playing->pitch);
        hop = sayso_clampf(hop, SAYSO_MIN_PERIOD, MAX_HOP);
        /* A period is skipped or repeated only once the schedule is a whole period out. */
        const float limit = MAX_PERIODS_OUT * hop;
        int is_due;
        if (psola->n_copies == 0) {
            psola->owed += time_due(psola, psola->period_start, length);
            is_due = psola->owed > 0 || (psola->owed > -limit && is_burst(psola));
        } else {
            is_due = psola->owed >= hop && (psola->owed > limit || !is_burst(psola));
        }
        if (is_due) {
            emit(psola, hop);
        } else {
            psola->period_start += length;
            psola->period++;
            psola->n_copies = 0;
        }
    }
}

void sayso_psola_rest(sayso_psola *psola, int64_t time) {
    psola->grains[(psola->newest + 1) % 3].blend = 0;
    make_room(psola);
    lay_newest(psola);
    psola->owed = psola->fraction = 0;
    if (time > psola->cursor) psola->cursor = time;
}

int64_t sayso_psola_ready(const sayso_psola *psola) {
    return (psola->is_newest_waiting ? psola->grains[psola->newest].position : psola->cursor) -
           SAYSO_GRAIN_REACH;
}

int sayso_psola_take(sayso_psola *psola, int64_t end, int capacity, const float **samples) {
    if (end <= psola->n_out) return 0;
    if (psola->n_out == psola->mix_start + SAYSO_MIX_SAMPLES) slide_mix(psola, psola->n_out);
    const int first = (int)(psola->n_out - psola->mix_start);
    int n = sayso_min(capacity, SAYSO_MIX_SAMPLES - first);
    if (n > end - psola->n_out) n = (int)(end - psola->n_out);
    *samples = psola->mix + first;
    psola->n_out += n;
    return n;
}
