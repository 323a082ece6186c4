/* How the caller wants text read. Options travel with the text, as the style does. */
#ifndef SAYSO_OPTIONS_H
#define SAYSO_OPTIONS_H

typedef enum sayso_text_option {
    SAYSO_TEXT_PUNCTUATION,  /* a SAYSO_NAME_*_MARKS */
    SAYSO_TEXT_SPELL,        /* 1: every character by name */
    SAYSO_TEXT_LINE_BY_LINE, /* 1: every line end ends a sentence */
    SAYSO_TEXT_EMOJI,        /* 1, the default: named */
    SAYSO_TEXT_CAPITALS,     /* a SAYSO_CAPITAL_* */
    SAYSO_TEXT_HOLD,         /* 1: a sentence waits, as markup after it may change its pause */
    SAYSO_N_TEXT_OPTIONS
} sayso_text_option;

enum { SAYSO_NAME_NO_MARKS, SAYSO_NAME_SOME_MARKS, SAYSO_NAME_MOST_MARKS, SAYSO_NAME_ALL_MARKS };
enum { SAYSO_CAPITAL_IGNORED, SAYSO_CAPITAL_SAID, SAYSO_CAPITAL_RAISED };

#endif
