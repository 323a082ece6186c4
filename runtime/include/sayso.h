/* Sayso: a unit-selection speech synthesiser in C11, needing only libc and libm.
 *
 * A *voice* is a read-only file, mapped and never copied. Any number of threads and processes
 * may share one. A *synthesiser* is one speaker's private state, a fixed block of memory used by
 * one thread at a time. You give it text and pull samples:
 *
 *     sayso_voice_open("mine.voice", &voice);
 *     sayso_synth_new(voice, &synth);
 *     sayso_feed(synth, text, strlen(text));
 *     sayso_finish(synth);
 *     while ((n = sayso_pull(synth, samples, 1024)) > 0) play(samples, n);
 *
 * Caveats:
 * - Text is UTF-8 and is borrowed, not copied. After each call that adds to the speech (feed,
 *   feed_ssml, substitute, phonemes, pause, mark, say_as), pull until 0 before making the next.
 * - Opening checks the header and the section table only. Every later read is bounded, so damage
 *   elsewhere gives SAYSO_ERR_DAMAGED or wrong sounds, never a crash.
 * - To replace a voice that is in use, write beside it and rename. Truncating a mapped file in
 *   place kills its readers, as with any mapping.
 * - A build for a small device may leave parts out (docs/embedding.md). Opening a voice, making a
 *   synthesiser or any call that needs one then fails with SAYSO_ERR_LEFT_OUT.
 * - The library has no mutable globals. It never prints, exits or reads the locale, and it
 *   allocates only in the functions named _open, _new and _from_memory.
 */
#ifndef SAYSO_H
#define SAYSO_H

#include <stddef.h>
#include <stdint.h>

#if defined(SAYSO_BUILD_SHARED) && defined(_WIN32)
#define SAYSO_API __declspec(dllexport)
#elif defined(SAYSO_BUILD_SHARED)
#define SAYSO_API __attribute__((visibility("default")))
#else
#define SAYSO_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum sayso_status {
    SAYSO_OK = 0,
    SAYSO_ERR_IO = -1,        /* the file cannot be opened or mapped; errno says why */
    SAYSO_ERR_NOT_VOICE = -2, /* some other kind of file */
    SAYSO_ERR_VERSION = -3,   /* a voice in a newer format */
    SAYSO_ERR_TRUNCATED = -4, /* the file is shorter than its header says */
    SAYSO_ERR_DAMAGED = -5,   /* the voice contradicts itself */
    SAYSO_ERR_MEMORY = -6,    /* allocation failed, or the caller's block is too small */
    SAYSO_ERR_ARGUMENT = -7,  /* a null or misaligned pointer, or a value out of range */
    SAYSO_ERR_BUSY = -8,      /* earlier input is still waiting: pull until 0 first */
    SAYSO_ERR_SYNTAX = -9,    /* SSML, a lexicon line or a phone string cannot be read */
    SAYSO_ERR_STOPPED = -10, /* this speech was stopped; sayso_finish clears the way for the next */
    SAYSO_ERR_LEFT_OUT = -11 /* the voice or the call needs a part that this build left out */
} sayso_status;

/* A sentence that describes `status`. The string is static. */
SAYSO_API const char *sayso_status_text(int status);

typedef struct sayso_voice sayso_voice;
typedef struct sayso_synth sayso_synth;
typedef struct sayso_lexicon sayso_lexicon;

/* ---- Voices ----
 * Each of these that fails sets `*voice` to NULL. Errors: NOT_VOICE, VERSION, TRUNCATED, DAMAGED,
 * MEMORY and ARGUMENT. */

/* Maps the file at `path`, which is UTF-8 on Windows. Also fails with IO. */
SAYSO_API sayso_status sayso_voice_open(const char *path, sayso_voice **voice);

/* Uses a voice file's bytes in place. They must be 8-byte aligned, and outlive the voice. */
SAYSO_API sayso_status sayso_voice_from_memory(const void *data, size_t size, sayso_voice **voice);

/* The same with no allocation: `memory` is 8-byte aligned and has sayso_voice_bytes() or more. */
SAYSO_API size_t sayso_voice_bytes(void);
SAYSO_API sayso_status sayso_voice_init(void *memory, size_t memory_bytes, const void *data,
                                        size_t size, sayso_voice **voice);

/* Call after the voice's synthesisers and lexicons are done with. Accepts NULL. */
SAYSO_API void sayso_voice_close(sayso_voice *voice);

SAYSO_API int sayso_voice_sample_rate(const sayso_voice *voice);

