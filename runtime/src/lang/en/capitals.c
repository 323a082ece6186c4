/* Words in capitals: acronyms, shouting and Roman numerals. */
#include "lang/en/rules.h"

enum { LONG_ACRONYM = 7 }; /* from here on, nobody would spell it */

static int is_vowel(const char *p, const char *start) {
    return is_one_of(to_lower(*p), p > start ? "aeiouy" : "aeiou");
}

/* Whether the consonants [p, end) are one letter, or one of the blank-ended `clusters`. */
static int is_cluster(const char *p, const char *end, const char *clusters) {
    if (end - p <= 1) return 1;
    for (; *clusters; clusters = strchr(clusters, ' ') + 1) {
        int i = 0;
        while (p + i < end && to_lower(p[i]) == clusters[i]) i++;
        if (p + i == end && clusters[i] == ' ') return 1;
    }
    return 0;
}

/* Whether the word starts and ends as English words do, with a vowel between. */
static int is_sayable(sayso_span word) {
    const char *first = word.start, *last = word.end;
    while (first < word.end && !is_vowel(first, word.start)) first++;
    if (first == word.end) return 0;
    while (!is_vowel(last - 1, word.start)) last--;
    const char *end = word.end - (word.end - last > 1 && to_lower(word.end[-1]) == 's');
    int one_syllable = 1;
    for (const char *p = first; p < last; p++) one_syllable &= is_vowel(p, word.start);
    if (one_syllable && (first == word.start || last == word.end)) return 0; /* "ESPN", "SPCA" */
    return is_cluster(word.start, first,
                      "bl br ch cl cr dr fl fr gl gr kr ph pl pr sc scr sh sk sl sm sn sp spl spr "
                      "st str sw th tr tw wh ") &&
           is_cluster(last, end,
                      "ch ck ct ff ft ld lf lk ll lm lp lt mp nc nch nd ng nk nt pt rb rc rd rk rl "
                      "rm rn rp rt sh sk sp ss st th ");
}

static int has_vowel(sayso_span word) {
    for (const char *p = word.start; p < word.end; p++)
        if (is_vowel(p, word.start)) return 1;
    return 0;
}

static int is_shouted_word(const sayso_frontend *f, sayso_span word) {
    if (span_size(word) < 2 || has_lower(word.start, word.end)) return 0;
    sayso_entry entry = sayso_look_up(f, word);
    return entry.cluster && entry.kind != SAYSO_ENTRY_SPELLED &&
           !listed(f, SAYSO_LIST_SPELLED, word);
}

int sayso_should_spell(const sayso_frontend *f, sayso_span word) {
    sayso_entry entry = sayso_look_up(f, word);
    int size = span_size(word), capitals = !has_lower(word.start, word.end);
    if (!capitals && entry.kind && entry.kind != SAYSO_ENTRY_SPELLED) return 0;
    if (listed(f, SAYSO_LIST_SAID, word)) return 0;
    const char *spelled = listed(f, SAYSO_LIST_SPELLED, word);
    if (!capitals) return entry.kind || (spelled && !*spelled) || !has_vowel(word);

    if (size <= 3 && (*word.end == '&' || word.start[-1] == '&')) return 1; /* "AT&T" */
    sayso_span before = sayso_word_before(word.start);
    int shouted = is_shouted_word(f, before) || is_shouted_word(f, sayso_word_after(word.end));
    if (spelled) return !(*spelled && shouted && !span_is(before, "the"));
    if (entry.kind == SAYSO_ENTRY_SPELLED || !has_vowel(word)) return 1;
    /* "an LED" can only be spelled. */
    if (size <= 4 && span_is(before, "an") && is_one_of(*word.start, "FLMNRSX")) return 1;
    if (size >= LONG_ACRONYM || (entry.kind && (shouted || size > 3))) return 0;
    if (size == 2) return !sayso_class_of(f, word);
    if (size == 3) return !entry.cluster && !(entry.kind && is_sayable(word));
    return !is_sayable(word);
}

