#include "frontend/window.h"

#include "frontend/chars.h"

enum {
    BEHIND = 64, /* bytes kept for rules that look back */
    SLACK = 64,  /* room for what is added at one time */
    ESCAPE = 0x1B,
    DELETE = 0x7F,
    MAX_ESCAPE_BYTES = 32,
    LAST_CODE_POINT = 0x10FFFF
};

void sayso_window_reset(sayso_window *w) {
    memset(w->text, 0, sizeof w->text);
    w->text[1] = SAYSO_BLANK_LINE;
    w->at = w->n = 2;
    w->n_gaps = w->apart = w->n_missing_bytes = w->n_entity = w->n_escape = 0;
    w->n_skipped = 0;
    w->setting.n_marks = 0;
    w->setting.reading = SAYSO_READ_AUTO;
    w->cells[0] = w->cells[1] = (sayso_cell){0};
}

void sayso_window_advance(sayso_window *w, const char *end) {
    for (; w->text + w->at < end && w->at < w->n; w->at++) w->n_gaps -= is_space(w->text[w->at]);
    int drop = w->at - BEHIND;
    if (drop <= 0 || w->at < SAYSO_WINDOW_BYTES - SAYSO_WINDOW_AHEAD - SLACK) return;
    w->at -= drop;
    w->n -= drop;
    memmove(w->text, w->text + drop, (size_t)w->n);
    memmove(w->cells, w->cells + drop, (size_t)w->n * sizeof *w->cells);
    memset(w->text + w->n, 0, (size_t)drop);
    w->text[0] = 0;
}

void sayso_window_put(sayso_window *w, char c, uint64_t start, uint64_t end, int accented) {
    char *last = &w->text[w->n - 1];
    if (is_space(c) && is_space(*last)) {
        if (c != ' ') *last = *last == ' ' ? c : SAYSO_BLANK_LINE;
        return;
    }
    if (w->apart) {
        w->apart = 0;
        if (is_alnum(c)) sayso_window_put(w, ' ', start, start, 0);
    }
    if (w->n == SAYSO_WINDOW_BYTES) return;
    uint32_t size = end - start > UINT32_MAX ? UINT32_MAX : (uint32_t)(end - start);
    w->n_gaps += is_space(c);
    w->cells[w->n] = (sayso_cell){start, size, w->setting, (uint8_t)accented};
    w->text[w->n++] = c;
}

void sayso_window_skip(sayso_window *w, uint64_t start) {
    w->n_skipped++;
    sayso_window_put(w, ' ', start, start, 0);
}

/* Joiners, marks of direction, variation selectors and the like, which are no text of their own. */
static int is_invisible(uint32_t code) {
    return code == 0xAD || code == 0xFEFF || code == 0x20E3 || (code >= 0x200B && code <= 0x200F) ||
           (code >= 0x202A && code <= 0x202E) || (code >= 0x2060 && code <= 0x2069) ||
           (code >= 0xFE00 && code <= 0xFE0F);
}

/* Full-width, bold and italic forms of ASCII, and the other spaces and line ends. */
static uint32_t plain_form(uint32_t code) {
    if (code >= 0xFF01 && code <= 0xFF5E) return code - 0xFF01 + '!';
    if (code >= 0x1D400 && code <= 0x1D6A3) {
        uint32_t letter = (code - 0x1D400) % 52;
        return letter < 26 ? 'A' + letter : 'a' + letter - 26;
    }
    if (code >= 0x1D7CE && code <= 0x1D7FF) return '0' + (code - 0x1D7CE) % 10;
    if (code == 0x85 || code == 0x2028 || code == '\v') return '\n';
    if (code == 0x2029) return SAYSO_BLANK_LINE;
    int blank = code == '\t' || code == '\r' || code == 0xA0 || code == 0x202F || code == 0x205F ||
                code == 0x3000 || (code >= 0x2000 && code <= 0x200A);
    return blank ? ' ' : code;
}

static void put_character(sayso_window *w, const sayso_language *language, uint32_t code,
                          uint64_t start, uint64_t end) {
    if (code < ' ' || code > '~') code = plain_form(code);
    if ((code < ' ' && !is_space((int)code)) || code == DELETE) sayso_window_skip(w, start);
    else if (!is_invisible(code)) language->module.put_character(w, language, code, start, end);
}

