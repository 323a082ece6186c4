#include "frontend/user_lexicon.h"

#include <stdlib.h>

#include "frontend/hash.h"
#include "frontend/letters.h"

void sayso_lexicon_free(sayso_lexicon *lexicon) {
    if (!lexicon) return;
    free(lexicon->entries);
    free(lexicon->words);
    free(lexicon);
}

int sayso_lexicon_max_gaps(const sayso_lexicon *lexicon) { return lexicon->max_gaps; }

int sayso_fold_key(const sayso_language *language, sayso_span text, sayso_user_entry *out) {
    char *key = out->key;
    int size = span_size(text);
    if (size >= SAYSO_KEY_BYTES) return 0;
    for (int i = 0; i < size; i++) key[i] = text.start[i] == '\n' ? ' ' : text.start[i];
    key[size] = 0;
    out->written = text_hash(key, (size_t)size, 0);
    out->starts_small = is_lower(*key) || sayso_letter_at(language, key).traits & SAYSO_TRAIT_SMALL;
    char lower[2 * SAYSO_KEY_BYTES];
    size = sayso_fold_case(language, (sayso_span){key, key + size}, lower, sizeof lower);
    if (size < SAYSO_KEY_BYTES) memcpy(key, lower, (size_t)size + 1);
    return size && size < SAYSO_KEY_BYTES;
}

static int is_function_word(const sayso_language *language, const char *key) {
    char word[SAYSO_WORD_BYTES];
    int size = sayso_compose(language, key, word, sizeof word);
    const char *named = sayso_list_find(language, SAYSO_LIST_CLASS, word, word + size);
    return named && *named != '0' + SAYSO_CLASS_CONTENT;
}

/* An entry in the text's own case wins. "US" and "IT" in a lexicon leave "us" and "it" alone. */
const sayso_user_entry *sayso_find_user_entry(const sayso_frontend *f, sayso_span text) {
    const sayso_user_entry *low = f->lexicon->entries, *found = NULL;
    size_t n = f->lexicon->n_entries;
    sayso_user_entry wanted;
    if (!n || !sayso_fold_key(f->language, text, &wanted)) return NULL;
    const sayso_user_entry *end = low + n;
    while (n) {
        if (strcmp(low[n / 2].key, wanted.key) < 0) low += n / 2 + 1, n -= n / 2 + 1;
        else n /= 2;
    }
    for (; low < end && !strcmp(low->key, wanted.key); low++) {
        if (low->written == wanted.written) return low;
        if (!found && (low->starts_small || !is_function_word(f->language, low->key))) found = low;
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
        sayso_queue_add(&f->queue, f->language, spelling, spelling + strlen(spelling))->word_class =
            word->word_class;
        give_sounds(f, word);
        if (i + 1 < found->n_words) end_phrase(f, word->boundary);
    }
}

void sayso_apply_user_sounds(sayso_frontend *f) {
    if (!has_lexicon(f)) return;
    const char *spelling = sayso_item_spelling(&f->queue, sayso_queue_last(&f->queue));
    const sayso_user_entry *found =
        *spelling ? sayso_find_user_entry(f, (sayso_span){spelling, spelling + strlen(spelling)})
                  : NULL;
    if (found && found->n_words == 1) give_sounds(f, &f->lexicon->words[found->first_word]);
}
