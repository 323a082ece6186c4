#include "frontend/sounds.h"

#include "base/utf8.h"
#include "frontend/letters.h"

enum { END_OF_SOUNDS = 0xFF, PLAIN_NAME_BYTES = 64 };
enum { SCRIPT_G = 0x261, STRESS = 0x2C8, WEAK_STRESS = 0x2CC, LONG = 0x2D0, TIE = 0x361 };

void sayso_sounds_add(sayso_sounds *sounds, const sayso_language *language, int phone, int stress) {
    if (phone <= 0 || phone >= language->n_phones || sounds->n == SAYSO_MAX_SOUNDS) return;
    int vowel = sayso_language_phone_flags(language, phone) & SAYSO_VOWEL;
    sounds->phones[sounds->n] = (uint8_t)phone;
    sounds->stress[sounds->n++] = (uint8_t)(vowel ? stress % SAYSO_CONSONANT : SAYSO_CONSONANT);
}

const char *sayso_sounds_add_coded(sayso_sounds *sounds, const sayso_language *language,
                                   const char *value) {
    for (; *value && (uint8_t)*value != END_OF_SOUNDS && value[1]; value += 2)
        sayso_sounds_add(sounds, language, (uint8_t)value[0], (uint8_t)value[1] - 1);
    return value + (*value != 0);
}

int sayso_sounds_add_listed(sayso_sounds *sounds, const sayso_language *language, const char *key) {
    const char *value = sayso_list_find(language, SAYSO_LIST_SOUNDS, key, key + strlen(key));
    if (value) sayso_sounds_add_coded(sounds, language, value);
    return value != NULL;
}

/* A name without the differences that typing makes: its normal form, ties, "g" and ":". */
static void plain_name(const sayso_language *language, const char *p, const char *end,
                       char out[PLAIN_NAME_BYTES]) {
    int n = 0;
    while (p < end && n < PLAIN_NAME_BYTES - SAYSO_FORM_BYTES) {
        uint32_t code = sayso_utf8_next(&p, end);
        if (code == SCRIPT_G || code == LONG) out[n++] = code == LONG ? ':' : 'g';
        else if (code != TIE) n += sayso_decompose(language, code, out + n);
    }
    out[p < end ? 0 : n] = 0;
}

static int find_phone_as_typed(const sayso_language *language, const char *name, size_t size) {
    char wanted[PLAIN_NAME_BYTES], plain[PLAIN_NAME_BYTES];
    plain_name(language, name, name + size, wanted);
    for (int phone = 1; phone < language->n_phones && *wanted; phone++) {
        const char *own = sayso_language_phone_name(language, phone);
        plain_name(language, own, own + strlen(own), plain);
        if (!strcmp(plain, wanted)) return phone;
    }
    return 0;
}

/* The phone called [name, name + size), or 0. Case counts only where a set relies on it. */
static int find_phone(const sayso_language *language, const char *name, size_t size) {
    int found = 0;
    for (int phone = 1; phone < language->n_phones; phone++) {
        const char *own = sayso_language_phone_name(language, phone);
        size_t i = 0;
        while (i < size && own[i] && to_lower(own[i]) == to_lower(name[i])) i++;
        if (i == size && !own[i] && (!found || !memcmp(own, name, size))) found = phone;
    }
    return found || !language->default_stress ? found : find_phone_as_typed(language, name, size);
}

int sayso_sounds_parse(sayso_sounds *sounds, const sayso_language *language, const char *text,
                       size_t size) {
    static const char separators[] = " \t\r\n,;";
    int marked = 0, announced = 0;
    sounds->n = 0;
    for (size_t at = 0, end; at < size; at = end + 1) {
        for (end = at; end < size && !is_one_of(text[end], separators);) end++;
        const char *rest = text + at;
        uint32_t first = sayso_utf8_next(&rest, text + end);
        if (first == STRESS || first == WEAK_STRESS) { /* IPA puts it before the syllable */
            announced = first == STRESS ? 1 : 2;
            at = (size_t)(rest - text);
        }
        if (end == at) continue;
        int has_stress = is_one_of(text[end - 1], "012");
        int phone = find_phone(language, text + at, end - at - (size_t)has_stress);
        if (!phone || sounds->n == SAYSO_MAX_SOUNDS) return 0;
        if (has_stress && !(sayso_language_phone_flags(language, phone) & SAYSO_VOWEL)) return 0;
        sayso_sounds_add(sounds, language, phone, has_stress ? text[end - 1] - '0' : announced);
        marked |= has_stress || announced;
        if (sounds->stress[sounds->n - 1] != SAYSO_CONSONANT) announced = 0;
    }
    if (!marked && language->default_stress != SAYSO_STRESS_NONE)
        sayso_sounds_settle_stress(sounds, 0);
    return sounds->n > 0;
}

void sayso_sounds_settle_stress(sayso_sounds *sounds, int first) {
    static const int claim[] = {1, 3, 2, 0}; /* by stress */
    int best = first;
    for (int i = first; i < sounds->n; i++)
        if (claim[sounds->stress[i]] > claim[sounds->stress[best]]) best = i;
    for (int i = first; i < sounds->n; i++) {
        if (i == best && sounds->stress[i] != SAYSO_CONSONANT) sounds->stress[i] = 1;
        else if (sounds->stress[i] == 1) sounds->stress[i] = 2;
    }
}
