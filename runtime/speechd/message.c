#include "message.h"

#include <stdio.h>

#include "base/utf8.h"
#include "frontend/chars.h"
#include "ssml/ssml.h"
#include "ssml/values.h"
#include "text.h"
#include "voice/voice.h"

enum { MAX_MARK_BYTES = 1000 };

static void add_escaped(text *ssml, const char *p, size_t size) {
    for (; size--; p++) {
        if (*p == '&' || *p == '<') text_put(ssml, *p == '&' ? "&amp;" : "&lt;");
        else text_add(ssml, p, 1);
    }
}

static int is_sound(const char *markup, const sayso_voice *voice) {
    sayso_ssml parser;
    sayso_ssml_step step;
    char room[SAYSO_SSML_ROOM];
    sayso_ssml_init(&parser, sayso_voice_language(voice), room, sizeof room);
    sayso_ssml_feed(&parser, markup, strlen(markup));
    while (sayso_ssml_next(&parser, 1, &step) > 0) {
    }
    const sayso_ssml_error *error = &parser.xml.error;
    /* Not the message, which may quote what the user has typed. */
    if (error->message)
        fprintf(stderr, "sd_sayso: bad SSML at line %u, column %u; reading only its text\n",
                error->line, error->column);
    return !error->message;
}

/* Adds the tag at `p` if it is a mark, and otherwise a blank. Returns its end, or NULL if it is no
 * tag at all. */
static const char *add_tag(text *ssml, const char *p) {
    const char *end = p + 1 + strcspn(p + 1, "<>");
    if (*end != '>' || !(is_letter(p[1]) || is_one_of(p[1], "/?!"))) return NULL;
    const char *name = p + strlen("<mark name='");
    if (starts_with(p, "<mark name=") && name < end && is_one_of(name[-1], "'\"")) {
        const size_t size = strcspn(name, "'\">");
        text_put(ssml, "<mark name='");
        add_escaped(ssml, name, sayso_utf8_cut(name, size, MAX_MARK_BYTES));
        text_put(ssml, "'/>");
    } else {
        text_put(ssml, " ");
    }
    return end + 1;
}

static int starts_entity(const char *p) {
    return starts_with(p, "&amp;") || starts_with(p, "&lt;") || starts_with(p, "&gt;") ||
           starts_with(p, "&quot;") || starts_with(p, "&apos;");
}

char *message_from_text(const char *markup, const sayso_voice *voice) {
    text ssml = {0};
    if (is_sound(markup, voice)) return text_put(&ssml, markup), text_take(&ssml);
    text_put(&ssml, "<speak>");
    for (const char *p = markup, *end; *p;) {
        if (*p == '<' && (end = add_tag(&ssml, p))) p = end;
        else if (starts_entity(p)) text_add(&ssml, p++, 1);
        else add_escaped(&ssml, p++, 1);
    }
    text_put(&ssml, "</speak>");
    return text_take(&ssml);
}

static void add_character(text *ssml, const char *character, size_t size) {
    text_put(ssml, "<say-as interpret-as='characters'>");
    add_escaped(ssml, character, size);
    text_put(ssml, "</say-as>");
}

char *message_from_character(const char *character) {
    if (!strcmp(character, "space") || !strcmp(character, " ")) return message_from_key("space");
    text ssml = {0};
    text_put(&ssml, "<speak>");
    add_character(&ssml, character, strlen(character));
    text_put(&ssml, "</speak>");
    return text_take(&ssml);
}

static void add_key(text *ssml, const char *key, const char *end) {
    /* The protocol's names for the keys that it cannot write, and for two that users know by
     * another. The voice names a character in its own language. */
    static const char *const OTHER_NAMES[] = {"_", "\"", "page down", "page up"};
    char name[16];
    snprintf(name, sizeof name, "%.*s", (int)(end - key), key);
    const int index = sayso_ssml_choose(name, "underscore, double-quote, next, prior");
    if (index >= 0) key = OTHER_NAMES[index], end = key + strlen(key);
    if (starts_with(key, "kp-")) text_put(ssml, "keypad "), key += strlen("kp-");
    if (key < end && past_character(key) == end) add_character(ssml, key, (size_t)(end - key));
    else
        for (; key < end; key++) add_escaped(ssml, *key == '-' ? " " : key, 1);
}

char *message_from_key(const char *key) {
    text ssml = {0};
    text_put(&ssml, "<speak>");
    while (*key) {
        const char *end = key + 1 + strcspn(key + 1, "_");
        add_key(&ssml, key, end);
        if (*end) text_put(&ssml, " ");
        key = end + (*end != 0);
    }
    text_put(&ssml, "</speak>");
    return text_take(&ssml);
}
