#include "frontend/window.h"

#include "frontend/chars.h"

enum {
    BEHIND = 64,        /* bytes kept for rules that look back */
    SLACK = 128,        /* room for what is added at one time, such as an emoji's name */
    SPARE_STRETCHES = 4 /* likewise */
};

void sayso_window_reset(sayso_window *w) {
    memset(w->text, 0, sizeof w->text);
    w->text[1] = SAYSO_BLANK_LINE;
    w->at = w->n = 2;
    w->n_gaps = w->apart = w->has_new_gap = w->last_fence = 0;
    w->held = (sayso_held){0};
    w->n_skipped = 0;
    w->setting.n_marks = w->setting.n_joins = 0;
    w->setting.reading = SAYSO_READ_AUTO;
    w->cells[0] = w->cells[1] = (sayso_cell){0};
    w->stretches[w->newest_stretch = 0] = (sayso_stretch){0};
}

void sayso_window_advance(sayso_window *w, const char *end) {
    for (; w->text + w->at < end && w->at < w->n; w->at++) w->n_gaps -= is_space(w->text[w->at]);
    int drop = w->at - BEHIND;
    if (drop <= 0 || w->at < SAYSO_WINDOW_BYTES - SAYSO_WINDOW_AHEAD - SLACK) return;
    w->at -= drop;
    w->n -= drop;
    w->last_fence = w->last_fence > drop ? w->last_fence - drop : 0;
    memmove(w->text, w->text + drop, (size_t)w->n);
    memmove(w->cells, w->cells + drop, (size_t)w->n * sizeof *w->cells);
    memset(w->text + w->n, 0, (size_t)drop);
    w->text[0] = 0;
}

int sayso_window_is_full(const sayso_window *w) {
    return w->n - w->at >= SAYSO_WINDOW_AHEAD ||
           (w->at < w->n && (w->newest_stretch - w->cells[w->at].stretch) % SAYSO_STRETCHES >=
                                SAYSO_STRETCHES - SPARE_STRETCHES);
}

static unsigned stretch_at(sayso_window *w, uint64_t start) {
    const sayso_stretch wanted = sayso_setting_stretch(&w->setting, start);
    if (memcmp(&wanted, &w->stretches[w->newest_stretch], sizeof wanted)) {
        w->newest_stretch = (w->newest_stretch + 1) % SAYSO_STRETCHES;
        w->stretches[w->newest_stretch] = wanted;
    }
    return w->newest_stretch;
}

static void append(sayso_window *w, char c, uint64_t start, uint64_t end, int accented) {
    if (w->n == SAYSO_WINDOW_BYTES) return;
    const sayso_setting *setting = &w->setting;
    const int spells = sayso_option(setting, SAYSO_TEXT_SPELL);
    const int punctuation = sayso_option(setting, SAYSO_TEXT_PUNCTUATION);
    w->cells[w->n] = (sayso_cell){
        .start = (uint32_t)start,
        .size = end - start > UINT32_MAX ? UINT32_MAX : (uint32_t)(end - start),
        .stretch = stretch_at(w, start),
        .reading = spells && !setting->reading ? SAYSO_READ_CHARACTERS : setting->reading,
        .punctuation = punctuation,
        .capitals = sayso_option(setting, SAYSO_TEXT_CAPITALS),
        .is_spelled = spells,
        .accented = accented,
        .is_capital = is_upper(c)};
    if (spells || punctuation) w->last_fence = w->n;
    w->n_gaps += is_space(c);
    w->text[w->n++] = c;
}

void sayso_window_put_gap(sayso_window *w, char c, uint64_t start, uint64_t end, int boundary) {
    char *last = &w->text[w->n - 1];
    if (!is_space(*last)) append(w, c, start, end, 0);
    else if (c != ' ') *last = *last == ' ' ? c : SAYSO_BLANK_LINE;
    w->has_new_gap = 1;
    sayso_cell *cell = &w->cells[w->n - 1];
    if (boundary <= cell->boundary) return;
    cell->boundary = (uint8_t)boundary;
    w->last_fence = w->n - 1;
}

void sayso_window_put(sayso_window *w, char c, uint64_t start, uint64_t end, int accented) {
    if (is_space(c)) {
        int ends_line = c != ' ' && sayso_option(&w->setting, SAYSO_TEXT_LINE_BY_LINE);
        int parts_words = sayso_option(&w->setting, SAYSO_TEXT_SPELL);
        sayso_window_put_gap(w, c, start, end,
                             ends_line     ? SAYSO_BOUNDARY_SENTENCE
                             : parts_words ? SAYSO_BOUNDARY_COMMA
                                           : SAYSO_BOUNDARY_NONE);
        return;
    }
    if (w->apart && (is_alnum(c) || c & 0x80)) sayso_window_put_gap(w, ' ', start, start, 0);
    w->apart = 0;
    append(w, c, start, end, accented);
}

void sayso_window_skip(sayso_window *w, uint64_t start) {
    w->n_skipped++;
    sayso_window_put(w, ' ', start, start, 0);
}
