#include <stdlib.h>
#include <string.h>

#include "frontend/dictionary_words.h"
#include "frontend/frontend.h"
#include "frontend/lexicon_line.h"
#include "frontend/user_lexicon.h"
#include "lang/en/context.h"
#include "lang/en/pronounce.h"
#include "lang/load.h"
#include "synth/markup.h"

#include "runtime/binding/text.h"

struct sayso_text_language {
    sayso_language language;
};

struct sayso_text_frontend {
    sayso_frontend frontend;
};

sayso_status sayso_text_language_new(const void *data, size_t size,
                                     sayso_text_language **language) {
    sayso_container container;
    sayso_text_language loaded;
    sayso_status status = sayso_container_open(&container, data, size);
    if (status == SAYSO_OK) status = sayso_language_load(&loaded.language, &container);
    if (status != SAYSO_OK) return status;
    *language = malloc(sizeof loaded);
    if (!*language) return SAYSO_ERR_MEMORY;
    **language = loaded;
    return SAYSO_OK;
}

const char *sayso_text_language_tag(const sayso_text_language *language) {
    return sayso_language_tag(&language->language);
}

void sayso_text_language_free(sayso_text_language *language) { free(language); }

sayso_status sayso_text_lexicon_new(const sayso_text_language *language, const char *text,
                                    size_t size, sayso_lexicon **lexicon, size_t *bad_line,
                                    const char **cause) {
    return sayso_lexicon_compile(&language->language, text, size, lexicon, bad_line, cause);
}

int sayso_text_heads_keys(const char *cell, size_t size) {
    return sayso_heads_keys((sayso_span){cell, cell + size});
}

int sayso_text_heads_values(const char *cell, size_t size) {
    return sayso_heads_values((sayso_span){cell, cell + size});
}

void sayso_text_look_up(const sayso_text_language *language, const char *word, int size,
                        sayso_text_entry *entry) {
    const sayso_language *own = &language->language;
    const sayso_entry found = sayso_dictionary_find(own, word, size);
    sayso_sounds sounds = {0};
    if (own->lts.alphabet) sayso_dictionary_pronounce(own, word, size, &sounds);
    else sayso_pronounce(own, word, size, &sounds);
    entry->is_known = found.kind != SAYSO_ENTRY_UNKNOWN;
    entry->is_spelled = found.kind == SAYSO_ENTRY_SPELLED && !own->lts.alphabet;
    entry->cluster = found.cluster;
    entry->n_sounds = sounds.n;
    _Static_assert(sizeof entry->phones == sizeof sounds.phones, "see text.h");
    memcpy(entry->phones, sounds.phones, sizeof sounds.phones);
    memcpy(entry->stress, sounds.stress, sizeof sounds.stress);
}

sayso_text_frontend *sayso_text_frontend_new(const sayso_text_language *language,
                                             const sayso_lexicon *lexicon) {
    sayso_text_frontend *made = malloc(sizeof *made);
    if (!made) return NULL;
    sayso_frontend_init(&made->frontend, &language->language, (sayso_style){1, 1, 1, 0});
    sayso_frontend_use_lexicon(&made->frontend, lexicon);
    return made;
}

void sayso_text_frontend_free(sayso_text_frontend *frontend) { free(frontend); }

sayso_status sayso_text_feed(sayso_text_frontend *frontend, const char *text, size_t size) {
    return sayso_frontend_feed(&frontend->frontend, text, size);
}

sayso_status sayso_text_substitute(sayso_text_frontend *frontend, const char *alias, size_t size,
                                   size_t source_size) {
    return sayso_frontend_substitute(&frontend->frontend, alias, size, source_size);
}

sayso_status sayso_text_phonemes(sayso_text_frontend *frontend, const char *text, size_t text_size,
                                 const char *phones, size_t phones_size) {
    return sayso_frontend_phonemes(&frontend->frontend, text, text_size, phones, phones_size);
}

sayso_status sayso_text_pause(sayso_text_frontend *frontend, sayso_break strength, int ms) {
    return sayso_markup_break(&frontend->frontend, strength, ms);
}

sayso_status sayso_text_option_set(sayso_text_frontend *frontend, sayso_text_option option,
                                   int value) {
    return sayso_frontend_set_option(&frontend->frontend, option, value);
}

sayso_status sayso_text_say_as(sayso_text_frontend *frontend, sayso_reading reading) {
    return sayso_frontend_say_as(&frontend->frontend, reading);
}

void sayso_text_reset(sayso_text_frontend *frontend) { sayso_frontend_reset(&frontend->frontend); }

void sayso_text_finish(sayso_text_frontend *frontend) {
    sayso_frontend_finish(&frontend->frontend);
}

uint64_t sayso_text_n_skipped(const sayso_text_frontend *frontend) {
    return sayso_frontend_n_skipped(&frontend->frontend);
}

size_t sayso_text_pull(sayso_text_frontend *frontend, sayso_word *words, size_t capacity) {
    size_t n_words = 0;
    while (n_words < capacity && sayso_frontend_next(&frontend->frontend, &words[n_words]))
        n_words++;
    return n_words;
}

_Static_assert(sizeof((sayso_text_context *)0)->homograph == 4 * SAYSO_MAX_FEATURES, "see text.h");

size_t sayso_text_contexts(sayso_text_frontend *frontend, const char *text, size_t size,
                           sayso_text_context *contexts, size_t capacity) {
    sayso_queue *queue = &frontend->frontend.queue;
    sayso_frontend_reset(&frontend->frontend);
    sayso_frontend_feed(&frontend->frontend, text, size);
    sayso_frontend_finish(&frontend->frontend);
    queue->full_context = 1;
    size_t n = 0;
    for (sayso_word word; n < capacity && sayso_frontend_next(&frontend->frontend, &word);) {
        if (queue->n_sent) continue; /* more of this word follows */
        sayso_text_context *context = &contexts[n++];
        *context = (sayso_text_context){.word = word};
        sayso_homograph_features(queue, queue->head - 1, context->homograph);
        /* The break model is asked only where no comma is written, so it must not see one. */
        sayso_item *own = sayso_queue_item(queue, queue->head - 1);
        own->boundary = SAYSO_BOUNDARY_NONE;
        sayso_break_features(queue, queue->head - 1, context->phrase_break);
        own->boundary = word.boundary;
    }
    queue->full_context = 0;
    return n;
}
