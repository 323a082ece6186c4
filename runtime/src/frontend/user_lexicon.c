#include "frontend/user_lexicon.h"

#include <stdlib.h>

void sayso_lexicon_free(sayso_lexicon *lexicon) {
    if (!lexicon) return;
    free(lexicon->entries);
    free(lexicon->words);
    free(lexicon);
}

int sayso_lexicon_max_gaps(const sayso_lexicon *lexicon) { return lexicon->max_gaps; }

static int fold(char c) { return c == '\n' ? ' ' : (uint8_t)to_lower(c); }

int sayso_compare_key(const char *key, const char *p, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (fold(key[i]) != fold(p[i])) return fold(key[i]) - fold(p[i]);
    return key[size] != 0;
}

static int is_function_word(const sayso_frontend *f, sayso_span word) {
    const char *named = sayso_list_find_lower(f->language, SAYSO_LIST_CLASS, word.start, word.end);
    return named && *named != '0' + SAYSO_CLASS_CONTENT;
}

/* An entry in the text's own case wins. "US" and "IT" in a lexicon leave "us" and "it" alone. */
const sayso_user_entry *sayso_find_user_entry(const sayso_frontend *f, sayso_span text) {
    const sayso_user_entry *low = f->lexicon->entries, *found = NULL;
    size_t size = (size_t)span_size(text), n = f->lexicon->n_entries;
    if (!n) return NULL;
    const sayso_user_entry *end = low + n;
    while (n) {
        if (sayso_compare_key(low[n / 2].key, text.start, size) < 0)
            low += n / 2 + 1, n -= n / 2 + 1;
        else n /= 2;
    }
    for (; low < end && !sayso_compare_key(low->key, text.start, size); low++) {
        if (!memcmp(low->key, text.start, size)) return low;
        if (!found && (is_lower(*low->key) || !is_function_word(f, text))) found = low;
    }
    return found;
}

static void give_sounds(sayso_frontend *f, const sayso_word *word) {
    sayso_sounds sounds = {0};
    for (int i = 0; i < word->n_phones; i++)
        sayso_sounds_add(&sounds, f->language, word->phones[i], word->stress[i]);
    sayso_queue_set_sounds(&f->queue, f->language, &sounds);
}

void sayso_say_user_entry(sayso_frontend *f, const sayso_user_entry *found) {
    for (int i = 0; i < found->n_words; i++) {
        const sayso_word *word = &f->lexicon->words[found->first_word + (size_t)i];
        const char *spelling = word->spelling;
        sayso_queue_add(&f->queue, f->language, spelling, spelling + strlen(spelling))
            ->word.word_class = word->word_class;
        give_sounds(f, word);
        if (i + 1 < found->n_words) end_phrase(f, word->boundary);
    }
}

void sayso_apply_user_sounds(sayso_frontend *f) {
    if (!f->lexicon) return;
    const char *spelling = sayso_queue_last(&f->queue)->word.spelling;
    const sayso_user_entry *found =
        *spelling ? sayso_find_user_entry(f, (sayso_span){spelling, spelling + strlen(spelling)})
                  : NULL;
    if (found && found->n_words == 1) give_sounds(f, &f->lexicon->words[found->first_word]);
}
