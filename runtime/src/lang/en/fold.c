/* Folds accents and typography to ASCII. Symbols that the language lists stay in UTF-8. */
#include "lang/en/rules.h"

enum { MAX_FOLD = 8 };

void sayso_english_put_character(sayso_window *w, const sayso_language *language, uint32_t code,
                                 uint64_t start, uint64_t end) {
    if (code < 0x80) {
        sayso_window_put(w, (char)code, start, end, 0);
        return;
    }
    if (code >= 0x300 && code <= 0x36F) { /* an accent on the letter before */
        sayso_cell *last = &w->cells[w->n - 1];
        last->accented = 1;
        last->size = (uint32_t)(end - last->start);
        return;
    }
    char utf8[4];
    int n = encode_utf8(code, utf8);
    const char *folded = sayso_list_find(language, SAYSO_LIST_FOLD, utf8, utf8 + n);
    if (folded) {
        for (int i = 0; i < MAX_FOLD && folded[i]; i++)
            sayso_window_put(w, folded[i] == '_' ? ' ' : folded[i], start, end, code < 0x250);
    } else if (sayso_list_find(language, SAYSO_LIST_SYMBOL, utf8, utf8 + n) ||
               sayso_list_find(language, SAYSO_LIST_CURRENCY, utf8, utf8 + n)) {
        for (int i = 0; i < n; i++) sayso_window_put(w, utf8[i], start, end, 0);
    } else {
        sayso_window_skip(w, start);
    }
}
