#include "frontend/dictionary_words.h"

#include "base/utf8.h"
#include "frontend/chars.h"
#include "frontend/letter_to_sound.h"

enum {
    HEADER_WORDS = 3,
    ACUTE = 0x301,
    MAX_CODE_POINT = 0x10FFFF,
    MAX_UNSPACED_BYTES = 96 /* bounds the look-ups for one word */
};

int sayso_dictionary_open(sayso_language *language, const sayso_container *container) {
    sayso_bytes section = sayso_container_section(container, "lang.dictionary");
    if (!section.size) return 1;
    const uint32_t *header = (const uint32_t *)section.data;
    if (section.size < 4 * HEADER_WORDS) return 0;
    uint32_t kind = header[0], n_letters = header[2];
    int marks_stress = kind == SAYSO_DICTIONARY_STRESS;
    if (!marks_stress && kind != SAYSO_DICTIONARY_PHONES) return 0;
    if (n_letters > (marks_stress ? SAYSO_MAX_PHONE_SET - 1 : SAYSO_LTS_MAX_ALPHABET)) return 0;
    if (section.size != 4 * (HEADER_WORDS + n_letters)) return 0;
    language->dictionary.kind = (sayso_dictionary_kind)kind;
    language->dictionary.is_stressed = header[1] != 0;
    language->lts.alphabet = header + HEADER_WORDS;
    language->lts.n_letters = (int)n_letters;
    return sayso_lts_load(language, sayso_container_section(container, "lang.guesser")) &&
           sayso_dictionary_load(language, sayso_container_section(container, "lang.lexicon"));
}

int sayso_dictionary_pronounce(const sayso_language *language, const char *word, int size,
                               sayso_sounds *sounds) {
    sayso_entry entry = sayso_dictionary_find(language, word, size);
    if (entry.kind) sayso_dictionary_sounds(language, entry, word, size, sounds);
    else sayso_lts_predict(language, word, size, sounds);
    uint16_t letters[SAYSO_LTS_MAX_LETTERS];
    int n_unknown = 0;
    if (entry.kind != SAYSO_ENTRY_LISTED)
        sayso_lts_letters(&language->lts, word, size, letters, &n_unknown);
    return n_unknown;
}

int sayso_dictionary_mark_stress(const sayso_language *language, const char *word, int size,
                                 char *out, int capacity) {
    sayso_sounds letters = {0};
    if (sayso_dictionary_pronounce(language, word, size, &letters)) return 0;
    if (letters.n == SAYSO_MAX_SOUNDS) return 0; /* some may have been cut off */
    int n = 0;
    for (int i = 0; i < letters.n; i++) {
        uint32_t code = language->lts.alphabet[letters.phones[i] - 1];
        if (n + 4 + 2 > capacity || code > MAX_CODE_POINT) return 0;
        n += sayso_utf8_encode(code, out + n);
        if (letters.stress[i] == 1) n += sayso_utf8_encode(ACUTE, out + n);
    }
    return n;
}

int sayso_dictionary_longest_word(const sayso_language *language, const char *text, int size) {
    for (int n = size < MAX_UNSPACED_BYTES ? size : MAX_UNSPACED_BYTES; n > 0; n--) {
        if (n < size && (text[n] & 0xC0) == 0x80) continue;
        if (sayso_dictionary_find(language, text, n).kind == SAYSO_ENTRY_LISTED) return n;
    }
    return 0;
}
