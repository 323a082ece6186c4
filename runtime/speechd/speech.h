/* One message, sent to the server a chunk at a time with its marks in their places. The server
 * plays the sound, and tells clients of each mark as the sound reaches it. */
#ifndef SAYSO_SPEECHD_SPEECH_H
#define SAYSO_SPEECHD_SPEECH_H

#include "settings.h"

enum { MAX_WAITING_MARKS = 256 };

typedef struct speech {
    sayso_voice *voice;
    sayso_synth *synth; /* NULL when nothing is being said */
    char *markup;
    uint64_t n_sent;
    int inaudible; /* the level of a sample, at this volume */
    int wants_pause;
    sayso_event resume_mark; /* the last of the server's own marks to have been sent */
    int n_marks;
    sayso_event marks[MAX_WAITING_MARKS]; /* which may come long before their samples */
} speech;

/* Takes `voice` and `markup` for its own. With no voice, the message ends at once. */
void speech_start(speech *s, sayso_voice *voice, char *markup, const settings *chosen);

/* Sends the next chunk, or ends the speech. */
void speech_continue(speech *s);

void speech_pause(speech *s);
void speech_stop(speech *s);

#endif
