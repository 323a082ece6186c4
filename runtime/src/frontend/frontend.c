#include "frontend/frontend.h"

#include "frontend/characters.h"
#include "frontend/decoder.h"
#include "frontend/finality.h"
#include "frontend/step.h"

enum { NOTHING, PAUSE, PHONEMES, PHONEMES_IN_WINDOW };
enum { ALIAS = 1, CHARACTER }; /* what is substituted */

_Static_assert(sizeof(sayso_frontend) <= 20 * 1000, "the front end outgrew its stated size");

void sayso_frontend_init(sayso_frontend *f, const sayso_language *language, sayso_style style) {
    f->language = language;
    f->lexicon = NULL;
    f->window.setting.style = style;
    f->window.setting.options = 1 << 2 * SAYSO_TEXT_EMOJI;
    f->queue.full_context = 0;
    sayso_frontend_reset(f);
}

void sayso_frontend_reset(sayso_frontend *f) {
    f->n_input = 0;
    f->offset = 0;
    f->substituting = f->finishing = f->n_gaps_needed = 0;
    f->pending = NOTHING;
    f->finality = SAYSO_TEXT_OPEN;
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
    sayso_window_settle(&f->window, f->language);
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
    f->substituting = ALIAS;
    f->substitute_size = source_size;
    return SAYSO_OK;
}

sayso_status sayso_frontend_character(sayso_frontend *f, const char *utf8, size_t size,
                                      size_t source_size) {
    sayso_status status = sayso_frontend_feed(f, utf8, size);
    if (status != SAYSO_OK) return status;
    f->substituting = CHARACTER;
    f->substitute_size = source_size;
    return SAYSO_OK;
}

