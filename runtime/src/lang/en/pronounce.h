/* From a word's letters to its phones. Words are lower-case letters and apostrophes. */
#ifndef SAYSO_PRONOUNCE_H
#define SAYSO_PRONOUNCE_H

#include "frontend/dictionary.h"

/* Appends the word from the dictionary, or from known parts, or by guessing. */
void sayso_pronounce(const sayso_language *language, const char *word, int size,
                     sayso_sounds *sounds);
/* Appends the ending of a plural or a possessive. */
void sayso_sounds_add_s(sayso_sounds *sounds, const sayso_language *language);
#endif
