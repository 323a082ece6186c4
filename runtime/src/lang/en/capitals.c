/* Words in capitals: acronyms and shouting. */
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

/* "OW, a dog". As a state or an acronym, the same letters do not open a cry. */
static int is_exclaimed(sayso_span word) {
    const char *before = word.start - 1 - is_space(word.start[-1]);
    int opens = !*before || is_line_end(word.start[-1]) || is_one_of(*before, ".!?\"");
    if (!span_in(word, "ow aw uh ew um ah oh ha eh yo oy ho lo")) return 0;
    return *word.end == '!' ||
           (opens && (is_one_of(*word.end, ",.?-") || span_in(word, "ow aw uh ew")));
}

int sayso_should_spell(const sayso_frontend *f, sayso_span word) {
    sayso_entry entry = sayso_look_up(f, word);
    int size = span_size(word), capitals = !has_lower(word.start, word.end);
    if (!capitals && entry.kind && entry.kind != SAYSO_ENTRY_SPELLED) return 0;
    if (listed(f, SAYSO_LIST_SAID, word)) return 0;
    const char *spelled = listed(f, SAYSO_LIST_SPELLED, word);
    if (!capitals) return entry.kind || (spelled && !*spelled) || !has_vowel(word);

    if (size == 2 && is_exclaimed(word)) return 0;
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
