/* Looking at the text around a place. */
#include "lang/en/rules.h"

sayso_span sayso_word_before(const char *p) {
    sayso_span word = {p, p};
    if (p[-1] != ' ' && p[-1] != '\n') return word;
    word.end = p - 1 - (p[-2] == '.');
    for (word.start = word.end; is_letter(word.start[-1]);) word.start--;
    return word;
}

sayso_span sayso_word_after(const char *p) {
    const char *start = past_blank(p);
    return (sayso_span){start, start > p ? past_letters(start) : start};
}

int sayso_is_cued(const sayso_frontend *f, const char *p, const char *kind) {
    const char *kinds = listed(f, SAYSO_LIST_CUE, sayso_word_before(p));
    return kinds && strstr(kinds, kind);
}

int sayso_class_of(const sayso_frontend *f, sayso_span word) {
    const char *named = listed(f, SAYSO_LIST_CLASS, word);
    return named ? *named - '0' : SAYSO_CLASS_CONTENT;
}

int sayso_starts_sentence(sayso_frontend *f) {
    const sayso_item *last = sayso_queue_last(&f->queue);
    return !last || last->boundary >= SAYSO_BOUNDARY_CLAUSE;
}

sayso_entry sayso_look_up(const sayso_frontend *f, sayso_span word) {
    char lower[SAYSO_MAX_LETTERS];
    int size = 0;
    for (const char *p = word.start; p < word.end && size < SAYSO_MAX_LETTERS; p++)
        if (is_letter(*p) || *p == '\'') lower[size++] = to_lower(*p);
    if (!size) return (sayso_entry){SAYSO_ENTRY_UNKNOWN, 0, 0};
    return sayso_dictionary_find(f->language, lower, size);
}

const char *sayso_value_in(sayso_span key, const char *table) {
    for (; *table && key.start < key.end; table = strchr(table, '|') + 1) {
        const char *p = key.start, *q = table;
        while (p < key.end && *q != '=' && to_lower(*p) == *q) p++, q++;
        if (p == key.end && *q == '=') return q + 1;
    }
    return NULL;
}

int sayso_is_near(const char *p, int n_words, const char *words) {
    for (; n_words && p[-1] && p[-1] != SAYSO_BLANK_LINE; p--) {
        sayso_span word = {p, p};
        while (is_letter(word.start[-1])) word.start--;
        if (span_in(word, words)) return 1;
        if (is_one_of(p[-1], ".?!") && is_space(*p) && is_upper(p[1])) return 0;
        if (span_size(word)) p = word.start + 1, n_words--;
    }
    return 0;
}

int sayso_is_lone(const sayso_frontend *f, sayso_span text) {
    const char *end = f->window.text + f->window.n;
    return is_line_end(text.start[-1]) && text.end + is_space(*text.end) == end;
}

int sayso_is_press(sayso_span word) {
    return span_in(word, "press presses pressed pressing hit tap hold dial");
}

int sayso_is_plural_noun(const sayso_frontend *f, sayso_span word) {
    if (!span_size(word) || !is_lower(*word.start) || sayso_class_of(f, word)) return 0;
    if (span_size(word) > 3 && word.end[-1] == 's')
        return word.end[-2] != 's' && !span_in(word, "onwards afterwards always perhaps thus");
    return (span_size(word) > 5 &&
            (past_prefix(word.end - 5, "craft") || past_prefix(word.end - 3, "men"))) ||
           span_in(word,
                   "people men women children feet teeth mice geese oxen sheep deer fish "
                   "cattle swine moose elk bison salmon trout cod shrimp livestock poultry "
                   "staff personnel police crew infantry cavalry clergy offspring alumni "
                   "grouse quail antelope reindeer caribou buffalo tuna species head yen yuan");
}
