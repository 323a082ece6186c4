/* Words from a dictionary in any script. A word is UTF-8, folded as the dictionary's were. */
#ifndef SAYSO_DICTIONARY_WORDS_H
#define SAYSO_DICTIONARY_WORDS_H

#include "frontend/dictionary.h"

/* Loads "lang.dictionary" and the sections that go with it, after the phones. Without that section
 * `language->dictionary.kind` stays NONE. Returns 0 if any is damaged. */
int sayso_dictionary_open(sayso_language *language, const sayso_container *container);

/* For kind PHONES. Appends the word's sounds, and returns how many letters it could not read. */
int sayso_dictionary_pronounce(const sayso_language *language, const char *word, int size,
                               sayso_sounds *sounds);

/* For kind STRESS. Writes the word with U+0301 after its stressed vowel, and no NUL. Returns the
 * size, or 0 if the word has foreign letters or does not fit. */
int sayso_dictionary_mark_stress(const sayso_language *language, const char *word, int size,
                                 char *out, int capacity);

/* For scripts with no spaces: the size of the longest entry that starts `text`, or 0. */
int sayso_dictionary_longest_word(const sayso_language *language, const char *text, int size);

#endif
