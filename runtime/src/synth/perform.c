/* Plays the chosen units in turn, with the pauses between phrases. */
#include <math.h>

#include "base/numbers.h"
#include "synth/synth.h"

enum {
    MAX_LEAD_MS = 30, /* of recorded silence before a phrase, which delays the first sound */
    END_MS = 100      /* of silence after the last word */
};
#define DB_PER_OCTAVE 6.0206f

/* A float cannot count the samples of a long pause, and a small processor has no doubles. */
static int64_t to_samples(const sayso_synth *synth, float ms) {
    const int32_t rate = (int32_t)synth->voice->header.sample_rate, whole = (int32_t)ms;
    const int32_t thousandths = whole % 1000 * rate + (int32_t)((ms - (float)whole) * (float)rate);
    return (int64_t)(whole / 1000) * rate + (thousandths + 500) / 1000;
}

static float to_ms(const sayso_synth *synth, int64_t n_samples) {
    return 1000 * (float)n_samples / (float)synth->voice->header.sample_rate;
}

static int64_t earlier(int64_t a, int64_t b) { return a < b ? a : b; }

static void plan_speech(sayso_synth *synth, const sayso_prosody *prosody,
                        const sayso_target *target) {
    const sayso_style *style = &target->phone.word->style;
    sayso_playing *playing = &synth->psola.playing;
    for (int point = SAYSO_START; point <= SAYSO_END; point++) {
        float level = prosody->energy.change[point] / (SAYSO_PER_DB * DB_PER_OCTAVE);
        float octaves = prosody->f0.change[point] / SAYSO_PER_F0_OCTAVE;
        playing->gain[point] = style->volume * exp2f(sayso_clampf(level, -3, 2));
        playing->pitch[point] = style->pitch * exp2f(sayso_clampf(octaves, -1, 1));
    }
    float octaves = prosody->duration_change / SAYSO_PER_DURATION_OCTAVE;
    playing->stretch = exp2f(sayso_clampf(octaves, -1, 1)) / synth->tuning.pace;
    const sayso_unit_audio *audio = &synth->psola.audio;
    const int n_recorded = audio->n_samples + audio->n_left_out;
    sayso_time_unit(&synth->tempo, target, prosody, to_ms(synth, n_recorded), playing);
    playing->stretch *= (float)n_recorded / (float)audio->n_samples;
}

/* The recorded edges of a pause are played as they are, fading to or from silence, and only for
 * as many periods as fit. Returns their length. */
static int plan_pause_edge(sayso_synth *synth, int is_lead, int64_t room, float volume) {
    sayso_playing *playing = &synth->psola.playing;
    const sayso_unit_audio *audio = &synth->psola.audio;
    int n_periods = 0, n_samples = 0;
    for (; n_periods < audio->n_periods - is_lead; n_periods++) {
        int next = audio->period_samples[is_lead ? audio->n_periods - 1 - n_periods : n_periods];
        if (n_samples + next > room) break;
        n_samples += next;
    }
    playing->first_period = is_lead ? audio->n_periods - n_periods : 0;
    playing->end_period = playing->first_period + n_periods;
    playing->stretch = 1;
    playing->lean = 0;
    for (int point = SAYSO_START; point <= SAYSO_END; point++) {
        playing->pitch[point] = 1;
        playing->gain[point] = point == (is_lead ? SAYSO_START : SAYSO_END) ? 0 : volume;
    }
    synth->psola.owed = 0;
    return n_samples;
}

static void begin_pause(sayso_synth *synth, const sayso_word *word, int64_t start) {
    int is_exact = word->pause_ms >= 0;
    float ms = is_exact ? (float)word->pause_ms
                        : (float)synth->voice->pause_ms[word->boundary] *
                              sayso_pause_scale(word->style.rate);
    synth->pause = (sayso_pause_state){start, to_samples(synth, ms), is_exact};
}

static void open_paragraph(sayso_synth *synth, const sayso_word *word) {
    if (!word->opens_paragraph || synth->pause.is_exact) return;
    sayso_word before = *word;
    before.boundary = SAYSO_BOUNDARY_PARAGRAPH;
    before.pause_ms = -1;
    begin_pause(synth, &before, synth->pause.start);
}

int64_t sayso_perform_end(const sayso_synth *synth) {
    const sayso_pause_state *pause = &synth->pause;
    return pause->start + (pause->is_exact
                               ? pause->n_samples
                               : earlier(pause->n_samples / 2, to_samples(synth, END_MS)));
}

static void start_gap(sayso_synth *synth, const sayso_choice *choice) {
    const sayso_word *word = choice->target.phone.word;
    const int64_t time = sayso_perform_end(synth);
    sayso_timeline_start(synth, choice, time);
    /* An exact pause takes the place of the usual one, and adds to another exact one. */
    if (word->pause_ms >= 0)
        begin_pause(synth, word, synth->pause.is_exact ? time : synth->pause.start);
}

static void change_envelope(sayso_synth *synth, const sayso_choice *choice) {
    const sayso_tuning *tuning = &synth->tuning;
    if (tuning->mend_spectrum == 0 && tuning->smooth_spectrum == 0) return;
    sayso_psola *psola = &synth->psola;
    const sayso_choice *next = choice->target.phone.kind == SAYSO_TAIL ? NULL : choice + 1;
    sayso_cepstra change;
    sayso_modify_envelope(&synth->envelope, synth->voice, tuning, choice, next, &change);
    sayso_filter_envelope(&synth->filter, psola->dsp, &change, choice->is_natural, &psola->audio,
                          psola->playing.gain);
}

