#include "ssml/xml.h"

#include <string.h>

#include "base/utf8.h"
#include "ssml/values.h"

enum {
    TEXT,
    ENTITY,
    TAG, /* just past its < */
    START_NAME,
    BETWEEN_ATTRIBUTES,
    ATTRIBUTE_NAME,
    BEFORE_EQUALS,
    BEFORE_VALUE,
    VALUE,
    EMPTY_TAG, /* just past its / */
    EMPTY_TAG_END,
    END_NAME,
    AFTER_END_NAME,
    KEYWORD, /* just past <! */
    COMMENT,
    INSTRUCTION,
    CDATA,
    DECLARATION
};

#define NOT_SSML "SSML starts with <speak>"

static int is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

static int starts_name(char c) {
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || c == ':' || c & 0x80;
}

static int is_in_name(char c) {
    return starts_name(c) || (c >= '0' && c <= '9') || c == '-' || c == '.';
}

void sayso_xml_init(sayso_xml *xml, const char *wanted, char *room, size_t room_size) {
    *xml = (sayso_xml){.wanted = wanted, .room = room, .room_size = room_size, .here = {0, 1, 1}};
}

const char *sayso_xml_name(const sayso_xml *xml) {
    if (!xml->n_names) return "";
    const char *name = xml->room + xml->n_names - 1;
    while (name > xml->room && name[-1]) name--;
    return name;
}

static void advance(sayso_xml *xml) {
    const char c = *xml->input++;
    xml->n_input--;
    xml->here.offset++;
    if (c == '\r' || c == '\n') {
        xml->here.line += c == '\r' || !xml->follows_cr;
        xml->here.column = 1;
    } else {
        xml->here.column += (c & 0xC0) != 0x80;
    }
    xml->follows_cr = c == '\r';
}

/* Takes the byte, which ends no token. */
static sayso_xml_token go_to(sayso_xml *xml, int state) {
    advance(xml);
    xml->state = state;
    return SAYSO_XML_NOTHING;
}

/* Leaves the byte for `state`. */
static sayso_xml_token hand_to(sayso_xml *xml, int state) {
    xml->state = state;
    return SAYSO_XML_NOTHING;
}

static sayso_xml_token malformed(sayso_xml *xml) {
    return sayso_xml_fail(xml, xml->here,
                          "not well-formed; write & as &amp; and < as &lt;, and quote attributes");
}

static void keep(sayso_xml *xml, char c) {
    if (xml->n_used < xml->room_size) xml->room[xml->n_used++] = c;
    else sayso_xml_fail(xml, xml->start, "this tag is over the limit on a tag's size");
}

static void clear_word(sayso_xml *xml) { xml->word[xml->n_word = 0] = 0; }

/* A word that is cut short matches nothing that we look for. */
static void add_to_word(sayso_xml *xml, char c) {
    if (xml->n_word + 1 < sizeof xml->word) xml->word[xml->n_word++] = c;
    xml->word[xml->n_word] = 0;
}

static sayso_xml_token give(sayso_xml *xml, const char *text, size_t size) {
    xml->text = text;
    xml->size = size;
    return SAYSO_XML_CHARACTER;
}

/* Up to the next byte that `stops` lists. As XML has it, CR and CR LF are both LF. */
static sayso_xml_token read_run(sayso_xml *xml, const char *stops) {
    xml->start = xml->here;
    if (*xml->input == '\n' && xml->follows_cr) return go_to(xml, xml->state);
    if (*xml->input == '\r') return advance(xml), give(xml, "\n", 1);
    xml->text = xml->input;
    do advance(xml);
    while (xml->n_input && *xml->input != '\r' && !strchr(stops, *xml->input));
    xml->size = (size_t)(xml->input - xml->text);
    return SAYSO_XML_TEXT;
}

static sayso_xml_token start_entity(sayso_xml *xml) {
    xml->state_after_entity = xml->state;
    xml->name_place = xml->here;
    clear_word(xml);
    return go_to(xml, ENTITY);
}

static sayso_xml_token read_text(sayso_xml *xml, char c) {
    xml->start = xml->here;
    if (c == '<') return go_to(xml, TAG);
    if (xml->depth) return c == '&' ? start_entity(xml) : read_run(xml, "<&");
    /* XML allows nothing before its declaration, but a quoted string often starts with a blank. */
    if (is_blank(c) || (!xml->has_root && c && strchr("\xEF\xBB\xBF", c))) return go_to(xml, TEXT);
    return sayso_xml_fail(xml, xml->here, xml->has_root ? "text follows </speak>" : NOT_SSML);
}

