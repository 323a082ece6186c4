/* Text in, words with phones out. The reader is a fixed block of state and never allocates. */
#ifndef SAYSO_READER_H
#define SAYSO_READER_H

#include "text/queue.h"

/* What the rules remember of the text that they have passed. */
typedef struct sayso_memory {
    int number_kind;     /* of the last number: see rules.h */
    uint64_t number_end; /* the count of words when it had been said */
    int in_range;        /* a dash after it has just been read as "to" */
    int line_kind;       /* heading, list item or table row */
    int in_address;      /* inside a web or mail address */
    int link_depth;      /* open brackets of a Markdown link's target, which is not read */
} sayso_memory;

/* Bytes go through three stages, each of which waits for as much as it needs of what follows:
 * the window, the rules (rules.h) and the queue. They move one byte at a time, and only when no
 * later stage can, so where the input was split makes no difference. */
typedef struct sayso_reader {
    sayso_window window; /* first, so that a sanitizer sees a rule that looks too far back */
    const sayso_language *language;
    const sayso_lexicon *lexicon;
    const char *input;
    size_t n_input;
    uint64_t offset;          /* of the next byte of input */
    uint64_t substitute_size; /* of the input that `input` stands for, while it is an alias */
    int substituting, finishing;
    int pending;  /* what to do once the window is empty: see reader.c */
    int boundary; /* of a pending pause */
    int32_t pause_ms;
    sayso_sounds given_sounds; /* of pending phonemes */
    uint32_t n_marks_sent;
    int n_gaps_needed; /* before the next rule can run; 0 if not yet known */
    sayso_memory memory;
    sayso_queue queue;
} sayso_reader;

void sayso_reader_init(sayso_reader *reader, const sayso_language *language, sayso_style style);
/* Forgets all input and counts from zero again. Keeps the style and the lexicon. */
void sayso_reader_reset(sayso_reader *reader);
void sayso_reader_use_lexicon(sayso_reader *reader, const sayso_lexicon *lexicon);

/* Input. Text is borrowed until sayso_reader_next returns 0. Until then, each of these fails
 * with SAYSO_ERR_BUSY; none does after it. Style, reading and marks may also be set in a row. */
sayso_status sayso_reader_feed(sayso_reader *reader, const char *text, size_t size);
/* Reads `alias`, with the span of the next `source_size` bytes of input. */
sayso_status sayso_reader_substitute(sayso_reader *reader, const char *alias, size_t size,
                                     size_t source_size);
/* Says `phones` ("T AH0 M EY1 T OW2") for `text`, which counts as input. */
sayso_status sayso_reader_phonemes(sayso_reader *reader, const char *text, size_t text_size,
                                   const char *phones, size_t phones_size);
/* Ends the phrase with at least `boundary`. Exact pauses (not -1) in a row add up. */
sayso_status sayso_reader_pause(sayso_reader *reader, int boundary, int32_t pause_ms);
sayso_status sayso_reader_mark(sayso_reader *reader);
sayso_status sayso_reader_style(sayso_reader *reader, sayso_style style);
sayso_status sayso_reader_say_as(sayso_reader *reader, sayso_reading reading);

/* No more input follows what was given, borrowed text included. Never fails. */
void sayso_reader_finish(sayso_reader *reader);

/* Returns 1 and fills `word`, or 0 when more input is needed or, after a finish, all is read. */
int sayso_reader_next(sayso_reader *reader, sayso_word *word);

/* Characters and invalid bytes that could not be read, since the last reset. */
uint64_t sayso_reader_n_skipped(const sayso_reader *reader);

#endif