void sayso_frontend_seek(sayso_frontend *f, uint64_t offset) {
    if (!is_busy(f)) f->offset = offset;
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
    sayso_window_settle(&f->window, f->language);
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

sayso_status sayso_frontend_set_option(sayso_frontend *f, sayso_text_option option, int value) {
    int most = option == SAYSO_TEXT_PUNCTUATION ? SAYSO_NAME_ALL_MARKS
               : option == SAYSO_TEXT_CAPITALS  ? SAYSO_CAPITAL_RAISED
                                                : 1;
    if ((unsigned)option >= SAYSO_N_TEXT_OPTIONS || value < 0 || value > most)
        return SAYSO_ERR_ARGUMENT;
    if (is_busy(f)) return SAYSO_ERR_BUSY;
    sayso_setting *setting = &f->window.setting;
    int changed = sayso_option(setting, option) ^ value;
    if (changed) sayso_window_settle(&f->window, f->language);
    setting->options ^= (uint16_t)(changed << 2 * option);
    return SAYSO_OK;
}

sayso_status sayso_frontend_no_break(sayso_frontend *f) {
    if (is_busy(f)) return SAYSO_ERR_BUSY;
    start_new_word(f);
    f->window.setting.n_joins++;
    return SAYSO_OK;
}

void sayso_frontend_finish(sayso_frontend *f) { f->finishing = 1; }

uint64_t sayso_frontend_n_skipped(const sayso_frontend *f) { return f->window.n_skipped; }

/* A word with no phones, for a pause or marks that have no word to ride on. */
static sayso_item *add_silent_word(sayso_frontend *f) {
    sayso_item *item = sayso_queue_add(&f->queue, f->language, "", "");
    const sayso_stretch here = sayso_setting_stretch(&f->window.setting, f->offset);
    item->is_silent = 1;
    sayso_queue_place(&f->queue, &here, f->offset, f->offset);
    return item;
}

static void apply_pause(sayso_frontend *f) {
    sayso_item *last = sayso_queue_last(&f->queue);
    if (!last && f->pause_ms >= (f->queue.tail ? 0 : 1)) last = add_silent_word(f);
    int asked = f->boundary == SAYSO_BOUNDARY_QUESTION;
    sayso_queue_end_phrase(&f->queue, f->boundary);
    if (!last) return;
    if (asked && last->boundary < SAYSO_BOUNDARY_QUESTION) last->boundary = SAYSO_BOUNDARY_QUESTION;
    if (f->pause_ms < 0) return;
    int64_t total_ms = (int64_t)f->pause_ms + (last->pause_ms > 0 ? last->pause_ms : 0);
    last->pause_ms = total_ms > INT32_MAX ? INT32_MAX : (int32_t)total_ms;
}

static void take_input(sayso_frontend *f) {
    do {
        uint64_t start = f->offset;
        uint64_t end = f->substituting ? start + f->substitute_size : ++f->offset;
        sayso_window_add(&f->window, f->language, (uint8_t)*f->input++, start, end);
        if (f->window.has_new_gap) f->finality = sayso_finality_of_window(f);
        f->window.has_new_gap = 0;
    } while (--f->n_input && !f->finality && !sayso_step_can_run(f));
}

/* Reads on up to the white space that ends the window, which stays, since more may join it. Then
 * lets the sentence go, if it has ended. */
static void settle_sentence(sayso_frontend *f) {
    const sayso_window *w = &f->window;
    if (w->at < w->n - 1) {
        sayso_step(f);
        return;
    }
    if (w->text[w->n - 1] == SAYSO_BLANK_LINE) end_phrase(f, SAYSO_BOUNDARY_PARAGRAPH);
    if (f->finality == SAYSO_TEXT_ENDED) end_phrase(f, SAYSO_BOUNDARY_SENTENCE);
    const sayso_item *last = sayso_queue_last(&f->queue);
    if (last && last->boundary >= SAYSO_BOUNDARY_SENTENCE) f->queue.n_final = f->queue.tail;
    f->finality = SAYSO_TEXT_OPEN;
}

/* The text of given phones goes in as one word, for its spelling, behind a capital: the rules
 * then see a name, so that a "Dr." before it is still a title. */
static void take_given_text(sayso_frontend *f) {
    sayso_window *w = &f->window;
    uint64_t start = f->offset, end = f->offset += f->substitute_size;
    uint8_t reading = w->setting.reading;
    sayso_window_settle(w, f->language);
    sayso_window_add(w, f->language, ' ', start, start);
    w->setting.reading = SAYSO_READ_GIVEN;
    sayso_window_add(w, f->language, 'X', start, end);
    int limit = w->n + SAYSO_WORD_BYTES;
    for (size_t i = 0; i < f->n_input && (w->n < limit || (f->input[i] & 0xC0) == 0x80); i++)
        if (is_alnum(f->input[i]) || f->input[i] == '\'' || f->input[i] & 0x80)
            sayso_window_add(w, f->language, (uint8_t)f->input[i], start, end);
    sayso_window_settle(w, f->language);
    w->setting.reading = reading;
    f->n_input = 0;
    f->pending = PHONEMES_IN_WINDOW;
}

/* Once the window is empty and the text has ended. */
static int take_last_words(sayso_frontend *f, sayso_word *word) {
    sayso_queue_end_phrase(&f->queue, SAYSO_BOUNDARY_SENTENCE);
    if (sayso_queue_take(&f->queue, f->language, 1, word)) return 1;
    if (f->n_marks_sent != f->window.setting.n_marks) {
        add_silent_word(f)->boundary = SAYSO_BOUNDARY_SENTENCE;
        return sayso_queue_take(&f->queue, f->language, 1, word);
    }
    sayso_window_add(&f->window, f->language, SAYSO_BLANK_LINE, f->offset, f->offset);
    f->finishing = 0;
    return 0;
}

static void end_input(sayso_frontend *f) {
    sayso_put_held_symbols(&f->window, f->language, !f->pending);
    sayso_window_settle(&f->window, f->language);
}

static int next_word(sayso_frontend *f, sayso_word *word) {
    sayso_window *w = &f->window;
    while (!sayso_queue_take(&f->queue, f->language, 0, word)) {
        if (f->finality) {
            settle_sentence(f);
        } else if (sayso_step_can_run(f)) {
            sayso_step(f);
        } else if (f->pending == PHONEMES) {
            take_given_text(f);
        } else if (f->n_input) {
            take_input(f);
        } else if (f->substituting) {
            if (f->substituting == ALIAS) start_new_word(f);
            f->offset += f->substitute_size;
            f->substituting = 0;
        } else if (!f->pending && !f->finishing) {
            return 0;
        } else if (end_input(f), w->at < w->n) {
            sayso_step(f);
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
