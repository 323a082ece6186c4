#include "frontend/queue.h"

#include <string.h>

#include "base/numbers.h"

/* The most that a word takes in the store. There is always room for the last to grow to that. */
enum { ITEM_BYTES = SAYSO_WORD_BYTES + 2 * SAYSO_WORD_PHONES };
_Static_assert((SAYSO_QUEUE_BEHIND + 2) * ITEM_BYTES < SAYSO_QUEUE_BYTES,
               "an empty queue is not full");

void sayso_queue_reset(sayso_queue *q) {
    q->head = q->n_placed = q->tail = q->n_final = q->phrase_start = 0;
    q->opening_class = -1;
    q->clause_words = q->opens_paragraph = q->n_sent = q->n_joins = q->n_stored = 0;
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

/* Makes room in the store, by forgetting words that are no longer context. */
static void forget_old_words(sayso_queue *q) {
    if (q->head <= SAYSO_QUEUE_BEHIND) return;
    const uint64_t oldest = q->head - SAYSO_QUEUE_BEHIND;
    const uint16_t n_bytes = sayso_queue_item(q, oldest)->at;
    memmove(q->store, q->store + n_bytes, (size_t)(q->n_stored -= n_bytes));
    for (uint64_t i = oldest; i < q->tail; i++) sayso_queue_item(q, i)->at -= n_bytes;
}

static int has_room(const sayso_queue *q, int n_bytes) {
    return q->n_stored + n_bytes <= SAYSO_QUEUE_BYTES;
}

sayso_item *sayso_queue_add(sayso_queue *q, const sayso_language *language, const char *text,
                            const char *end) {
    if (!has_room(q, 2 * ITEM_BYTES)) forget_old_words(q);
    if (q->tail - q->head < SAYSO_QUEUE_WORDS - SAYSO_QUEUE_BEHIND && has_room(q, ITEM_BYTES)) {
        q->tail++;
    } else {
        q->n_stored = sayso_queue_last(q)->at;
        if (q->n_placed == q->tail) q->n_placed--;
    }
    sayso_item *item = sayso_queue_last(q);
    *item =
        (sayso_item){.pause_ms = -1, .shape = SAYSO_SHAPE_EXPANDED, .at = (uint16_t)q->n_stored};
    char *spelling = q->store + item->at;
    language->module->describe(item, spelling, language, text, end);
    q->n_stored += (int)strlen(spelling) + 1;
    if (*spelling) note_opening(q, item->word_class);
    return item;
}

static int phones_at(const sayso_queue *q, const sayso_item *item) {
    return item->at + (int)strlen(sayso_item_spelling(q, item)) + 1;
}

void sayso_item_sounds(const sayso_queue *q, const sayso_item *item, const sayso_language *language,
                       sayso_sounds *sounds) {
    const uint8_t *phones = (const uint8_t *)q->store + phones_at(q, item);
    sounds->n = 0;
    for (int i = 0; i < item->n_phones; i++)
        sayso_sounds_add(sounds, language, phones[i], phones[item->n_phones + i]);
}

static int n_that_fit(const sayso_sounds *sounds, int first) {
    return sayso_min(sounds->n - first, SAYSO_WORD_PHONES);
}

/* Gives word `index` the sounds from `first` on that fit, and returns where they end. */
static int store_sounds(sayso_queue *q, uint64_t index, const sayso_sounds *sounds, int first) {
    sayso_item *item = sayso_queue_item(q, index);
    const int n = n_that_fit(sounds, first), at = phones_at(q, item);
    const int old_end = at + 2 * item->n_phones, growth = 2 * (n - item->n_phones);
    memmove(q->store + old_end + growth, q->store + old_end, (size_t)(q->n_stored - old_end));
    q->n_stored += growth;
    while (++index < q->tail) sayso_queue_item(q, index)->at += growth;
    item->n_phones = (uint8_t)n;
    memcpy(q->store + at, sounds->phones + first, (size_t)n);
    memcpy(q->store + at + n, sounds->stress + first, (size_t)n);
    return first + n;
}

void sayso_queue_set_sounds(sayso_queue *q, const sayso_language *language,
                            const sayso_sounds *sounds) {
    for (int at = 0; (at = store_sounds(q, q->tail - 1, sounds, at)) < sounds->n;)
        sayso_queue_add(q, language, "", "");
}

void sayso_queue_keep_sounds(sayso_queue *q, uint64_t index, const sayso_sounds *sounds) {
    if (sounds->n <= SAYSO_WORD_PHONES && has_room(q, 2 * sounds->n + ITEM_BYTES))
        store_sounds(q, index, sounds, 0);
}

void sayso_queue_add_ending(sayso_queue *q, const char *ending) {
    sayso_item *last = sayso_queue_last(q);
    strcat(q->store + last->at, ending);
    last->n_phones = 0;
    q->n_stored = phones_at(q, last);
}

void sayso_queue_place(sayso_queue *q, const sayso_stretch *stretch, uint64_t start, uint64_t end) {
    if (q->n_placed == q->tail) return;
    if (stretch->n_joins != q->n_joins && q->head < q->n_placed)
        sayso_queue_item(q, q->n_placed - 1)->is_joined = 1;
    else sayso_queue_item(q, q->n_placed)->opens_paragraph = q->opens_paragraph;
    q->n_joins = (uint8_t)stretch->n_joins;
    q->opens_paragraph = 0;
    for (; q->n_placed < q->tail; q->n_placed++) {
        sayso_item *item = sayso_queue_item(q, q->n_placed);
        item->text_start = start;
        item->text_end = end;
        item->style = stretch->style;
        item->n_marks = stretch->n_marks;
    }
}

void sayso_queue_put_first(sayso_queue *q) {
    sayso_item moved = *sayso_queue_item(q, q->tail - 1);
    const uint16_t first_at = sayso_queue_item(q, q->n_placed)->at;
    const size_t size = (size_t)(q->n_stored - moved.at);
    char bytes[ITEM_BYTES];
    memcpy(bytes, q->store + moved.at, size);
    memmove(q->store + first_at + size, q->store + first_at, (size_t)(moved.at - first_at));
    memcpy(q->store + first_at, bytes, size);
    moved.at = first_at;
    for (uint64_t i = q->tail - 1; i > q->n_placed; i--) {
        *sayso_queue_item(q, i) = *sayso_queue_item(q, i - 1);
        sayso_queue_item(q, i)->at += size;
    }
    *sayso_queue_item(q, q->n_placed) = moved;
}

void sayso_queue_end_phrase(sayso_queue *q, int boundary) {
    sayso_item *last = sayso_queue_last(q);
    q->opens_paragraph |= boundary == SAYSO_BOUNDARY_PARAGRAPH && q->tail;
    if (!last || boundary == SAYSO_BOUNDARY_NONE) return;
    if (boundary == SAYSO_BOUNDARY_QUESTION &&
        (q->opening_class == SAYSO_CLASS_WH || last->boundary == SAYSO_BOUNDARY_SENTENCE) &&
        q->opening_class != SAYSO_CLASS_AUXILIARY)
        boundary = SAYSO_BOUNDARY_SENTENCE;
    /* A question keeps its rise at the end of a paragraph. */
    if (last->boundary < boundary && last->boundary != SAYSO_BOUNDARY_QUESTION)
        last->boundary = (uint8_t)boundary;
    q->clause_words = 0;
    if (boundary >= SAYSO_BOUNDARY_CLAUSE) q->opening_class = -1;
}

static int has_context(sayso_queue *q, const sayso_language *language) {
    if (q->head < q->n_final && !q->full_context) return 1;
    int n_needed = q->full_context ? SAYSO_QUEUE_AHEAD : language->module->words_needed(q);
    uint64_t last_needed = q->head + (uint64_t)n_needed;
    /* A word's boundary can still change until another word follows it. */
    for (uint64_t i = q->head; i + 1 < q->tail; i++)
        if (i + 1 == last_needed || (sayso_queue_item(q, i)->boundary && !q->full_context))
            return 1;
    return 0;
}

int sayso_queue_take(sayso_queue *q, const sayso_language *language, int ended, sayso_word *word) {
    if (q->head == q->tail || !(ended || q->n_sent || has_context(q, language))) return 0;
    sayso_item *item = sayso_queue_item(q, q->head);
    if (!q->n_sent) {
        if (q->phrase_start == q->head) q->phrase_key = item->key;
        language->module->pronounce(q, language);
        if (item->is_joined) item->boundary = SAYSO_BOUNDARY_NONE;
    }
    const int n_phones = n_that_fit(&q->sounds, q->n_sent);
    *word = (sayso_word){.text_start = item->text_start,
                         .text_end = item->text_end,
                         .style = item->style,
                         .n_marks = item->n_marks,
                         .pause_ms = item->pause_ms,
                         .boundary = item->boundary,
                         .word_class = item->word_class,
                         .n_phones = (uint8_t)n_phones,
                         .opens_paragraph = item->opens_paragraph,
                         .is_exclaimed = item->is_exclaimed};
    if (!q->n_sent) strcpy(word->spelling, sayso_item_spelling(q, item));
    memcpy(word->phones, q->sounds.phones + q->n_sent, (size_t)n_phones);
    memcpy(word->stress, q->sounds.stress + q->n_sent, (size_t)n_phones);
    q->n_sent += n_phones;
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
