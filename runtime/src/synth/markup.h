/* A speech that is SSML. The parser is the first stage, and runs only when the rest are starved. */
#ifndef SAYSO_MARKUP_H
#define SAYSO_MARKUP_H

#include "frontend/frontend.h"
#include "ssml/ssml.h"

/* Marks that have been read and not yet reached. The stages hold about 20 words between them. */
enum { SAYSO_WAITING_MARKS = 32 };

typedef struct sayso_named_mark {
    uint64_t start, end; /* of the name, in the markup */
    uint32_t number;     /* from 1 */
    char name[sizeof((sayso_event *)0)->name];
} sayso_named_mark;

typedef struct sayso_markup {
    int is_busy;   /* what was fed has not all been read */
    int has_ended; /* the front end has been told that no more follows */
    uint32_t n_marks, n_kept, n_passed;
    sayso_named_mark marks[SAYSO_WAITING_MARKS];
    sayso_ssml parser;
    char room[SAYSO_SSML_ROOM];
} sayso_markup;

sayso_status sayso_markup_feed(sayso_synth *synth, const char *text, size_t size);

/* Gives the starved front end its next input from the SSML. Returns 1, 0 if none, or an error. */
int sayso_markup_next(sayso_synth *synth);

/* Takes the next of the first `n_marks` marks, or returns NULL. */
const sayso_named_mark *sayso_markup_pass(sayso_markup *markup, uint32_t n_marks);

/* A <break>, or sayso_pause, as the front end takes it. */
sayso_status sayso_markup_break(sayso_frontend *frontend, sayso_break strength, int ms);

#endif
