#include "signal/envelope.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

enum {
    N = SAYSO_N_CEPSTRA,
    N_TILT = 2, /* the first cepstra hold the voice's quality more than its formants */
    VOICED = SAYSO_FLAG_VOICED_START | SAYSO_FLAG_VOICED_END
};

/* A prediction is an average, and so duller than speech. Moving it this much further from the
 * voice's mean leaves the result with about the spread that the recordings have. */
#define EXTRA_SPREAD 0.35f
/* The pull is averaged over this time either way. A quicker one is clearer, but warbles. */
#define REACH_MS 70.0f
/* Noise is measured less exactly than voiced sound, so it takes a part of each change. */
#define UNVOICED_PULL 0.6f
#define UNVOICED_STEP 0.4f
/* The part of the change at a join that is left by the middle of the unit. */
#define STEP_AT_MIDDLE 0.3f
/* The model's usual deviation, against that of a whole type. There the pull is as it is tuned. */
#define USUAL_DEVIATION 0.703f

void sayso_envelope_init(sayso_envelope *envelope, const sayso_voice *voice) {
    memset(envelope, 0, sizeof *envelope);
    /* Each type counts alike, so that dropping units leaves the sound of the others as it was. */
    for (int t = 2; t < 2 * voice->n_phones; t++) { /* the first two are the pause */
        sayso_unit_type room;
        const sayso_unit_type *type = sayso_type(&voice->units, t, &room);
        for (int k = 0; k < N; k++)
            envelope->voice_mean[k] +=
                sayso_mean_cepstrum(&voice->units, type, N * SAYSO_MIDDLE + k);
    }
    for (int k = 0; k < N; k++)
        envelope->voice_mean[k] /= (float)sayso_max(2 * voice->n_phones - 2, 1);
    for (int i = 0; i < 3 * N; i++)
        envelope->steps_in_deviation[i] = sayso_steps_in_deviation(&voice->units, i);
}

/* Of the newest unit. */
static void measure(sayso_envelope *restrict envelope, const sayso_voice *voice, float share,
                    const sayso_choice *choice) {
    const sayso_target *target = &choice->target;
    const float *voice_mean = envelope->voice_mean;
    sayso_envelope_unit *unit = &envelope->units[2];
    sayso_unit_type room;
    const int16_t *steps = sayso_type(&voice->units, sayso_target_type(target), &room)->step;
    float spread[N];
    if ((choice->flags & VOICED) != VOICED) share *= UNVOICED_PULL;
    for (int k = 0; k < N; k++) spread[k] = k < N_TILT ? 0 : EXTRA_SPREAD;
    for (int point = SAYSO_START; point <= SAYSO_END; point++) {
        SAYSO_KEEP_LOOP
        for (int k = 0; k < N; k++) {
            const int i = point * N + k;
            const float recorded = choice->features[i];
            const float wanted = target->mean[i] + spread[k] * (target->mean[i] - voice_mean[k]);
            const float deviation = fabsf((float)steps[i]) * envelope->steps_in_deviation[i];
            /* The usual deviation over this one, and from that a weight between 0 and 2. */
            const float sureness = USUAL_DEVIATION / (1 << 21) * deviation * target->scale[i];
            const float weight = 2 * sureness / (1 + sureness);
            unit->recorded.at[point][k] = recorded / SAYSO_PER_DB;
            unit->pull.at[point][k] = share * weight * (wanted - recorded) / SAYSO_PER_DB;
        }
    }
    const float octaves =
        (float)choice->features[SAYSO_FEATURE_DURATION] / SAYSO_PER_DURATION_OCTAVE;
    unit->duration_ms = 2 * exp2f(octaves);
}

/* The mean of the three units' pulls, under a window around a time in the middle one. */
static void average_pull(const sayso_envelope_unit units[3], float time_ms, float *restrict out) {
    float start_ms = -units[0].duration_ms, total = 1e-6f, weights[3][4], sums[N] = {0};
    for (int u = 0; u < 3; start_ms += units[u++].duration_ms) {
        static const float PLACES[4] = {0, 0.5f, 1}, SHARES[4] = {1, 2, 1}; /* a whole vector */
        const float duration_ms = units[u].duration_ms;
        SAYSO_KEEP_LOOP
        for (int point = 0; point < 4; point++) {
            const float x = (start_ms + PLACES[point] * duration_ms - time_ms) / REACH_MS;
            const float arch = 1 - x * x, window = (arch + fabsf(arch)) / 2;
            weights[u][point] = window * window * duration_ms * SHARES[point];
        }
    }
    for (int u = 0; u < 3; u++) {
        const float *weight = weights[u], (*pull)[N] = units[u].pull.at;
        SAYSO_KEEP_LOOP
        for (int k = 0; k < N; k++)
            sums[k] += weight[0] * pull[0][k] + weight[1] * pull[1][k] + weight[2] * pull[2][k];
        total += weight[0] + weight[1] + weight[2];
    }
    SAYSO_KEEP_LOOP
    for (int k = 0; k < N; k++) out[k] = sums[k] / total;
}

static float share_of_step(const sayso_tuning *tuning, const sayso_choice *next) {
    if (!next || next->is_natural) return 0;
    const int is_voiced = next->flags & SAYSO_FLAG_VOICED_START;
    return tuning->smooth_spectrum * (is_voiced ? 1 : UNVOICED_STEP);
}

void sayso_modify_envelope(sayso_envelope *envelope, const sayso_voice *voice,
                           const sayso_tuning *tuning, const sayso_choice *choice,
                           const sayso_choice *next, sayso_cepstra *change) {
    sayso_envelope_unit *units = envelope->units;
    if (choice->target.phone.kind == SAYSO_LEAD) {
        memset(&units[1], 0, sizeof *units);
        memset(envelope->shared, 0, sizeof envelope->shared);
        memset(envelope->half_step, 0, sizeof envelope->half_step);
        measure(envelope, voice, tuning->mend_spectrum, choice);
    }
    memmove(units, units + 1, 2 * sizeof *units);
    if (next) measure(envelope, voice, tuning->mend_spectrum, next);
    else memset(&units[2], 0, sizeof *units);

    memcpy(change->at[SAYSO_START], envelope->shared, sizeof envelope->shared);
    average_pull(units, units[1].duration_ms / 2, change->at[SAYSO_MIDDLE]);
    average_pull(units, units[1].duration_ms, envelope->shared);
    const float share = share_of_step(tuning, next);
    for (int k = 0; k < N; k++) {
        const float half_step =
            share / 2 * (units[2].recorded.at[SAYSO_START][k] - units[1].recorded.at[SAYSO_END][k]);
        change->at[SAYSO_START][k] -= envelope->half_step[k];
        change->at[SAYSO_MIDDLE][k] += STEP_AT_MIDDLE * (half_step - envelope->half_step[k]);
        change->at[SAYSO_END][k] = envelope->shared[k] + half_step;
        envelope->half_step[k] = half_step;
    }
}
