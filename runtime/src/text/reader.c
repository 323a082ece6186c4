#include "text/reader.h"

#include "text/rules.h"

enum { NOTHING, PAUSE, PHONEMES, PHONEMES_IN_WINDOW };

_Static_assert(sizeof(sayso_reader) <= 48 * 1024, "the reader outgrew its stated size");

void sayso_reader_init(sayso_reader *r, const sayso_language *language, sayso_style style) {
    r->language = language;
    r->lexicon = NULL;
    r->window.setting.style = style;
    r->queue.full_context = 0;
    sayso_reader_reset(r);
}

void sayso_reader_reset(sayso_reader *r) {
    r->n_input = 0;
    r->offset = 0;
    r->substituting = r->finishing = r->n_gaps_needed = 0;
    r->pending = NOTHING;
    r->n_marks_sent = 0;
    r->memory = (sayso_memory){0};
    sayso_window_reset(&r->window);
    sayso_queue_reset(&r->queue);
}

void sayso_reader_use_lexicon(sayso_reader *r, const sayso_lexicon *lexicon) {
    r->lexicon = lexicon;
}

static int is_busy(const sayso_reader *r) {
    return r->n_input || r->substituting || r->pending || r->finishing;
}

static void start_new_word(sayso_reader *r) {
    sayso_window_settle(&r->window);
    r->window.apart = 1;
}

sayso_status sayso_reader_feed(sayso_reader *r, const char *text, size_t size) {
    if (!text && size) return SAYSO_ERR_ARGUMENT;
    if (is_busy(r)) return SAYSO_ERR_BUSY;
    r->input = text;
    r->n_input = size;
    return SAYSO_OK;
}

sayso_status sayso_reader_substitute(sayso_reader *r, const char *alias, size_t size,
                                     size_t source_size) {
    sayso_status status = sayso_reader_feed(r, alias, size);
    if (status != SAYSO_OK) return status;
    start_new_word(r);
    r->substituting = 1;
    r->substitute_size = source_size;
    return SAYSO_OK;
}

sayso_status sayso_reader_phonemes(sayso_reader *r, const char *text, size_t text_size,
                                   const char *phones, size_t phones_size) {
    if ((!text && text_size) || !phones) return SAYSO_ERR_ARGUMENT;
    if (is_busy(r)) return SAYSO_ERR_BUSY;
    if (!sayso_sounds_parse(&r->given_sounds, r->language, phones, phones_size))
        return SAYSO_ERR_SYNTAX;
    r->pending = PHONEMES;
    r->input = text;
    r->n_input = text_size;
    r->substitute_size = text_size;
    return SAYSO_OK;
}

sayso_status sayso_reader_pause(sayso_reader *r, int boundary, int32_t pause_ms) {
    if (boundary < 0 || boundary >= SAYSO_N_BOUNDARIES || pause_ms < -1) return SAYSO_ERR_ARGUMENT;
    if (is_busy(r)) return SAYSO_ERR_BUSY;
    r->pending = PAUSE;
    r->boundary = boundary == SAYSO_BOUNDARY_NONE && pause_ms > 0 ? SAYSO_BOUNDARY_MINOR : boundary;
    r->pause_ms = pause_ms;
    return SAYSO_OK;
}

sayso_status sayso_reader_mark(sayso_reader *r) {
    if (is_busy(r)) return SAYSO_ERR_BUSY;
    sayso_window_settle(&r->window);
    r->window.setting.n_marks++;
    return SAYSO_OK;
}

sayso_status sayso_reader_style(sayso_reader *r, sayso_style style) {
    if (is_busy(r)) return SAYSO_ERR_BUSY;
    r->window.setting.style = style;
    return SAYSO_OK;
}

sayso_status sayso_reader_say_as(sayso_reader *r, sayso_reading reading) {
    if ((unsigned)reading > SAYSO_READ_DATE_YMD) return SAYSO_ERR_ARGUMENT;
    if (is_busy(r)) return SAYSO_ERR_BUSY;
    start_new_word(r);
    r->window.setting.reading = (uint8_t)reading;
    return SAYSO_OK;
}

void sayso_reader_finish(sayso_reader *r) { r->finishing = 1; }

uint64_t sayso_reader_n_skipped(const sayso_reader *r) { return r->window.n_skipped; }

/* A word with no phones, for a pause or marks that have no word to ride on. */
static sayso_item *add_silent_word(sayso_reader *r) {
    sayso_item *item = sayso_queue_add(&r->queue, r->language, "", "");
    sayso_cell here = {.start = r->offset, .setting = r->window.setting};
    item->is_silent = 1;
    sayso_queue_place(&r->queue, &here, &here);
    return item;
}