/* The BCP 47 tag of the language that the voice reads, such as "en-US". It lasts as the voice does.
 */
SAYSO_API const char *sayso_voice_language_tag(const sayso_voice *voice);

/* ---- Synthesisers ----
 * Errors: DAMAGED, MEMORY and ARGUMENT, which set `*synth` to NULL. */

SAYSO_API sayso_status sayso_synth_new(const sayso_voice *voice, sayso_synth **synth);

/* The same with no allocation: `memory` is 8-byte aligned and has sayso_synth_bytes() or more. */
SAYSO_API size_t sayso_synth_bytes(void);
SAYSO_API sayso_status sayso_synth_init(void *memory, size_t memory_bytes, const sayso_voice *voice,
                                        sayso_synth **synth);

/* Accepts NULL, and leaves the caller's own memory alone. */
SAYSO_API void sayso_synth_free(sayso_synth *synth);

/* ---- Speaking ----
 * A speech runs from its first input to sayso_finish and the pull that then returns 0. The next
 * input starts another, whose times and text offsets count from zero again.
 * Input fails with BUSY, STOPPED or ARGUMENT, and is then ignored. */

/* Adds text, which may be split at any byte. It must last until sayso_pull returns 0. */
SAYSO_API sayso_status sayso_feed(sayso_synth *synth, const char *text, size_t size);

/* Says that no more input follows. Until then, an unfinished sentence's last words are held back.
 */
SAYSO_API void sayso_finish(sayso_synth *synth);

/* Fills `out` with up to `capacity` mono samples and returns how many, which may be fewer at any
 * time. 0 means that more input is needed or, after sayso_finish or sayso_stop, that the speech is
 * over. Fails with ARGUMENT, or with DAMAGED or SYNTAX (in SSML), which also stop the speech. Never
 * allocates. */
SAYSO_API int sayso_pull(sayso_synth *synth, int16_t *out, size_t capacity);

/* Abandons the speech in progress, if any. This alone may be called from any thread, or from a
 * signal handler. A pull that is running returns 0 within one unit of speech, and further input
 * fails with STOPPED until sayso_finish has been called for this speech. */
SAYSO_API void sayso_stop(sayso_synth *synth);

/* How many characters and invalid bytes of this speech could not be read, and were skipped. */
SAYSO_API uint64_t sayso_skipped(const sayso_synth *synth);

typedef enum sayso_event_kind {
    SAYSO_EVENT_WORD,
    SAYSO_EVENT_PHONE,
    SAYSO_EVENT_MARK
} sayso_event_kind;

/* `name` is UTF-8, and one too long is cut between characters. */
typedef struct sayso_event {
    sayso_event_kind kind;
    uint32_t n_marks;              /* marks that the speech has passed */
    uint64_t start, end;           /* in samples, from the start of the speech */
    uint64_t text_start, text_end; /* the word's bytes in the input, or an SSML mark's name's */
    char name[48]; /* the word as spoken ("twelve"), the phone ("EH1") or SSML's mark */
} sayso_event;

/* The words, phones and marks that the last pull completed, even one that returned 0. Each comes
 * no later than its last sample. The array lasts until the next call on `synth`. */
SAYSO_API const sayso_event *sayso_events(const sayso_synth *synth, size_t *n_events);

/* ---- Settings ----
 * These last from one speech to the next. A value out of range fails with ARGUMENT. */

typedef enum sayso_control {
    SAYSO_RATE,     /* 0.25 to 6 times as fast */
    SAYSO_PITCH,    /* 0.5 to 2 times as high */
    SAYSO_VOLUME,   /* 0 to 4 times the amplitude; peaks are limited, never clipped */
    SAYSO_EMPHASIS, /* -1 (reduced) to 1 (strong) */
    /* The rest take whole numbers, and start at 0 unless they say otherwise. */
    SAYSO_PUNCTUATION,  /* which marks are named: 0 none, 1 some, 2 most, 3 all */
    SAYSO_SPELL,        /* 1 names every character */
    SAYSO_LINE_BY_LINE, /* 1 makes every line end a sentence */
    SAYSO_EMOJI,        /* 1, as at the start, names them; 0 skips them */
    SAYSO_CAPITALS      /* how they are shown: 0 not at all, 1 by a word, 2 by a higher pitch */
} sayso_control;

/* Applies to the text that is fed after it. Fails as input does. */
SAYSO_API sayso_status sayso_set(sayso_synth *synth, sayso_control control, float value);

