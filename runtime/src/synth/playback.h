/* Plays a banked phrase, a piece at a time, in the silence between two synthesised phrases. */
#ifndef SAYSO_PLAYBACK_H
#define SAYSO_PLAYBACK_H

#include "sayso.h"

typedef struct sayso_playback {
    int piece;          /* the next to be played */
    int32_t n_samples;  /* in those before it */
    int n_words, phone; /* that have had their events: whole words, and phones of the next */
    int held_offset;    /* of that word, */
    uint32_t key_byte;  /* and where the one before it ends in the key */
    int64_t time;       /* of the end of the last event */
} sayso_playback;

void sayso_playback_reset(sayso_synth *synth);

/* For when sayso_perform_next has returned 0, and with the same results. */
int sayso_playback_next(sayso_synth *synth);

#endif
