#include "synth/synth.h"

#include "runtime/binding/stream.h"

sayso_status sayso_stream_set_option(sayso_synth *synth, sayso_text_option option, int value) {
    return sayso_frontend_set_option(&synth->selector.frontend, option, value);
}

const char *sayso_stream_event_name(const sayso_synth *synth, const sayso_event *event) {
    return event == synth->timeline.long_word ? synth->timeline.long_spelling : event->name;
}
