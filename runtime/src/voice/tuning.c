#include "voice/tuning.h"

#include <string.h>

int sayso_tuning_valid(const sayso_tuning *tuning) {
#define X(field, lowest, highest) \
    if (!(tuning->field >= lowest && tuning->field <= highest)) return 0;
    SAYSO_TUNING_FIELDS(X)
#undef X
    return 1;
}

sayso_status sayso_tuning_set(sayso_tuning *tuning, const char *name, float value) {
#define X(field, lowest, highest)                                       \
    if (!strcmp(name, #field) && value >= lowest && value <= highest) { \
        tuning->field = value;                                          \
        return SAYSO_OK;                                                \
    }
    SAYSO_TUNING_FIELDS(X)
#undef X
    return SAYSO_ERR_ARGUMENT;
}
