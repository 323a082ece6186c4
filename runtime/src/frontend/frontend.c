#include "frontend/frontend.h"

#include "frontend/user_lexicon.h"

#define SAYSO_READ_GIVEN 0xFF /* a reading of the front end's own: the caller gave the phones */

enum { NOTHING, PAUSE, PHONEMES, PHONEMES_IN_WINDOW };

_Static_assert(sizeof(sayso_frontend) <= 48 * 1024, "the front end outgrew its stated size");

void sayso_frontend_init(sayso_frontend *f, const sayso_language *language, sayso_style style) {
    f->language = language;
    f->lexicon = NULL;
    f->window.setting.style = style;
    f->queue.full_context = 0;
    sayso_frontend_reset(f);
}

void sayso_frontend_reset(sayso_frontend *f) {
    f->n_input = 0;
    f->offset = 0;
    f->substituting = f->finishing = f->n_gaps_needed = 0;
    f->pending = NOTHING;
    f->n_marks_sent = 0;
    f->memory = (sayso_memory){0};
    sayso_window_reset(&f->window);
    sayso_queue_reset(&f->queue);
}

void sayso_frontend_use_lexicon(sayso_frontend *f, const sayso_lexicon *lexicon) {
    f->lexicon = lexicon;
}

static int is_busy(const sayso_frontend *f) {
    return f->n_input || f->substituting || f->pending || f->finishing;
}

static void start_new_word(sayso_frontend *f) {
    sayso_window_settle(&f->window);
    f->window.apart = 1;
}

sayso_status sayso_frontend_feed(sayso_frontend *f, const char *text, size_t size) {
    if (!text && size) return SAYSO_ERR_ARGUMENT;
    if (is_busy(f)) return SAYSO_ERR_BUSY;
    f->input = text;
    f->n_input = size;
    return SAYSO_OK;
}

sayso_status sayso_frontend_substitute(sayso_frontend *f, const char *alias, size_t size,
                                       size_t source_size) {
    sayso_status status = sayso_frontend_feed(f, alias, size);
    if (status != SAYSO_OK) return status;
    start_new_word(f);
    f->substituting = 1;
    f->substitute_size = source_size;
    return SAYSO_OK;
}

sayso_status sayso_frontend_phonemes(sayso_frontend *f, const char *text, size_t text_size,
                                     const char *phones, size_t phones_size) {
    if ((!text && text_size) || !phones) return SAYSO_ERR_ARGUMENT;
    if (is_busy(f)) return SAYSO_ERR_BUSY;
    if (!sayso_sounds_parse(&f->given_sounds, f->language, phones, phones_size))
        return SAYSO_ERR_SYNTAX;
    f->pending = PHONEMES;
    f->input = text;
    f->n_input = text_size;
    f->substitute_size = text_size;
    return SAYSO_OK;
}

sayso_status sayso_frontend_pause(sayso_frontend *f, int boundary, int32_t pause_ms) {
    if (boundary < 0 || boundary >= SAYSO_N_BOUNDARIES || pause_ms < -1) return SAYSO_ERR_ARGUMENT;
    if (is_busy(f)) return SAYSO_ERR_BUSY;
    f->pending = PAUSE;
    f->boundary = boundary == SAYSO_BOUNDARY_NONE && pause_ms > 0 ? SAYSO_BOUNDARY_MINOR : boundary;
    f->pause_ms = pause_ms;
    return SAYSO_OK;
}

sayso_status sayso_frontend_mark(sayso_frontend *f) {
    if (is_busy(f)) return SAYSO_ERR_BUSY;
    sayso_window_settle(&f->window);
    f->window.setting.n_marks++;
    return SAYSO_OK;
}

sayso_status sayso_frontend_style(sayso_frontend *f, sayso_style style) {
    if (is_busy(f)) return SAYSO_ERR_BUSY;
    f->window.setting.style = style;
    return SAYSO_OK;
}

sayso_status sayso_frontend_say_as(sayso_frontend *f, sayso_reading reading) {
    if ((unsigned)reading > SAYSO_READ_DATE_YMD) return SAYSO_ERR_ARGUMENT;
    if (is_busy(f)) return SAYSO_ERR_BUSY;
    start_new_word(f);
    f->window.setting.reading = (uint8_t)reading;
    return SAYSO_OK;
}

void sayso_frontend_finish(sayso_frontend *f) { f->finishing = 1; }

uint64_t sayso_frontend_n_skipped(const sayso_frontend *f) { return f->window.n_skipped; }

/* A word with no phones, for a pause or marks that have no word to ride on. */
static sayso_item *add_silent_word(sayso_frontend *f) {
    sayso_item *item = sayso_queue_add(&f->queue, f->language, "", "");
    sayso_cell here = {.start = f->offset, .setting = f->window.setting};
    item->is_silent = 1;
    sayso_queue_place(&f->queue, &here, &here);
    return item;
}

static void apply_pause(sayso_frontend *f) {
    sayso_item *last = sayso_queue_last(&f->queue);
    if (!last && f->pause_ms > 0) last = add_silent_word(f);
    if (!last) return;
    int asked = f->boundary == SAYSO_BOUNDARY_QUESTION;
    sayso_queue_end_phrase(&f->queue, f->boundary);
    if (asked && last->word.boundary < SAYSO_BOUNDARY_QUESTION)
        last->word.boundary = SAYSO_BOUNDARY_QUESTION;
    if (f->pause_ms < 0) return;
    int64_t total_ms = (int64_t)f->pause_ms + (last->word.pause_ms > 0 ? last->word.pause_ms : 0);
    last->word.pause_ms = total_ms > INT32_MAX ? INT32_MAX : (int32_t)total_ms;
}

