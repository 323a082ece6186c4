#include "signal/mend.h"

#include <math.h>

#include "base/numbers.h"

#define PER_DEVIATION (1.0f / (1 << 21))

/* What an emphasis of 1 adds. */
#define EMPHASIS_F0 (2.5f / 12 * SAYSO_PER_F0_OCTAVE)
#define EMPHASIS_ENERGY (2.5f * SAYSO_PER_DB)
#define EMPHASIS_DURATION (0.3f * SAYSO_PER_DURATION_OCTAVE)

/* Moves `n` lanes together, by a share of how far they lie beyond the tolerance. */
static void pull(sayso_mend *mend, const sayso_target *target, int first, int n, float share,
                 float tolerance) {
    float squares = 0;
    for (int i = first; i < first + n; i++) {
        mend->changes[i] = target->mean[i] - mend->lanes[i];
        float deviations = mend->changes[i] * target->scale[i] * PER_DEVIATION;
        squares += deviations * deviations;
    }
    float distance = sqrtf(squares / (float)n);
    share = distance > tolerance ? share * (1 - tolerance / distance) : 0;
    for (int i = first; i < first + n; i++) mend->changes[i] *= share;
}

void sayso_mend_toward_target(sayso_mend *mend, const sayso_voice *voice, const sayso_tuning *tuning,
                              const sayso_choice *choice) {
    const sayso_target *target = &choice->target;
    const sayso_phone *phone = &target->phone;
    int16_t lanes[SAYSO_N_LANES];
    sayso_unit_lanes(voice, sayso_target_type(target), choice->unit, lanes);
    for (int i = 0; i < SAYSO_N_LANES; i++) mend->lanes[i] = lanes[i], mend->changes[i] = 0;
    if (phone->kind != SAYSO_SPEECH) return;

    const float tolerance = tuning->tolerance, emphasis = phone->word->style.emphasis;
    const float accent = sayso_context_flags(phone->context) & SAYSO_FLAG_STRESSED ? 1 : 0.4f;
    for (int point = SAYSO_START; point <= SAYSO_END; point++) {
        pull(mend, target, point * SAYSO_N_CEPSTRA, SAYSO_N_CEPSTRA, tuning->mend_spectrum, tolerance);
        pull(mend, target, SAYSO_LANE_ENERGY + point, 1, tuning->mend_energy, tolerance);
        if (phone->rise[0]) pull(mend, target, SAYSO_LANE_F0 + point, 1, 1, 0);
        else pull(mend, target, SAYSO_LANE_F0 + point, 1, tuning->mend_f0, tolerance);
        mend->changes[SAYSO_LANE_ENERGY + point] += emphasis * EMPHASIS_ENERGY;
        mend->changes[SAYSO_LANE_F0 + point] += emphasis * accent * EMPHASIS_F0;
    }
    pull(mend, target, SAYSO_LANE_DURATION, 1, tuning->mend_duration, tolerance);
    mend->changes[SAYSO_LANE_DURATION] += emphasis * EMPHASIS_DURATION;
    int fl = sayso_context_flags(phone->context), v = phone->context[SAYSO_SLOT_STRESS] != 3;
    mend->changes[SAYSO_LANE_DURATION] += 4096 * ((fl & 4 && !target->half ? tuning->ini : 0) + (fl & 8 && !v ? tuning->fin : 0) + (v ? tuning->vow : -tuning->vow) + (fl & 2 ? tuning->weak : 0)
       + (fl & 4 && !target->half && !(fl & 2) && phone->context[SAYSO_SLOT_PREVIOUS_CLASS] == 0 ? 0 : 0));
    for (int p = 0; p < 3; p++) {
        for (int i = 2; i < 16; i++) mend->changes[16 * p + i] += tuning->sharp * mend->lanes[16 * p + i];
        mend->changes[16 * p] -= 256 * tuning->tilt;
        if (!v && (p == 1 || p == 2 - 2 * target->half)) mend->changes[48 + p] += 256 * tuning->cons;
    }
}

/* `lane` is one at the start, and `stride` leads to the middle and on to the end. Between natural
 * neighbours only the changes can disagree. `reach` is how much of the move the middles share. */
static void meet(sayso_mend *before, sayso_mend *after, int lane, int stride, float share,
                 float reach, float limit, int is_natural) {
    const int middle = lane + stride, end = middle + stride;
    float step = after->changes[lane] - before->changes[end];
    if (!is_natural)
        step = share * sayso_clampf(step + after->lanes[lane] - before->lanes[end], -limit, limit);
    before->changes[end] += step / 2;
    after->changes[lane] -= step / 2;
    before->changes[middle] += reach * step / 2;
    after->changes[middle] -= reach * step / 2;
}

void sayso_mend_join(sayso_mend *before, sayso_mend *after, const sayso_tuning *tuning,
                     int is_natural) {
    /* A step beyond its limit is more likely a wrong measurement than a fault that can be mended. */
    for (int i = 0; i < SAYSO_N_CEPSTRA; i++)
        meet(before, after, i, SAYSO_N_CEPSTRA, tuning->smooth_spectrum, 0.3f + tuning->x2, 8 * SAYSO_PER_DB,
             is_natural);
    meet(before, after, SAYSO_LANE_ENERGY, 1, tuning->smooth_energy, 0.4f, 12 * SAYSO_PER_DB,
         is_natural);
    meet(before, after, SAYSO_LANE_F0, 1, tuning->smooth_f0, 0.5f, SAYSO_PER_F0_OCTAVE / 2.5f,
         is_natural);
}
