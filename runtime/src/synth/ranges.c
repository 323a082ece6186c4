#include "synth/ranges.h"

sayso_range sayso_control_range(sayso_control control) {
    switch (control) {
    case SAYSO_RATE: return (sayso_range){0.25f, 6};
    case SAYSO_PITCH: return (sayso_range){0.5f, 2};
    case SAYSO_VOLUME: return (sayso_range){0, 4};
    case SAYSO_EMPHASIS: return (sayso_range){-1, 1};
    case SAYSO_PUNCTUATION: return (sayso_range){0, 3};
    case SAYSO_CAPITALS: return (sayso_range){0, 2};
    default: return (sayso_range){0, 1};
    }
}