static int gaps_needed(const sayso_frontend *f) {
    int for_rule = f->language->module.gaps_needed(f);
    int for_entry = f->lexicon ? sayso_lexicon_max_gaps(f->lexicon) + 1 : 0;
    return for_rule > for_entry ? for_rule : for_entry;
}

static int rule_can_run(sayso_frontend *f) {
    const sayso_window *w = &f->window;
    if (w->n - w->at >= SAYSO_WINDOW_AHEAD) return 1;
    if (!w->n_gaps) return 0;
    if (!f->n_gaps_needed) f->n_gaps_needed = gaps_needed(f);
    return w->n_gaps >= f->n_gaps_needed;
}

const char *sayso_place(sayso_frontend *f, const char *p, const char *end) {
    const char *last = end > p ? end - 1 : p;
    while (last > p && is_space(*last)) last--;
    sayso_queue_place(&f->queue, sayso_window_cell(&f->window, p),
                      sayso_window_cell(&f->window, last));
    return end;
}

static const char *read_given(sayso_frontend *f, const char *p) {
    f->memory.link_depth = f->memory.in_address = 0;
    sayso_queue_add(&f->queue, f->language, p + 1, f->window.text + f->window.n);
    sayso_queue_set_sounds(&f->queue, f->language, &f->given_sounds);
    return f->window.text + f->window.n;
}

static int is_given(const sayso_window *w, const char *p) {
    return sayso_window_cell(w, p)->setting.reading == SAYSO_READ_GIVEN;
}

static void run_rule(sayso_frontend *f) {
    sayso_window *w = &f->window;
    const char *p = w->text + w->at;
    const char *end =
        is_given(w, p) && !is_space(*p) ? read_given(f, p) : f->language->module.read(f, p);
    if (end <= p) end = p + 1;
    if (end > w->text + w->n) end = w->text + w->n;
    /* A rule may look at the text of given phones, but must not use it up. */
    for (const char *q = p + 1; f->pending && q < end; q++)
        if (is_given(w, q) && !is_given(w, p)) end = q;
    sayso_window_advance(w, sayso_place(f, p, end));
    f->n_gaps_needed = 0;
}

static void take_input(sayso_frontend *f) {
    do {
        uint64_t start = f->offset;
        uint64_t end = f->substituting ? start + f->substitute_size : ++f->offset;
        sayso_window_add(&f->window, f->language, (uint8_t)*f->input++, start, end);
    } while (--f->n_input && !rule_can_run(f));
}

/* The text of given phones goes in as one word, for its spelling, behind a capital: the rules
 * then see a name, so that a "Dr." before it is still a title. */
static void take_given_text(sayso_frontend *f) {
    sayso_window *w = &f->window;
    uint64_t start = f->offset, end = f->offset += f->substitute_size;
    uint8_t reading = w->setting.reading;
    sayso_window_settle(w);
    sayso_window_add(w, f->language, ' ', start, start);
    w->setting.reading = SAYSO_READ_GIVEN;
    sayso_window_add(w, f->language, 'X', start, end);
    for (size_t i = 0; i < f->n_input && i < SAYSO_MAX_LETTERS; i++)
        if (is_alnum(f->input[i]) || f->input[i] == '\'' || f->input[i] & 0x80)
            sayso_window_add(w, f->language, (uint8_t)f->input[i], start, end);
    sayso_window_settle(w);
    w->setting.reading = reading;
    f->n_input = 0;
    f->pending = PHONEMES_IN_WINDOW;
}

/* Once the window is empty and the text has ended. */
static int take_last_words(sayso_frontend *f, sayso_word *word) {
    sayso_queue_end_phrase(&f->queue, SAYSO_BOUNDARY_SENTENCE);
    if (sayso_queue_take(&f->queue, f->language, 1, word)) return 1;
    if (f->n_marks_sent != f->window.setting.n_marks) {
        add_silent_word(f)->word.boundary = SAYSO_BOUNDARY_SENTENCE;
        return sayso_queue_take(&f->queue, f->language, 1, word);
    }
    sayso_window_add(&f->window, f->language, SAYSO_BLANK_LINE, f->offset, f->offset);
    f->finishing = 0;
    return 0;
}

static int next_word(sayso_frontend *f, sayso_word *word) {
    sayso_window *w = &f->window;
    while (!sayso_queue_take(&f->queue, f->language, 0, word)) {
        if (rule_can_run(f)) {
            run_rule(f);
        } else if (f->pending == PHONEMES) {
            take_given_text(f);
        } else if (f->n_input) {
            take_input(f);
        } else if (f->substituting) {
            start_new_word(f);
            f->offset += f->substitute_size;
            f->substituting = 0;
        } else if (!f->pending && !f->finishing) {
            return 0;
        } else if (sayso_window_settle(w), w->at < w->n) {
            run_rule(f);
        } else if (f->pending) {
            if (f->pending == PAUSE) apply_pause(f);
            f->pending = NOTHING;
            w->apart = 1;
        } else {
            return take_last_words(f, word);
        }
    }
    return 1;
}

int sayso_frontend_next(sayso_frontend *f, sayso_word *word) {
    if (!next_word(f, word)) return 0;
    f->n_marks_sent = word->n_marks;
    return 1;
}
