/* Ties queued words to the text that they came from, and shows which of it is in capitals. */
#include "frontend/frontend.h"

#define CAPITAL_PITCH 1.3f /* 4.5 semitones: plain to hear, and within what PSOLA does well */

static void say_capital(sayso_frontend *f, const char *p, const char *end) {
    sayso_queue *q = &f->queue;
    uint64_t n_words = q->tail;
    f->language->module->say_capital(f, p, end);
    for (uint64_t i = n_words; i < q->tail; i++) sayso_queue_put_first(q);
}

const char *sayso_place(sayso_frontend *f, const char *p, const char *end) {
    if (f->queue.n_placed == f->queue.tail) return end;
    const char *last = end > p ? end - 1 : p;
    while (last > p && is_space(*last)) last--;
    const sayso_window *w = &f->window;
    const sayso_cell *first = sayso_window_cell(w, p), *last_cell = sayso_window_cell(w, last);
    sayso_stretch stretch = w->stretches[first->stretch];
    int shown = first->is_capital ? first->capitals : 0;
    if (shown == SAYSO_CAPITAL_SAID && f->language->module->say_capital)
        say_capital(f, p, last + 1);
    else if (shown) stretch.style.pitch *= CAPITAL_PITCH;
    sayso_queue_place(&f->queue, &stretch, sayso_cell_start(w, first),
                      sayso_cell_start(w, last_cell) + last_cell->size);
    return end;
}
