#include "frontend/queue.h"

#include <string.h>

void sayso_queue_reset(sayso_queue *q) {
    q->head = q->n_placed = q->tail = q->n_final = q->phrase_start = 0;
    q->opening_class = -1;
    q->clause_words = q->opens_paragraph = q->n_sent = q->n_joins = 0;
}

/* A question falls if its last clause that opens with a wh-word or an auxiliary opens with a
 * wh-word: "John, where is it?" falls, and "When you go, will you call?" rises. */
static void note_opening(sayso_queue *q, int word_class) {
    if (q->clause_words) return;
    if (word_class == SAYSO_CLASS_CONJUNCTION || word_class == SAYSO_CLASS_PREPOSITION) return;
    q->clause_words = 1;
    if (word_class == SAYSO_CLASS_WH || word_class == SAYSO_CLASS_AUXILIARY ||
        word_class == SAYSO_CLASS_NEGATION)
        q->opening_class = word_class;
}

sayso_item *sayso_queue_add(sayso_queue *q, const sayso_language *language, const char *text,
                            const char *end) {
    if (q->tail - q->head < SAYSO_QUEUE_WORDS - SAYSO_QUEUE_BEHIND) q->tail++;
    else if (q->n_placed == q->tail) q->n_placed--;
    sayso_item *item = sayso_queue_last(q);
    *item = (sayso_item){.word.pause_ms = -1, .shape = SAYSO_SHAPE_EXPANDED};
    language->module.describe(item, language, text, end);
    if (*item->word.spelling) note_opening(q, item->word.word_class);
    return item;
}

int sayso_word_copy_sounds(sayso_word *word, const sayso_sounds *sounds, int first) {
    int n = sounds->n - first < SAYSO_WORD_PHONES ? sounds->n - first : SAYSO_WORD_PHONES;
    word->n_phones = (uint8_t)n;
    memcpy(word->phones, sounds->phones + first, (size_t)n);
    memcpy(word->stress, sounds->stress + first, (size_t)n);
    return first + n;
}

void sayso_queue_set_sounds(sayso_queue *q, const sayso_language *language,
                            const sayso_sounds *sounds) {
    for (int at = 0;
         (at = sayso_word_copy_sounds(&sayso_queue_last(q)->word, sounds, at)) < sounds->n;)
        sayso_queue_add(q, language, "", "");
}

void sayso_queue_place(sayso_queue *q, const sayso_cell *first, const sayso_cell *last) {
    if (q->n_placed == q->tail) return;
    if (first->setting.n_joins != q->n_joins && q->head < q->n_placed)
        sayso_queue_item(q, q->n_placed - 1)->is_joined = 1;
    else sayso_queue_item(q, q->n_placed)->word.opens_paragraph = (uint8_t)q->opens_paragraph;
    q->n_joins = first->setting.n_joins;
    q->opens_paragraph = 0;
    for (; q->n_placed < q->tail; q->n_placed++) {
        sayso_word *word = &sayso_queue_item(q, q->n_placed)->word;
        word->text_start = first->start;
        word->text_end = last->start + last->size;
        word->style = first->setting.style;
        word->n_marks = first->setting.n_marks;
    }
}

void sayso_queue_put_first(sayso_queue *q) {
    sayso_item moved = *sayso_queue_item(q, q->tail - 1);
    for (uint64_t i = q->tail - 1; i > q->n_placed; i--)
        *sayso_queue_item(q, i) = *sayso_queue_item(q, i - 1);
    *sayso_queue_item(q, q->n_placed) = moved;
}

void sayso_queue_end_phrase(sayso_queue *q, int boundary) {
    sayso_item *last = sayso_queue_last(q);
    q->opens_paragraph |= boundary == SAYSO_BOUNDARY_PARAGRAPH && q->tail;
    if (!last || boundary == SAYSO_BOUNDARY_NONE) return;
    if (boundary == SAYSO_BOUNDARY_QUESTION &&
        (q->opening_class == SAYSO_CLASS_WH || last->word.boundary == SAYSO_BOUNDARY_SENTENCE) &&
        q->opening_class != SAYSO_CLASS_AUXILIARY)
        boundary = SAYSO_BOUNDARY_SENTENCE;
    /* A question keeps its rise at the end of a paragraph. */
    if (last->word.boundary < boundary && last->word.boundary != SAYSO_BOUNDARY_QUESTION)
        last->word.boundary = (uint8_t)boundary;
    q->clause_words = 0;
    if (boundary >= SAYSO_BOUNDARY_CLAUSE) q->opening_class = -1;
}

static int has_context(sayso_queue *q, const sayso_language *language) {
    if (q->head < q->n_final && !q->full_context) return 1;
    int n_needed = q->full_context ? SAYSO_QUEUE_AHEAD : language->module.words_needed(q);
    uint64_t last_needed = q->head + (uint64_t)n_needed;
    /* A word's boundary can still change until another word follows it. */
    for (uint64_t i = q->head; i + 1 < q->tail; i++)
        if (i + 1 == last_needed || (sayso_queue_item(q, i)->word.boundary && !q->full_context))
            return 1;
    return 0;
}

int sayso_queue_take(sayso_queue *q, const sayso_language *language, int ended, sayso_word *word) {
    if (q->head == q->tail || !(ended || q->n_sent || has_context(q, language))) return 0;
    sayso_item *item = sayso_queue_item(q, q->head);
    if (!q->n_sent) {
        if (q->phrase_start == q->head) q->phrase_key = item->key;
        language->module.pronounce(q, language);
        if (item->is_joined) item->word.boundary = SAYSO_BOUNDARY_NONE;
    }
    *word = item->word;
    if (q->n_sent) memset(word->spelling, 0, sizeof word->spelling);
    q->n_sent = sayso_word_copy_sounds(word, &q->sounds, q->n_sent);
    if (q->n_sent < q->sounds.n) {
        word->boundary = SAYSO_BOUNDARY_NONE;
        word->pause_ms = -1;
        return 1;
    }
    q->n_sent = 0;
    q->head++;
    if (word->boundary) q->phrase_start = q->head;
    return 1;
}