/* The character that "amp", "#38" or "#x26" names, or 0. The list gives decimal numbers. */
static uint32_t entity_code(const sayso_language *language, const char *name, int size) {
    const char *digits =
        *name == '#' ? name + 1 : sayso_list_find(language, SAYSO_LIST_ENTITY, name, name + size);
    if (!digits) return 0;
    uint32_t base = to_lower(*digits) == 'x' ? 16 : 10, code = 0;
    for (digits += base == 16; *digits; digits++) {
        uint32_t digit =
            (uint32_t)(is_digit(*digits) ? *digits - '0' : to_lower(*digits) - 'a' + 10);
        if (digit >= base || (code = code * base + digit) > LAST_CODE_POINT) return 0;
    }
    return code;
}

static void drop_entity(sayso_window *w) {
    /* A substitute's bytes all share one span; other bytes are one long. */
    int in_step = w->entity_end - w->entity_start == (uint64_t)w->n_entity;
    for (int i = 0; i < w->n_entity; i++) {
        uint64_t start = w->entity_start + (uint64_t)(in_step ? i : 0);
        sayso_window_put(w, w->entity[i], start, in_step ? start + 1 : w->entity_end, 0);
    }
    w->n_entity = 0;
}

/* Returns whether the byte became part of an entity. */
static int add_to_entity(sayso_window *w, const sayso_language *language, uint8_t byte,
                         uint64_t start, uint64_t end) {
    if (w->n_entity) {
        w->entity[w->n_entity] = 0;
        uint32_t code = byte == ';' ? entity_code(language, w->entity + 1, w->n_entity - 1) : 0;
        if (code) {
            w->n_entity = 0;
            put_character(w, language, code, w->entity_start, end);
            return 1;
        }
        if (!(is_alnum(byte) || byte == '#') || w->n_entity == SAYSO_ENTITY_BYTES - 1)
            drop_entity(w);
    }
    if (!w->n_entity && byte != '&') return 0;
    if (!w->n_entity) w->entity_start = start;
    w->entity[w->n_entity++] = (char)byte;
    w->entity_end = end;
    return 1;
}

static void drop_character(sayso_window *w) {
    if (w->n_missing_bytes) sayso_window_skip(w, w->character_start);
    w->n_missing_bytes = 0;
}

/* Returns whether the byte is part of a colour code, such as a program's output has: ESC [32m. */
static int add_to_escape(sayso_window *w, uint8_t byte) {
    int n = w->n_escape;
    int goes_on =
        n == 1 ? byte == '[' : n && n < MAX_ESCAPE_BYTES && (is_digit(byte) || byte == ';');
    w->n_escape = byte == ESCAPE ? 1 : goes_on ? n + 1 : 0;
    return w->n_escape || (n > 1 && is_letter(byte));
}

void sayso_window_settle(sayso_window *w) {
    w->n_escape = 0;
    drop_character(w);
    drop_entity(w);
}

void sayso_window_add(sayso_window *w, const sayso_language *language, uint8_t byte, uint64_t start,
                      uint64_t end) {
    if (w->n_missing_bytes && (byte & 0xC0) == 0x80) {
        uint32_t code = w->code_point = w->code_point << 6 | (byte & 0x3F);
        if (--w->n_missing_bytes) return;
        if (code < w->lowest_code_point || code > LAST_CODE_POINT) sayso_window_skip(w, start);
        else put_character(w, language, code, w->character_start, end);
        return;
    }
    drop_character(w);
    if (add_to_escape(w, byte) || add_to_entity(w, language, byte, start, end)) return;
    if (byte < 0x80) {
        put_character(w, language, byte, start, end);
    } else if (byte < 0xC2 || byte > 0xF4) {
        sayso_window_skip(w, start);
    } else {
        w->n_missing_bytes = byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
        w->lowest_code_point = byte < 0xE0 ? 0x80 : byte < 0xF0 ? 0x800 : 0x10000;
        w->code_point = byte & (0x3Fu >> w->n_missing_bytes);
        w->character_start = start;
    }
}
