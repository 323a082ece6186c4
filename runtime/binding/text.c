#include <stdlib.h>

#include "text/reader.h"
#include "text/user_lexicon.h"

#include "runtime/binding/text.h"

struct sayso_text_language {
    sayso_language language;
};

struct sayso_text_reader {
    sayso_reader reader;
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

void sayso_text_language_free(sayso_text_language *language) { free(language); }

sayso_status sayso_text_lexicon_new(const sayso_text_language *language, const char *text,
                                    size_t size, sayso_lexicon **lexicon, size_t *bad_line) {
    return sayso_lexicon_compile(&language->language, text, size, lexicon, bad_line);
}

sayso_text_reader *sayso_text_reader_new(const sayso_text_language *language,
                                         const sayso_lexicon *lexicon) {
    sayso_text_reader *made = malloc(sizeof *made);
    if (!made) return NULL;
    sayso_reader_init(&made->reader, &language->language, (sayso_style){1, 1, 1, 0});
    sayso_reader_use_lexicon(&made->reader, lexicon);
    return made;
}

void sayso_text_reader_free(sayso_text_reader *reader) { free(reader); }

sayso_status sayso_text_feed(sayso_text_reader *reader, const char *text, size_t size) {
    return sayso_reader_feed(&reader->reader, text, size);
}

sayso_status sayso_text_substitute(sayso_text_reader *reader, const char *alias, size_t size,
                                   size_t source_size) {
    return sayso_reader_substitute(&reader->reader, alias, size, source_size);
}

sayso_status sayso_text_phonemes(sayso_text_reader *reader, const char *text, size_t text_size,
                                 const char *phones, size_t phones_size) {
    return sayso_reader_phonemes(&reader->reader, text, text_size, phones, phones_size);
}

sayso_status sayso_text_pause(sayso_text_reader *reader, int boundary, int32_t pause_ms) {
    return sayso_reader_pause(&reader->reader, boundary, pause_ms);
}

sayso_status sayso_text_say_as(sayso_text_reader *reader, sayso_reading reading) {
    return sayso_reader_say_as(&reader->reader, reading);
}

void sayso_text_reset(sayso_text_reader *reader) { sayso_reader_reset(&reader->reader); }

void sayso_text_finish(sayso_text_reader *reader) { sayso_reader_finish(&reader->reader); }

uint64_t sayso_text_n_skipped(const sayso_text_reader *reader) {
    return sayso_reader_n_skipped(&reader->reader);
}

size_t sayso_text_pull(sayso_text_reader *reader, sayso_word *words, size_t capacity) {
    size_t n_words = 0;
    while (n_words < capacity && sayso_reader_next(&reader->reader, &words[n_words])) n_words++;
    return n_words;
}

_Static_assert(sizeof((sayso_text_context *)0)->homograph == 4 * SAYSO_MAX_FEATURES, "see text.h");

size_t sayso_text_contexts(sayso_text_reader *reader, const char *text, size_t size,
                           sayso_text_context *contexts, size_t capacity) {
    sayso_queue *queue = &reader->reader.queue;
    sayso_reader_reset(&reader->reader);
    sayso_reader_feed(&reader->reader, text, size);
    sayso_reader_finish(&reader->reader);
    queue->full_context = 1;
    size_t n = 0;
    for (sayso_word word; n < capacity && sayso_reader_next(&reader->reader, &word);) {
        if (queue->n_sent) continue; /* more of this word follows */
        sayso_text_context *context = &contexts[n++];
        *context = (sayso_text_context){.word = word};
        sayso_homograph_features(queue, queue->head - 1, context->homograph);
        /* The break model is asked only where no comma is written, so it must not see one. */
        sayso_word *own = &sayso_queue_item(queue, queue->head - 1)->word;
        own->boundary = SAYSO_BOUNDARY_NONE;
        sayso_break_features(queue, queue->head - 1, context->phrase_break);
        own->boundary = word.boundary;
    }
    queue->full_context = 0;
    return n;
}
