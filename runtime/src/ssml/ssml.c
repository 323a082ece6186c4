#include "ssml/ssml.h"

#include <string.h>

#include "base/utf8.h"
#include "frontend/chars.h"
#include "frontend/sounds.h"
#include "ssml/ipa.h"
#include "ssml/values.h"

/* Elements from VOICE to LOOKUP have no effect, and those from DESC on are not spoken. */
#define ELEMENTS                                                                    \
    "speak, p, s, break, mark, prosody, emphasis, say-as, sub, phoneme, w, token, " \
    "voice, lang, audio, lookup, desc, meta, metadata, lexicon"
// clang-format off
enum { SPEAK, P, S, BREAK, MARK, PROSODY, EMPHASIS, SAY_AS, SUB, PHONEME, W, TOKEN,
       VOICE, LANG, AUDIO, LOOKUP, DESC, META, METADATA, LEXICON, UNKNOWN };
// clang-format on

#define ATTRIBUTES                                                                    \
    "name, time, strength, rate, pitch, volume, level, interpret-as, format, alias, " \
    "alphabet, ph, xml:lang, onlangfailure"
// clang-format off
enum { NAME, TIME, STRENGTH, RATE, PITCH, VOLUME, LEVEL, INTERPRET_AS, FORMAT, ALIAS,
       ALPHABET, PH, XML_LANG, ON_LANG_FAILURE, N_ATTRIBUTES };
// clang-format on
_Static_assert(N_ATTRIBUTES <= SAYSO_XML_ATTRIBUTES, "each attribute has a place");

#define ALPHABETS "ipa, x-arpabet, arpabet, cmu, x-cmu, cmudict, x-cmudict, cmu-arpabet"

void sayso_ssml_init(sayso_ssml *ssml, const sayso_language *language, char *room, size_t size) {
    sayso_xml_init(&ssml->xml, ATTRIBUTES, room, size);
    ssml->language = language;
    ssml->open[0] = (sayso_ssml_element){.style = {1, 1, 1, 0}, .kind = UNKNOWN};
    ssml->pending = 0;
    ssml->is_in_word = 0;
    ssml->replacement = NULL;
}

static void add_step(sayso_ssml *ssml, sayso_ssml_step_kind kind) { ssml->pending |= 1u << kind; }

static void add_pause(sayso_ssml *ssml, sayso_break strength) {
    ssml->strength = strength;
    ssml->ms = -1;
    add_step(ssml, SAYSO_SSML_PAUSE);
}

static const char *value_of(const sayso_ssml *ssml, int attribute) {
    return ssml->xml.attributes[attribute].value;
}

/* The value, or "" after an error. */
static const char *require(sayso_ssml *ssml, int attribute, const char *name) {
    sayso_xml *xml = &ssml->xml;
    if (value_of(ssml, attribute)) return value_of(ssml, attribute);
    sayso_xml_fail(xml, xml->start, "<%> needs the attribute \"%\"", sayso_xml_name(xml), name);
    return "";
}

/* `advice` is what a reader of values.h returned. */
static void check(sayso_ssml *ssml, const char *name, const char *value, const char *advice) {
    sayso_xml *xml = &ssml->xml;
    if (advice)
        sayso_xml_fail(xml, xml->start, "<% %=\"%\">: use %", sayso_xml_name(xml), name, value,
                       advice);
}

static void start_break(sayso_ssml *ssml) {
    const char *strength = value_of(ssml, STRENGTH), *time = value_of(ssml, TIME);
    add_pause(ssml, SAYSO_BREAK_CLAUSE);
    if (strength) check(ssml, "strength", strength, sayso_ssml_strength(strength, &ssml->strength));
    if (time) check(ssml, "time", time, sayso_ssml_time(time, &ssml->ms));
}

static void start_prosody(sayso_ssml *ssml, sayso_style *style) {
    const char *rate = value_of(ssml, RATE), *pitch = value_of(ssml, PITCH);
    const char *volume = value_of(ssml, VOLUME);
    if (rate) check(ssml, "rate", rate, sayso_ssml_rate(rate, &style->rate));
    if (pitch) check(ssml, "pitch", pitch, sayso_ssml_pitch(pitch, &style->pitch));
    if (volume) check(ssml, "volume", volume, sayso_ssml_volume(volume, &style->volume));
}

static int has_capital(const char *p) {
    while (*p && !is_upper(*p)) p++;
    return *p != 0;
}

