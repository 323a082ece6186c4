/* Making a synthesiser, its settings, and its input. */
#include "synth/synth.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "synth/ranges.h"

#define UNCHANGED ((sayso_style){.rate = 1, .pitch = 1, .volume = 1, .emphasis = 0})
#define TEXT_BYTES offsetof(sayso_synth, timeline.events[SAYSO_TEXT_EVENTS])
#define WHOLE_BYTES (SAYSO_HAS_SSML ? sizeof(sayso_synth) : TEXT_BYTES)
#define TEXT_OPTION(control) ((sayso_text_option)((control)-SAYSO_PUNCTUATION))

_Static_assert(TEXT_OPTION(SAYSO_CAPITALS) == SAYSO_TEXT_CAPITALS, "the two lists have one order");
_Static_assert(TEXT_BYTES <= 224 * 1000, "programs made from the first firmware example give this");
_Static_assert(SAYSO_WORDS_AHEAD + SAYSO_SEARCH_LAG / 2 + 8 <= SAYSO_WORD_RING,
               "a word must outlive its last unit");

static void restart(sayso_synth *synth) {
    atomic_store(&synth->is_stopped, 0);
    synth->has_started = synth->is_finished = synth->is_drained = synth->has_ended = 0;
    synth->is_ssml = 0;
    synth->n_choices = synth->first_is_started = 0;
    synth->pause = (sayso_pause_state){0, 0, 0};
    synth->timeline.n_events = 0;
    synth->timeline.n_marks = 0;
    synth->n_pulled = 0;
    synth->tempo = (sayso_tempo){0};
    sayso_playback_reset(synth);
    sayso_selector_reset(&synth->selector);
    sayso_set_relative_style(synth, UNCHANGED);
    sayso_frontend_set_option(&synth->selector.frontend, SAYSO_TEXT_HOLD, 0);
    sayso_psola_reset(&synth->psola);
    sayso_resampler_reset(&synth->resampler);
}

size_t sayso_synth_bytes(void) { return TEXT_BYTES; }

size_t sayso_ssml_bytes(void) { return WHOLE_BYTES - TEXT_BYTES; }

sayso_status sayso_synth_init(void *memory, size_t memory_bytes, const sayso_voice *voice,
                              sayso_synth **made) {
    if (!made) return SAYSO_ERR_ARGUMENT;
    *made = NULL;
    if (!memory || !voice || (uintptr_t)memory % 8) return SAYSO_ERR_ARGUMENT;
    if (memory_bytes < sayso_synth_bytes()) return SAYSO_ERR_MEMORY;
    if (sayso_voice_sample_rate(voice) > SAYSO_RATE_ROOM) return SAYSO_ERR_LEFT_OUT;
    sayso_synth *synth = memory;
    sayso_status status = sayso_decoder_init(&synth->decoder, voice->codec);
    if (status) return status;
    synth->voice = voice;
    synth->allocated = 0;
    synth->has_room_for_markup = memory_bytes >= sizeof(sayso_synth);
    synth->style = UNCHANGED;
    synth->tuning = voice->tuning;
    synth->psola.dsp = sayso_best_dsp();
    atomic_init(&synth->is_stopped, 0);
    sayso_frontend_init(&synth->selector.frontend, &voice->language, synth->style);
    sayso_costs_init(&synth->selector.costs, voice, sayso_best_kernels(), &synth->tuning);
    sayso_envelope_init(&synth->envelope, voice);
    sayso_envelope_filter_init(&synth->filter, sayso_voice_sample_rate(voice));
    sayso_resampler_init(&synth->resampler, sayso_voice_sample_rate(voice),
                         sayso_voice_sample_rate(voice));
    restart(synth);
    *made = synth;
    return SAYSO_OK;
}

sayso_status sayso_synth_new(const sayso_voice *voice, sayso_synth **synth) {
    if (!synth) return SAYSO_ERR_ARGUMENT;
    *synth = NULL;
    void *memory = malloc(WHOLE_BYTES);
    if (!memory) return SAYSO_ERR_MEMORY;
    sayso_status status = sayso_synth_init(memory, WHOLE_BYTES, voice, synth);
    if (status) free(memory);
    else (*synth)->allocated = 1;
    return status;
}

void sayso_synth_free(sayso_synth *synth) {
    if (synth && synth->allocated) free(synth);
}

/* Readies the synthesiser for a setting or for input. After an end, that starts a new speech. */
static sayso_status prepare(sayso_synth *synth) {
    if (!synth) return SAYSO_ERR_ARGUMENT;
    const int is_stopped = atomic_load(&synth->is_stopped);
    if (synth->has_ended || (is_stopped && (synth->is_finished || !synth->has_started))) {
        restart(synth);
        return SAYSO_OK;
    }
    return is_stopped ? SAYSO_ERR_STOPPED : synth->is_finished ? SAYSO_ERR_BUSY : SAYSO_OK;
}

static sayso_status prepare_input(sayso_synth *synth, int arguments_are_valid) {
    sayso_status status = arguments_are_valid ? prepare(synth) : SAYSO_ERR_ARGUMENT;
    if (!status && synth->is_ssml) return SAYSO_ERR_ARGUMENT;
    if (!status) synth->has_started = 1;
    return status;
}

static sayso_status prepare_between_speeches(sayso_synth *synth) {
    sayso_status status = prepare(synth);
    return !status && synth->has_started ? SAYSO_ERR_BUSY : status;
}

static float within(float value, sayso_control control) {
    const sayso_range range = sayso_control_range(control);
    return sayso_clampf(value, range.low, range.high);
}

