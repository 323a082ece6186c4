#include "ssml/ipa.h"

#include <string.h>

#include "base/utf8.h"
#include "frontend/latin.h"
#include "frontend/sounds.h"

enum { MAX_CODES = 4 * SAYSO_MAX_SOUNDS, MAX_SYMBOL_CODES = 12 };
enum { SYLLABIC = 0x329, SYLLABIC_ABOVE = 0x30D, NON_SYLLABIC = 0x32F, NON_SYLLABIC_ABOVE = 0x311 };

/* A phone, and how well one of its symbols fits the start of some IPA. */
typedef struct fit {
    const char *name;
    size_t name_size;
    int is_vowel;
    int n_codes, score; /* both 0 if none fits */
    int says_syllabic;  /* the symbol itself has that mark */
} fit;

typedef struct transcription {
    const sayso_language *language;
    char *names;
    size_t n, room;
    char stress; /* of the next vowel, or 0 if the IPA marks none */
} transcription;

static int is_among(uint32_t code, const uint_least16_t *codes) {
    while (*codes && *codes != code) codes++;
    return *codes != 0;
}

/* Refines the letter before it, and is left out where the voice makes no such distinction. */
static int is_detail(uint32_t code) {
    return (code >= 0x300 && code <= 0x36F) || (code >= 0x1AB0 && code <= 0x1AFF) ||
           (code >= 0x1DC0 && code <= 0x1DFF) || is_among(code, u"ːˑ:ʰʱʲʷˠˤⁿˡʼ");
}

static int is_separator(uint32_t code) {
    return code <= ' ' || code == 0xA0 || (code >= 0x2000 && code <= 0x200D) ||
           is_among(code, u".‿/[]-|‖˥˦˧˨˩");
}

/* Ends `codes` with a 0. Returns 0 if there is no room. */
static int decode(const char *p, const char *end, uint32_t *codes, int room) {
    int n = 0;
    while (p < end && n + 4 <= room)
        n += sayso_latin_decompose(sayso_utf8_next(&p, end), codes + n);
    codes[n] = 0;
    return p == end;
}

/* Whether dictionaries write `code` for `own`, at this place of a symbol: [ei] for /eɪ/. */
static int is_variant(uint32_t code, uint32_t own, int is_first) {
    if (is_first) return (code == ':' && own == u'ː') || (code == 'g' && own == u'ɡ');
    return (code == 'i' && own == u'ɪ') || (code == 'u' && own == u'ʊ') ||
           (code == u'˞' && is_among(own, u"ɹr")) || (code == ':' && own == u'ː');
}

static void try_symbol(fit *best, fit phone, const uint32_t *symbol, const uint32_t *ipa) {
    const uint32_t *p = ipa;
    for (; *symbol; symbol++) {
        const uint32_t *q = p;
        while (p > ipa && is_detail(*q) && *q != *symbol && !is_variant(*q, *symbol, 0)) q++;
        if (*q == *symbol || is_variant(*q, *symbol, p == ipa)) {
            phone.score += (is_detail(*symbol) ? 4 : 16) - (*q != *symbol);
            phone.says_syllabic |= *q == SYLLABIC || *q == SYLLABIC_ABOVE;
            p = q + 1;
        } else if (is_detail(*symbol) && p > ipa) {
            phone.score -= 2;
        } else {
            return;
        }
    }
    phone.n_codes = (int)(p - ipa);
    if (phone.score > best->score) *best = phone;
}

static const char *field_end(const char *p, const char *end) {
    while (p < end && *p != ' ') p++;
    return p;
}

/* A line of the phone set reads "EY diphthong vowel /eɪ/ /e/". A phone with no symbols, such as a
 * letter, is its own. */