static void apply_pause(sayso_reader *r) {
    sayso_item *last = sayso_queue_last(&r->queue);
    if (!last && r->pause_ms > 0) last = add_silent_word(r);
    if (!last) return;
    int asked = r->boundary == SAYSO_BOUNDARY_QUESTION;
    sayso_queue_end_phrase(&r->queue, r->boundary);
    if (asked && last->word.boundary < SAYSO_BOUNDARY_QUESTION)
        last->word.boundary = SAYSO_BOUNDARY_QUESTION;
    if (r->pause_ms < 0) return;
    int64_t total_ms = (int64_t)r->pause_ms + (last->word.pause_ms > 0 ? last->word.pause_ms : 0);
    last->word.pause_ms = total_ms > INT32_MAX ? INT32_MAX : (int32_t)total_ms;
}

static int rule_can_run(sayso_reader *r) {
    const sayso_window *w = &r->window;
    if (w->n - w->at >= SAYSO_WINDOW_AHEAD) return 1;
    if (!w->n_gaps) return 0;
    if (!r->n_gaps_needed) r->n_gaps_needed = sayso_rules_gaps_needed(r);
    return w->n_gaps >= r->n_gaps_needed;
}

static void run_rule(sayso_reader *r) {
    sayso_rules_step(r);
    r->n_gaps_needed = 0;
}

static void take_input(sayso_reader *r) {
    do {
        uint64_t start = r->offset;
        uint64_t end = r->substituting ? start + r->substitute_size : ++r->offset;
        sayso_window_add(&r->window, r->language, (uint8_t)*r->input++, start, end);
    } while (--r->n_input && !rule_can_run(r));
}

/* The text of given phones goes in as one word, for its spelling, behind a capital: the rules
 * then see a name, so that a "Dr." before it is still a title. */
static void take_given_text(sayso_reader *r) {
    sayso_window *w = &r->window;
    uint64_t start = r->offset, end = r->offset += r->substitute_size;
    uint8_t reading = w->setting.reading;
    sayso_window_settle(w);
    sayso_window_add(w, r->language, ' ', start, start);
    w->setting.reading = SAYSO_READ_GIVEN;
    sayso_window_add(w, r->language, 'X', start, end);
    for (size_t i = 0; i < r->n_input && i < SAYSO_MAX_LETTERS; i++)
        if (is_alnum(r->input[i]) || r->input[i] == '\'' || r->input[i] & 0x80)
            sayso_window_add(w, r->language, (uint8_t)r->input[i], start, end);
    sayso_window_settle(w);
    w->setting.reading = reading;
    r->n_input = 0;
    r->pending = PHONEMES_IN_WINDOW;
}

/* Once the window is empty and the text has ended. */
static int take_last_words(sayso_reader *r, sayso_word *word) {
    sayso_queue_end_phrase(&r->queue, SAYSO_BOUNDARY_SENTENCE);
    if (sayso_queue_take(&r->queue, r->language, 1, word)) return 1;
    if (r->n_marks_sent != r->window.setting.n_marks) {
        add_silent_word(r)->word.boundary = SAYSO_BOUNDARY_SENTENCE;
        return sayso_queue_take(&r->queue, r->language, 1, word);
    }
    sayso_window_add(&r->window, r->language, SAYSO_BLANK_LINE, r->offset, r->offset);
    r->finishing = 0;
    return 0;
}

static int next_word(sayso_reader *r, sayso_word *word) {
    sayso_window *w = &r->window;
    while (!sayso_queue_take(&r->queue, r->language, 0, word)) {
        if (rule_can_run(r)) {
            run_rule(r);
        } else if (r->pending == PHONEMES) {
            take_given_text(r);
        } else if (r->n_input) {
            take_input(r);
        } else if (r->substituting) {
            start_new_word(r);
            r->offset += r->substitute_size;
            r->substituting = 0;
        } else if (!r->pending && !r->finishing) {
            return 0;
        } else if (sayso_window_settle(w), w->at < w->n) {
            run_rule(r);
        } else if (r->pending) {
            if (r->pending == PAUSE) apply_pause(r);
            r->pending = NOTHING;
            w->apart = 1;
        } else {
            return take_last_words(r, word);
        }
    }
    return 1;
}

int sayso_reader_next(sayso_reader *r, sayso_word *word) {
    if (!next_word(r, word)) return 0;
    r->n_marks_sent = word->n_marks;
    return 1;
}