static sayso_status start_unit(sayso_synth *synth, const sayso_choice *choice,
                               const sayso_prosody *prosody) {
    sayso_psola *psola = &synth->psola;
    const sayso_word *word = choice->target.phone.word;
    sayso_psola_leave(psola);
    const sayso_bytes payload = sayso_voice_audio(synth->voice, choice->unit);
    if (!payload.data) return SAYSO_ERR_DAMAGED;
    sayso_status status =
        sayso_decode(&synth->decoder, payload, sayso_target_type(&choice->target), &psola->audio);
    if (status) return status;
    psola->playing.first_period = 0;
    psola->playing.end_period = psola->audio.n_periods;
    psola->playing.is_natural = choice->is_natural;
    psola->playing.blend = synth->tuning.blend / 3;
    psola->playing.join_blend = synth->tuning.join_blend / 3;
    psola->playing.join_shift = synth->tuning.join_shift;

    if (choice->target.phone.kind == SAYSO_SPEECH) {
        plan_speech(synth, prosody, &choice->target);
    } else if (choice->target.phone.kind == SAYSO_TAIL) {
        begin_pause(synth, word, psola->cursor);
        plan_pause_edge(synth, 0, earlier(synth->pause.n_samples / 2, to_samples(synth, END_MS)),
                        word->style.volume);
    } else {
        open_paragraph(synth, word);
        const sayso_pause_state *pause = &synth->pause;
        int64_t room = to_samples(synth, MAX_LEAD_MS / word->style.rate);
        if (pause->start || pause->n_samples) room = earlier(room, pause->n_samples / 2);
        int n_samples = plan_pause_edge(synth, 1, room, word->style.volume);
        sayso_psola_rest(&synth->psola, pause->start + pause->n_samples - n_samples);
        if (pause->n_samples && !pause->is_exact)
            sayso_count_pause(&synth->tempo, to_ms(synth, pause->n_samples),
                              to_ms(synth, psola->cursor + n_samples - pause->start),
                              word->style.rate);
    }
    change_envelope(synth, choice);
    sayso_timeline_start(synth, choice, psola->cursor);
    sayso_psola_enter(psola);
    return SAYSO_OK;
}

static void retire_first(sayso_synth *synth) {
    sayso_timeline_end(synth, &synth->choices[0], synth->psola.cursor);
    if (--synth->n_choices) {
        synth->choices[0] = synth->choices[1];
        synth->prosodies[0] = synth->prosodies[1];
    }
    synth->first_is_started = 0;
}

static int ends_phrase(const sayso_choice *choice) {
    return choice->target.phone.kind == SAYSO_TAIL || choice->target.phone.kind == SAYSO_GAP;
}

/* Moves into the pause, so that the phrase comes out without waiting for the next. After a sentence
 * it goes far enough for every sample to come out that would if the text ended there. */
static void enter_pause(sayso_synth *synth, const sayso_phone *last) {
    const sayso_pause_state *pause = &synth->pause;
    const sayso_resampler *resampler = &synth->resampler;
    const int64_t end = sayso_perform_end(synth);
    const int lag = resampler->from_hz == resampler->to_hz ? 0 : resampler->n_taps / 2;
    const int64_t before_lead =
        pause->start + pause->n_samples - to_samples(synth, 2 * MAX_LEAD_MS);
    const int ends_sentence = last->kind == SAYSO_TAIL && !pause->is_exact &&
                              last->word->boundary >= SAYSO_BOUNDARY_SENTENCE;
    sayso_psola_rest(&synth->psola,
                     ends_sentence ? end + SAYSO_GRAIN_REACH + lag : earlier(end, before_lead));
}

/* So that it has come from memory by the time that it is decoded. */
static void fetch_payload(const sayso_voice *voice, uint32_t unit) {
    const sayso_bytes payload = sayso_voice_audio(voice, unit);
    for (size_t i = 0; i < payload.size; i += 64) SAYSO_FETCH_EARLY(payload.data + i);
    if (payload.size) SAYSO_FETCH_EARLY(payload.data + payload.size - 1);
}

void sayso_perform_resume(sayso_synth *synth, const sayso_word *first) {
    open_paragraph(synth, first);
    sayso_psola_rest(&synth->psola, synth->pause.start + synth->pause.n_samples);
}

void sayso_perform_pause(sayso_synth *synth, const sayso_word *last) {
    begin_pause(synth, last, synth->psola.cursor);
    enter_pause(synth, &(sayso_phone){.word = last, .kind = SAYSO_TAIL});
}

int sayso_perform_next(sayso_synth *synth) {
    sayso_choice *choices = synth->choices;
    if (synth->first_is_started) {
        retire_first(synth);
        if (synth->n_choices == 0) {
            enter_pause(synth, &choices->target.phone);
            return 1;
        }
    }
    while (synth->n_choices == 0 || (synth->n_choices == 1 && !ends_phrase(choices))) {
        const int i = synth->n_choices, status = sayso_selector_next(&synth->selector, &choices[i]);
        if (status <= 0) return status;
        synth->n_choices++;
        if (choices[i].target.phone.kind == SAYSO_GAP) break;
        fetch_payload(synth->voice, choices[i].unit);
        sayso_modify_prosody(&synth->prosodies[i], synth->voice, &synth->tuning, &choices[i]);
        if (i == 1 && choices[0].target.phone.kind == SAYSO_SPEECH && !ends_phrase(&choices[1]))
            sayso_smooth_join(&synth->prosodies[0], &synth->prosodies[1], &synth->tuning,
                              choices[1].is_natural);
    }
    synth->first_is_started = 1;
    if (choices->target.phone.kind == SAYSO_GAP) {
        start_gap(synth, choices);
        return 1;
    }
    sayso_status status = start_unit(synth, choices, synth->prosodies);
    return status ? (int)status : 1;
}
