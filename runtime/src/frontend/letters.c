#include "frontend/letters.h"

#include "base/utf8.h"

/* The Unicode Standard, section 3.12. */
enum {
    FIRST_SYLLABLE = 0xAC00,
    FIRST_INITIAL = 0x1100,
    FIRST_MEDIAL = 0x1161,
    NO_FINAL = 0x11A7,
    N_INITIALS = 19,
    N_MEDIALS = 21,
    N_FINALS = 28,
    N_SYLLABLES = N_INITIALS * N_MEDIALS * N_FINALS
};

uint32_t sayso_code_at(const char *p) { return sayso_utf8_next(&p, past_character(p)); }

sayso_letter sayso_letter_at(const sayso_language *language, const char *p) {
    sayso_letter letter = {.end = past_character(p), .folded = ""};
    const char *value = *p ? general_list_find(language, SAYSO_GENERAL_LETTERS, p, letter.end) : 0;
    if (value && value[0] && value[1] && value[2]) {
        letter.kind = (uint8_t)value[0];
        letter.traits = (uint8_t)(value[1] - 1);
        letter.order = (uint8_t)(value[2] - 1);
        letter.folded = value + 3;
    }
    return letter;
}

int sayso_decompose(const sayso_language *language, uint32_t code, char out[SAYSO_FORM_BYTES]) {
    uint32_t syllable = code - FIRST_SYLLABLE;
    if (syllable < N_SYLLABLES) {
        sayso_utf8_encode(FIRST_INITIAL + syllable / (N_MEDIALS * N_FINALS), out);
        sayso_utf8_encode(FIRST_MEDIAL + syllable / N_FINALS % N_MEDIALS, out + 3);
        return syllable % N_FINALS ? 6 + sayso_utf8_encode(NO_FINAL + syllable % N_FINALS, out + 6)
                                   : 6;
    }
    int n = sayso_utf8_encode(code, out);
    const char *form = general_list_find(language, SAYSO_GENERAL_FORMS, out, out + n);
    if (!form) return n;
    for (n = 0; n < SAYSO_FORM_BYTES && form[n]; n++) out[n] = form[n];
    return n;
}

static int ends_in(const char *text, int size, const char *ending) {
    int n = (int)strlen(ending);
    return size >= n && !memcmp(text + size - n, ending, (size_t)n);
}

int sayso_fold_case(const sayso_language *language, sayso_span text, char *out, int capacity) {
    static const char DOTLESS_I[] = "\xC4\xB1", DOT_ABOVE[] = "\xCC\x87";
    int size = 0;
    for (const char *p = text.start; p < text.end && *p;) {
        sayso_letter letter = sayso_letter_at(language, p);
        if (letter.end > text.end) letter.end = text.end;
        int n = letter.kind ? (int)strlen(letter.folded) : (int)(letter.end - p);
        if (size + n >= capacity) break;
        if (p > text.start && p[-1] == 'I' && !strncmp(p, DOT_ABOVE, 2)) {
            /* "İ" is "i" in every language, even where "I" is "ı". */
            if (ends_in(out, size, DOTLESS_I)) out[--size - 1] = 'i';
        } else {
            for (int i = 0; i < n; i++)
                out[size++] = letter.kind ? letter.folded[i] : to_lower(p[i]);
        }
        p = letter.end;
    }
    out[size] = 0;
    return size;
}

/* What the two characters at `pair` compose, or 0. */
static uint32_t composed(const sayso_language *language, const char *pair, const char *end) {
    uint32_t first = sayso_code_at(pair), second = sayso_code_at(past_character(pair));
    if (first - FIRST_INITIAL < N_INITIALS && second - FIRST_MEDIAL < N_MEDIALS)
        return FIRST_SYLLABLE +
               ((first - FIRST_INITIAL) * N_MEDIALS + second - FIRST_MEDIAL) * N_FINALS;
    if (first - FIRST_SYLLABLE < N_SYLLABLES && (first - FIRST_SYLLABLE) % N_FINALS == 0 &&
        second - NO_FINAL - 1 < N_FINALS - 1)
        return first + second - NO_FINAL;
    const char *value =
        second < 0x80 ? 0 : general_list_find(language, SAYSO_GENERAL_PAIRS, pair, end);
    return value ? sayso_code_at(value) : 0;
}

int sayso_compose(const sayso_language *language, const char *text, char *out, int capacity) {
    static const char SIGMA[] = "\xCF\x83", FINAL_SIGMA[] = "\xCF\x82";
    int size = 0, last = 0;
    for (const char *p = text, *end; *p; p = end) {
        end = past_character(p);
        int n = (int)(end - p);
        char pair[9] = {0};
        if (n > 4) continue;
        memcpy(pair, out + last, (size_t)(size - last));
        memcpy(pair + (size - last), p, (size_t)n);
        uint32_t code = size ? composed(language, pair, pair + (size - last) + n) : 0;
        if (code) n = sayso_utf8_encode(code, pair), p = pair;
        if ((code ? last : size) + n >= capacity) break;
        if (!code) last = size;
        memcpy(out + last, p, (size_t)n);
        size = last + n;
    }
    if (last && ends_in(out, size, SIGMA)) memcpy(out + size - 2, FINAL_SIGMA, 2);
    out[size] = 0;
    return size;
}
