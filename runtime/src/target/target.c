#include "target/target.h"

#include "base/numbers.h"

enum {
    SEMITONE = SAYSO_PER_F0_OCTAVE / 12,
    /* A question's rise, about the speaker's median. A wider one strains PSOLA. */
    RISE_FROM = -1 * SEMITONE,
    RISE_TO = 7 * SEMITONE
};

/* 2^(sixteenths / 16), in integers, so that every machine agrees. */
static int16_t power_of_two(int sixteenths) {
    static const int16_t TOP_OCTAVE[16] = {16384, 17109, 17867, 18658, 19484, 20347, 21247, 22188,
                                           23170, 24196, 25268, 26386, 27554, 28774, 30048, 31379};
    sixteenths = sayso_clamp(sixteenths, 0, 15 * 16 - 1);
    return (int16_t)(TOP_OCTAVE[sixteenths % 16] >> (14 - sixteenths / 16));
}

static void copy_feature(sayso_target *target, int feature, const int16_t *outputs, int output) {
    target->mean[feature] = outputs[output];
    target->scale[feature] = power_of_two(outputs[SAYSO_N_MEANS + output]);
}

static void fill(sayso_target *target, const sayso_voice *voice, const sayso_phone *phone, int half,
                 const int16_t *outputs) {
    target->phone = *phone;
    target->half = half;
    for (int point = SAYSO_START; point <= SAYSO_END; point++) {
        int quarter = 2 * half + point, first = quarter * SAYSO_POINT_SIZE;
        for (int i = 0; i < SAYSO_N_CEPSTRA; i++)
            copy_feature(target, point * SAYSO_N_CEPSTRA + i, outputs, first + i);
        copy_feature(target, SAYSO_FEATURE_ENERGY + point, outputs, first + SAYSO_N_CEPSTRA);
        copy_feature(target, SAYSO_FEATURE_F0 + point, outputs, first + SAYSO_N_CEPSTRA + 1);
        if (phone->rise[0]) {
            int climbed = phone->rise[0] * (4 - quarter) + phone->rise[1] * quarter;
            int f0 =
                (int)voice->header.median_f0 + RISE_FROM + (RISE_TO - RISE_FROM) * climbed / 1020;
            /* A voice that reads this feature has learned how its speaker asks. */
            if (!voice->info.n_values[SAYSO_CONTEXT_QUESTION])
                target->mean[SAYSO_FEATURE_F0 + point] = (int16_t)sayso_min(f0, INT16_MAX);
            /* Few recorded units are that high, and the signal path will raise them anyway. */
            target->scale[SAYSO_FEATURE_F0 + point] /= 4;
        }
    }
    copy_feature(target, SAYSO_FEATURE_DURATION, outputs, SAYSO_N_MEANS - 2 + half);
    target->mean[SAYSO_FEATURE_FLAGS] = target->scale[SAYSO_FEATURE_FLAGS] = 0;
}

/* Many speakers let a phrase fade into breath or creak, where no rise can be heard. So under an
 * imposed rise a phone keeps its durations, and is predicted and sought as if in mid-phrase. */
static void sustain(const sayso_voice *voice, const sayso_kernels *kernels, uint8_t *context,
                    int16_t *outputs) {
    static const uint8_t AHEAD[] = {SAYSO_CONTEXT_NEXT, SAYSO_CONTEXT_SECOND_NEXT};
    const int16_t first_half = outputs[SAYSO_N_MEANS - 2], second_half = outputs[SAYSO_N_MEANS - 1];
    context[SAYSO_CONTEXT_VOWELS_AFTER_IN_PHRASE] = SAYSO_VOWELS_AHEAD;
    context[SAYSO_CONTEXT_ACCENTS_AFTER_IN_PHRASE] = context[SAYSO_CONTEXT_VOWELS_TO_ACCENT] = 2;
    context[SAYSO_CONTEXT_ENDING] = SAYSO_ENDING_UNSEEN;
    context[SAYSO_CONTEXT_BOUNDARY_AFTER] = SAYSO_BOUNDARY_NONE;
    for (size_t i = 0; i < sizeof AHEAD; i++)
        if (!context[AHEAD[i]]) context[AHEAD[i]] = context[SAYSO_CONTEXT_PHONE];
    if (context[SAYSO_CONTEXT_NEXT_CLASS] == SAYSO_N_CLASSES)
        context[SAYSO_CONTEXT_NEXT_CLASS] = SAYSO_CLASS_CONTENT;
    sayso_network_run(&voice->network, kernels, context, outputs);
    outputs[SAYSO_N_MEANS - 2] = first_half;
    outputs[SAYSO_N_MEANS - 1] = second_half;
}

int sayso_make_targets(const sayso_voice *voice, const sayso_kernels *kernels,
                       const sayso_phone *phone, sayso_target targets[2]) {
    if (phone->kind == SAYSO_GAP) {
        targets[0] = (sayso_target){.phone = *phone};
        return 1;
    }
    int16_t outputs[SAYSO_N_OUTPUTS];
    sayso_network_run(&voice->network, kernels, phone->context, outputs);
    sayso_phone sought = *phone;
    const uint8_t *n_values = voice->info.n_values; /* version 1 keeps the units that it chose */
    const int is_sustained = phone->rise[0] && !n_values[SAYSO_CONTEXT_QUESTION] &&
                             n_values[SAYSO_CONTEXT_BOUNDARY_AFTER];
    if (is_sustained) sustain(voice, kernels, sought.context, outputs);
    int n = 0;
    if (phone->kind != SAYSO_LEAD) fill(&targets[n++], voice, &sought, 0, outputs);
    if (phone->kind != SAYSO_TAIL) fill(&targets[n++], voice, &sought, 1, outputs);
    for (int i = 0; i < n; i++)
        targets[i].needs_voice =
            is_sustained && phone->context[SAYSO_CONTEXT_STRESS] != SAYSO_CONSONANT;
    return n;
}