/* Returns the phones, by the voice's names. */
static const char *start_phoneme(sayso_ssml *ssml) {
    sayso_xml *xml = &ssml->xml;
    const char *ph = require(ssml, PH, "ph"), *alphabet = value_of(ssml, ALPHABET), *phones = ph;
    const int index = alphabet ? sayso_ssml_choose(alphabet, ALPHABETS) : has_capital(ph);
    if (index < 0) check(ssml, "alphabet", alphabet, "one of " ALPHABETS);
    char culprit[24] = "";
    sayso_sounds sounds;
    if (index == 0) {
        char *names = xml->room + xml->n_used;
        const size_t room = xml->room_size - xml->n_used;
        phones = sayso_ipa_to_phones(ssml->language, ph, names, room, culprit) ? names : "";
    }
    if (sayso_sounds_parse(&sounds, ssml->language, phones, strlen(phones))) return phones;
    for (size_t size; !*culprit && *(phones += strspn(phones, " ")); phones += size) {
        size = strcspn(phones, " ");
        if (!sayso_sounds_parse(&sounds, ssml->language, phones, size))
            memcpy(culprit, phones, sayso_utf8_cut(phones, size, sizeof culprit - 1));
    }
    const char *format = !*culprit ? "<% ph=\"%\">: use 1 to 96 phones"
                         : index   ? "<% ph=\"%\">: \"%\" is not a phone of this voice"
                                 : "<% ph=\"%\">: this voice has no phone for the IPA symbol \"%\"";
    sayso_xml_fail(xml, xml->start, format, sayso_xml_name(xml), ph, culprit);
    return "";
}

static void start_language(sayso_ssml *ssml, sayso_ssml_element *element) {
    const char *tag = value_of(ssml, XML_LANG), *failure = value_of(ssml, ON_LANG_FAILURE);
    if (failure) element->ignores_foreign = sayso_ssml_choose(failure, "ignoretext") == 0;
    if (!tag) return;
    element->is_foreign =
        (uint8_t)sayso_ssml_languages_differ(tag, sayso_language_tag(ssml->language));
    if (element->is_foreign && !element->ignores_foreign) add_step(ssml, SAYSO_SSML_OTHER_LANGUAGE);
}

/* What the start and the end of an element both do. */
static void cross_tag(sayso_ssml *ssml, const sayso_ssml_element *element) {
    const sayso_ssml_element *parent = element - 1;
    if (parent->is_unspoken) return;
    if (ssml->is_in_word && !parent->is_in_token) add_step(ssml, SAYSO_SSML_END_WORD);
    if (element->kind == P) add_pause(ssml, SAYSO_BREAK_PARAGRAPH);
    if (element->kind == S) add_pause(ssml, SAYSO_BREAK_SENTENCE);
    if (element->kind == SAY_AS) add_step(ssml, SAYSO_SSML_SAY_AS);
    if (memcmp(&element->style, &parent->style, sizeof parent->style))
        add_step(ssml, SAYSO_SSML_STYLE);
}

static void apply_attributes(sayso_ssml *ssml, sayso_ssml_element *element) {
    const char *level = value_of(ssml, LEVEL) ? value_of(ssml, LEVEL) : "moderate";
    start_language(ssml, element);
    switch (element->kind) {
    case BREAK: start_break(ssml); break;
    case MARK: require(ssml, NAME, "name"), add_step(ssml, SAYSO_SSML_MARK); break;
    case PROSODY: start_prosody(ssml, &element->style); break;
    case EMPHASIS:
        check(ssml, "level", level, sayso_ssml_emphasis(level, &element->style.emphasis));
        break;
    case SAY_AS:
        element->reading = (uint8_t)sayso_ssml_reading(require(ssml, INTERPRET_AS, "interpret-as"),
                                                       value_of(ssml, FORMAT));
        break;
    case SUB: ssml->replacement = require(ssml, ALIAS, "alias"); break;
    case PHONEME: ssml->replacement = start_phoneme(ssml); break;
    case W:
    case TOKEN: element->is_in_token = 1; break;
    }
    ssml->n_held = ssml->held_end = 0;
}

static void start_element(sayso_ssml *ssml) {
    sayso_xml *xml = &ssml->xml;
    const char *tag = sayso_xml_name(xml), *colon = strrchr(tag, ':');
    const char *name = colon ? colon + 1 : tag;
    const int index = has_capital(name) ? -1 : sayso_ssml_choose(name, ELEMENTS);
    const sayso_ssml_element *parent = &ssml->open[xml->depth - 1];
    if (xml->depth > SAYSO_SSML_DEPTH)
        sayso_xml_fail(xml, xml->start, "elements are nested more than 64 deep");
    if (xml->depth == 1 && index != SPEAK)
        sayso_xml_fail(xml, xml->start, "SSML starts with <speak>, not <%>", tag);
    if (ssml->replacement)
        sayso_xml_fail(xml, xml->start, "<%> can hold only text",
                       parent->kind == SUB ? "sub" : "phoneme");
    if (index < 0 && !colon && !parent->is_unspoken)
        sayso_xml_fail(xml, xml->start, "<%> is not an SSML element", tag);
    if (xml->error.message) return;

    sayso_ssml_element *element = &ssml->open[xml->depth];
    *element = *parent;
    element->kind = index < 0 ? UNKNOWN : (uint8_t)index;
    element->is_unspoken |= index >= DESC;
    if (!element->is_unspoken) apply_attributes(ssml, element);
    cross_tag(ssml, element);
}

