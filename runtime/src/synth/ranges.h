/* The ranges that sayso.h states. Python reads them from here. */
#ifndef SAYSO_RANGES_H
#define SAYSO_RANGES_H

#include "sayso.h"

#define SAYSO_MIN_OUTPUT_HZ 8000
#define SAYSO_MAX_OUTPUT_HZ 48000
#define SAYSO_MAX_PAUSE_MS 60000

typedef struct sayso_range {
    float low, high;
} sayso_range;

sayso_range sayso_control_range(sayso_control control);

#endif
