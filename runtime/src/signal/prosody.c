#include "signal/prosody.h"

#include <math.h>

#include "base/numbers.h"

/* What an emphasis of 1 adds. */
#define EMPHASIS_F0 (2.5f / 12 * SAYSO_PER_F0_OCTAVE)
#define EMPHASIS_ENERGY (2.5f * SAYSO_PER_DB)
#define EMPHASIS_DURATION (0.3f * SAYSO_PER_DURATION_OCTAVE)

/* A larger step at a join is more likely a wrong measurement than a fault that can be smoothed. */
#define MAX_ENERGY_STEP (12.0f * SAYSO_PER_DB)
#define MAX_F0_STEP (0.4f * SAYSO_PER_F0_OCTAVE)

/* `share` of the way that a feature lies beyond `tolerance` standard deviations from its target. */
static float pull(const sayso_target *target, int feature, float recorded, float share,
                  float tolerance) {
    const float error = target->mean[feature] - recorded;
    const float allowed = tolerance * (1 << 21) / (float)sayso_max(target->scale[feature], 1);
    return share * (error - sayso_clampf(error, -allowed, allowed));
}

/* The most that F0 may be at a point, so that a statement falls even if its speaker's tend to turn
 * up. It comes down over the second half of the last vowel, and stays down. */
static float f0_ceiling(const sayso_voice *voice, const sayso_target *target, int point) {
    static const float SEMITONES[3] = {3, 0.5f, -1.5f}; /* from the speaker's median */
    const uint8_t *context = target->phone.context;
    const int is_vowel = context[SAYSO_CONTEXT_STRESS] != SAYSO_CONSONANT;
    if (context[SAYSO_CONTEXT_ENDING] != SAYSO_ENDING_FALLS || target->phone.kind != SAYSO_SPEECH ||
        context[SAYSO_CONTEXT_VOWELS_AFTER_IN_PHRASE] || (is_vowel && target->half == 0))
        return INFINITY;
    return (float)voice->header.median_f0 +
           SEMITONES[is_vowel ? point : SAYSO_END] * SAYSO_PER_F0_OCTAVE / 12;
}

/* An exclamation is emphatic from its last accent on, and so falls from higher up. */
static float emphasis_of(const sayso_phone *phone) {
    const int exclaims =
        phone->is_exclaimed && !phone->context[SAYSO_CONTEXT_ACCENTS_AFTER_IN_PHRASE];
    return sayso_clampf(phone->word->style.emphasis + (float)exclaims, -1, 1);
}

void sayso_modify_prosody(sayso_prosody *prosody, const sayso_voice *voice,
                          const sayso_tuning *tuning, const sayso_choice *choice) {
    const sayso_target *target = &choice->target;
    const sayso_phone *phone = &target->phone;
    const float tolerance = tuning->tolerance, emphasis = emphasis_of(phone);
    const float accent = sayso_context_flags(phone->context) & SAYSO_FLAG_STRESSED ? 1 : 0.4f;
    const int is_rising = phone->rise[0] > 0;
    for (int point = SAYSO_START; point <= SAYSO_END; point++) {
        const int energy_feature = SAYSO_FEATURE_ENERGY + point,
                  f0_feature = SAYSO_FEATURE_F0 + point;
        const float energy = prosody->energy.recorded[point] = choice->features[energy_feature];
        const float f0 = prosody->f0.recorded[point] = choice->features[f0_feature];
        prosody->energy.change[point] =
            emphasis * EMPHASIS_ENERGY +
            pull(target, energy_feature, energy, tuning->mend_energy, tolerance);
        prosody->f0.change[point] =
            emphasis * accent * EMPHASIS_F0 +
            (is_rising ? pull(target, f0_feature, f0, 1, 0)
                       : pull(target, f0_feature, f0, tuning->mend_f0, 2 * tolerance));
        const float room = f0_ceiling(voice, target, point) - f0;
        if (prosody->f0.change[point] > room) prosody->f0.change[point] = room;
    }
    const float duration = choice->features[SAYSO_FEATURE_DURATION];
    const float duration_pull =
        pull(target, SAYSO_FEATURE_DURATION, duration, tuning->mend_duration, tolerance);
    prosody->duration_change = emphasis * EMPHASIS_DURATION + duration_pull;
    prosody->duration_error =
        pull(target, SAYSO_FEATURE_DURATION, duration, 1, tolerance) - duration_pull;
    prosody->flags = choice->flags;
}

/* Closes the step between two contours' changes, and `share` of that between what was recorded.
 * The middles move half as far, so that each unit leans over its whole length. */
static void meet(sayso_contour *before, sayso_contour *after, float share, float limit) {
    float recorded = after->recorded[SAYSO_START] - before->recorded[SAYSO_END];
    float step = after->change[SAYSO_START] - before->change[SAYSO_END] +
                 share * sayso_clampf(recorded, -limit, limit);
    before->change[SAYSO_END] += step / 2;
    after->change[SAYSO_START] -= step / 2;
    before->change[SAYSO_MIDDLE] += step / 4;
    after->change[SAYSO_MIDDLE] -= step / 4;
}

void sayso_smooth_join(sayso_prosody *before, sayso_prosody *after, const sayso_tuning *tuning,
                       int is_natural) {
    meet(&before->energy, &after->energy, is_natural ? 0 : tuning->smooth_energy, MAX_ENERGY_STEP);
    if (before->flags & SAYSO_FLAG_VOICED_END && after->flags & SAYSO_FLAG_VOICED_START)
        meet(&before->f0, &after->f0, is_natural ? 0 : tuning->smooth_f0, MAX_F0_STEP);
}