static int is_spoken(const sayso_ssml_element *element) {
    return !element->is_unspoken && !(element->is_foreign && element->ignores_foreign);
}

static void end_element(sayso_ssml *ssml) {
    const sayso_ssml_element *element = &ssml->open[ssml->xml.depth + 1];
    if (!is_spoken(element)) ssml->replacement = NULL;
    if (ssml->replacement) {
        /* An empty element still needs a place in the markup for its words. */
        if (!ssml->held_end) ssml->held_start = ssml->held_end = ssml->xml.start.offset;
        add_step(ssml, element->kind == SUB ? SAYSO_SSML_SUBSTITUTE : SAYSO_SSML_PHONEMES);
    }
    cross_tag(ssml, element);
}

/* Returns whether the text is to be read now. */
static int take_text(sayso_ssml *ssml, sayso_xml_token token, sayso_ssml_step *step) {
    const sayso_xml *xml = &ssml->xml;
    const int is_run = token == SAYSO_XML_TEXT;
    *step = (sayso_ssml_step){.kind = is_run ? SAYSO_SSML_TEXT : SAYSO_SSML_CHARACTER,
                              .start = xml->start.offset,
                              .end = is_run ? xml->start.offset + xml->size : xml->here.offset,
                              .text = xml->text,
                              .size = xml->size};
    if (!is_spoken(&ssml->open[xml->depth])) return 0;
    if (!ssml->replacement) return ssml->is_in_word = 1;
    if (!ssml->held_end) ssml->held_start = step->start;
    ssml->held_end = step->end;
    for (size_t i = 0; i < step->size && ssml->n_held < sizeof ssml->held; i++)
        ssml->held[ssml->n_held++] = step->text[i];
    return 0;
}

static void take_pending(sayso_ssml *ssml, sayso_ssml_step *step) {
    sayso_ssml_step_kind kind = SAYSO_SSML_SUBSTITUTE;
    while (!(ssml->pending >> kind & 1)) kind++;
    ssml->pending &= ~(1u << kind);
    const sayso_ssml_element *element = &ssml->open[ssml->xml.depth];
    *step = (sayso_ssml_step){.kind = kind,
                              .start = ssml->xml.start.offset,
                              .end = ssml->xml.start.offset,
                              .text = "",
                              .reading = element->reading,
                              .style = element->style};
    if (kind == SAYSO_SSML_END_WORD) {
        ssml->is_in_word = 0;
    } else if (kind == SAYSO_SSML_PAUSE) {
        step->strength = ssml->strength, step->ms = ssml->ms;
    } else if (kind == SAYSO_SSML_MARK || kind == SAYSO_SSML_OTHER_LANGUAGE) {
        const sayso_xml_attribute *a =
            &ssml->xml.attributes[kind == SAYSO_SSML_MARK ? NAME : XML_LANG];
        step->text = a->value, step->start = a->start, step->end = a->end;
    } else if (kind == SAYSO_SSML_SUBSTITUTE || kind == SAYSO_SSML_PHONEMES) {
        step->text = ssml->replacement, step->start = ssml->held_start, step->end = ssml->held_end;
        ssml->replacement = NULL;
    }
    step->size = strlen(step->text);
    if (kind == SAYSO_SSML_PHONEMES) {
        step->phones = step->text, step->phones_size = step->size;
        step->text = ssml->held;
        step->size = sayso_utf8_cut(ssml->held, ssml->n_held, sizeof ssml->held - 1);
    }
}

int sayso_ssml_next(sayso_ssml *ssml, int is_last, sayso_ssml_step *step) {
    while (!ssml->xml.error.message) {
        if (ssml->pending) return take_pending(ssml, step), 1;
        const sayso_xml_token token = sayso_xml_next(&ssml->xml);
        if (token == SAYSO_XML_START) start_element(ssml);
        else if (token == SAYSO_XML_END) end_element(ssml);
        else if (token == SAYSO_XML_NOTHING && (!is_last || sayso_xml_finish(&ssml->xml))) return 0;
        else if (!ssml->xml.error.message && take_text(ssml, token, step)) return 1;
    }
    return SAYSO_ERR_SYNTAX;
}
