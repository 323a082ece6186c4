/* The envelope filter, against the definition of the mel cepstra. */
#include <math.h>

#include "check.h"
#include "signal/filter.h"

enum { PERIOD = 100, N_PERIODS = 8, UNIT = PERIOD * N_PERIODS };
#define PI 3.141592653589793

static sayso_envelope_filter filter;
static sayso_unit_audio audio;
static float gain[3];

static double tone(double cycles, int n) { return 8000 * sin(2 * PI * cycles * n); }

static void filter_tone(const sayso_cepstra *change, double cycles, int first, int is_natural) {
    audio.n_periods = N_PERIODS;
    audio.n_samples = UNIT;
    for (int p = 0; p < N_PERIODS; p++) audio.period_samples[p] = PERIOD;
    for (int i = 0; i < UNIT; i++) audio.samples[i] = (float)tone(cycles, first + i);
    gain[0] = gain[1] = gain[2] = 1;
    sayso_filter_envelope(&filter, sayso_best_dsp(), change, is_natural, &audio, gain);
}

static double level_db(int first, int n) {
    double sum = 0;
    for (int i = first; i < first + n; i++) sum += audio.samples[i] * audio.samples[i];
    return 10 * log10(sum / n / (8000.0 * 8000 / 2));
}

static sayso_cepstra steady(int cepstrum, float db) {
    sayso_cepstra change = {{{0}}};
    for (int point = 0; point < 3; point++) change.at[point][cepstrum - 1] = db;
    return change;
}

static double curve_db(int cepstrum, double hz, int rate) {
    const double band = 41 * log(1 + hz / 700) / log(1 + fmin(8000, rate / 2) / 700) - 1;
    return sqrt(2) * cos(PI * cepstrum * (fmin(band, 39) + 0.5) / 40);
}

static void no_change_leaves_the_samples(void) {
    const sayso_cepstra none = {{{0}}};
    sayso_envelope_filter_init(&filter, 16000);
    filter_tone(&none, 0.03, 0, 0);
    for (int i = 0; i < UNIT; i++) CHECK(audio.samples[i] == (float)tone(0.03, i));
    CHECK(fabsf(gain[0] - 1) + fabsf(gain[1] - 1) + fabsf(gain[2] - 1) < 1e-5f);
}

/* Levels are taken against that at a quarter of the sample rate, since the gain is set apart. */
static void each_cepstrum_gives_its_curve_at_the_same_energy(int rate) {
    sayso_envelope_filter_init(&filter, rate);
    for (int cepstrum = 1; cepstrum <= 8; cepstrum++) {
        const sayso_cepstra change = steady(cepstrum, 3);
        filter_tone(&change, 0.25, 0, 0);
        const double offset = level_db(PERIOD, 6 * PERIOD) - 3 * curve_db(cepstrum, rate / 4, rate);
        for (double cycles = 0.08; cycles < 0.46; cycles += 0.04) {
            filter_tone(&change, cycles, 0, 0);
            const double db = level_db(PERIOD, 6 * PERIOD);
            CHECK(fabs(db - offset - 3 * curve_db(cepstrum, cycles * rate, rate)) < 0.8);
            CHECK(fabs(db + 20 * log10(gain[1])) < 0.1);
        }
    }
}

static void the_change_moves_from_start_to_end(void) {
    sayso_cepstra change = {{{0}}};
    change.at[0][0] = 2, change.at[2][0] = -2; /* the first cepstrum lifts the bass */
    sayso_envelope_filter_init(&filter, 16000);
    filter_tone(&change, 0.02, 0, 0);
    for (int p = 2; p < N_PERIODS; p++)
        CHECK(level_db(p * PERIOD, PERIOD) < level_db((p - 1) * PERIOD, PERIOD) - 0.3);
}

static void natural_neighbours_are_filtered_as_one_sound(void) {
    const sayso_cepstra change = steady(4, 3);
    filter_tone(&change, 0.03, 0, 0);
    filter_tone(&change, 0.03, UNIT, 1);
    for (int i = 0; i < PERIOD; i++) CHECK(fabsf(audio.samples[i] - audio.samples[i + PERIOD]) < 1);
}

static void an_absurd_change_gives_finite_sound(void) {
    sayso_cepstra change;
    for (int i = 0; i < 3 * SAYSO_N_CEPSTRA; i++) change.at[i % 3][i / 3] = i % 7 ? 1e30f : NAN;
    filter_tone(&change, 0.01, 0, 0);
    for (int i = 0; i < UNIT; i++) CHECK(fabsf(audio.samples[i]) < 1e9f);
    CHECK(isfinite(gain[0] + gain[1] + gain[2]));
}

int main(void) {
    no_change_leaves_the_samples();
    each_cepstrum_gives_its_curve_at_the_same_energy(8000);
    each_cepstrum_gives_its_curve_at_the_same_energy(16000);
    each_cepstrum_gives_its_curve_at_the_same_energy(24000);
    the_change_moves_from_start_to_end();
    natural_neighbours_are_filtered_as_one_sound();
    an_absurd_change_gives_finite_sound();
    return 0;
}
