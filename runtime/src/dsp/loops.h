/* The loops of dsp.h. Each instruction set includes them, and LOOPS names them for its table. */
#include "dsp/filters.h"
#include "dsp/poles.h"

LOOP float dot(const float *a, const float *b, int n) {
    vector even = all(0), odd = all(0);
    ptrdiff_t i = 0;
    for (; i + 2 * LANES <= n; i += 2 * LANES) {
        even = multiply_add(load(a + i), load(b + i), even);
        odd = multiply_add(load(a + i + LANES), load(b + i + LANES), odd);
    }
    even += first_lanes(load(a + i) * load(b + i), n - i);
    odd += first_lanes(load(a + i + LANES) * load(b + i + LANES), n - i - LANES);
    return total(even + odd);
}

LOOP void add(float *out, const float *in, int n) {
    const vector beyond = load(out + n);
    for (ptrdiff_t i = 0; i < n; i += LANES) store(out + i, load(out + i) + load(in + i));
    store(out + n, beyond);
}

HELPER vector faded(vector x, vector t, float gain) {
    return x * t * t * multiply_add(t, all(-2 * gain), all(3 * gain));
}

LOOP float fade(float *out, const float *in, int n, float from, float step, float gain) {
    vector energy = all(0), index = lane_numbers(), x;
    ptrdiff_t i = 0;
    for (; i + LANES <= n; i += LANES, index += (float)LANES) {
        store(out + i, x = faded(load(in + i), multiply_add(index, all(step), all(from)), gain));
        energy = multiply_add(x, x, energy);
    }
    x = first_lanes(faded(load(in + i), multiply_add(index, all(step), all(from)), gain), n - i);
    store(out + i, x);
    return total(multiply_add(x, x, energy));
}

HELPER vector larger(vector a, vector b) { return if_less(a, b, b, a); }

LOOP float peak(const float *in, int n) {
    vector top = all(0);
    ptrdiff_t i = 0;
    for (; i + LANES <= n; i += LANES) top = larger(top, magnitude(load(in + i)));
    return largest(larger(top, magnitude(first_lanes(load(in + i), n - i))));
}

/* `out` first holds the changes, each a place late. */
LOOP void blend(float *out, const float *before, const float *in, const float *after, int n,
                float of_before, float of_after) {
    const vector of_own = all(-of_before - of_after);
    for (ptrdiff_t i = -1; i <= n; i += LANES) {
        const vector change = multiply_add(all(of_before), load(before + i), of_own * load(in + i));
        store(out + i + 1, multiply_add(all(of_after), load(after + i), change));
    }
    for (ptrdiff_t i = 0; i < n; i += LANES) {
        const vector sum = multiply_add(all(0.5f), load(out + i + 1), load(in + i));
        store(out + i, multiply_add(all(0.25f), load(out + i) + load(out + i + 2), sum));
    }
}

enum { KNEE = 26000, ROOM = 32000 - KNEE };

/* Plain C, which compilers vectorise. Most speech is under the knee, and needs no division. */
LOOP void to_samples(int16_t *restrict out, const float *restrict in, int n) {
    int is_loud = 0;
    for (ptrdiff_t i = 0; i < n; i++) {
        is_loud |= fabsf(in[i]) > KNEE;
        out[i] = (int16_t)(int)(in[i] + copysignf(0.5f, in[i]));
    }
    if (!is_loud) return;
    for (ptrdiff_t i = 0; i < n; i++) {
        float size = fabsf(in[i]), over = 0.5f * (size - KNEE + fabsf(size - KNEE));
        float bent = size - over + over * ROOM / (over + ROOM) + 0.5f;
        out[i] = (int16_t)(int)copysignf(bent, in[i]);
    }
}

#define LOOPS                                                                                 \
    dot, add, mix_3, mix_short, correlate, design_poles, all_pole, minimum_phase, weigh_rows, \
        fade, peak, blend, to_samples
