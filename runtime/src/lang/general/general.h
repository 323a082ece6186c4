/* The module for a language that is all data: its letters, spelling rules, dictionary and numbers.
 * A word here is *folded*: decomposed, in lower case, and ended by a NUL. */
#ifndef SAYSO_GENERAL_H
#define SAYSO_GENERAL_H

#include "frontend/frontend.h"
#include "frontend/letters.h"

#define SAYSO_FOLDED_BYTES \
    240 /* with a character more, still within what the window shows a rule */

/* characters.c: see frontend/module.h. */
void sayso_general_put_character(sayso_window *window, const sayso_language *language,
                                 uint32_t code, uint64_t start, uint64_t end);
int sayso_general_reads_symbol(const sayso_language *language, uint32_t code);

/* spelling.c. Fills `sounds` by the spelling rules. Returns how many letters had no rule. */
int sayso_spelling_sounds(const sayso_language *language, const char *word, sayso_sounds *sounds);
void sayso_stress_by_default(const sayso_language *language, sayso_sounds *sounds);

/* pronounce.c. The same, from the dictionary if there is one. */
int sayso_general_sounds(const sayso_language *language, const char *word, sayso_sounds *sounds);
int sayso_general_knows(const sayso_language *language, const char *word, int size);

/* items.c: see frontend/module.h. */
void sayso_general_describe(sayso_item *item, char *spelling, const sayso_language *language,
                            const char *text, const char *end);
int sayso_general_words_needed(sayso_queue *queue);
void sayso_general_pronounce(sayso_queue *queue, const sayso_language *language);

/* say.c */
/* Queues a folded word. Returns 0, and counts nothing as skipped, if it makes no sound. */
int sayso_general_say_word(sayso_frontend *f, const char *word);
/* Queues words that the language supplies, in any case and form, apart by blanks or hyphens. */
void sayso_general_say_text(sayso_frontend *f, const char *text, size_t size);
/* Names the letter at `p`. Returns the end of its marks, or NULL if it is no letter. */
const char *sayso_general_name_letter(sayso_frontend *f, const char *p);

int sayso_general_may_start_number(const sayso_language *language, const char *p);

/* Each of these reads its kind of text at `p` and returns the end, or returns NULL. */
const char *sayso_general_read_number(sayso_frontend *f, const char *p, int reading);
const char *sayso_general_name_symbol(sayso_frontend *f, const char *p); /* or skips it */
const char *sayso_general_read_user_entry(sayso_frontend *f, const char *p);
const char *sayso_general_read_word(sayso_frontend *f, const char *p);
const char *sayso_general_read_space(sayso_frontend *f, const char *p);
const char *sayso_general_read_symbol(sayso_frontend *f, const char *p); /* always reads one */

#endif
