/* Each instruction set's loops over samples agree with the portable ones or with plain sums, at
 * every length of a tail. */
#include <math.h>
#include <string.h>

#include "check.h"
#include "dsp/dsp.h"

enum { LONGEST = 70, ROOM = 1 + LONGEST + SAYSO_SHORT_TAPS + SAYSO_OVERRUN };
static const float TAPS[SAYSO_SHORT_TAPS] = {0.1f, -0.2f, 0.3f, 0.9f, -0.5f, 0.6f, -0.7f, 0.8f};
static float in[3][ROOM], got[ROOM], wanted[ROOM];

static void check_and_reset(int n) {
    for (int i = 0; i < n; i++) CHECK(fabsf(got[i] - wanted[i]) < 0.05f);
    memcpy(got, in[2], sizeof got);
    memcpy(wanted, in[2], sizeof wanted);
}

static void agrees_with_portable(const sayso_dsp *dsp, int n) {
    const sayso_dsp *portable = sayso_portable_dsp();
    check_and_reset(0);
    dsp->mix_3(got, 0.5f, in[0], n, TAPS);
    portable->mix_3(wanted, 0.5f, in[0], n, TAPS);
    check_and_reset(ROOM);
    dsp->mix_short(got, 0.5f, in[0], n, TAPS);
    portable->mix_short(wanted, 0.5f, in[0], n, TAPS);
    check_and_reset(ROOM);
    dsp->blend(got, in[0] + 1, in[1] + 1, in[2] + 1, n, 0.1f, 0.3f);
    portable->blend(wanted, in[0] + 1, in[1] + 1, in[2] + 1, n, 0.1f, 0.3f);
    check_and_reset(n);
    const float energy = portable->fade(wanted, in[0], n, 1, -1 / (float)n, 0.7f);
    CHECK(fabsf(dsp->fade(got, in[0], n, 1, -1 / (float)n, 0.7f) - energy) <= 1e-4f * energy);
    check_and_reset(n + 1);
    dsp->add(got, in[0], n);
    portable->add(wanted, in[0], n);
    check_and_reset(ROOM);
    const float squares = portable->dot(in[0], in[0], n);
    CHECK(fabsf(dsp->dot(in[0], in[0], n) - squares) <= 1e-4f * squares);
    CHECK(dsp->peak(in[0], n) == portable->peak(in[0], n));

    int16_t samples[2][LONGEST + 1] = {{0}};
    dsp->to_samples(samples[0], in[0], n);
    portable->to_samples(samples[1], in[0], n);
    CHECK(!memcmp(samples[0], samples[1], sizeof *samples));
}

static void correlates_in_place(const sayso_dsp *dsp, int n) {
    float x[ROOM + SAYSO_LONG_TAPS], was[ROOM + SAYSO_LONG_TAPS], taps[SAYSO_LONG_TAPS];
    for (int i = 0; i < ROOM + SAYSO_LONG_TAPS; i++) x[i] = was[i] = sinf((float)(i * i));
    for (int k = 0; k < SAYSO_LONG_TAPS; k++) taps[k] = cosf((float)(k * k));
    dsp->correlate(x, x + 1, n, taps, SAYSO_LONG_TAPS);
    for (int i = 0; i < ROOM + SAYSO_LONG_TAPS; i++) {
        float sum = i < n ? 0 : was[i];
        for (int k = 0; i < n && k < SAYSO_LONG_TAPS; k++) sum += taps[k] * was[i + 1 + k];
        CHECK(fabsf(x[i] - sum) < 1e-4f);
    }
}

static void filters_as_the_recursion_does(const sayso_dsp *dsp, int n) {
    float cosines[SAYSO_POLES], x[SAYSO_POLES + ROOM], plain[SAYSO_POLES + ROOM];
    sayso_pole_filters filters;
    for (int k = 0; k < SAYSO_POLES; k++)
        cosines[k] = cosf(3.14159f * ((float)k + 1 + 0.3f * sinf((float)k)) / (SAYSO_POLES + 1));
    dsp->design_poles(&filters, cosines, (const float[SAYSO_BATCH]){0}, 1);
    for (int i = 0; i < SAYSO_POLES + ROOM; i++) x[i] = plain[i] = sinf((float)(i * i));
    dsp->all_pole(x + SAYSO_POLES, n, &filters, 0);
    for (int i = SAYSO_POLES; i < SAYSO_POLES + n; i++)
        for (int k = 0; k < SAYSO_POLES; k++)
            plain[i] += filters.predictor[k][0] * plain[i - 1 - k];
    for (int i = 0; i < SAYSO_POLES + ROOM; i++) CHECK(fabsf(x[i] - plain[i]) < 1e-3f);
}

int main(void) {
    /* It grows, so that only the longer stretches reach the knee. */
    for (int row = 0; row < 3; row++)
        for (int i = 0; i < ROOM; i++)
            in[row][i] = 550 * (float)(i + 1) * sinf((float)(i * i + row + 1));
    const sayso_dsp *sets[] = {sayso_portable_dsp(), sayso_avx2_dsp(), sayso_avx512_dsp()};
    for (int s = 0; s < 3; s++)
        for (int n = 1; sets[s] && n <= LONGEST; n++) {
            if (s) agrees_with_portable(sets[s], n);
            correlates_in_place(sets[s], n);
            filters_as_the_recursion_does(sets[s], n);
        }
    return 0;
}
