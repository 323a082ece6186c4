#include "signal/tempo.h"

#include <math.h>

#include "base/numbers.h"

/* At rate 2 and above, the octaves of duration that a unit keeps over an even share. */
#define KEPT_BY_ALL -0.085f
#define KEPT_BY_STRESSED_VOWEL 0.1f
#define KEPT_BY_OTHER_VOWEL -0.25f
#define KEPT_BY_UNVOICED 0.25f
#define KEPT_BY_WORD_START 0.3f
#define KEPT_BY_FUNCTION_WORD -0.15f
#define KEPT_BY_LAST_SYLLABLE 0.1f
#define KEPT_PER_OCTAVE_OF_LENGTH -0.35f
#define TYPICAL_UNIT_MS 40.0f

/* The part of its even share that a pause gives up. */
#define PAUSE_CUT 0.3f
/* How much more time a phone's edge keeps than its average, and its middle less. */
#define EDGE_LEAN 0.3f
/* A brief consonant is masked by the vowels beside it, so it is made louder by this factor. */
#define CONSONANT_GAIN 0.15f
/* Lateness is made up over about this time. Quicker would undo the sharing within a phrase. */
#define CATCH_UP_MS 1500.0f

static float octaves_kept(const sayso_target *target, const sayso_prosody *prosody,
                          float usual_ms) {
    const uint8_t *context = target->phone.context;
    const int flags = sayso_context_flags(context);
    /* Fast speech repeats no periods, so it loses nothing by taking the predicted duration. */
    const float error = sayso_clampf(prosody->duration_error / SAYSO_PER_DURATION_OCTAVE, -1, 1);
    const float length = log2f(usual_ms / TYPICAL_UNIT_MS) + error;
    float kept = KEPT_BY_ALL + error + KEPT_PER_OCTAVE_OF_LENGTH * length;
    if (context[SAYSO_CONTEXT_STRESS] != SAYSO_CONSONANT)
        kept += flags & SAYSO_FLAG_STRESSED ? KEPT_BY_STRESSED_VOWEL : KEPT_BY_OTHER_VOWEL;
    if (!(prosody->flags & (SAYSO_FLAG_VOICED_START | SAYSO_FLAG_VOICED_END)))
        kept += KEPT_BY_UNVOICED;
    if (flags & SAYSO_FLAG_WORD_START) kept += KEPT_BY_WORD_START;
    if (flags & SAYSO_FLAG_WEAK_WORD) kept += KEPT_BY_FUNCTION_WORD;
    if (!context[SAYSO_CONTEXT_VOWELS_AFTER_IN_PHRASE]) kept += KEPT_BY_LAST_SYLLABLE;
    return kept;
}

void sayso_time_unit(sayso_tempo *tempo, const sayso_target *target, const sayso_prosody *prosody,
                     float recorded_ms, sayso_playing *playing) {
    const float rate = target->phone.word->style.rate, usual_ms = recorded_ms * playing->stretch;
    const float catching_up = sayso_clampf(tempo->late_ms / CATCH_UP_MS, -0.5f, 0.5f);
    const float share =
        exp2f(sayso_haste(rate) * (octaves_kept(target, prosody, usual_ms) - catching_up));
    tempo->late_ms += usual_ms * (share - 1);
    playing->stretch *= share / rate;
    playing->lean = sayso_haste(rate) * (target->half ? EDGE_LEAN : -EDGE_LEAN);
    if (target->phone.context[SAYSO_CONTEXT_STRESS] == SAYSO_CONSONANT)
        for (int point = SAYSO_START; point <= SAYSO_END; point++)
            playing->gain[point] *= 1 + sayso_haste(rate) * CONSONANT_GAIN;
}

static float pause_share(float rate) { return 1 - sayso_haste(rate) * PAUSE_CUT; }

float sayso_pause_scale(float rate) { return pause_share(rate) / rate; }

void sayso_count_pause(sayso_tempo *tempo, float planned_ms, float lasted_ms, float rate) {
    tempo->late_ms += rate * (lasted_ms - planned_ms / pause_share(rate));
}
