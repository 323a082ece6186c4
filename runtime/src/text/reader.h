/* Text in, words with phones out. The reader is a fixed block of state and never allocates. */
#ifndef SAYSO_READER_H
#define SAYSO_READER_H

#include "base/container.h"
#include "text/word.h"

typedef struct sayso_language {
    sayso_bytes phones, lexicon;
} sayso_language;

typedef struct sayso_reader {
    const sayso_language *language;
    sayso_style style;
    const char *text;
    size_t n_text;
    uint64_t offset, n_skipped;
    uint32_t n_marks;
    int finished, n_token, n_words, first_class, previous;
    char token[32];
    sayso_word words[64];
} sayso_reader;

/* Points `language` at the container's "lang." sections, in constant time. */
sayso_status sayso_language_load(sayso_language *language, const sayso_container *container);
int sayso_language_n_phones(const sayso_language *language);
/* Without stress: "AH". The string lasts as long as the container's memory. */
const char *sayso_language_phone_name(const sayso_language *language, int phone);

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
