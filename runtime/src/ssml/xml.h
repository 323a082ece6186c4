/* XML, a byte at a time, so that it may be split anywhere. Declarations and comments are passed
 * over, nothing is fetched, and no entity can be declared, so no input grows. */
#ifndef SAYSO_XML_H
#define SAYSO_XML_H

#include "sayso.h"

#define SAYSO_XML_ATTRIBUTES 16 /* the most that can be wanted */

typedef enum sayso_xml_token {
    SAYSO_XML_NOTHING,   /* more input is needed */
    SAYSO_XML_TEXT,      /* `text` is a run of the input */
    SAYSO_XML_CHARACTER, /* `text` stands for the input's bytes */
    SAYSO_XML_START,     /* an empty element gives this, and then END */
    SAYSO_XML_END,
    SAYSO_XML_ERROR
} sayso_xml_token;

typedef struct sayso_xml_place {
    uint64_t offset;
    uint32_t line, column;
} sayso_xml_place;

typedef struct sayso_xml_attribute {
    const char *value;   /* NULL if the tag has none */
    uint64_t start, end; /* of the value in the input */
} sayso_xml_attribute;

typedef struct sayso_xml {
    const char *input;
    size_t n_input;
    const char *wanted; /* the attributes to keep, as sayso_ssml_choose takes them */

    /* Holds the names of the open elements, and then the last start tag's wanted values. */
    char *room;
    size_t room_size, n_used, n_names;

    /* The last token. */
    const char *text;
    size_t size;
    sayso_xml_place start;
    sayso_xml_attribute attributes[SAYSO_XML_ATTRIBUTES];

    sayso_xml_place here, name_place;
    int state, state_after_entity, attribute, n_brackets;
    int depth, has_root, in_subset, follows_cr;
    size_t n_matched; /* of an end tag's name, or of the marks that close a comment or the like */
    char quote;
    char word[16]; /* an entity, an attribute's name or a declaration's keyword */
    size_t n_word;

    sayso_ssml_error error; /* its `message` is NULL until there is one */
    char message[200];
} sayso_xml;

void sayso_xml_init(sayso_xml *xml, const char *wanted, char *room, size_t room_size);

/* Reads on in `input`, which the caller sets. An error is final. */
sayso_xml_token sayso_xml_next(sayso_xml *xml);

/* The input has ended. Returns whether the document was whole. */
int sayso_xml_finish(sayso_xml *xml);

/* Of the innermost open element, with its prefix. */
const char *sayso_xml_name(const sayso_xml *xml);

/* Notes an error at `place`, unless there is one. Each % of `format` takes a string, of which a
 * long one is cut short. */
sayso_xml_token sayso_xml_fail(sayso_xml *xml, sayso_xml_place place, const char *format, ...);

#endif
