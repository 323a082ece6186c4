/* The installed voices: the user's own first, and then those that came with the module. */
#ifndef SAYSO_SPEECHD_VOICES_H
#define SAYSO_SPEECHD_VOICES_H

#include "sayso.h"

enum { MAX_VOICES = 250 }; /* some versions of the server list no more */

typedef struct listed_voice {
    char *name, *language, *path;
} listed_voice;

typedef struct voice_list {
    const char *program; /* how the module was started */
    int n;
    listed_voice voices[MAX_VOICES];
} voice_list;

/* Makes the list afresh. A file that does not open is left out, with a line in the log. */
void voices_find(voice_list *list);

/* Opens the voice called `name`, or else the best for `language`, or else the first. NULL if none
 * will open. */
sayso_voice *voices_open(voice_list *list, const char *name, const char *language);

#endif
