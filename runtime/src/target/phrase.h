/* Words in, phones with their contexts out. */
#ifndef SAYSO_PHRASE_H
#define SAYSO_PHRASE_H

#include "target/context.h"
#include "frontend/word.h"

enum {
    SAYSO_VOWELS_AHEAD = 6, /* how far a context looks toward the end of its phrase */
    SAYSO_PHONES_AHEAD = 32,
    SAYSO_WORDS_AHEAD = 8,
    SAYSO_PHONE_RING = 128,
    SAYSO_WORD_RING = 24 /* a word stays until it is spoken: past both this and the search's lag */
};

/* A phrase is a LEAD (the end of a pause), SPEECH, and a TAIL (the start of a pause). A GAP stands
 * for a word with no phones. */
enum { SAYSO_SPEECH, SAYSO_LEAD, SAYSO_TAIL, SAYSO_GAP };

typedef struct sayso_phone {
    const sayso_word *word;
    uint8_t kind;
    uint8_t index;   /* in the word */
    uint8_t rise[2]; /* how far up a question's rise the phone starts and ends: 0 none, to 255 */
    uint8_t context[SAYSO_N_CONTEXT_FEATURES];
    uint8_t is_exclaimed; /* the end of its phrase is in sight, and has a "!" */
} sayso_phone;

typedef struct sayso_phrase_entry {
    uint8_t kind, phone, stress, word, index, rise[2];
} sayso_phrase_entry;

/* What the phones already taken from a phrase say about the next. A count "since" is 0 for never. */
typedef struct sayso_phrase_past {
    uint8_t word_class, vowel, vowel_stress;
    uint8_t n_vowels, n_accents, n_phones_since_vowel, n_vowels_since_accent;
} sayso_phrase_past;

typedef struct sayso_phrase {
    sayso_word words[SAYSO_WORD_RING];
    sayso_phrase_entry entries[SAYSO_PHONE_RING];
    uint32_t next_slot, n_added, n_taken;
    int is_open;
    sayso_phrase_past past;
    uint8_t boundary_before, n_vowels_in_sentence; /* these two outlast a pause */
} sayso_phrase;

void sayso_phrase_reset(sayso_phrase *phrase);

/* Call only when sayso_phrase_next has returned 0. */
void sayso_phrase_add(sayso_phrase *phrase, const sayso_word *word);

/* Returns 1 and fills `phone`, or 0 if its context needs more words. */
int sayso_phrase_next(sayso_phrase *phrase, sayso_phone *phone);

/* The SAYSO_FLAG bits that describe `context`. */
int sayso_context_flags(const uint8_t *context);

#endif
