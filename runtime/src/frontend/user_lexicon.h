/* A user's lexicon, made against a language. sayso.h has the public face; docs/text.md the format.
 */
#ifndef SAYSO_USER_LEXICON_H
#define SAYSO_USER_LEXICON_H

#include "frontend/frontend.h"

#define SAYSO_KEY_BYTES 128

typedef struct sayso_user_entry {
    char key[SAYSO_KEY_BYTES]; /* as the window would hold it, but in lower case */
    uint64_t written;          /* a hash of the key in its own case */
    int starts_small;
    size_t line, first_word;
    int n_words;
} sayso_user_entry;

struct sayso_lexicon {
    sayso_user_entry *entries; /* sorted by key, then the last line first */
    sayso_word *words;
    size_t n_entries, n_words, entry_capacity, word_capacity;
    int max_gaps;
};

/* Copies what it needs from `text`. On SAYSO_ERR_SYNTAX, `*bad_line` counts from 1, and
 * `*cause` is NULL or a static sentence. Either pointer may be NULL. The lexicon suits any language
 * with the same phone set; free it with sayso_lexicon_free. */
sayso_status sayso_lexicon_compile(const sayso_language *language, const char *text, size_t size,
                                   sayso_lexicon **lexicon, size_t *bad_line, const char **cause);

int sayso_lexicon_max_gaps(const sayso_lexicon *lexicon);
/* Sets the key of `out` from the window's text. Returns 0 if it is too long, or comes to nothing.
 */
int sayso_fold_key(const sayso_language *language, sayso_span text, sayso_user_entry *out);
/* The entry for exactly this text, or NULL. The front end must have a lexicon. */
const sayso_user_entry *sayso_find_user_entry(const sayso_frontend *f, sayso_span text);
void sayso_say_user_entry(sayso_frontend *f, const sayso_user_entry *entry);
/* Gives the last word the user's phones for it, if there are any. */
void sayso_apply_user_sounds(sayso_frontend *f);

#endif
