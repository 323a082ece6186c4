#include "voice/tuning.h"

#include <string.h>

int sayso_tuning_load(sayso_tuning *tuning, sayso_bytes section) {
#define X(field, ...) +sizeof tuning->field
    if (section.size != 0 SAYSO_TUNING_FIELDS(X)) return 0;
#undef X
    memcpy(tuning, section.data, section.size);
#define X(field, lowest, highest) \
    if (!(tuning->field >= lowest && tuning->field <= highest)) return 0;
    SAYSO_TUNING_FIELDS(X)
#undef X
#define X(field, lowest, highest, usual) tuning->field = usual;
    SAYSO_UNSTORED_TUNING_FIELDS(X)
#undef X
    return 1;
}

sayso_status sayso_tuning_set(sayso_tuning *tuning, const char *name, float value) {
#define X(field, lowest, highest)                                       \
    if (!strcmp(name, #field) && value >= lowest && value <= highest) { \
        tuning->field = value;                                          \
        return SAYSO_OK;                                                \
    }
#define UNSTORED(field, lowest, highest, usual) X(field, lowest, highest)
    SAYSO_TUNING_FIELDS(X)
    SAYSO_UNSTORED_TUNING_FIELDS(UNSTORED)
#undef UNSTORED
#undef X
    return SAYSO_ERR_ARGUMENT;
}
