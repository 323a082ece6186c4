#include "frontend/finality.h"

#include "frontend/letters.h"
#include "frontend/marks.h"
#include "frontend/user_lexicon.h"

/* Which of a pair closes depends on the language: „so“, »so« and «so». */
static int is_quote(uint32_t code) {
    return code == 0xAB || code == 0xBB || (code >= 0x2018 && code <= 0x201F) || code == 0x2039 ||
           code == 0x203A || code == 0x300D || code == 0x300F;
}

/* The mark that would end a sentence before `gap`, behind any closing quotes and emphasis. */
static const char *find_end_mark(const char *gap) {
    const char *p = gap - 1;
    for (;;) {
        if (is_one_of(*p, "\"')]*_`")) p--;
        else if (*p & 0x80 && is_quote(sayso_code_at(p = previous_character(p + 1))))
            p -= 1 + (p[-1] == ' '); /* French sets it apart */
        else break;
    }
    return is_one_of(*p, ".?!") ? p : NULL;
}

sayso_finality sayso_finality_of_window(const sayso_frontend *f) {
    const sayso_window *w = &f->window;
    const char *gap = w->text + w->n - 1;
    if (!is_space(*gap) || w->at == w->n || sayso_option(&w->setting, SAYSO_TEXT_HOLD))
        return SAYSO_TEXT_OPEN;
    if (*gap == SAYSO_BLANK_LINE || sayso_window_cell(w, gap)->boundary >= SAYSO_BOUNDARY_SENTENCE)
        return SAYSO_TEXT_ENDED;
    int ends_line = *gap == '\n';
    if (ends_line && (sayso_window_cell(w, gap - 1)->ends_name || sayso_past_lone_mark(w, gap - 1)))
        return SAYSO_TEXT_ENDED;
    const char *mark = find_end_mark(gap);
    /* A mark after a blank is an operator or part of ". . .", and a user's entry may hold one. */
    if (!ends_line &&
        (!mark || is_gap(mark[-1]) || (has_lexicon(f) && sayso_lexicon_max_gaps(f->lexicon))))
        return SAYSO_TEXT_OPEN;
    if (mark && *mark != '.') return SAYSO_TEXT_SETTLED;
    if (mark && sayso_window_cell(w, mark)->reading)
        return ends_line ? SAYSO_TEXT_ENDED : SAYSO_TEXT_OPEN;
    if (f->language->module->finality) return f->language->module->finality(f, mark);
    return mark && ends_line ? SAYSO_TEXT_SETTLED : SAYSO_TEXT_OPEN;
}
