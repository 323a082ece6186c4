/* Words that the rules have made, waiting for enough of what follows to be pronounced. */
#ifndef SAYSO_QUEUE_H
#define SAYSO_QUEUE_H

#include "frontend/dictionary.h"
#include "frontend/window.h"

#define SAYSO_QUEUE_WORDS 112 /* room for all that one rule can say */
#define SAYSO_QUEUE_BEHIND 8  /* words kept as context after they have left */
#define SAYSO_QUEUE_AHEAD 4   /* the most that a word waits for */

enum { SAYSO_SHAPE_LOWER, SAYSO_SHAPE_CAPITALISED, SAYSO_SHAPE_CAPITALS, SAYSO_SHAPE_EXPANDED };

typedef struct sayso_item {
    sayso_word word; /* has phones only where the text or a lexicon gave them */
    sayso_entry entry;
    uint32_t key; /* a hash of the spelling */
    uint8_t shape, accented, ends_in_accented_e, is_homograph, is_silent;
    uint8_t is_joined; /* to the next word, with no break */
} sayso_item;

typedef struct sayso_queue {
    uint64_t head, n_placed, tail; /* counts of words: gone, given their span, and added */
    uint64_t n_final;              /* words that no later text can change */
    uint64_t phrase_start;         /* the first word since the last boundary that has left */
    uint32_t phrase_key;           /* and its key */
    int opening_class;             /* of the words that open the question so far, or -1 */
    int clause_words;
    int opens_paragraph; /* the next word does */
    uint8_t n_joins;     /* in the setting of the word placed last */
    int full_context;    /* always wait for SAYSO_QUEUE_AHEAD words, as training needs */
    int n_sent;          /* of the head word's sounds, when it leaves in pieces */
    sayso_sounds sounds;
    sayso_item items[SAYSO_QUEUE_WORDS];
} sayso_queue;

static inline sayso_item *sayso_queue_item(sayso_queue *queue, uint64_t index) {
    return &queue->items[index % SAYSO_QUEUE_WORDS];
}

/* The word added last, if it has not left. */
static inline sayso_item *sayso_queue_last(sayso_queue *queue) {
    return queue->head < queue->tail ? sayso_queue_item(queue, queue->tail - 1) : NULL;
}

/* Copies the sounds from `first` on that fit, and returns where they end. */
int sayso_word_copy_sounds(sayso_word *word, const sayso_sounds *sounds, int first);

void sayso_queue_reset(sayso_queue *queue);
/* Adds the word [text, end), in lower case. A full queue loses its last word. */
sayso_item *sayso_queue_add(sayso_queue *queue, const sayso_language *language, const char *text,
                            const char *end);
/* Gives the last word its phones. Those that do not fit go to further words with no spelling. */
void sayso_queue_set_sounds(sayso_queue *queue, const sayso_language *language,
                            const sayso_sounds *sounds);
/* Gives the words that have no span yet the span and setting of the cells [first, last]. */
void sayso_queue_place(sayso_queue *queue, const sayso_cell *first, const sayso_cell *last);
/* Moves the last word in front of the words that have no span yet. */
void sayso_queue_put_first(sayso_queue *queue);
/* Ends the phrase after the last word. A question that opens with a wh-word becomes a sentence. */
void sayso_queue_end_phrase(sayso_queue *queue, int boundary);
/* Returns 0 while the next word must wait, which it never does once the text has `ended`. */
int sayso_queue_take(sayso_queue *queue, const sayso_language *language, int ended,
                     sayso_word *word);

#endif