/* The character that "amp", "#38" or "#x26" names, or 0. */
static uint32_t entity_code(const char *name) {
    static const char *const NAMES[] = {"&amp", "<lt", ">gt", "\"quot", "'apos"};
    for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++)
        if (!strcmp(name, NAMES[i] + 1)) return (uint32_t)NAMES[i][0];
    if (*name++ != '#') return 0;
    const uint32_t base = *name == 'x' ? 16 : 10;
    uint32_t code = 0;
    for (name += base == 16; *name; name++) {
        const uint32_t digit = (uint32_t)(*name <= '9' ? *name - '0' : (*name | 0x20) - 'a' + 10);
        if (digit >= base || (code = code * base + digit) > 0x10FFFF) return 0;
    }
    return code >= 0xD800 && code <= 0xDFFF ? 0 : code;
}

static sayso_xml_token read_entity(sayso_xml *xml, char c) {
    if (c != ';' || !xml->n_word) {
        if (!(xml->n_word ? is_in_name(c) : starts_name(c) || c == '#')) return malformed(xml);
        const int is_padding = c == '0' && !(strcmp(xml->word, "#0") && strcmp(xml->word, "#x0"));
        if (!is_padding) add_to_word(xml, c);
        return go_to(xml, ENTITY);
    }
    const uint32_t code = entity_code(xml->word);
    if (!code) return sayso_xml_fail(xml, xml->name_place, "&%; is not defined", xml->word);
    const size_t size = (size_t)sayso_utf8_encode(code, xml->word);
    go_to(xml, xml->state_after_entity);
    if (xml->state == TEXT) return give(xml, xml->word, size);
    for (size_t i = 0; i < size && xml->attribute >= 0; i++) keep(xml, xml->word[i]);
    return SAYSO_XML_NOTHING;
}

static sayso_xml_token read_tag(sayso_xml *xml, char c) {
    clear_word(xml);
    xml->n_matched = 0;
    if (c == '!' || c == '?') return go_to(xml, c == '!' ? KEYWORD : INSTRUCTION);
    if (c == '/' && xml->depth) {
        go_to(xml, END_NAME);
        xml->name_place = xml->here;
        return SAYSO_XML_NOTHING;
    }
    if (!starts_name(c) || xml->in_subset) return malformed(xml);
    if (xml->has_root && !xml->depth)
        return sayso_xml_fail(xml, xml->start, "a tag follows </speak>");
    memset(xml->attributes, 0, sizeof xml->attributes);
    xml->n_used = xml->n_names;
    return hand_to(xml, START_NAME);
}

static sayso_xml_token read_start_name(sayso_xml *xml, char c) {
    keep(xml, is_in_name(c) ? c : 0);
    if (is_in_name(c)) return go_to(xml, START_NAME);
    if (!xml->error.message) xml->n_names = xml->n_used;
    return hand_to(xml, BETWEEN_ATTRIBUTES);
}

static sayso_xml_token open_element(sayso_xml *xml, int next_state) {
    go_to(xml, next_state);
    xml->depth++;
    xml->has_root = 1;
    return SAYSO_XML_START;
}

static sayso_xml_token close_element(sayso_xml *xml) {
    xml->n_names = (size_t)(sayso_xml_name(xml) - xml->room);
    xml->depth--;
    xml->state = TEXT;
    return SAYSO_XML_END;
}

static sayso_xml_token start_value(sayso_xml *xml, char c) {
    if (c != '"' && c != '\'') return malformed(xml);
    xml->quote = c;
    xml->attribute = sayso_ssml_choose(xml->word, xml->wanted);
    go_to(xml, VALUE);
    if (xml->attribute < 0) return SAYSO_XML_NOTHING;
    sayso_xml_attribute *attribute = &xml->attributes[xml->attribute];
    if (attribute->value) return sayso_xml_fail(xml, xml->start, "\"%\" is given twice", xml->word);
    *attribute = (sayso_xml_attribute){xml->room + xml->n_used, xml->here.offset, 0};
    return SAYSO_XML_NOTHING;
}

static sayso_xml_token read_value(sayso_xml *xml, char c) {
    if (c == '<' || !c) return malformed(xml);
    if (c == '&') return start_entity(xml);
    if (xml->attribute >= 0 && !(c == '\n' && xml->follows_cr)) {
        keep(xml, c == xml->quote ? 0 : is_blank(c) ? ' ' : c);
        xml->attributes[xml->attribute].end = xml->here.offset;
    }
    return go_to(xml, c == xml->quote ? BETWEEN_ATTRIBUTES : VALUE);
}

static sayso_xml_token read_end_name(sayso_xml *xml, char c) {
    /* Nothing is kept from here to the tag's end, so `n_matched` can be a place in the room. */
    if (!xml->n_matched) xml->n_matched = (size_t)(sayso_xml_name(xml) - xml->room);
    if (xml->room[xml->n_matched++] != (is_in_name(c) ? c : 0))
        return sayso_xml_fail(xml, xml->name_place, "<%> is not closed", sayso_xml_name(xml));
    return is_in_name(c) ? go_to(xml, END_NAME) : hand_to(xml, AFTER_END_NAME);
}

