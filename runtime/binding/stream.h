/* What sayso.runtime.stream needs of a synthesiser, beyond sayso.h. */
sayso_status sayso_set_relative_style(sayso_synth *synth, sayso_style relative);
sayso_status sayso_stream_set_option(sayso_synth *synth, sayso_text_option option, int value);

/* The name of one of sayso_events, whole even where the event had no room for it. */
const char *sayso_stream_event_name(const sayso_synth *synth, const sayso_event *event);

/* Pulls until `out` is full or a pull returns 0, and returns the count of samples or an error. Of
 * the events, it only adds the phones to `*n_phones`. */
int sayso_stream_fill(sayso_synth *synth, int16_t *out, int capacity, uint64_t *n_phones);
