/* Overlap-add on signals whose right result is known. */
#include <math.h>
#include <string.h>

#include "check.h"
#include "signal/psola.h"

enum { PERIOD = 80, N_PERIODS = 10, N_UNITS = 12, UNIT = PERIOD * N_PERIODS };
#define TWO_PI 6.283185307179586

static sayso_psola psola;
static float out[4 * N_UNITS * UNIT];

static float pulses(int n) {
    return (float)(9000 * exp(-(n % PERIOD) / 6.0) * cos(n % PERIOD * 0.9));
}
static float chirp(int n) { return (float)(8000 * sin(1e-4 * n * n)); }
static float tone(int n) { return (float)(8000 * sin(TWO_PI * n / PERIOD)); }

/* Each unit's marks lie at another phase. */
static float badly_marked_tone(int n) { return tone(n + n / UNIT % 2 * 14); }

static float join_shift;

static int play(float (*signal)(int), float pitch, float stretch, int is_natural) {
    const float *samples;
    int n_out = 0;
    psola.dsp = sayso_best_dsp();
    sayso_psola_reset(&psola);
    for (int u = 0; u < N_UNITS; u++) {
        sayso_psola_leave(&psola);
        psola.audio.n_periods = N_PERIODS;
        psola.audio.n_samples = UNIT;
        for (int p = 0; p < N_PERIODS; p++)
            psola.audio.period_samples[p] = PERIOD, psola.audio.voiced[p] = 1;
        for (int i = 0; i < UNIT; i++) psola.audio.samples[i] = signal(u * UNIT + i);
        psola.playing = (sayso_playing){.gain = {1, 1, 1},
                                        .pitch = {pitch, pitch, pitch},
                                        .stretch = stretch,
                                        .join_shift = join_shift,
                                        .end_period = N_PERIODS,
                                        .is_natural = is_natural};
        sayso_psola_enter(&psola);
        while (sayso_psola_is_playing(&psola)) {
            sayso_psola_play(&psola);
            for (int n; (n = sayso_psola_take(&psola, sayso_psola_ready(&psola), UNIT, &samples));
                 n_out += n)
                memcpy(out + n_out, samples, (size_t)n * sizeof(float));
        }
    }
    return n_out;
}

static void natural_neighbours_come_out_as_recorded(void) {
    const int n = play(chirp, 1, 1, 1);
    CHECK(n > (N_UNITS - 2) * UNIT);
    for (int i = 2 * PERIOD; i < n; i++) CHECK(fabsf(out[i] - chirp(i)) < 0.1f);
}

static void joins_and_stretches_keep_the_phase(void) {
    const int n = play(tone, 1, 1.7f, 0);
    CHECK(fabs((double)psola.cursor - 1.7 * N_UNITS * UNIT) <= PERIOD);
    for (int i = PERIOD; i < n; i++) CHECK(fabsf(out[i] - tone(i)) < 1);
}

/* With a period of 66 2/3 samples, rounding to whole samples would put energy at a third of F0. */
static void a_new_pitch_has_no_subharmonics(void) {
    CHECK(play(pulses, 1.2f, 1, 1) > 7000);
    double power[2];
    for (int k = 0; k < 2; k++) {
        const double cycles = (10 + k / 3.0) * 1.2 / PERIOD;
        double re = 0, im = 0;
        for (int i = 1000; i < 7000; i++)
            re += out[i] * cos(TWO_PI * cycles * i), im += out[i] * sin(TWO_PI * cycles * i);
        power[k] = re * re + im * im;
    }
    CHECK(power[1] < power[0] / 500);
}

/* How far the sound strays from a steady tone, which obeys x[n - h] + x[n + h] = 2 cos(w h) x[n].
 */
static float unsteadiness(int n) {
    float worst = 0;
    for (int i = 3 * PERIOD; i < n - PERIOD; i++)
        worst = fmaxf(worst, fabsf(out[i - PERIOD / 4] + out[i + PERIOD / 4]));
    return worst;
}

static void a_join_is_shifted_into_phase(void) {
    const float unshifted = unsteadiness(play(badly_marked_tone, 1, 1, 0));
    join_shift = 0.3f;
    CHECK(unsteadiness(play(badly_marked_tone, 1, 1, 0)) < unshifted / 2);
    CHECK(fabs((double)psola.cursor - N_UNITS * UNIT) <= PERIOD);
    join_shift = 0;
}

int main(void) {
    a_join_is_shifted_into_phase();
    natural_neighbours_come_out_as_recorded();
    joins_and_stretches_keep_the_phase();
    a_new_pitch_has_no_subharmonics();
    return 0;
}
