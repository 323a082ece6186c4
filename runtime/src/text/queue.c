#include "text/queue.h"

#include "text/chars.h"
#include "text/hash.h"

void sayso_queue_reset(sayso_queue *q) {
    q->head = q->n_placed = q->tail = q->phrase_start = 0;
    q->opening_class = -1;
    q->clause_words = q->n_sent = 0;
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
    char *spelling = item->word.spelling;
    int size = 0;
    for (; text < end && size < SAYSO_MAX_LETTERS; text++)
        if (is_alnum(*text) || *text == '\'') spelling[size++] = to_lower(*text);
    if (!size) return item;
    item->key = (uint32_t)text_hash(spelling, (size_t)size, 0);
    item->entry = sayso_dictionary_find(language, spelling, size);
    const char *named = sayso_list_find(language, SAYSO_LIST_CLASS, spelling, spelling + size);
    if (named && *named >= '0' && *named < '0' + SAYSO_N_CLASSES)
        item->word.word_class = (uint8_t)(*named - '0');
    item->is_homograph =
        !!sayso_list_find(language, SAYSO_LIST_HOMOGRAPH, spelling, spelling + size);
    note_opening(q, item->word.word_class);
    return item;
}

/* Copies the sounds from `first` on that fit, and returns where they end. */
static int copy_sounds(sayso_word *word, const sayso_sounds *sounds, int first) {
    int n = sounds->n - first < SAYSO_WORD_PHONES ? sounds->n - first : SAYSO_WORD_PHONES;
    word->n_phones = (uint8_t)n;
    memcpy(word->phones, sounds->phones + first, (size_t)n);
    memcpy(word->stress, sounds->stress + first, (size_t)n);
    return first + n;
}

void sayso_queue_set_sounds(sayso_queue *q, const sayso_language *language,
                            const sayso_sounds *sounds) {
    for (int at = 0; (at = copy_sounds(&sayso_queue_last(q)->word, sounds, at)) < sounds->n;)
        sayso_queue_add(q, language, "", "");
}

void sayso_queue_place(sayso_queue *q, const sayso_cell *first, const sayso_cell *last) {
    for (; q->n_placed < q->tail; q->n_placed++) {
        sayso_word *word = &sayso_queue_item(q, q->n_placed)->word;
        word->text_start = first->start;
        word->text_end = last->start + last->size;
        word->style = first->setting.style;
        word->n_marks = first->setting.n_marks;
    }
}

void sayso_queue_end_phrase(sayso_queue *q, int boundary) {
    sayso_item *last = sayso_queue_last(q);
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

static int has_context(sayso_queue *q) {
    int wants_more =
        q->full_context || sayso_queue_item(q, q->head)->is_homograph || sayso_may_break(q);
    uint64_t last_needed = q->head + (wants_more ? SAYSO_QUEUE_AHEAD : 1);
    /* A word's boundary can still change until another word follows it. */
    for (uint64_t i = q->head; i + 1 < q->tail; i++)
        if (i + 1 == last_needed || (sayso_queue_item(q, i)->word.boundary && !q->full_context))
            return 1;
    return 0;
}

/* The word with no regard to its neighbours. */
static void sound_out(const sayso_item *item, const sayso_language *language,
                      sayso_sounds *sounds) {
    const sayso_word *word = &item->word;
    int size = (int)strlen(word->spelling);
    sounds->n = 0;
    for (int i = 0; i < word->n_phones; i++)
        sayso_sounds_add(sounds, language, word->phones[i], word->stress[i]);
    if (sounds->n || !size) return;
    if (item->accented) {
        char key[SAYSO_WORD_BYTES + 1] = "+";
        memcpy(key + 1, word->spelling, (size_t)size);
        if (sayso_sounds_add_listed(sounds, language, key)) return;
    }
    if (item->entry.kind)
        sayso_dictionary_sounds(language, item->entry, word->spelling, size, sounds);
    else sayso_pronounce(language, word->spelling, size, sounds);
    /* The dictionary and the guesser see no accents, and take the end of "frappé" for silent. */
    if (item->ends_in_accented_e && sounds->n && sounds->stress[sounds->n - 1] == SAYSO_CONSONANT)
        sayso_sounds_add_listed(sounds, language, "-e");
}

static void sound_in_context(sayso_queue *q, const sayso_language *language) {
    sayso_item *item = sayso_queue_item(q, q->head);
    sayso_sounds *sounds = &q->sounds;
    sounds->n = 0;
    if (!item->word.n_phones && item->is_homograph && !item->accented) {
        sayso_choose_homograph(q, language, sounds);
    } else if (!item->word.n_phones && !item->word.boundary && q->head + 1 < q->tail &&
               !strcmp(item->word.spelling, "the")) {
        sayso_item *next = sayso_queue_item(q, q->head + 1);
        sound_out(next, language, sounds);
        int before_vowel = sounds->n && sounds->stress[0] != SAYSO_CONSONANT;
        /* Guessing is the slow part of reading, so the next word keeps what was found. */
        if (!next->is_homograph && sounds->n <= SAYSO_WORD_PHONES)
            copy_sounds(&next->word, sounds, 0);
        sounds->n = 0;
        if (before_vowel) sayso_sounds_add_listed(sounds, language, "the+vowel");
    }
    if (!sounds->n) sound_out(item, language, sounds);
    /* Every word makes some sound, so that its pause and its marks have something to ride on. */
    if (!sounds->n && !item->is_silent && !sayso_sounds_add_listed(sounds, language, "-'"))
        sayso_sounds_add(sounds, language, 1, 0);
}

int sayso_queue_take(sayso_queue *q, const sayso_language *language, int ended, sayso_word *word) {
    if (q->head == q->tail || !(ended || q->n_sent || has_context(q))) return 0;
    sayso_item *item = sayso_queue_item(q, q->head);
    if (!q->n_sent) {
        if (q->phrase_start == q->head) q->phrase_key = item->key;
        sound_in_context(q, language);
        if (sayso_should_break(q, language)) item->word.boundary = SAYSO_BOUNDARY_MINOR;
    }
    *word = item->word;
    if (q->n_sent) memset(word->spelling, 0, sizeof word->spelling);
    q->n_sent = copy_sounds(word, &q->sounds, q->n_sent);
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
