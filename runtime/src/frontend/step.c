#include "frontend/step.h"

#include "frontend/marks.h"
#include "frontend/user_lexicon.h"

static int gaps_needed(const sayso_frontend *f) {
    int for_rule = f->language->module->gaps_needed(f);
    int for_entry = has_lexicon(f) ? sayso_lexicon_max_gaps(f->lexicon) + 1 : 0;
    return for_rule > for_entry ? for_rule : for_entry;
}

int sayso_step_can_run(sayso_frontend *f) {
    const sayso_window *w = &f->window;
    if (sayso_window_is_full(w)) return 1;
    if (!w->n_gaps || w->n - w->at == 1) return 0; /* a last gap may yet become a blank line */
    if (!f->n_gaps_needed) f->n_gaps_needed = gaps_needed(f);
    return w->n_gaps >= f->n_gaps_needed;
}

static const char *read_given(sayso_frontend *f, const char *p) {
    f->memory.link_depth = f->memory.in_address = 0;
    sayso_queue_add(&f->queue, f->language, p + 1, f->window.text + f->window.n);
    sayso_queue_set_sounds(&f->queue, f->language, &f->given_sounds);
    return f->window.text + f->window.n;
}

static int is_given(const sayso_window *w, const char *p) {
    return sayso_window_cell(w, p)->reading == SAYSO_READ_GIVEN;
}

/* The first place after `p` that a rule starting at `p` must not read, or NULL. */
static char *find_fence(sayso_window *w, const char *p) {
    int is_spelling = sayso_window_cell(w, p)->is_spelled;
    for (int i = (int)(p - w->text) + 1; i <= w->last_fence && i < w->n; i++) {
        const sayso_cell *cell = &w->cells[i];
        if (cell->boundary || sayso_is_named_mark(w, w->text + i) ||
            cell->is_spelled != is_spelling)
            return w->text + i;
    }
    return NULL;
}

/* The module sees the text end at a fence, so it needs to know nothing of the options. */
static const char *read_to_fence(sayso_frontend *f, const char *p) {
    char *fence = find_fence(&f->window, p);
    if (!fence) return f->language->module->read(f, p);
    char *limit = fence + is_space(*fence), hidden = *limit;
    *limit = 0;
    const char *end = f->language->module->read(f, p);
    *limit = hidden;
    return end < fence ? end : fence;
}

void sayso_step(sayso_frontend *f) {
    sayso_window *w = &f->window;
    const char *p = w->text + w->at, *limit = w->text + w->n - (f->finality != SAYSO_TEXT_OPEN);
    end_phrase(f, sayso_window_cell(w, p)->boundary);
    const char *end = is_given(w, p) && !is_space(*p) ? read_given(f, p) : sayso_read_marks(f, p);
    if (!end) end = read_to_fence(f, p);
    if (end <= p) end = p + 1;
    if (end > limit) end = limit;
    /* A rule may look at the text of given phones, but must not use it up. */
    for (const char *q = p + 1; f->pending && q < end; q++)
        if (is_given(w, q) && !is_given(w, p)) end = q;
    sayso_window_advance(w, sayso_place(f, p, end));
    f->n_gaps_needed = 0;
}
