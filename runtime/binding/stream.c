#include "synth/synth.h"

#include "runtime/binding/stream.h"

sayso_status sayso_stream_set_option(sayso_synth *synth, sayso_text_option option, int value) {
    return sayso_frontend_set_option(&synth->selector.frontend, option, value);
}

const char *sayso_stream_event_name(const sayso_synth *synth, const sayso_event *event) {
    return event == synth->timeline.long_word ? synth->timeline.long_spelling : event->name;
}

int sayso_stream_fill(sayso_synth *synth, int16_t *out, int capacity, uint64_t *n_phones) {
    int n = 0, n_pulled = 1;
    for (; n < capacity && n_pulled; n += n_pulled) {
        if ((n_pulled = sayso_pull(synth, out + n, (size_t)(capacity - n))) < 0) return n_pulled;
        size_t n_events;
        const sayso_event *events = sayso_events(synth, &n_events);
        for (size_t i = 0; i < n_events; i++) *n_phones += events[i].kind == SAYSO_EVENT_PHONE;
    }
    return n;
}
