#include "synth/markup.h"

#include <string.h>

#include "base/utf8.h"
#include "synth/synth.h"

static void start(sayso_synth *synth) {
    sayso_markup *markup = &synth->markup;
    synth->is_ssml = 1;
    markup->is_busy = markup->has_ended = 0;
    markup->n_marks = markup->n_kept = markup->n_passed = 0;
    sayso_ssml_init(&markup->parser, &synth->voice->language, markup->room, sizeof markup->room);
    /* A <break> may yet change the pause after a sentence. */
    sayso_frontend_set_option(&synth->selector.frontend, SAYSO_TEXT_HOLD, 1);
}

sayso_status sayso_markup_feed(sayso_synth *synth, const char *text, size_t size) {
    sayso_markup *markup = &synth->markup;
    if (!synth->is_ssml) start(synth);
    if (markup->is_busy) return SAYSO_ERR_BUSY;
    markup->is_busy = size > 0;
    sayso_ssml_feed(&markup->parser, text, size);
    return SAYSO_OK;
}

const sayso_ssml_error *sayso_last_ssml_error(const sayso_synth *synth) {
    const sayso_ssml_error *error = &synth->markup.parser.xml.error;
    return is_ssml(synth) && error->message ? error : NULL;
}

sayso_status sayso_markup_break(sayso_frontend *frontend, sayso_break strength, int ms) {
    static const uint8_t BOUNDARIES[] = {SAYSO_BOUNDARY_MINOR,     SAYSO_BOUNDARY_COMMA,
                                         SAYSO_BOUNDARY_CLAUSE,    SAYSO_BOUNDARY_SENTENCE,
                                         SAYSO_BOUNDARY_PARAGRAPH, SAYSO_BOUNDARY_MINOR};
    if (strength == SAYSO_BREAK_NONE && ms <= 0) return sayso_frontend_no_break(frontend);
    return sayso_frontend_pause(frontend, BOUNDARIES[strength], ms);
}

/* With no room, a mark takes the place of the one before it: the two are close together. */
static void keep_mark(sayso_markup *markup, const sayso_ssml_step *step) {
    markup->n_kept += markup->n_kept - markup->n_passed < SAYSO_WAITING_MARKS;
    sayso_named_mark *mark = &markup->marks[(markup->n_kept - 1) % SAYSO_WAITING_MARKS];
    *mark = (sayso_named_mark){step->start, step->end, ++markup->n_marks, ""};
    memcpy(mark->name, step->text, sayso_utf8_cut(step->text, step->size, sizeof mark->name - 1));
}

const sayso_named_mark *sayso_markup_pass(sayso_markup *markup, uint32_t n_marks) {
    const sayso_named_mark *mark = &markup->marks[markup->n_passed % SAYSO_WAITING_MARKS];
    if (markup->n_passed == markup->n_kept || mark->number > n_marks) return NULL;
    markup->n_passed++;
    return mark;
}

static sayso_status take_step(sayso_synth *synth, const sayso_ssml_step *step) {
    sayso_frontend *frontend = &synth->selector.frontend;
    const size_t source_size = (size_t)(step->end - step->start);
    sayso_frontend_seek(frontend, step->start);
    switch (step->kind) {
    case SAYSO_SSML_TEXT: return sayso_frontend_feed(frontend, step->text, step->size);
    case SAYSO_SSML_CHARACTER:
        return sayso_frontend_character(frontend, step->text, step->size, source_size);
    case SAYSO_SSML_END_WORD:
    case SAYSO_SSML_SUBSTITUTE:
        return sayso_frontend_substitute(frontend, step->text, step->size, source_size);
    case SAYSO_SSML_PHONEMES:
        return sayso_frontend_phonemes(frontend, step->text, step->size, step->phones,
                                       step->phones_size);
    case SAYSO_SSML_PAUSE: return sayso_markup_break(frontend, step->strength, step->ms);
    case SAYSO_SSML_MARK: return keep_mark(&synth->markup, step), sayso_frontend_mark(frontend);
    case SAYSO_SSML_STYLE: return sayso_set_relative_style(synth, step->style);
    case SAYSO_SSML_SAY_AS: return sayso_frontend_say_as(frontend, step->reading);
    default: return SAYSO_OK;
    }
}

int sayso_markup_next(sayso_synth *synth) {
    sayso_markup *markup = &synth->markup;
    if (markup->has_ended) return 0;
    sayso_ssml_step step;
    int status = sayso_ssml_next(&markup->parser, synth->is_finished, &step);
    if (status > 0) return (status = take_step(synth, &step)) ? status : 1;
    if (status < 0) return status;
    markup->is_busy = 0;
    if (!synth->is_finished) return 0;
    sayso_frontend_finish(&synth->selector.frontend);
    return markup->has_ended = 1;
}
