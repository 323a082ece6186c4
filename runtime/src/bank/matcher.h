/* Finds banked phrases among the front end's words, and passes the other words on. A word waits
 * here only while it may be part of a phrase, and the longest phrase wins. */
#ifndef SAYSO_MATCHER_H
#define SAYSO_MATCHER_H

#include "bank/bank.h"
#include "bank/backlog.h"
#include "frontend/frontend.h"

typedef struct sayso_matcher {
    const sayso_banked_phrase *found; /* is due once the words before it are spoken, or NULL */
    int n_found;                      /* its words, which are the first of those held */
    int is_open;                      /* the last word passed on did not end its phrase */
    uint64_t text_end;                /* of the last word to leave */
    sayso_backlog held;
} sayso_matcher;

void sayso_matcher_reset(sayso_matcher *matcher);

/* As sayso_frontend_next. It also returns 0 while a phrase is due, after a word with no phones if
 * one is needed to bring the speech before it to a pause. */
int sayso_matcher_next(sayso_matcher *matcher, const sayso_bank *bank, sayso_frontend *frontend,
                       sayso_word *word);

/* Lets go of the phrase that is due, and gives its last word. */
void sayso_matcher_pass(sayso_matcher *matcher, sayso_word *last);

/* Gives a word with no pause after it the brief one that parts a recording from other speech. */
void sayso_matcher_part(sayso_word *word);

#endif
