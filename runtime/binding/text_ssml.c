#include <stdlib.h>

#include "frontend/options.h"
#include "ssml/ssml.h"

#include "runtime/binding/text.h"
#include "runtime/binding/text_ssml.h"

struct sayso_text_ssml {
    sayso_ssml parser;
    char room[];
};

sayso_text_ssml *sayso_text_ssml_new(const sayso_text_language *language, const char *markup,
                                     size_t size) {
    sayso_text_ssml *made = malloc(sizeof *made + size + SAYSO_SSML_ROOM);
    if (!made) return NULL;
    /* The handle's first member is the language itself. */
    sayso_ssml_init(&made->parser, (const sayso_language *)language, made->room,
                    size + SAYSO_SSML_ROOM);
    sayso_ssml_feed(&made->parser, markup, size);
    return made;
}

void sayso_text_ssml_free(sayso_text_ssml *ssml) { free(ssml); }

int sayso_text_ssml_next(sayso_text_ssml *ssml, sayso_ssml_step *step, sayso_ssml_error *error) {
    const int status = sayso_ssml_next(&ssml->parser, 1, step);
    *error = ssml->parser.xml.error;
    return status;
}
