/* A user's lexicon, made against a language. sayso.h has the public face; docs/text.md the format.
 */
#ifndef SAYSO_USER_LEXICON_H
#define SAYSO_USER_LEXICON_H

#include "text/language.h"

/* Copies what it needs from `text`. On SAYSO_ERR_SYNTAX, `*bad_line` counts from 1. The lexicon
 * suits any language with the same phone set; free it with sayso_lexicon_free. */
sayso_status sayso_lexicon_compile(const sayso_language *language, const char *text, size_t size,
                                   sayso_lexicon **lexicon, size_t *bad_line);

#endif
