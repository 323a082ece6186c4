/* SSML in, steps out. It may be split at any byte, and nothing is allocated. See docs/ssml.md. */
#ifndef SAYSO_SSML_H
#define SAYSO_SSML_H

#include "frontend/language.h"
#include "ssml/step.h"
#include "ssml/xml.h"

/* What holds inside an open element. */
typedef struct sayso_ssml_element {
    sayso_style style;
    uint8_t kind, reading;
    uint8_t is_unspoken;
    uint8_t is_in_token;                 /* where a tag ends no word */
    uint8_t is_foreign, ignores_foreign; /* by xml:lang, and by onlangfailure */
} sayso_ssml_element;

typedef struct sayso_ssml {
    sayso_xml xml;
    const sayso_language *language;
    sayso_ssml_element open[SAYSO_SSML_DEPTH + 1];
    unsigned pending; /* a bit for each kind of step that the last tag has yet to give */
    int is_in_word;   /* there has been text since the last word was ended */
    sayso_break strength;
    int ms;

    /* The alias or the phones of an open <sub> or <phoneme>, and the text that they replace. */
    const char *replacement;
    uint64_t held_start, held_end;
    char held[128];
    size_t n_held;
} sayso_ssml;

/* `room` is for the parser's own use: see SAYSO_SSML_ROOM. */
void sayso_ssml_init(sayso_ssml *ssml, const sayso_language *language, char *room, size_t size);

/* `markup` is borrowed until sayso_ssml_next returns 0, and only then may more be given. */
static inline void sayso_ssml_feed(sayso_ssml *ssml, const char *markup, size_t size) {
    ssml->xml.input = markup;
    ssml->xml.n_input = size;
}

/* Returns 1 and fills `step`, 0 when the markup so far is used up, or SAYSO_ERR_SYNTAX, for which
 * `xml.error` has the cause. With `is_last`, it is an error if the document has not ended. */
int sayso_ssml_next(sayso_ssml *ssml, int is_last, sayso_ssml_step *step);

#endif
