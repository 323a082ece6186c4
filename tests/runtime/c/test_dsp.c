/* Each instruction set's loops must agree with the portable ones, at every length of a tail. */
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
    CHECK(dsp->peak(in[0], n) == portable->peak(in[0], n));

    int16_t samples[2][LONGEST + 1] = {{0}};
    dsp->to_samples(samples[0], in[0], n);
    portable->to_samples(samples[1], in[0], n);
    CHECK(!memcmp(samples[0], samples[1], sizeof *samples));
}

int main(void) {
    /* It grows, so that only the longer stretches reach the knee. */
    for (int row = 0; row < 3; row++)
        for (int i = 0; i < ROOM; i++)
            in[row][i] = 550 * (float)(i + 1) * sinf((float)(i * i + row + 1));
    const sayso_dsp *sets[] = {sayso_avx2_dsp(), sayso_avx512_dsp()};
    for (int s = 0; s < 2; s++)
        for (int n = 1; sets[s] && n <= LONGEST; n++) agrees_with_portable(sets[s], n);
    return 0;
}
