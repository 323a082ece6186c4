#include "settings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ssml/values.h"
#include "synth/ranges.h"

static int level(const char *value) {
    const long number = strtol(value, NULL, 10);
    return number < -100 ? -100 : number > 100 ? 100 : (int)number;
}

static int choice(const char *value, const char *choices) {
    const int index = sayso_ssml_choose(value, choices);
    return index < 0 ? 0 : index;
}

static void set(settings *s, const char *name, const char *value) {
    if (!strcmp(value, "NULL")) value = "";
    if (!strcmp(name, "rate")) s->rate = level(value);
    if (!strcmp(name, "pitch")) s->pitch = level(value);
    if (!strcmp(name, "volume")) s->volume = level(value);
    if (!strcmp(name, "punctuation_mode")) s->punctuation = choice(value, "none, some, most, all");
    if (!strcmp(name, "spelling_mode")) s->spells = choice(value, "off, on");
    if (!strcmp(name, "cap_let_recogn")) s->capitals = choice(value, "none, spell, icon");
    if (!strcmp(name, "synthesis_voice")) snprintf(s->voice, sizeof s->voice, "%s", value);
    if (!strcmp(name, "language")) snprintf(s->language, sizeof s->language, "%s", value);
}

void settings_read(settings *s, char *lines) {
    for (char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n")) {
        char *equals = strchr(line, '=');
        if (equals) *equals = 0, set(s, line, equals + 1);
    }
}

void settings_apply(const settings *s, sayso_synth *synth) {
    const float reach = s->rate < 0 ? 2 : sayso_control_range(SAYSO_RATE).high;
    sayso_set(synth, SAYSO_RATE, powf(reach, (float)s->rate / 100));
    sayso_set(synth, SAYSO_PITCH, exp2f((float)s->pitch / 100));
    sayso_set(synth, SAYSO_VOLUME, (float)(s->volume + 100) / 200);
    sayso_set(synth, SAYSO_PUNCTUATION, (float)s->punctuation);
    sayso_set(synth, SAYSO_SPELL, (float)s->spells);
    sayso_set(synth, SAYSO_CAPITALS, (float)s->capitals);
}
