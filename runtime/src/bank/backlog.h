/* A queue of words that takes little room: each is stored as its differences from a blank word,
 * which come to about 35 bytes. */
#ifndef SAYSO_BACKLOG_H
#define SAYSO_BACKLOG_H

#include <stddef.h>

#include "frontend/word.h"

#ifdef SAYSO_LOW_MEMORY
enum { SAYSO_BACKLOG_BYTES = 800 };
#else
enum { SAYSO_BACKLOG_BYTES = 4096 };
#endif

typedef struct sayso_backlog {
    int n_words, n_bytes;
    uint8_t bytes[SAYSO_BACKLOG_BYTES];
} sayso_backlog;

/* Whether any word would fit, however long. */
int sayso_backlog_has_room(const sayso_backlog *held);

void sayso_backlog_add(sayso_backlog *held, const sayso_word *word);

/* Reads the word at `offset`, which is 0 for the first, and returns the offset of the next. */
int sayso_backlog_read(const sayso_backlog *held, int offset, sayso_word *word);

/* Takes out the first word. */
void sayso_backlog_take(sayso_backlog *held, sayso_word *word);

#endif
