/* Words that the rules have made, waiting for enough of what follows to be pronounced. */
#ifndef SAYSO_QUEUE_H
#define SAYSO_QUEUE_H

#include <stdbool.h>

#include "frontend/dictionary.h"
#include "frontend/window.h"

#define SAYSO_QUEUE_WORDS 112  /* room for all that one rule can say */
#define SAYSO_QUEUE_BYTES 3584 /* and for their spellings and phones */
#define SAYSO_QUEUE_BEHIND 8   /* words kept as context after they have left */
#define SAYSO_QUEUE_AHEAD 4    /* the most that a word waits for */

enum { SAYSO_SHAPE_LOWER, SAYSO_SHAPE_CAPITALISED, SAYSO_SHAPE_CAPITALS, SAYSO_SHAPE_EXPANDED };

/* The first fields are those of the sayso_word that it becomes. */
typedef struct sayso_item {
    uint64_t text_start, text_end;
    sayso_style style;
    uint32_t n_marks;
    int32_t pause_ms;
    uint8_t boundary, word_class;
    uint8_t n_phones; /* 0 unless the text or a lexicon gave them */
    uint8_t shape;
    uint32_t key; /* a hash of the spelling */
    sayso_entry entry;
    uint16_t at; /* in the store: the spelling, a NUL, the phones and their stresses */
    bool opens_paragraph : 1, is_exclaimed : 1;
    bool accented : 1, ends_in_accented_e : 1, is_homograph : 1, is_silent : 1;
    bool is_joined : 1; /* to the next word, with no break */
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
    int n_stored;
    char store[SAYSO_QUEUE_BYTES]; /* what varies in size, word after word, with no gaps */
} sayso_queue;

static inline sayso_item *sayso_queue_item(sayso_queue *queue, uint64_t index) {
    return &queue->items[index % SAYSO_QUEUE_WORDS];
}

/* The word added last, if it has not left. */
static inline sayso_item *sayso_queue_last(sayso_queue *queue) {
    return queue->head < queue->tail ? sayso_queue_item(queue, queue->tail - 1) : NULL;
}

/* It lasts until the queue is next changed. */
static inline const char *sayso_item_spelling(const sayso_queue *queue, const sayso_item *item) {
    return queue->store + item->at;
}

/* Sets `sounds` to the phones that the item was given, if any. */
void sayso_item_sounds(const sayso_queue *queue, const sayso_item *item,
                       const sayso_language *language, sayso_sounds *sounds);

void sayso_queue_reset(sayso_queue *queue);
/* Adds the word [text, end), in lower case. A full queue loses its last word. */
sayso_item *sayso_queue_add(sayso_queue *queue, const sayso_language *language, const char *text,
                            const char *end);
/* Gives the last word its phones. Those that do not fit go to further words with no spelling. */
void sayso_queue_set_sounds(sayso_queue *queue, const sayso_language *language,
                            const sayso_sounds *sounds);
/* Gives word `index` its phones if there is room to spare, to save finding them again. */
void sayso_queue_keep_sounds(sayso_queue *queue, uint64_t index, const sayso_sounds *sounds);
/* Adds to the last word's spelling, which must stay under SAYSO_WORD_BYTES, and drops its phones.
 */
void sayso_queue_add_ending(sayso_queue *queue, const char *ending);
/* Gives the words that have no span yet the span [start, end), and the style and marks. */
void sayso_queue_place(sayso_queue *queue, const sayso_stretch *stretch, uint64_t start,
                       uint64_t end);
/* Moves the last word in front of the words that have no span yet. */
void sayso_queue_put_first(sayso_queue *queue);
/* Ends the phrase after the last word. A question that opens with a wh-word becomes a sentence. */
void sayso_queue_end_phrase(sayso_queue *queue, int boundary);
/* Returns 0 while the next word must wait, which it never does once the text has `ended`. */
int sayso_queue_take(sayso_queue *queue, const sayso_language *language, int ended,
                     sayso_word *word);

#endif
