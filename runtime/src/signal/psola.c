#include "signal/psola.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

enum { TAPS = SAYSO_FILTER_BINS, MAX_HOP = 2 * SAYSO_MAX_PERIOD };
#define PEAK 27000.0f  /* a louder grain is turned down, so that volume never clips */
#define BURST_RISE 4.0f /* of power from one period to the next */

typedef struct {
    const float *left, *right; /* the periods that end and start at the mark */
    int n_left, n_right;
} grain;

void sayso_psola_reset(sayso_psola *psola) {
    psola->period = psola->playing.end_period = psola->audio.n_periods = psola->n_before = 0;
    psola->last_hop = SAYSO_MAX_PERIOD; psola->n_held_right = psola->n_blends = psola->n_blended = 0;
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

void sayso_psola_enter(sayso_psola *psola) {
    sayso_playing *playing = &psola->playing;
    const sayso_unit_audio *audio = &psola->audio;
    /* Units store no margins, so after a join the first mark has no period before it. The first
     * period is instead faded in under the last period of the unit before. */
    if (playing->first_period == 0 && !(playing->is_natural && psola->n_before)) {
        playing->first_period = 1;
        psola->owed += psola->x3 * playing->stretch * audio->period_samples[0];
        psola->n_blends = psola->n_held_right ? (int)psola->x1 : 0; psola->n_blended = 0;
        psola->ghost = psola->held;
    }
    psola->period_start = psola->n_copies = 0;
    for (psola->period = 0; psola->period < playing->first_period; psola->period++)
        psola->period_start += audio->period_samples[psola->period];
}

static float power(const float *x, int n) {
    float sum = 0;
    for (int i = 0; i < n; i++) sum += x[i] * x[i];
    return sum / (float)n;
}

/* The release of a stop must be heard once: neither skipped nor repeated. */
static int is_burst(const sayso_psola *psola, const grain *g) {
    return !psola->audio.voiced[psola->period] &&
           power(g->right, g->n_right) > BURST_RISE * power(g->left, g->n_left);
}

static int32_t peak(const float *x, int n) {
    int32_t top = 0;
    for (int i = 0; i < n; i++) top = sayso_max(top, (int32_t)fabsf(x[i]));
    return top;
}

static void lay(sayso_psola *psola, grain g, float gain, const float *taps) {
    const sayso_kernels *kernels = psola->kernels;
    float *mark = psola->mix + (psola->cursor - psola->mix_start);
    float shaped[2 * SAYSO_MAX_PERIOD + 4 * TAPS + SAYSO_FILTER_BLOCK], *out = mark - g.n_left;
    const int n = g.n_left + g.n_right;
    float frac = psola->x4 > 0 ? psola->fraction : 0, shifted[2 * SAYSO_MAX_PERIOD + 16];
    if (fabsf(frac) > 0.02f) {
        float h[8], w[2 * SAYSO_MAX_PERIOD + 32] = {0};
        for (int k = 0; k < 8; k++) { float t = k - (frac > 0 ? 3 : 4) - frac; h[k] = sinf(3.14159265f * t) / (3.14159265f * t) * (0.54f + 0.46f * cosf(3.14159265f * t / 4.5f)); }
        float tot = 0; for (int k = 0; k < 8; k++) tot += h[k];
        kernels->add_faded(w + 16, g.left, g.n_left, 0, 1 / (float)g.n_left, gain / tot);
        kernels->add_faded(w + 16 + g.n_left, g.right, g.n_right, 1, -1 / (float)g.n_right, gain / tot);
        for (int i = 0; i < n; i++) { float a = 0; for (int k = 0; k < 8; k++) a += h[k] * w[16 + i - (k - (frac > 0 ? 3 : 4))]; shifted[i] = a; }
        if (taps) { memset(shaped, 0, sizeof shaped); memcpy(shaped + 2 * TAPS, shifted, n * 4); kernels->add_filtered(mark - g.n_left - TAPS, shaped + TAPS, n + 2 * TAPS, taps); }
        else for (int i = 0; i < n; i++) out[i] += shifted[i];
        return;
    }
    if (taps) {
        memset(shaped, 0, (size_t)(n + 4 * TAPS + SAYSO_FILTER_BLOCK) * sizeof(float));
        out = shaped + 2 * TAPS;
    }
    kernels->add_faded(out, g.left, g.n_left, 0, 1 / (float)g.n_left, gain);
    kernels->add_faded(out + g.n_left, g.right, g.n_right, 1, -1 / (float)g.n_right, gain);
    if (taps) kernels->add_filtered(mark - g.n_left - TAPS, shaped + TAPS, n + 2 * TAPS, taps);
}

static grain current_grain(const sayso_psola *psola) {
    const uint16_t *lengths = psola->audio.period_samples + psola->period;
    const float *mark = psola->audio.samples + psola->period_start;
    if (psola->period == 0) return (grain){psola->before, mark, psola->n_before, lengths[0]};
    return (grain){mark - lengths[-1], mark, lengths[-1], lengths[0]};
}

/* The point of the unit at or before the mark, and how far the mark is toward the next. */
static int locate(const sayso_psola *psola, float *toward) {
    float halves = 2 * (float)psola->period_start / (float)psola->audio.n_samples;
    int point = halves >= 1;
    *toward = halves - (float)point;
    return point;
}

static void emit(sayso_psola *psola, grain g, float exact_hop) {
    const sayso_playing *playing = &psola->playing;
    const int hop = (int)(exact_hop + psola->fraction + 0.5f);
    float toward, taps[TAPS], mirrored[2 * SAYSO_MAX_PERIOD];
    const int point = locate(psola, &toward);
    float gain = playing->gain[point] + toward * (playing->gain[point + 1] - playing->gain[point]);
    const float top = (float)sayso_max(peak(g.left, g.n_left), peak(g.right, g.n_right));
    if (gain * top > PEAK) gain = PEAK / top;
    for (int k = 0; playing->is_filtered && k < TAPS; k++)
        taps[k] = playing->taps[point][k] + toward * (playing->taps[point + 1][k] - playing->taps[point][k]);
    if (psola->n_copies % 2 && !psola->audio.voiced[psola->period]) { /* repeated noise would buzz */
        for (int i = 0; i < g.n_right; i++) mirrored[i] = g.right[g.n_right - 1 - i];
        for (int i = 0; i < g.n_left; i++) mirrored[g.n_right + i] = g.left[g.n_left - 1 - i];
        g = (grain){mirrored, mirrored + g.n_right, g.n_right, g.n_left};
    }
    sayso_held_grain *held = &psola->held;
    memcpy(held->samples, g.left, g.n_left * 4); memcpy(held->samples + g.n_left, g.right, g.n_right * 4);
    held->n_left = g.n_left; held->n_right = g.n_right; held->gain = gain; held->is_filtered = playing->is_filtered; held->voiced = psola->audio.voiced[psola->period];
    memcpy(held->taps, taps, sizeof taps); psola->n_held_right = 1;
    if (psola->n_blended < psola->n_blends && held->voiced && psola->ghost.voiced) {
        const sayso_held_grain *h = &psola->ghost;
        float share = 1 - (float)++psola->n_blended / (psola->n_blends + 1);
        const int n_left = sayso_min(h->n_left, psola->last_hop);
        lay(psola, (grain){h->samples + h->n_left - n_left, h->samples + h->n_left, n_left, sayso_min(h->n_right, hop)}, h->gain * share, h->is_filtered ? h->taps : NULL);
        gain *= 1 - share;
    } else psola->n_blends = 0;
    const int n_left = sayso_min(g.n_left, psola->last_hop);
    g = (grain){g.left + g.n_left - n_left, g.right, n_left, sayso_min(g.n_right, hop)};
    lay(psola, g, gain, playing->is_filtered ? taps : NULL);
    psola->fraction += exact_hop - (float)hop;
    psola->owed -= exact_hop;
    psola->cursor += psola->last_hop = hop;
    psola->n_copies++;
}

static void slide_mix(sayso_psola *psola, int64_t start) {
    int n_gone = start - psola->mix_start < SAYSO_MIX_SAMPLES ? (int)(start - psola->mix_start)
                                                              : SAYSO_MIX_SAMPLES;
    int n_kept = SAYSO_MIX_SAMPLES - n_gone;
    memmove(psola->mix, psola->mix + n_gone, (size_t)n_kept * sizeof(float));
    memset(psola->mix + n_kept, 0, (size_t)n_gone * sizeof(float));
    psola->mix_start = start;
}

static int has_room(const sayso_psola *psola) {
    return psola->cursor + SAYSO_GRAIN_REACH <= psola->mix_start + SAYSO_MIX_SAMPLES;
}

void sayso_psola_play(sayso_psola *psola) {
    const sayso_playing *playing = &psola->playing;
    if (!has_room(psola)) slide_mix(psola, psola->cursor - SAYSO_GRAIN_REACH);
    while (sayso_psola_is_playing(psola) && has_room(psola)) {
        const grain g = current_grain(psola);
        float toward, hop = (float)g.n_right;
        const int point = locate(psola, &toward);
        if (psola->audio.voiced[psola->period])
            hop /= playing->pitch[point] + toward * (playing->pitch[point + 1] - playing->pitch[point]);
        hop = sayso_clampf(hop, SAYSO_MIN_PERIOD, MAX_HOP);
        /* A period is skipped or repeated only once the schedule is a whole period out. */
        int is_due;
        if (psola->n_copies == 0) {
            psola->owed += playing->stretch * (float)g.n_right;
            is_due = psola->owed > 0 || (psola->owed > -4 * hop && is_burst(psola, &g));
        } else {
            is_due = psola->owed >= hop && (psola->owed > 4 * hop || !is_burst(psola, &g));
        }
        if (is_due) {
            emit(psola, g, hop);
        } else {
            psola->period_start += g.n_right;
            psola->period++;
            psola->n_copies = 0;
        }
    }
}

int sayso_psola_take(sayso_psola *psola, int64_t end, int capacity, const float **samples) {
    if (end <= psola->n_out) return 0;
    if (psola->n_out == psola->mix_start + SAYSO_MIX_SAMPLES)
        slide_mix(psola, psola->n_out - SAYSO_GRAIN_REACH);
    const int first = (int)(psola->n_out - psola->mix_start);
    int n = sayso_min(capacity, SAYSO_MIX_SAMPLES - first);
    if (n > end - psola->n_out) n = (int)(end - psola->n_out);
    *samples = psola->mix + first;
    psola->n_out += n;
    return n;
}
