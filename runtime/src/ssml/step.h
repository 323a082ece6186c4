/* What the SSML parser hands on: one call of the front end at a time. Python reads this too. */
#ifndef SAYSO_SSML_STEP_H
#define SAYSO_SSML_STEP_H

#include "frontend/word.h"
#include "sayso.h"

#define SAYSO_SSML_DEPTH 64
/* Room for the names of the open elements and for the attributes of one tag. A synthesiser has this
 * much. With this much more than the document's size, there is always enough. */
#define SAYSO_SSML_ROOM 2048

/* The steps of one tag come in this order. */
typedef enum sayso_ssml_step_kind {
    SAYSO_SSML_SUBSTITUTE, /* `text` is the alias */
    SAYSO_SSML_PHONEMES,   /* `phones` are said for `text` */
    SAYSO_SSML_END_WORD,
    SAYSO_SSML_OTHER_LANGUAGE, /* `text` is an xml:lang that is not the voice's language */
    SAYSO_SSML_PAUSE,          /* `strength` and `ms` */
    SAYSO_SSML_MARK,           /* `text` is its name */
    SAYSO_SSML_STYLE,          /* `style`, relative to the caller's */
    SAYSO_SSML_SAY_AS,         /* `reading` */
    SAYSO_SSML_TEXT,           /* `text` is a run of the markup itself */
    SAYSO_SSML_CHARACTER       /* `text` stands for other bytes, as an entity's character does */
} sayso_ssml_step_kind;

/* The strings last until the next step. */
typedef struct sayso_ssml_step {
    sayso_ssml_step_kind kind;
    uint64_t start, end; /* the bytes of the markup that `text` is, or stands for */
    const char *text, *phones;
    size_t size, phones_size;
    sayso_break strength;
    int ms;
    sayso_reading reading;
    sayso_style style;
} sayso_ssml_step;

#endif
