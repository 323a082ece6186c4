/* A vector of LANES floats, on which C's operators work. With one lane it is a plain float.
 *
 * The file that includes this defines LANES, LOOP as the attributes of a function, and FUSED if
 * the processor multiplies and adds in one step. */
#ifndef SAYSO_VECTOR_H
#define SAYSO_VECTOR_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __GNUC__
#define HELPER LOOP inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 32")
#else
#define HELPER LOOP inline
#define UNROLLED
#endif

#if LANES == 1
typedef float vector;
HELPER vector load(const float *x) { return *x; }
HELPER void store(float *x, vector v) { *x = v; }
HELPER vector magnitude(vector v) { return fabsf(v); }
HELPER vector if_less(vector a, vector b, vector yes, vector no) { return a < b ? yes : no; }
#define LANE(v, i) (v)
HELPER vector moved_up(vector v, int n) { return n ? 0 : v; }
HELPER float total(vector v) { return v; }
HELPER float largest(vector v) { return v; }
#else
typedef float vector __attribute__((vector_size(4 * LANES)));
typedef int32_t vector_bits __attribute__((vector_size(4 * LANES)));
typedef float loose_vector __attribute__((vector_size(4 * LANES), aligned(4)));
HELPER vector load(const float *x) { return *(const loose_vector *)x; }
HELPER void store(float *x, vector v) { *(loose_vector *)x = v; }
HELPER vector magnitude(vector v) { return (vector)((vector_bits)v & INT32_MAX); }

HELPER vector if_less(vector a, vector b, vector yes, vector no) {
    const vector_bits is_less = a < b;
    return (vector)((is_less & (vector_bits)yes) | (~is_less & (vector_bits)no));
}

#define LANE(v, i) (v)[i]

/* Each lane moves up by `n`, a constant, and the first `n` become 0. */
HELPER vector moved_up(vector v, int n) {
    vector moved = {0};
    UNROLLED
    for (int i = 0; i < LANES; i++) moved[i] = i < n ? 0 : v[(i - n) & (LANES - 1)];
    return moved;
}

HELPER float total(vector v) {
    typedef float quad __attribute__((vector_size(16)));
    quad parts[LANES / 4];
    memcpy(parts, &v, sizeof v);
    for (int i = 1; i < LANES / 4; i++) parts[0] += parts[i];
    return (parts[0][0] + parts[0][2]) + (parts[0][1] + parts[0][3]);
}

HELPER float largest(vector v) {
    float top = v[0];
    for (int i = 1; i < LANES; i++) top = v[i] > top ? v[i] : top;
    return top;
}
#endif

HELPER vector all(float x) { return x - (vector){0}; }

/* `lane` is a constant. AMD's processors take twice as long over one shuffle across the halves of
 * a vector as over these two. */
HELPER vector all_of_lane(vector v, int lane) {
#if LANES == 8
    const vector half =
        lane < 4 ? _mm256_permute2f128_ps(v, v, 0x00) : _mm256_permute2f128_ps(v, v, 0x11);
    switch (lane % 4) {
    case 0: return _mm256_permute_ps(half, 0x00);
    case 1: return _mm256_permute_ps(half, 0x55);
    case 2: return _mm256_permute_ps(half, 0xaa);
    default: return _mm256_permute_ps(half, 0xff);
    }
#else
    return (void)lane, all(LANE(v, lane));
#endif
}

/* a * b + c */
HELPER vector multiply_add(vector a, vector b, vector c) {
#ifdef FUSED
    return FUSED(a, b, c);
#else
    return a * b + c;
#endif
}

/* 0, 1, 2... */
HELPER vector lane_numbers(void) {
    static const float NUMBERS[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(NUMBERS);
}

/* The first `n` lanes of `v`, and then zeros. */
HELPER vector first_lanes(vector v, ptrdiff_t n) {
    return if_less(lane_numbers(), all((float)n), v, all(0));
}

#endif
