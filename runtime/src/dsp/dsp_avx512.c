/* For AVX-512. The loops that stream through samples take 16 at a time, and end with a mask. Those
 * that wait on their own results, or on the multiplier, keep to 8 and gain only the registers. */
#include <stddef.h>

#include "dsp/dsp.h"

/* MinGW does not align the stack for vectors that it spills. */
#if defined(SAYSO_AVX2_TARGET) && (__GNUC__ >= 9 || __clang_major__ >= 9) && !defined(_WIN32)
#include <immintrin.h>

#define LANES 8
#define FUSED _mm256_fmadd_ps
#define LOOP __attribute__((target("avx2,fma,bmi,bmi2,avx512f,avx512vl,avx512bw"), unused)) static
#include "dsp/loops.h"

enum { WIDE = 16 };

/* The first `n` lanes, for `n` from 0 to 255. */
HELPER __mmask16 first(ptrdiff_t n) { return (__mmask16)_bzhi_u32(0xffff, (unsigned)n); }
HELPER __m512 wide(float x) { return _mm512_set1_ps(x); }
HELPER __m512 load_wide(const float *x) { return _mm512_loadu_ps(x); }
HELPER __m512 load_first(const float *x, ptrdiff_t n) { return _mm512_maskz_loadu_ps(first(n), x); }

/* The 16 values from place `k` of two vectors. Loads at odd places would each span two lines. */
#define FROM(k, low, high) \
    _mm512_castsi512_ps(_mm512_alignr_epi32(_mm512_castps_si512(high), _mm512_castps_si512(low), k))

HELPER __m512 mixed(__m512 kept, __m512 low, __m512 high, const __m512 *taps, int n_taps) {
    __m512 sum = _mm512_fmadd_ps(taps[0], low, kept);
#define TAP(k) \
    if (k < n_taps) sum = _mm512_fmadd_ps(taps[k], FROM(k, low, high), sum);
    TAP(1)
    TAP(2) TAP(3) TAP(4) TAP(5) TAP(6) TAP(7)
#undef TAP
        return sum;
}

HELPER void wide_mix(float *out, float kept, const float *in, int n, const float *taps,
                     int n_taps) {
    __m512 weights[SAYSO_SHORT_TAPS], low = load_wide(in);
    UNROLLED
    for (int k = 0; k < SAYSO_SHORT_TAPS; k++) weights[k] = wide(k < n_taps ? taps[k] : 0);
    for (; n > WIDE; n -= WIDE, in += WIDE, out += WIDE) {
        const __m512 high = load_wide(in + WIDE);
        const __m512 own = _mm512_fmadd_ps(wide(kept), load_wide(out), wide(SAYSO_TINY));
        _mm512_storeu_ps(out, mixed(own, low, high, weights, n_taps));
        low = high;
    }
    const __m512 own = _mm512_fmadd_ps(wide(kept), load_wide(out), wide(SAYSO_TINY));
    const __m512 last = mixed(
        own, low, load_first(in + WIDE, n + n_taps - 1 > WIDE ? n_taps - 1 : 0), weights, n_taps);
    _mm512_mask_storeu_ps(out, first(n), last);
}

LOOP void wide_mix_3(float *out, float kept, const float *in, int n, const float *taps) {
    wide_mix(out, kept, in, n, taps, 3);
}

LOOP void wide_mix_short(float *out, float kept, const float *in, int n, const float *taps) {
    wide_mix(out, kept, in, n, taps, SAYSO_SHORT_TAPS);
}

HELPER __m512 wide_faded(__m512 x, __m512 index, float from, float step, float gain) {
    const __m512 t = _mm512_fmadd_ps(index, wide(step), wide(from));
    return x * t * t * _mm512_fmadd_ps(t, wide(-2 * gain), wide(3 * gain));
}

LOOP float wide_fade(float *out, const float *in, int n, float from, float step, float gain) {
    __m512 index = _mm512_setr_ps(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    __m512 energy = wide(0), x;
    for (; n >= WIDE; n -= WIDE, in += WIDE, out += WIDE, index += wide(WIDE)) {
        _mm512_storeu_ps(out, x = wide_faded(load_wide(in), index, from, step, gain));
        energy = _mm512_fmadd_ps(x, x, energy);
    }
    _mm512_storeu_ps(out, x = wide_faded(load_first(in, n), index, from, step, gain));
    return _mm512_reduce_add_ps(_mm512_fmadd_ps(x, x, energy));
}

LOOP float wide_peak(const float *in, int n) {
    __m512 top = wide(0);
    for (; n >= WIDE; n -= WIDE, in += WIDE) top = _mm512_max_ps(_mm512_abs_ps(load_wide(in)), top);
    return _mm512_reduce_max_ps(_mm512_max_ps(_mm512_abs_ps(load_first(in, n)), top));
}

/* In one pass: the changes stay in registers, each a place late. */
LOOP void wide_blend(float *out, const float *before, const float *in, const float *after, int n,
                     float of_before, float of_after) {
    __m512 own = wide(0), change = own;
    for (ptrdiff_t i = -WIDE; i < n; i += WIDE) {
        const ptrdiff_t next = i + WIDE - 1, n_left = n + 1 - next < WIDE ? n + 1 - next : WIDE;
        const __m512 next_own = load_first(in + next, n_left);
        __m512 next_change = wide(-of_before - of_after) * next_own;
        next_change =
            _mm512_fmadd_ps(wide(of_before), load_first(before + next, n_left), next_change);
        next_change =
            _mm512_fmadd_ps(wide(of_after), load_first(after + next, n_left), next_change);
        const __m512 sum =
            _mm512_fmadd_ps(wide(0.5f), FROM(1, change, next_change), FROM(1, own, next_own));
        const __m512 sides = change + FROM(2, change, next_change);
        if (i >= 0) _mm512_storeu_ps(out + i, _mm512_fmadd_ps(wide(0.25f), sides, sum));
        own = next_own, change = next_change;
    }
}

/* Leaves what reaches the knee to the plain loop. */
LOOP void wide_to_samples(int16_t *out, const float *in, int n) {
    const __m512i sign = _mm512_set1_epi32(INT32_MIN), half = _mm512_castps_si512(wide(0.5f));
    __m512 top = wide(0);
    for (ptrdiff_t i = 0; i < n; i += WIDE) {
        const ptrdiff_t n_left = n - i < WIDE ? n - i : WIDE;
        const __m512 x = load_first(in + i, n_left);
        const __m512 rounded = x + _mm512_castsi512_ps((_mm512_castps_si512(x) & sign) | half);
        top = _mm512_max_ps(_mm512_abs_ps(x), top);
        _mm256_mask_storeu_epi16(out + i, first(n_left),
                                 _mm512_cvtepi32_epi16(_mm512_cvttps_epi32(rounded)));
    }
    if (_mm512_cmp_ps_mask(top, wide(KNEE), _CMP_GT_OQ)) to_samples(out, in, n);
}

const sayso_dsp *sayso_avx512_dsp(void) {
    static const sayso_dsp dsp = {
        1,         dot,          add,        wide_mix_3,     wide_mix_short,
        correlate, design_poles, all_pole,   minimum_phase,  weigh_rows,
        wide_fade, wide_peak,    wide_blend, wide_to_samples};
    /* VBMI leaves out the first processors with AVX-512, which slow their clock for it. */
    const int has_all = sayso_avx2_dsp() && __builtin_cpu_supports("avx512vl") &&
                        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi");
    return has_all ? &dsp : NULL;
}

#else
const sayso_dsp *sayso_avx512_dsp(void) { return NULL; }
#endif
