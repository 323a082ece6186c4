#include "frontend/characters.h"

#include "base/utf8.h"
#include "frontend/chars.h"
#include "frontend/hash.h"
#include "frontend/numbers/names.h"
#include "frontend/plain_forms.h"

enum {
    DELETE = 0x7F,
    JOINER = 0x200D,
    FIRST_PICTURE = 0x2190, /* arrows; before them come punctuation, currencies and the like */
    MAX_NAME_BYTES = 96     /* in the window, where an accented letter may take more room */
};

static int is_within(uint32_t code, uint32_t first, uint32_t last) {
    return code >= first && code <= last;
}

/* Joiners, marks of direction, variation selectors and the like, which are no text of their own. */
static int is_invisible(uint32_t code) {
    return code == 0xAD || code == 0xFEFF || code == 0x20E3 || is_within(code, 0x200B, 0x200F) ||
           is_within(code, 0x202A, 0x202E) || is_within(code, 0x2060, 0x2069) ||
           is_within(code, 0xFE00, 0xFE0F) || is_within(code, 0xE0020, 0xE007F);
}

static int is_flag_letter(uint32_t code) { return is_within(code, 0x1F1E6, 0x1F1FF); }

/* The blocks that have named symbols. Letters are spared the look-up. */
static int may_have_name(uint32_t code) {
    return is_within(code, 0xA1, 0xBF) || code == 0xD7 || code == 0xF7 ||
           is_within(code, 0x2010, 0x303F) || is_within(code, 0x3297, 0x3299) ||
           is_within(code, 0x1F000, 0x1FAFF);
}

static int continues_emoji(const sayso_run *held, uint32_t code) {
    const char *p = held->text, *end = p + held->n;
    uint32_t first = sayso_utf8_next(&p, end), last = first;
    while (p < end) last = sayso_utf8_next(&p, end);
    if (is_flag_letter(code)) return is_flag_letter(first) && held->n == 4;
    return code == JOINER || (last == JOINER && may_have_name(code)) ||
           is_within(code, 0x1F3FB, 0x1F3FF) || is_within(code, 0xE0020, 0xE007F);
}

/* A name is read as plain text in the language, whatever the options, with a pause after it. */
static void put_name(sayso_window *w, const sayso_language *language, const char *name) {
    const sayso_run *held = &w->held.symbols;
    const sayso_setting setting = w->setting;
    const char *end = name + strlen(name);
    uint32_t hash = (uint32_t)text_hash(name, strlen(name), 0);
    int is_repeat = hash == w->held.last_name && w->cells[w->n - 1].ends_name;
    if (is_repeat && setting.reading != SAYSO_READ_CHARACTERS &&
        !sayso_option(&setting, SAYSO_TEXT_SPELL))
        return;
    w->held.last_name = hash;
    w->setting.options = w->setting.reading = 0;
    sayso_window_put_gap(w, ' ', held->start, held->start, SAYSO_BOUNDARY_NONE);
    int first = w->n;
    while (name < end && w->n - first < MAX_NAME_BYTES)
        language->module->put_character(w, language, sayso_utf8_next(&name, end), held->start,
                                        held->end);
    sayso_window_put(w, ',', held->start, held->end, 0);
    for (int i = first; i < w->n; i++) w->cells[i].is_capital = 0;
    w->cells[w->n - 1].ends_name = 1;
    w->apart = 1;
    w->setting = setting;
}

static int wants_name(const sayso_window *w, const sayso_language *language, uint32_t code,
                      int is_emoji, int is_lone) {
    const sayso_setting *setting = &w->setting;
    if (is_emoji && !sayso_option(setting, SAYSO_TEXT_EMOJI)) return 0;
    /* After a mere line end, a "€" may belong to the amount above it. */
    int is_all = is_lone && w->text[w->n - 1] == SAYSO_BLANK_LINE;
    if (is_all || setting->reading == SAYSO_READ_CHARACTERS ||
        sayso_option(setting, SAYSO_TEXT_SPELL))
        return 1;
    if (language->module->reads_symbol && language->module->reads_symbol(language, code)) return 0;
    if (is_lone) return 1;
    int level = sayso_option(setting, SAYSO_TEXT_PUNCTUATION);
    if (code < FIRST_PICTURE || is_within(code, 0x3000, 0x301F)) /* punctuation */
        return is_emoji || level == SAYSO_NAME_ALL_MARKS;
    return level || sayso_option(setting, SAYSO_TEXT_EMOJI);
}

void sayso_put_held_symbols(sayso_window *w, const sayso_language *language, int ends_line) {
    sayso_run *held = &w->held.symbols;
    const char *end = held->text + held->n;
    int is_lone = ends_line && is_line_end(w->text[w->n - 1]);
    for (const char *p = held->text, *next = p; p < end; p = next) {
        char name[SAYSO_NAME_BYTES];
        int is_emoji = 0;
        size_t size = sayso_name_find(&language->names, p, end, name, &is_emoji);
        uint32_t code = sayso_utf8_next(&next, end);
        if (size && wants_name(w, language, code, is_emoji, is_lone)) {
            put_name(w, language, name);
            break; /* of a sequence that has no name, the first part is enough */
        }
        if (is_emoji) sayso_window_skip(w, held->start);
        else if (!is_invisible(code))
            language->module->put_character(w, language, code, held->start, held->end);
    }
    held->n = 0;
}

static void hold_symbol(sayso_run *held, uint32_t code, uint64_t start, uint64_t end) {
    char utf8[4];
    int n = sayso_utf8_encode(code, utf8);
    for (int i = 0; i < n && held->n + n - i < SAYSO_HELD_BYTES; i++)
        sayso_run_add(held, utf8[i], start, end);
}

/* A tab parts the cells of a table, unless it only indents a line or a list's item. */
static void put_tab(sayso_window *w, uint64_t start, uint64_t end) {
    char last = w->text[w->n - 1];
    int is_marker = is_one_of(last, ".)") || (is_mark(last) && is_line_end(w->text[w->n - 2]));
    sayso_window_put_gap(
        w, ' ', start, end,
        is_line_end(last) || is_marker ? SAYSO_BOUNDARY_NONE : SAYSO_BOUNDARY_COMMA);
}

static void put_enclosed_number(sayso_window *w, int number, uint64_t start, uint64_t end) {
    w->apart = 1;
    if (number >= 10) sayso_window_put(w, (char)('0' + number / 10), start, end, 0);
    sayso_window_put(w, (char)('0' + number % 10), start, end, 0);
    w->apart = 1;
}

void sayso_put_character(sayso_window *w, const sayso_language *language, uint32_t code,
                         uint64_t start, uint64_t end) {
    sayso_run *held = &w->held.symbols;
    if (held->n) {
        if (continues_emoji(held, code)) {
            hold_symbol(held, code, start, end);
            return;
        }
        if (is_within(code, 0xFE0E, 0xFE0F)) {
            held->end = end;
            return;
        }
        sayso_put_held_symbols(w, language, code == '\n' || code == '\r');
    }
    if (code < ' ' || code > '~') code = sayso_plain_form(code);
    if ((code >= ' ' && code <= '~') || is_line_end((int)code))
        language->module->put_character(w, language, code, start, end);
    else if (code == '\t') put_tab(w, start, end);
    else if (code < ' ' || code == DELETE) sayso_window_skip(w, start);
    else if (is_invisible(code)) return;
    else if (sayso_enclosed_number(code) >= 0)
        put_enclosed_number(w, sayso_enclosed_number(code), start, end);
    else if (may_have_name(code)) hold_symbol(held, code, start, end);
    else language->module->put_character(w, language, code, start, end);
}