static sayso_xml_token read_keyword(sayso_xml *xml, char c) {
    if (is_blank(c) && !xml->has_root) {
        if (!strcmp(xml->word, "ENTITY"))
            return sayso_xml_fail(xml, xml->start, "entities cannot be declared");
        xml->quote = 0;
        return go_to(xml, DECLARATION);
    }
    if (xml->n_word >= strlen("NOTATION")) return malformed(xml);
    add_to_word(xml, c);
    if (!strcmp(xml->word, "--")) return go_to(xml, COMMENT);
    return go_to(xml, xml->depth && !strcmp(xml->word, "[CDATA[") ? CDATA : KEYWORD);
}

/* Passes over all up to a > that follows `n_marks` of `mark`. */
static sayso_xml_token pass_over(sayso_xml *xml, char c, char mark, size_t n_marks) {
    const int ends = c == '>' && xml->n_matched >= n_marks;
    xml->n_matched = c == mark ? xml->n_matched + 1 : 0;
    return go_to(xml, !ends ? xml->state : xml->in_subset ? DECLARATION : TEXT);
}

/* A DOCTYPE, with the declarations between its square brackets. */
static sayso_xml_token read_declaration(sayso_xml *xml, char c) {
    if (xml->quote) {
        if (c == xml->quote) xml->quote = 0;
    } else if (c == '"' || c == '\'') {
        xml->quote = c;
    } else if (c == '[' || c == ']') {
        xml->in_subset = c == '[';
    } else if (c == (xml->in_subset ? '<' : '>')) {
        xml->start = xml->here;
        return go_to(xml, xml->in_subset ? TAG : TEXT);
    }
    return go_to(xml, DECLARATION);
}

/* Up to two ] are held back, since they may begin the ]]> that ends the section. */
static sayso_xml_token read_cdata(sayso_xml *xml, char c) {
    if (c == '>' && xml->n_brackets == 2) return xml->n_brackets = 0, go_to(xml, TEXT);
    if (c == ']' && xml->n_brackets < 2) return xml->n_brackets++, go_to(xml, CDATA);
    if (!xml->n_brackets) return read_run(xml, "]");
    xml->start.offset = xml->here.offset - (uint64_t)xml->n_brackets--;
    return give(xml, "]", 1), SAYSO_XML_TEXT;
}

static sayso_xml_token read_byte(sayso_xml *xml, char c) {
    const int state = xml->state;
    const int allows_blank = state == BETWEEN_ATTRIBUTES || state == BEFORE_EQUALS ||
                             state == BEFORE_VALUE || state == AFTER_END_NAME;
    if (allows_blank && is_blank(c)) return go_to(xml, state);
    switch (state) {
    case TEXT: return read_text(xml, c);
    case ENTITY: return read_entity(xml, c);
    case TAG: return read_tag(xml, c);
    case START_NAME: return read_start_name(xml, c);
    case BETWEEN_ATTRIBUTES:
        if (c == '>') return open_element(xml, TEXT);
        if (c == '/') return go_to(xml, EMPTY_TAG);
        clear_word(xml);
        return starts_name(c) ? hand_to(xml, ATTRIBUTE_NAME) : malformed(xml);
    case ATTRIBUTE_NAME:
        if (!is_in_name(c)) return hand_to(xml, BEFORE_EQUALS);
        return add_to_word(xml, c), go_to(xml, ATTRIBUTE_NAME);
    case BEFORE_EQUALS: return c == '=' ? go_to(xml, BEFORE_VALUE) : malformed(xml);
    case BEFORE_VALUE: return start_value(xml, c);
    case VALUE: return read_value(xml, c);
    case EMPTY_TAG: return c == '>' ? open_element(xml, EMPTY_TAG_END) : malformed(xml);
    case END_NAME: return read_end_name(xml, c);
    case AFTER_END_NAME: return c == '>' ? (advance(xml), close_element(xml)) : malformed(xml);
    case KEYWORD: return read_keyword(xml, c);
    case COMMENT: return pass_over(xml, c, '-', 2);
    case INSTRUCTION: return pass_over(xml, c, '?', 1);
    case CDATA: return read_cdata(xml, c);
    default: return read_declaration(xml, c);
    }
}

sayso_xml_token sayso_xml_next(sayso_xml *xml) {
    sayso_xml_token token = SAYSO_XML_NOTHING;
    if (xml->state == EMPTY_TAG_END) token = close_element(xml);
    while (!token && xml->n_input && !xml->error.message) token = read_byte(xml, *xml->input);
    return xml->error.message ? SAYSO_XML_ERROR : token;
}

int sayso_xml_finish(sayso_xml *xml) {
    if (xml->state != TEXT && xml->state != CDATA)
        sayso_xml_fail(xml, xml->start, "the markup ends inside what starts here");
    else if (xml->depth) sayso_xml_fail(xml, xml->here, "<%> is not closed", sayso_xml_name(xml));
    else if (!xml->has_root) sayso_xml_fail(xml, xml->here, NOT_SSML);
    return !xml->error.message;
}
