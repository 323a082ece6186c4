#include "lang/en/items.h"

#include "frontend/chars.h"
#include "frontend/hash.h"
#include "lang/en/context.h"
#include "lang/en/pronounce.h"

void sayso_english_describe(sayso_item *item, char *spelling, const sayso_language *language,
                            const char *text, const char *end) {
    int size = 0;
    for (; text < end && size < SAYSO_MAX_LETTERS; text++)
        if (is_alnum(*text) || *text == '\'') spelling[size++] = to_lower(*text);
    spelling[size] = 0;
    if (!size) return;
    item->key = (uint32_t)text_hash(spelling, (size_t)size, 0);
    item->entry = sayso_dictionary_find(language, spelling, size);
    const char *named = sayso_list_find(language, SAYSO_LIST_CLASS, spelling, spelling + size);
    if (named && *named >= '0' && *named < '0' + SAYSO_N_CLASSES)
        item->word_class = (uint8_t)(*named - '0');
    item->is_homograph =
        !!sayso_list_find(language, SAYSO_LIST_HOMOGRAPH, spelling, spelling + size);
}

int sayso_english_words_needed(sayso_queue *q) {
    return sayso_queue_item(q, q->head)->is_homograph || sayso_may_break(q) ? SAYSO_QUEUE_AHEAD : 1;
}

/* The word with no regard to its neighbours. */
static void sound_out(const sayso_queue *q, const sayso_item *item, const sayso_language *language,
                      sayso_sounds *sounds) {
    const char *spelling = sayso_item_spelling(q, item);
    int size = (int)strlen(spelling);
    sayso_item_sounds(q, item, language, sounds);
    if (sounds->n || !size) return;
    if (item->accented) {
        char key[SAYSO_WORD_BYTES + 1] = "+";
        memcpy(key + 1, spelling, (size_t)size);
        if (sayso_sounds_add_listed(sounds, language, key)) return;
    }
    if (item->entry.kind) sayso_dictionary_sounds(language, item->entry, spelling, size, sounds);
    else sayso_pronounce(language, spelling, size, sounds);
    /* The dictionary and letter-to-sound see no accents, and take the end of "frappé" for silent.
     */
    if (item->ends_in_accented_e && sounds->n && sounds->stress[sounds->n - 1] == SAYSO_CONSONANT)
        sayso_sounds_add_listed(sounds, language, "-e");
}

static void sound_in_context(sayso_queue *q, const sayso_language *language) {
    sayso_item *item = sayso_queue_item(q, q->head);
    sayso_sounds *sounds = &q->sounds;
    sounds->n = 0;
    if (!item->n_phones && item->is_homograph && !item->accented) {
        sayso_choose_homograph(q, language, sounds);
    } else if (!item->n_phones && !item->boundary && q->head + 1 < q->tail &&
               !strcmp(sayso_item_spelling(q, item), "the")) {
        sayso_item *next = sayso_queue_item(q, q->head + 1);
        sound_out(q, next, language, sounds);
        int before_vowel = sounds->n && sounds->stress[0] != SAYSO_CONSONANT;
        /* Letter-to-sound is the slow part of reading, so the next word keeps what was found. */
        if (!next->is_homograph) sayso_queue_keep_sounds(q, q->head + 1, sounds);
        sounds->n = 0;
        if (before_vowel) sayso_sounds_add_listed(sounds, language, "the+vowel");
    }
    if (!sounds->n) sound_out(q, item, language, sounds);
    /* Every word makes some sound, so that its pause and its marks have something to ride on. */
    if (!sounds->n && !item->is_silent && !sayso_sounds_add_listed(sounds, language, "-'"))
        sayso_sounds_add(sounds, language, 1, 0);
}

void sayso_english_pronounce(sayso_queue *q, const sayso_language *language) {
    sound_in_context(q, language);
    if (sayso_should_break(q, language))
        sayso_queue_item(q, q->head)->boundary = SAYSO_BOUNDARY_MINOR;
}