static sayso_status set_styles(sayso_synth *synth, sayso_style own, sayso_style relative) {
    const sayso_style both = {within(own.rate * relative.rate, SAYSO_RATE),
                              within(own.pitch * relative.pitch, SAYSO_PITCH),
                              within(own.volume * relative.volume, SAYSO_VOLUME),
                              within(own.emphasis + relative.emphasis, SAYSO_EMPHASIS)};
    const sayso_status status = sayso_frontend_style(&synth->selector.frontend, both);
    if (!status) synth->style = own, synth->relative_style = relative;
    return status;
}

sayso_status sayso_set_relative_style(sayso_synth *synth, sayso_style relative) {
    return set_styles(synth, synth->style, relative);
}

sayso_status sayso_set(sayso_synth *synth, sayso_control control, float value) {
    sayso_status status = prepare(synth);
    if (status) return status;
    if ((unsigned)control > SAYSO_CAPITALS || within(value, control) != value || value != value)
        return SAYSO_ERR_ARGUMENT;
    if (is_ssml(synth) && synth->markup.is_busy) return SAYSO_ERR_BUSY;
    sayso_style style = synth->style;
    switch (control) {
    case SAYSO_RATE: style.rate = value; break;
    case SAYSO_PITCH: style.pitch = value; break;
    case SAYSO_VOLUME: style.volume = value; break;
    case SAYSO_EMPHASIS: style.emphasis = value; break;
    default:
        if (value != (float)(int)value) return SAYSO_ERR_ARGUMENT;
        return sayso_frontend_set_option(&synth->selector.frontend, TEXT_OPTION(control),
                                         (int)value);
    }
    return set_styles(synth, style, synth->relative_style);
}

sayso_status sayso_set_sample_rate(sayso_synth *synth, int hz) {
    if (hz < SAYSO_MIN_OUTPUT_HZ || hz > SAYSO_MAX_OUTPUT_HZ) return SAYSO_ERR_ARGUMENT;
    sayso_status status = prepare_between_speeches(synth);
    if (status || hz == synth->resampler.to_hz) return status;
    if (!SAYSO_HAS_RESAMPLER) return SAYSO_ERR_LEFT_OUT;
    sayso_resampler_init(&synth->resampler, synth->resampler.from_hz, hz);
    return SAYSO_OK;
}

sayso_status sayso_tune(sayso_synth *synth, const char *name, float value) {
    sayso_status status = name ? prepare_between_speeches(synth) : SAYSO_ERR_ARGUMENT;
    if (!status) status = sayso_tuning_set(&synth->tuning, name, value);
    if (!status)
        sayso_costs_init(&synth->selector.costs, synth->voice, synth->selector.costs.kernels,
                         &synth->tuning);
    return status;
}

sayso_status sayso_use_lexicon(sayso_synth *synth, const sayso_lexicon *lexicon) {
    sayso_status status = prepare_between_speeches(synth);
    if (!status) sayso_frontend_use_lexicon(&synth->selector.frontend, lexicon);
    return status;
}

sayso_status sayso_feed(sayso_synth *synth, const char *text, size_t size) {
    sayso_status status = prepare_input(synth, text || !size);
    return status || !size ? status : sayso_frontend_feed(&synth->selector.frontend, text, size);
}

sayso_status sayso_substitute(sayso_synth *synth, const char *alias, size_t size,
                              size_t source_size) {
    sayso_status status = prepare_input(synth, alias != NULL);
    return status ? status
                  : sayso_frontend_substitute(&synth->selector.frontend, alias, size, source_size);
}

sayso_status sayso_phonemes(sayso_synth *synth, const char *text, size_t text_size,
                            const char *phones, size_t phones_size) {
    sayso_status status = prepare_input(synth, text && phones);
    if (status) return status;
    return sayso_frontend_phonemes(&synth->selector.frontend, text, text_size, phones, phones_size);
}

sayso_status sayso_feed_ssml(sayso_synth *synth, const char *markup, size_t size) {
    if (!SAYSO_HAS_SSML) return SAYSO_ERR_LEFT_OUT;
    const sayso_status status = markup || !size ? prepare(synth) : SAYSO_ERR_ARGUMENT;
    if (status) return status;
    if (!synth->has_room_for_markup) return SAYSO_ERR_MEMORY;
    if (synth->has_started && !synth->is_ssml) return SAYSO_ERR_ARGUMENT;
    synth->has_started = 1;
    return sayso_markup_feed(synth, markup, size);
}

sayso_status sayso_pause(sayso_synth *synth, sayso_break strength, int ms) {
    sayso_status status = prepare_input(
        synth, (unsigned)strength <= SAYSO_BREAK_NONE && ms >= -1 && ms <= SAYSO_MAX_PAUSE_MS);
    return status ? status : sayso_markup_break(&synth->selector.frontend, strength, ms);
}

sayso_status sayso_mark(sayso_synth *synth) {
    sayso_status status = prepare_input(synth, 1);
    return status ? status : sayso_frontend_mark(&synth->selector.frontend);
}

sayso_status sayso_say_as(sayso_synth *synth, sayso_reading reading) {
    sayso_status status = prepare_input(synth, (size_t)reading <= SAYSO_READ_DATE_YMD);
    return status ? status : sayso_frontend_say_as(&synth->selector.frontend, reading);
}

void sayso_finish(sayso_synth *synth) {
    if (!synth || synth->is_finished) return;
    synth->is_finished = synth->has_started = 1;
    if (!synth->is_ssml) sayso_frontend_finish(&synth->selector.frontend);
}

const char *sayso_voice_language_tag(const sayso_voice *voice) {
    return sayso_language_tag(&voice->language);
}

uint64_t sayso_skipped(const sayso_synth *synth) {
    return sayso_frontend_n_skipped(&synth->selector.frontend);
}