/* These three fail with BUSY during a speech. */
SAYSO_API sayso_status sayso_set_sample_rate(sayso_synth *synth, int hz); /* 8000 to 48000 */
SAYSO_API sayso_status sayso_tune(sayso_synth *synth, const char *name,
                                  float value); /* docs/tuning.md */
SAYSO_API sayso_status sayso_use_lexicon(sayso_synth *synth,
                                         const sayso_lexicon *lexicon); /* or NULL */

/* ---- Lexicons ----
 * A user's own pronunciations, a line each: "tomato T AH0 M AA1 T OW2" or "SQL = sequel". See
 * docs/text.md. A lexicon is read-only, so synthesisers of its voice may share it. */

/* Compiles UTF-8 `text`, which need not last. Fails with MEMORY, ARGUMENT or SYNTAX; for SYNTAX,
 * `*bad_line` (which may be NULL) is the first bad line, from 1. Failure sets `*lexicon` to NULL.
 */
SAYSO_API sayso_status sayso_lexicon_from_memory(const sayso_voice *voice, const char *text,
                                                 size_t size, sayso_lexicon **lexicon,
                                                 size_t *bad_line);

/* Call once no synthesiser uses it. Accepts NULL. */
SAYSO_API void sayso_lexicon_free(sayso_lexicon *lexicon);

/* ---- SSML ----
 * docs/ssml.md lists the elements and the limits. */

/* As sayso_feed, for a speech that is one SSML document; other input in it fails with ARGUMENT.
 * Text offsets count bytes of the markup, and each <mark> has an event of its own. The markup is
 * read as it is spoken, so a fault is reported by the sayso_pull that reaches it. */
SAYSO_API sayso_status sayso_feed_ssml(sayso_synth *synth, const char *markup, size_t size);

/* For that, the memory given to sayso_synth_init needs this much more, or it fails with MEMORY. */
SAYSO_API size_t sayso_ssml_bytes(void);

typedef struct sayso_ssml_error {
    const char *message;   /* in English, as UTF-8: "<s> is not closed" */
    uint64_t offset;       /* in bytes of the markup */
    uint32_t line, column; /* from 1; the column counts characters */
} sayso_ssml_error;

/* Why sayso_pull failed with SYNTAX, or NULL if it has not. It lasts until the next speech. */
SAYSO_API const sayso_ssml_error *sayso_last_ssml_error(const sayso_synth *synth);

/* ---- What SSML does, as plain calls ----
 * All are input, and take effect at this point of the text. */

typedef enum sayso_break {
    SAYSO_BREAK_WEAK,
    SAYSO_BREAK_COMMA,
    SAYSO_BREAK_CLAUSE,
    SAYSO_BREAK_SENTENCE,
    SAYSO_BREAK_PARAGRAPH,
    SAYSO_BREAK_NONE /* unless `ms` is over 0, keeps the phrase from ending here */
} sayso_break;

/* Ends the phrase, with a pause of exactly `ms` (at most 60000), or of the usual length for -1. */
SAYSO_API sayso_status sayso_pause(sayso_synth *synth, sayso_break strength, int ms);

/* Asks for a SAYSO_EVENT_MARK when the speech gets here. Marks in a row share one event. */
SAYSO_API sayso_status sayso_mark(sayso_synth *synth);

/* Reads `alias` in place of `source_size` bytes of text, which count toward text offsets. */
SAYSO_API sayso_status sayso_substitute(sayso_synth *synth, const char *alias, size_t size,
                                        size_t source_size);

/* Says `phones` ("T AH0 M EY1 T OW2") for `text`. Also fails with SYNTAX. */
SAYSO_API sayso_status sayso_phonemes(sayso_synth *synth, const char *text, size_t text_size,
                                      const char *phones, size_t phones_size);

/* How to read the text that follows. */
typedef enum sayso_reading {
    SAYSO_READ_AUTO = 0,
    SAYSO_READ_CHARACTERS = 1,
    SAYSO_READ_DIGITS = 2,
    SAYSO_READ_CARDINAL = 3,
    SAYSO_READ_ORDINAL = 4,
    SAYSO_READ_TELEPHONE = 5,
    SAYSO_READ_TIME = 6,
    SAYSO_READ_DATE_MDY = 7,
    SAYSO_READ_DATE_DMY = 8,
    SAYSO_READ_DATE_YMD = 9
} sayso_reading;

SAYSO_API sayso_status sayso_say_as(sayso_synth *synth, sayso_reading reading);

#ifdef __cplusplus
}
#endif
#endif
