/* What the server sets before each message. */
#ifndef SAYSO_SPEECHD_SETTINGS_H
#define SAYSO_SPEECHD_SETTINGS_H

#include "sayso.h"

typedef struct settings {
    int rate, pitch, volume; /* each from -100 to 100 */
    int punctuation, spells, capitals;
    char voice[256], language[64];
} settings;

/* Takes lines of "name=value", and overwrites them. What it does not know changes nothing. */
void settings_read(settings *s, char *lines);

void settings_apply(const settings *s, sayso_synth *synth);

#endif