unsigned sayso_roman_value(sayso_span word) {
    static const char symbols[][3] = {"m",  "cm", "d",  "cd", "c",  "xc", "l",
                                      "xl", "x",  "ix", "v",  "iv", "i"};
    static const unsigned values[] = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1};
    const char *p = word.start;
    unsigned total = 0, room = 4000;
    for (int i = 0; i < 13; i++) {
        const char *end;
        for (int n = 0;
             n < (i % 4 ? 1 : 3) && values[i] < room && (end = past_prefix(p, symbols[i])); n++) {
            total += values[i];
            p = end;
            if (i % 2) room = values[i] / (i % 4 == 1 ? 9 : 4); /* nothing as large follows "IX" */
        }
    }
    return p == word.end ? total : 0;
}

/* "Elizabeth I was crowned" has a numeral, and "I told Elizabeth I was late" has not. */
static int is_first_of_name(sayso_frontend *f, sayso_span name, const char *end) {
    sayso_span before = sayso_word_before(name.start), next = sayso_word_after(end);
    const char *kind = listed(f, SAYSO_LIST_RULER, before);
    if (*end == '\'') return past_word(end, "'s") != NULL;
    if ((kind && *kind) || !span_size(next) || span_is(next, "of")) return 1;
    return !span_size(before) || *before.end == '.' || span_is(before, "under") ||
           span_is(before, "of");
}

const char *sayso_read_roman(sayso_frontend *f, sayso_span word) {
    if (!is_one_of(*word.start, "IVXLCDMivx") || is_alnum(word.start[-1]) || is_digit(*word.end))
        return NULL;
    unsigned value = sayso_roman_value(word);
    if (!value) return NULL;
    sayso_span before = sayso_word_before(word.start), next = sayso_word_after(word.end);
    if (*before.end == '.' && span_size(before) > 3) before.start = before.end;
    int size = span_size(word), capitals = !has_lower(word.start, word.end), is_i = value == 1;
    int plain = (int)strspn(word.start, capitals ? "IVX" : "ivx") >= size;
    const char *series = listed(f, SAYSO_LIST_SERIES, before);
    if (!capitals && (!plain || size == 1)) return NULL;

    int named = is_capitalised(before) && has_lower(before.start, before.end);
    sayso_span first_name = sayso_word_before(before.start);
    const char *ruler = listed(f, SAYSO_LIST_RULER, before),
               *title = listed(f, SAYSO_LIST_RULER, first_name);
    int is_heir =
        size > 1 && value <= 4 && title && is_capitalised(first_name); /* "John Smith III" */
    int is_initial = size == 1 && *word.end == '.' &&
                     is_capitalised(sayso_word_after(word.end + 1)) && !(title && *title);
    if (capitals && plain && named && !series &&
        ((ruler && !*ruler) || (title && *title) || is_heir) && !is_initial) {
        if (is_i && !is_first_of_name(f, before, word.end)) return NULL;
        sayso_say(f, "the");
        sayso_say_integer(f, value, SAYSO_ORDINAL);
        return sayso_say_s(f, word.end);
    }
    int counted;
    if (series && is_i) {
        /* "the part I like" has a pronoun. */
        counted = *word.end != '\'' &&
                  (is_capitalised(before) || *series || !span_size(next) || is_capitalised(next));
        counted &= is_capitalised(before) || !span_size(next) || !sayso_class_of(f, next) ||
                   span_is(next, "of");
        counted &=
            is_capitalised(before) || sayso_class_of(f, first_name) != SAYSO_CLASS_DETERMINER;
    } else if (series) {
        counted = plain || (size > 1 && is_capitalised(before)) || span_is(before, "bowl");
    } else {
        int has_x_only = (int)strspn(word.start, "X") >= size;
        counted = capitals && size > 1 && !has_x_only && (plain ? value != 4 || named : size > 4);
    }
    if (!counted) return NULL;
    int is_ordinal = span_is(next, "century") || span_is(next, "dynasty");
    sayso_say_integer(f, value, is_ordinal ? SAYSO_ORDINAL : SAYSO_CARDINAL);
    return sayso_end_number(f, SAYSO_NUMBER_PLAIN, sayso_say_s(f, word.end));
}
