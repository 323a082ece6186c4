/* The numbers that steer the search and the signal path. A caller may override them by name.
 * docs/tuning.md says what each trades. */
#ifndef SAYSO_TUNING_H
#define SAYSO_TUNING_H

#include "base/container.h"

enum { SAYSO_MAX_CANDIDATES = 64, SAYSO_MAX_BEAM = 64, SAYSO_MAX_POOL = 1024 };

/* Those that a voice stores, in this order: name, lowest, highest. */
#define SAYSO_TUNING_FIELDS(X)             \
    X(candidates, 1, SAYSO_MAX_CANDIDATES) \
    X(beam, 1, SAYSO_MAX_BEAM)             \
    X(neighbours, 0, SAYSO_MAX_POOL)       \
    X(neighbour_penalty, 0, 100)           \
    X(balance, 0.001f, 1000)               \
    X(target_spectrum, 0, 100)             \
    X(target_f0, 0, 100)                   \
    X(target_energy, 0, 100)               \
    X(target_duration, 0, 100)             \
    X(target_near_phone, 0, 100)           \
    X(target_far_phone, 0, 100)            \
    X(target_stress, 0, 100)               \
    X(target_word_edge, 0, 100)            \
    X(join_spectrum, 0, 100)               \
    X(join_f0, 0, 100)                     \
    X(join_energy, 0, 100)                 \
    X(join_penalty, 0, 100)                \
    X(mend_f0, 0, 1)                       \
    X(mend_energy, 0, 1)                   \
    X(mend_duration, 0, 1)                 \
    X(tolerance, 0, 10)                    \
    X(smooth_f0, 0, 1)                     \
    X(smooth_energy, 0, 1)                 \
    X(blend, 0, 1)                         \
    X(join_blend, 0, 1)                    \
    X(pace, 0.5f, 2)

/* Those that are the same for every voice: name, lowest, highest, default. */
#define SAYSO_UNSTORED_TUNING_FIELDS(X) \
    X(mend_spectrum, 0, 1, 0.55f)       \
    X(smooth_spectrum, 0, 1, 0.6f)      \
    X(join_shift, 0, 0.5f, 0.3f)        \
    X(shortlist, 1, SAYSO_MAX_POOL, 32)

typedef struct sayso_tuning {
#define X(name, ...) float name;
    SAYSO_TUNING_FIELDS(X)
    SAYSO_UNSTORED_TUNING_FIELDS(X)
#undef X
} sayso_tuning;

/* Reads a voice's `tuning` section, and returns whether it is whole and in range. */
int sayso_tuning_load(sayso_tuning *tuning, sayso_bytes section);

/* Fails with SAYSO_ERR_ARGUMENT, and changes nothing, for a wrong name or a value out of range. */
sayso_status sayso_tuning_set(sayso_tuning *tuning, const char *name, float value);

#endif
