/* Word, phone and mark events. */
#include <string.h>

#include "base/utf8.h"
#include "synth/synth.h"

uint64_t sayso_output_time(const sayso_synth *synth, int64_t time) {
    return (uint64_t)time * (uint64_t)synth->resampler.to_hz / (uint64_t)synth->resampler.from_hz;
}

static sayso_event *add(sayso_synth *synth, sayso_event_kind kind, const sayso_word *word,
                        int64_t start, int64_t end) {
    sayso_timeline *timeline = &synth->timeline;
    /* Pulling returns early while the list still has room, so only a damaged voice, whose phones
     * take no time, can fill it. The last event is then overwritten. */
    if (timeline->n_events < (is_ssml(synth) ? SAYSO_SSML_EVENTS : SAYSO_TEXT_EVENTS))
        timeline->n_events++;
    sayso_event *event = &timeline->events[timeline->n_events - 1];
    *event = (sayso_event){.kind = kind,
                           .n_marks = word->n_marks,
                           .start = sayso_output_time(synth, start),
                           .end = sayso_output_time(synth, end),
                           .text_start = word->text_start,
                           .text_end = word->text_end};
    return event;
}

/* Leaves `n_spare` bytes free, for a vowel's stress. Returns the name's size. */
static size_t set_name(sayso_event *event, const char *name, size_t n_spare) {
    const size_t size = sayso_utf8_cut(name, strlen(name), sizeof event->name - 1 - n_spare);
    memcpy(event->name, name, size);
    return size;
}

static void pass_marks(sayso_synth *synth, const sayso_word *word, int64_t time) {
    if (!is_ssml(synth)) {
        add(synth, SAYSO_EVENT_MARK, word, time, time);
        return;
    }
    for (const sayso_named_mark *mark; (mark = sayso_markup_pass(&synth->markup, word->n_marks));) {
        sayso_event *event = add(synth, SAYSO_EVENT_MARK, word, time, time);
        event->n_marks = mark->number;
        event->text_start = mark->start, event->text_end = mark->end;
        set_name(event, mark->name, 0);
    }
}

void sayso_timeline_start(sayso_synth *synth, const sayso_choice *choice, int64_t time) {
    sayso_timeline *timeline = &synth->timeline;
    const sayso_phone *phone = &choice->target.phone;
    if (phone->kind == SAYSO_LEAD || choice->target.half == 1) return;
    if (phone->word->n_marks != timeline->n_marks) pass_marks(synth, phone->word, time);
    timeline->n_marks = phone->word->n_marks;
    timeline->phone_start = time;
    if (phone->index == 0) timeline->word_start = time;
}

void sayso_timeline_end(sayso_synth *synth, const sayso_choice *choice, int64_t time) {
    const sayso_phone *phone = &choice->target.phone;
    const sayso_word *word = phone->word;
    if (phone->kind != SAYSO_SPEECH || choice->target.half == 0) return;

    sayso_event *event = add(synth, SAYSO_EVENT_PHONE, word, synth->timeline.phone_start, time);
    const size_t size = set_name(
        event, sayso_language_phone_name(&synth->voice->language, word->phones[phone->index]), 1);
    if (word->stress[phone->index] != SAYSO_CONSONANT)
        event->name[size] = (char)('0' + word->stress[phone->index]);

    if (phone->index != word->n_phones - 1) return;
    event = add(synth, SAYSO_EVENT_WORD, word, synth->timeline.word_start, time);
    if (!word->spelling[set_name(event, word->spelling, 0)]) return;
    synth->timeline.long_word = event;
    memcpy(synth->timeline.long_spelling, word->spelling, SAYSO_WORD_BYTES);
}
