/* Splits a line of a user's lexicon, as typed or as a spreadsheet saved it. */
#ifndef SAYSO_LEXICON_LINE_H
#define SAYSO_LEXICON_LINE_H

#include "frontend/chars.h"
#include "frontend/language.h"

typedef struct sayso_lexicon_line {
    sayso_span key, value; /* without their quotes; a quote within them may be doubled */
    char separator;        /* 0 if the line holds no entry */
    int is_phones;
} sayso_lexicon_line;

/* Returns 0 for a bad line, and then may point `*cause` at a sentence that says why. */
int sayso_split_lexicon_line(const sayso_language *language, sayso_span text,
                             sayso_lexicon_line *line, const char **cause);

/* Whether a table's cell would head its column of words, or of pronunciations. */
int sayso_heads_keys(sayso_span cell);
int sayso_heads_values(sayso_span cell);
/* Whether the two cells of `line` are headings. */
int sayso_is_header(const sayso_lexicon_line *line);

#endif
