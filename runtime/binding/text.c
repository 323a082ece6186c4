#include <stdlib.h>

#include "text/reader.h"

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

void sayso_text_finish(sayso_text_reader *reader) { sayso_reader_finish(&reader->reader); }

uint64_t sayso_text_n_skipped(const sayso_text_reader *reader) {
    return sayso_reader_n_skipped(&reader->reader);
}

size_t sayso_text_pull(sayso_text_reader *reader, sayso_word *words, size_t capacity) {
    size_t n_words = 0;
    while (n_words < capacity && sayso_reader_next(&reader->reader, &words[n_words])) n_words++;
    return n_words;
}
