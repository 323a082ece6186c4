/* Words in the queue. They have their phones from the start, so only breaks are left to decide. */
#include "lang/general/general.h"

enum { WORDS_BEFORE_BREAK = 12, MAX_PHRASE_WORDS = 40 };

void sayso_general_describe(sayso_item *item, char *spelling, const sayso_language *language,
                            const char *text, const char *end) {
    char folded[SAYSO_FOLDED_BYTES];
    int size = 0;
    sayso_fold_case(language, (sayso_span){text, end}, folded, sizeof folded);
    for (const char *p = folded; *p; p++)
        if (*p != '+' && !is_space(*p)) folded[size++] = *p;
    folded[size] = 0;
    size = sayso_compose(language, folded, spelling, SAYSO_WORD_BYTES);
    const char *named = sayso_list_find(language, SAYSO_LIST_CLASS, spelling, spelling + size);
    if (named && *named >= '0' && *named < '0' + SAYSO_N_CLASSES)
        item->word_class = (uint8_t)(*named - '0');
}

static uint64_t n_phrase_words(const sayso_queue *q) { return q->head + 1 - q->phrase_start; }

int sayso_general_words_needed(sayso_queue *q) {
    return n_phrase_words(q) >= WORDS_BEFORE_BREAK ? SAYSO_QUEUE_AHEAD : 1;
}

/* A long stretch with no punctuation breaks where a function word follows a content word. */
static int needs_breath(sayso_queue *q) {
    if (q->full_context || n_phrase_words(q) < WORDS_BEFORE_BREAK ||
        q->head + SAYSO_QUEUE_AHEAD >= q->tail)
        return 0;
    for (uint64_t i = q->head; i < q->head + SAYSO_QUEUE_AHEAD; i++)
        if (sayso_queue_item(q, i)->boundary) return 0;
    const sayso_item *word = sayso_queue_item(q, q->head), *next = sayso_queue_item(q, q->head + 1);
    return n_phrase_words(q) >= MAX_PHRASE_WORDS ||
           (word->text_end < next->text_start && word->word_class < SAYSO_CLASS_DETERMINER &&
            next->word_class >= SAYSO_CLASS_DETERMINER);
}

void sayso_general_pronounce(sayso_queue *q, const sayso_language *language) {
    sayso_item *word = sayso_queue_item(q, q->head);
    sayso_item_sounds(q, word, language, &q->sounds);
    if (needs_breath(q)) word->boundary = SAYSO_BOUNDARY_MINOR;
}
