#ifndef SAYSO_NUMBERS_H
#define SAYSO_NUMBERS_H

/* GCC unrolls a short loop before it tries to vectorise it, and then cannot. */
#if defined(__GNUC__) && !defined(__clang__)
#define SAYSO_KEEP_LOOP _Pragma("GCC unroll 1")
#else
#define SAYSO_KEEP_LOOP
#endif

#ifdef __GNUC__
#define SAYSO_FETCH_EARLY(address) __builtin_prefetch(address)
#define SAYSO_SELDOM(x) __builtin_expect(!!(x), 0)
#else
#define SAYSO_SELDOM(x) (x)
#define SAYSO_FETCH_EARLY(address) (void)(address)
#endif

/* For a function whose large frame is not to be on the stack with those of its caller's others. */
#ifdef __GNUC__
#define SAYSO_OWN_FRAME __attribute__((noinline))
#else
#define SAYSO_OWN_FRAME
#endif

static inline int sayso_min(int a, int b) { return a < b ? a : b; }
static inline int sayso_max(int a, int b) { return a > b ? a : b; }
static inline int sayso_clamp(int x, int low, int high) {
    return x < low ? low : sayso_min(x, high);
}

/* Gives `low` for a NaN. */
static inline float sayso_clampf(float x, float low, float high) {
    x = x > low ? x : low;
    return x < high ? x : high;
}

#endif