static void try_phone(fit *best, const char *line, const char *end, const uint32_t *ipa) {
    uint32_t symbol[MAX_SYMBOL_CODES];
    const char *name_end = field_end(line, end);
    fit phone = {.name = line, .name_size = (size_t)(name_end - line)};
    int has_symbols = 0;
    for (const char *p = name_end, *next; p < end; p = next) {
        next = field_end(++p, end);
        phone.is_vowel |= next - p == 5 && !memcmp(p, "vowel", 5);
        if (next - p < 3 || *p != '/') continue;
        has_symbols = 1;
        if (decode(p + 1, next - 1, symbol, MAX_SYMBOL_CODES)) try_symbol(best, phone, symbol, ipa);
    }
    if (!has_symbols && decode(line, name_end, symbol, MAX_SYMBOL_CODES))
        try_symbol(best, phone, symbol, ipa);
}

static fit best_fit(const sayso_language *language, const uint32_t *ipa) {
    fit best = {0};
    const char *text = (const char *)language->phone_set.data;
    for (size_t at = 0, end; at < language->phone_set.size; at = end + 1) {
        for (end = at; end < language->phone_set.size && text[end] != '\n';) end++;
        if (at) try_phone(&best, text + at, text + end, ipa); /* the first is the pause */
    }
    return best;
}

/* The phone for the first of `letters` that the voice has. */
static fit first_of(const sayso_language *language, const uint_least16_t *letters) {
    fit found = {0};
    for (; *letters && !found.score; letters++)
        found = best_fit(language, (uint32_t[]){*letters, 0});
    return found;
}

static int add(transcription *t, fit phone, int is_syllable) {
    if (!phone.score) return 1;
    if (t->n + phone.name_size + 3 > t->room) return 0;
    memcpy(t->names + t->n, phone.name, phone.name_size);
    t->n += phone.name_size;
    if (phone.is_vowel && t->stress) t->names[t->n++] = is_syllable ? t->stress : '0';
    if (phone.is_vowel && t->stress && is_syllable) t->stress = '0';
    t->names[t->n++] = ' ';
    t->names[t->n] = 0;
    return 1;
}

/* Adds the phone at `ipa`, as the marks after it change it. */
static int add_marked(transcription *t, fit phone, const uint32_t *ipa) {
    int is_syllabic = 0, is_glide = 0;
    for (const uint32_t *p = ipa + 1; is_detail(*p); p++) {
        is_syllabic |= *p == SYLLABIC || *p == SYLLABIC_ABOVE;
        is_glide |= (*p == NON_SYLLABIC || *p == NON_SYLLABIC_ABOVE) && phone.n_codes <= p - ipa;
    }
    if (is_syllabic && !phone.is_vowel && !phone.says_syllabic) {
        const fit fused = best_fit(t->language, (uint32_t[]){u'ə', *ipa, 0});
        if (fused.n_codes == 2) phone = fused;
        else if (!add(t, fused, 1)) return 0;
    } else if (is_glide && is_among(*ipa, u"iɪuʊ")) {
        const fit glide = first_of(t->language, is_among(*ipa, u"iɪ") ? u"j" : u"w");
        if (glide.score) phone = glide;
    }
    return add(t, phone, !is_glide);
}

int sayso_ipa_to_phones(const sayso_language *language, const char *ipa, char *names, size_t room,
                        char *unknown) {
    uint32_t codes[MAX_CODES];
    if (!room || !decode(ipa, ipa + strlen(ipa), codes, MAX_CODES)) return 0;
    transcription t = {language, names, 0, room, 0};
    *names = 0;
    for (const uint32_t *p = codes; *p; p++)
        if (is_among(*p, u"ˈ'ˌ")) t.stress = '0';
    for (const uint32_t *p = codes; *p;) {
        const fit phone = best_fit(language, p);
        if (is_among(*p, u"ˈ'ˌ")) {
            t.stress = *p++ == u'ˌ' ? '2' : '1';
        } else if (phone.score) {
            if (!add_marked(&t, phone, p)) return 0;
            p += phone.n_codes;
        } else if (*p == u'˞') {
            if (!add(&t, first_of(language, u"ɹr"), 0)) return 0;
            p++;
        } else if (is_detail(*p) || is_separator(*p)) {
            p++;
        } else {
            unknown[sayso_utf8_encode(*p, unknown)] = 0;
            return 0;
        }
    }
    return 1;
}
