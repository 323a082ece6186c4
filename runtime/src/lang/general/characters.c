/* The window keeps every character, with its case, and letters in normalisation form D. */
#include "base/utf8.h"
#include "lang/general/general.h"

/* Unicode's bound for text that is safe to stream is 30; no spelling has more than a few. */
enum { MAX_MARKS = 8 };

/* Moves the mark at the window's end before any that must come after it. */
static void order_marks(sayso_window *w, const sayso_language *language, int size, int order) {
    char *mark = w->text + w->n - size, moved[4];
    for (int i = 0; i < MAX_MARKS && mark > w->text + w->at; i++) {
        char *before = mark - (mark - previous_character(mark));
        if (before < w->text + w->at || sayso_letter_at(language, before).order <= order) return;
        memcpy(moved, mark, (size_t)size);
        memmove(before + size, before, (size_t)(mark - before));
        memcpy(mark = before, moved, (size_t)size);
    }
}

void sayso_general_put_character(sayso_window *w, const sayso_language *language, uint32_t code,
                                 uint64_t start, uint64_t end) {
    char form[SAYSO_FORM_BYTES + 1];
    form[sayso_decompose(language, code, form)] = 0;
    for (const char *p = form, *next; *p; p = next) {
        next = past_character(p);
        int size = (int)(next - p), n_before = w->n;
        for (int i = 0; i < size; i++) sayso_window_put(w, p[i], start, end, 0);
        if (size == 1 || size > 4 || w->n < n_before + size) continue;
        sayso_letter letter = sayso_letter_at(language, p);
        w->cells[w->n - size].is_capital = !!(letter.traits & SAYSO_TRAIT_CAPITAL);
        if (letter.order) order_marks(w, language, size, letter.order);
    }
}

int sayso_general_reads_symbol(const sayso_language *language, uint32_t code) {
    char utf8[4];
    int size = sayso_utf8_encode(code, utf8);
    return general_list_find(language, SAYSO_GENERAL_FORMS, utf8, utf8 + size) != NULL;
}
