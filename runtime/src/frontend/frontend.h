/* Text in, words with phones out. The front end is a fixed block of state and never allocates. */
#ifndef SAYSO_FRONTEND_H
#define SAYSO_FRONTEND_H

#include "base/features.h"
#include "frontend/chars.h"
#include "frontend/queue.h"

#define SAYSO_READ_GIVEN 0xFF /* a reading of the front end's own: the caller gave the phones */

/* What the rules remember of the text that they have passed. */
typedef struct sayso_memory {
    int number_kind;     /* of the last number, in the module's terms */
    uint64_t number_end; /* the count of words when it had been said */
    int in_range;        /* a dash after it has just been read as "to" */
    int line_kind;       /* heading, list item or table row */
    int is_asking;       /* a mark inside the sentence has made it a question */
    int in_address;      /* inside a web or mail address */
    int in_formula;      /* between the dollar signs of TeX */
    int link_depth;      /* open brackets of a Markdown link's target, which is not read */
} sayso_memory;

/* Bytes go through three stages, each of which waits for as much as it needs of what follows:
 * the window, the module's rules and the queue. They move one byte at a time, and only when no
 * later stage can, so where the input was split makes no difference. */
typedef struct sayso_frontend {
    sayso_window window; /* first, so that a sanitizer sees a rule that looks too far back */
    const sayso_language *language;
    const sayso_lexicon *lexicon;
    const char *input;
    size_t n_input;
    uint64_t offset;          /* of the next byte of input */
    uint64_t substitute_size; /* of the input that `input` stands for, while it is an alias */
    int substituting, finishing;
    int pending;  /* what to do once the window is empty: see frontend.c */
    int boundary; /* of a pending pause */
    int32_t pause_ms;
    sayso_sounds given_sounds; /* of pending phonemes */
    uint32_t n_marks_sent;
    int n_gaps_needed;       /* before the next rule can run; 0 if not yet known */
    sayso_finality finality; /* of the window, until the rules have read it */
    sayso_memory memory;
    sayso_queue queue;
} sayso_frontend;

void sayso_frontend_init(sayso_frontend *frontend, const sayso_language *language,
                         sayso_style style);
/* Forgets all input and counts from zero again. Keeps the style, the options and the lexicon. */
void sayso_frontend_reset(sayso_frontend *frontend);
void sayso_frontend_use_lexicon(sayso_frontend *frontend, const sayso_lexicon *lexicon);

/* Input. Text is borrowed until sayso_frontend_next returns 0. Until then, each of these fails
 * with SAYSO_ERR_BUSY; none does after it. Style, reading and marks may also be set in a row. */
sayso_status sayso_frontend_feed(sayso_frontend *frontend, const char *text, size_t size);
/* Reads `alias`, with the span of the next `source_size` bytes of input. */
sayso_status sayso_frontend_substitute(sayso_frontend *frontend, const char *alias, size_t size,
                                       size_t source_size);
/* The same for one character, such as an entity's, which neither starts nor ends a word. */
sayso_status sayso_frontend_character(sayso_frontend *frontend, const char *utf8, size_t size,
                                      size_t source_size);
/* Gives the next byte of input this offset. Does nothing while the front end is busy. */
void sayso_frontend_seek(sayso_frontend *frontend, uint64_t offset);
/* Says `phones` ("T AH0 M EY1 T OW2") for `text`, which counts as input. */
sayso_status sayso_frontend_phonemes(sayso_frontend *frontend, const char *text, size_t text_size,
                                     const char *phones, size_t phones_size);
/* Ends the phrase with at least `boundary`. Exact pauses (not -1) in a row add up. */
sayso_status sayso_frontend_pause(sayso_frontend *frontend, int boundary, int32_t pause_ms);
sayso_status sayso_frontend_mark(sayso_frontend *frontend);
sayso_status sayso_frontend_style(sayso_frontend *frontend, sayso_style style);
sayso_status sayso_frontend_say_as(sayso_frontend *frontend, sayso_reading reading);
sayso_status sayso_frontend_set_option(sayso_frontend *frontend, sayso_text_option option,
                                       int value);
/* Ends the word, and keeps any break, predicted or punctuated, from falling before the next. */
sayso_status sayso_frontend_no_break(sayso_frontend *frontend);

/* No more input follows what was given, borrowed text included. Never fails. */
void sayso_frontend_finish(sayso_frontend *frontend);

/* Returns 1 and fills `word`, or 0 when more input is needed or, after a finish, all is read. */
int sayso_frontend_next(sayso_frontend *frontend, sayso_word *word);

/* Characters and invalid bytes that could not be read, since the last reset. */
uint64_t sayso_frontend_n_skipped(const sayso_frontend *frontend);

/* ---- For the modules ---- */

/* Gives the words queued since the last call the span [p, end). Returns `end`. */
const char *sayso_place(sayso_frontend *f, const char *p, const char *end);

static inline int has_lexicon(const sayso_frontend *f) { return SAYSO_HAS_LEXICONS && f->lexicon; }

/* Call before ending the sentence. */
static inline void exclaim(sayso_frontend *f) {
    sayso_item *last = sayso_queue_last(&f->queue);
    if (last && last->boundary < SAYSO_BOUNDARY_SENTENCE) last->is_exclaimed = 1;
}

static inline void end_phrase(sayso_frontend *f, int boundary) {
    sayso_queue_end_phrase(&f->queue, boundary);
}

#endif
