/* What must hold of any decoded unit. test_codec.c and fuzz_codec.c share it. */
#ifndef CODEC_HARNESS_H
#define CODEC_HARNESS_H

#include <math.h>

#include "check.h"
#include "codec/decode.h"

static void check_limits(const sayso_unit_audio *unit) {
    int n_samples = 0;
    CHECK(unit->n_periods >= 1 && unit->n_periods <= SAYSO_UNIT_PERIODS);
    for (int p = 0; p < unit->n_periods; p++) {
        CHECK(unit->period_samples[p] >= SAYSO_MIN_PERIOD);
        CHECK(unit->period_samples[p] <= SAYSO_MAX_PERIOD && unit->voiced[p] <= 1);
        n_samples += unit->period_samples[p];
    }
    CHECK(n_samples == unit->n_samples && n_samples <= SAYSO_UNIT_SAMPLES);
    for (int n = 0; n < n_samples; n++)
        CHECK(fabsf(unit->samples[n]) <= 131072 && fpclassify(unit->samples[n]) != FP_SUBNORMAL);
}

#endif
