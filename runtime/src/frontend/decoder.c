#include "frontend/decoder.h"

#include "frontend/characters.h"
#include "frontend/chars.h"
#include "frontend/tags.h"

enum { ESCAPE = 0x1B, MAX_ESCAPE_BYTES = 32, LAST_CODE_POINT = 0x10FFFF };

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

/* What looked like markup is only text. */
static void release(sayso_window *w, const sayso_language *language, sayso_run *run) {
    const int in_step = run->is_in_step;
    for (int i = 0; i < run->n; i++) {
        uint64_t start = run->start + (uint64_t)(in_step ? i : 0);
        sayso_put_character(w, language, (uint8_t)run->text[i], start,
                            in_step ? start + 1 : run->end);
    }
    run->n = 0;
}

/* Each add_to_ returns whether it has taken the byte. */
static int add_to_entity(sayso_window *w, const sayso_language *language, uint8_t byte,
                         uint64_t start, uint64_t end) {
    sayso_run *entity = &w->held.entity;
    if (entity->n) {
        uint32_t code = byte == ';' ? entity_code(language, entity->text + 1, entity->n - 1) : 0;
        if (code) {
            entity->n = 0;
            sayso_put_character(w, language, code, entity->start, end);
            return 1;
        }
        if (!(is_alnum(byte) || byte == '#') || entity->n == SAYSO_ENTITY_BYTES - 1)
            release(w, language, entity);
    }
    if (!entity->n && byte != '&') return 0;
    sayso_run_add(entity, (char)byte, start, end);
    return 1;
}

static int add_to_tag(sayso_window *w, const sayso_language *language, uint8_t byte, uint64_t start,
                      uint64_t end) {
    sayso_run *tag = &w->held.tag;
    if (w->held.n_tag_bytes) return sayso_skip_in_tag(&w->held, (char)byte);
    if (tag->n) {
        if (sayso_add_to_tag(w, (char)byte, start, end)) return 1;
        release(w, language, tag);
    }
    if (byte != '<') return 0;
    release(w, language, &w->held.entity);
    sayso_put_held_symbols(w, language, 0);
    if (!sayso_may_open_tag(w)) return 0;
    sayso_run_add(tag, '<', start, end);
    return 1;
}

/* A colour code, such as a program's output has: ESC [32m. */
static int add_to_escape(sayso_held *held, uint8_t byte) {
    int n = held->n_escape;
    int goes_on =
        n == 1 ? byte == '[' : n && n < MAX_ESCAPE_BYTES && (is_digit(byte) || byte == ';');
    held->n_escape = byte == ESCAPE ? 1 : goes_on ? n + 1 : 0;
    return held->n_escape || (n > 1 && is_letter(byte));
}

static void skip_invalid(sayso_window *w, const sayso_language *language, uint64_t start) {
    w->held.n_missing_bytes = 0;
    sayso_put_held_symbols(w, language, 0);
    sayso_window_skip(w, start);
}

void sayso_window_settle(sayso_window *w, const sayso_language *language) {
    sayso_held *held = &w->held;
    held->n_escape = held->n_tag_bytes = 0;
    if (held->n_missing_bytes) skip_invalid(w, language, held->character_start);
    release(w, language, &held->entity);
    release(w, language, &held->tag);
    sayso_put_held_symbols(w, language, 0);
}

void sayso_window_add(sayso_window *w, const sayso_language *language, uint8_t byte, uint64_t start,
                      uint64_t end) {
    sayso_held *held = &w->held;
    if (held->n_missing_bytes && (byte & 0xC0) == 0x80) {
        uint32_t code = held->code_point = held->code_point << 6 | (byte & 0x3F);
        if (--held->n_missing_bytes) return;
        if (code < held->lowest_code_point || code > LAST_CODE_POINT)
            skip_invalid(w, language, start);
        else sayso_put_character(w, language, code, held->character_start, end);
        return;
    }
    if (held->n_missing_bytes) skip_invalid(w, language, held->character_start);
    if (add_to_escape(held, byte) || add_to_tag(w, language, byte, start, end) ||
        add_to_entity(w, language, byte, start, end))
        return;
    if (byte < 0x80) {
        sayso_put_character(w, language, byte, start, end);
    } else if (byte < 0xC2 || byte > 0xF4) {
        skip_invalid(w, language, start);
    } else {
        held->n_missing_bytes = byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
        held->lowest_code_point = byte < 0xE0 ? 0x80 : byte < 0xF0 ? 0x800 : 0x10000;
        held->code_point = byte & (0x3Fu >> held->n_missing_bytes);
        held->character_start = start;
    }
}
