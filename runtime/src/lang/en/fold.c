/* Folds accents and typography to ASCII. Other characters stay in UTF-8. */
#include "base/utf8.h"
#include "frontend/latin.h"
#include "lang/en/rules.h"

enum { MAX_FOLD = 16 };

/* The ASCII character that stands where `utf8` does in the parallel strings, or 0. */
static char translate(const char *utf8, const char *from, const char *to) {
    const char *found = strstr(from, utf8);
    for (; found && from < found; from = past_character(from)) to++;
    return found ? *to : 0;
}

static char plain_superscript(const char *utf8) {
    return translate(utf8, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ",
                     "0123456789+-abcdefghijklmnoprstuvwxyz");
}

static char plain_letter(const char *utf8) {
    return translate(
        utf8, "ᴀʙᴄᴅᴇꜰғɢʜɪᴊᴋʟᴍɴᴏᴘꞯʀꜱᴛᴜᴠᴡʏᴢʾʿʽꞌ",
        "abcdeffghijklmnopqrstuvwyz''''");
}

/* The symbols on a Mac's keys, as words that end at a "|". */
static const char *key_name(const char *utf8) {
    const char *found = strstr(
        "⌘ command |⌥ option |⇧ shift |⌃ control |⎋ escape |⏎ return |"
        "↵ return |⌫ backspace |⌦ delete |⇥ tab |⇪ caps lock |",
        utf8);
    return found ? found + strlen(utf8) : NULL;
}

static int is_listed_symbol(const sayso_language *language, const char *utf8, int n) {
    return sayso_list_find(language, SAYSO_LIST_SYMBOL, utf8, utf8 + n) ||
           sayso_list_find(language, SAYSO_LIST_CURRENCY, utf8, utf8 + n);
}

int sayso_english_reads_symbol(const sayso_language *language, uint32_t code) {
    char utf8[5] = {0};
    int n = sayso_utf8_encode(code, utf8);
    return sayso_list_find(language, SAYSO_LIST_FOLD, utf8, utf8 + n) || key_name(utf8) ||
           is_listed_symbol(language, utf8, n) || plain_superscript(utf8);
}

/* A run of superscripts becomes "^" and plain characters, all marked as accented. */
static void put_superscript(sayso_window *w, char c, uint64_t start, uint64_t end) {
    int i = w->n - 1;
    while (i && w->cells[i].accented && w->text[i] != '^') i--;
    if (w->text[i] != '^' || !w->cells[i].accented) sayso_window_put(w, '^', start, end, 1);
    sayso_window_put(w, c, start, end, 1);
}

/* Other scripts stand apart from English words. They are kept since a user's lexicon may read them,
 * and marked as accented. */
static void put_foreign(sayso_window *w, const char *utf8, uint64_t start, uint64_t end) {
    w->apart = !(w->text[w->n - 1] & 0x80 && w->cells[w->n - 1].accented);
    for (; *utf8; utf8++) sayso_window_put(w, *utf8, start, end, 1);
    w->apart = 1;
}

/* Between letters a backtick is an apostrophe, unless it closes a piece of code. */
static void fold_backtick(sayso_window *w) {
    char *mark = w->text + w->n - 1;
    const char *start = mark;
    while (is_alnum(start[-1])) start--;
    if (is_letter(mark[-1]) && start[-1] != '`' && !w->cells[w->n - 1].reading) *mark = '\'';
}

static uint8_t accent_of_mark(uint32_t mark) {
    return (uint8_t)(SAYSO_FIRST_ACCENT + mark - 0x300);
}

/* A capital stands 32 before its small letter in Latin-1, and next to it from there on. */
static int accent_of_letter(uint32_t code, int is_capital) {
    uint32_t parts[3];
    int n = sayso_latin_decompose(!is_capital ? code : code + (code < 0x100 ? 32 : 1), parts);
    return code >= 0x250 ? 0 : n == 2 ? accent_of_mark(parts[1]) : 1;
}

void sayso_english_put_character(sayso_window *w, const sayso_language *language, uint32_t code,
                                 uint64_t start, uint64_t end) {
    if (code < 0x80) {
        if (w->text[w->n - 1] == '`' && is_letter((int)code)) fold_backtick(w);
        sayso_window_put(w, (char)code, start, end, 0);
        return;
    }
    if (code >= 0x300 && code <= 0x36F) { /* an accent on the letter before */
        sayso_cell *last = &w->cells[w->n - 1];
        last->accented = last->accented ? 1 : accent_of_mark(code);
        last->size = (uint32_t)(end - last->start);
        return;
    }
    char utf8[5] = {0};
    int n = sayso_utf8_encode(code, utf8);
    const char *folded = sayso_list_find(language, SAYSO_LIST_FOLD, utf8, utf8 + n);
    if (plain_superscript(utf8)) {
        put_superscript(w, plain_superscript(utf8), start, end);
    } else if (folded || (folded = key_name(utf8))) {
        for (int i = 0; i < MAX_FOLD && folded[i] && folded[i] != '|'; i++)
            sayso_window_put(w, folded[i] == '_' ? ' ' : folded[i], start, end,
                             accent_of_letter(code, is_upper(*folded)));
    } else if (plain_letter(utf8)) {
        sayso_window_put(w, plain_letter(utf8), start, end, 0);
    } else if (is_listed_symbol(language, utf8, n)) {
        for (int i = 0; i < n; i++) sayso_window_put(w, utf8[i], start, end, 0);
    } else {
        put_foreign(w, utf8, start, end);
    }
}
