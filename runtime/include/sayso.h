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
 *   substitute, phonemes, pause, mark, say_as), pull until 0 comes back before making the next.
 * - Opening checks the header and the section table only. Every later read is bounded, so damage
 *   elsewhere gives SAYSO_ERR_DAMAGED or wrong sounds, never a crash.
 * - To replace a voice that is in use, write beside it and rename. Truncating a mapped file in
 *   place kills its readers, as with any mapping.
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
    SAYSO_ERR_SYNTAX = -9     /* a lexicon line or a phone string cannot be read */
} sayso_status;

/* A sentence that describes `status`. The string is static. */
SAYSO_API const char *sayso_status_text(int status);

typedef struct sayso_voice sayso_voice;
typedef struct sayso_synth sayso_synth;
typedef struct sayso_lexicon sayso_lexicon;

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

#ifdef __cplusplus
}
#endif
#endif
