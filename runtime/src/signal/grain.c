#include "signal/grain.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#include "base/numbers.h"

enum { MIDDLE = SAYSO_GRAIN_REACH, PHASES = 16, HALF_TAPS = SAYSO_SHORT_TAPS / 2 };
#define PEAK 27000.0f
/* The correlation that a shift of a whole period must gain, since a shift is heard as jitter. */
#define SHIFT_PENALTY 0.5f

/* Delays of 1 to 8 sixteenths of a sample: a sinc under a Kaiser window. Rounding a moved grain to
 * the nearest sample would leave noise only 7 dB under the harmonics at 3 kHz. */
static const float DELAYS[PHASES / 2][SAYSO_SHORT_TAPS] = {
    {-0.0045f, 0.0114f, -0.0249f, 0.0627f, 0.9975f, -0.0544f, 0.0226f, -0.0102f},
    {-0.0095f, 0.0235f, -0.0515f, 0.1334f, 0.9813f, -0.1003f, 0.0423f, -0.0192f},
    {-0.0148f, 0.0360f, -0.0789f, 0.2108f, 0.9518f, -0.1371f, 0.0587f, -0.0265f},
    {-0.0202f, 0.0484f, -0.1060f, 0.2933f, 0.9096f, -0.1646f, 0.0714f, -0.0320f},
    {-0.0253f, 0.0599f, -0.1315f, 0.3794f, 0.8557f, -0.1827f, 0.0802f, -0.0357f},
    {-0.0299f, 0.0700f, -0.1543f, 0.4671f, 0.7915f, -0.1920f, 0.0851f, -0.0376f},
    {-0.0337f, 0.0782f, -0.1729f, 0.5543f, 0.7186f, -0.1928f, 0.0861f, -0.0378f},
    {-0.0364f, 0.0837f, -0.1861f, 0.6388f, 0.6388f, -0.1861f, 0.0837f, -0.0364f},
};

void sayso_grain_clear(sayso_grain *grain) { memset(grain, 0, sizeof *grain); }

void sayso_grain_cut(sayso_grain *grain, const sayso_dsp *dsp, const sayso_periods *periods,
                     float gain) {
    float *mark = grain->samples + MIDDLE;
    memset(mark - grain->n_left, 0, (size_t)(grain->n_left + grain->n_right) * sizeof(float));
    const int n_left = grain->n_left = periods->n_left, n_right = grain->n_right = periods->n_right;
    grain->energy = dsp->fade(mark - n_left, periods->left, n_left, 0, 1 / (float)n_left, gain);
    grain->energy += dsp->fade(mark, periods->right, n_right, 1, -1 / (float)n_right, gain);
    if (grain->energy > PEAK * PEAK) {
        const float left = dsp->peak(periods->left, n_left),
                    right = dsp->peak(periods->right, n_right);
        const float peak = left > right ? left : right;
        if (gain * peak > PEAK + 1) sayso_grain_cut(grain, dsp, periods, PEAK / peak * 0.999f);
    }
}

static void reverse(float *restrict out, const float *restrict in, ptrdiff_t n) {
    for (ptrdiff_t i = 0; i < n; i++) out[i] = in[n - 1 - i];
}

void sayso_grain_cut_reversed(sayso_grain *grain, const sayso_dsp *dsp,
                              const sayso_periods *periods, float gain) {
    float samples[2 * SAYSO_PERIOD_ROOM + SAYSO_OVERRUN], *mark = samples + periods->n_right;
    reverse(samples, periods->right, periods->n_right);
    reverse(mark, periods->left, periods->n_left);
    sayso_grain_cut(grain, dsp, &(sayso_periods){samples, mark, periods->n_right, periods->n_left},
                    gain);
}

float sayso_grain_likeness(const sayso_grain *a, const sayso_grain *b, const sayso_dsp *dsp) {
    const int first = MIDDLE - a->n_left;
    float shared = dsp->dot(a->samples + first, b->samples + first, a->n_left + a->n_right);
    return sayso_clampf(2 * shared / (a->energy + b->energy + 1), 0, 1);
}

int sayso_grain_align(const sayso_grain *before, const sayso_grain *grain, const sayso_dsp *dsp,
                      int reach) {
    const int first = MIDDLE - before->n_left, n = before->n_left + before->n_right;
    const float penalty =
        SHIFT_PENALTY * sqrtf(before->energy) * sqrtf(grain->energy) / (float)grain->n_right;
    float shared[2 * SAYSO_MAX_SHIFT + 1 + SAYSO_OVERRUN], best = -INFINITY;
    int best_shift = 0;
    dsp->correlate(shared, grain->samples + first - reach, 2 * reach + 1, before->samples + first,
                   (n + SAYSO_LONG_TAPS - 1) & -SAYSO_LONG_TAPS);
    for (int shift = -reach; shift <= reach; shift++) {
        const float score = shared[reach - shift] - (penalty + 1) * fabsf((float)shift);
        if (score > best) best = score, best_shift = shift;
    }
    return best_shift;
}

void sayso_grain_lay(const sayso_grain *before, const sayso_grain *grain, const sayso_grain *after,
                     const sayso_dsp *dsp, float *mark) {
    enum { MARGIN = SAYSO_SHORT_TAPS };
    float blended[2 * SAYSO_GRAIN_REACH];
    int n_left = grain->n_left, n_right = grain->n_right;
    const float *samples = grain->samples;
    if (grain->blend > 0 || after->blend > 0) {
        n_left = sayso_max(n_left,
                           sayso_max(before->n_left + grain->shift, after->n_left - after->shift));
        n_right = sayso_max(
            n_right, sayso_max(before->n_right - grain->shift, after->n_right + after->shift));
        const int first = MIDDLE - n_left - MARGIN, n = n_left + n_right + 2 * MARGIN;
        dsp->blend(blended + first, before->samples + first + grain->shift, grain->samples + first,
                   after->samples + first - after->shift, n, grain->blend, after->blend);
        samples = blended;
    }
    const int phase = (int)(fabsf(grain->fraction) * PHASES + 0.5f), n = n_left + n_right + MARGIN;
    const float *from = samples + MIDDLE - n_left - HALF_TAPS;
    float *to = mark - n_left - HALF_TAPS, taps[SAYSO_SHORT_TAPS];
    if (phase == 0) {
        dsp->add(to, from, n);
        return;
    }
    const int is_late = grain->fraction > 0;
    for (int k = 0; k < SAYSO_SHORT_TAPS; k++)
        taps[k] = DELAYS[phase - 1][is_late ? k : SAYSO_SHORT_TAPS - 1 - k];
    dsp->mix_short(to, 1, from - HALF_TAPS + !is_late, n, taps);
}
