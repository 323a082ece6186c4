#include "synth/playback.h"

#include <string.h>

#include "synth/synth.h"

/* The bank has a codec of its own, and borrows the decoder while a phrase plays. */
void sayso_playback_reset(sayso_synth *synth) {
    synth->playback = (sayso_playback){0};
    if (synth->voice->bank.n_phrases) sayso_decoder_init(&synth->decoder, synth->voice->codec);
}

static int32_t to_samples(const sayso_synth *synth, int32_t ms) {
    return ms * (int32_t)synth->voice->header.sample_rate / 1000;
}

/* When the recording's `ms` will be heard, if the next piece starts at the cursor. */
static int64_t time_of(const sayso_synth *synth, int32_t ms, float rate) {
    const int32_t ahead = to_samples(synth, ms) - synth->playback.n_samples;
    const int64_t time = synth->psola.cursor + (int64_t)((float)ahead / rate);
    return time > synth->playback.time ? time : synth->playback.time;
}

/* Gives events to the phones that start before sample `end` of the recording. The bank knows when
 * each word is spoken, and its phones share that time evenly. */
static void report(sayso_synth *synth, int32_t end) {
    sayso_playback *playback = &synth->playback;
    const sayso_matcher *matcher = &synth->selector.matcher;
    const sayso_bank *bank = &synth->voice->bank;
    sayso_word word;
    sayso_choice choice = {.target.phone = {.word = &word, .kind = SAYSO_SPEECH}};
    for (; playback->n_words < matcher->n_found; playback->n_words++, playback->phone = 0) {
        const int next_offset = sayso_backlog_read(&matcher->held, playback->held_offset, &word);
        uint32_t first = playback->key_byte;
        if (*word.spelling && bank->keys[first] != *word.spelling) first++; /* a separator */
        const uint32_t last = first + (uint32_t)strlen(word.spelling);
        const int32_t start_ms = bank->times_ms[first], n_ms = bank->times_ms[last] - start_ms;
        for (; playback->phone < word.n_phones; playback->phone++) {
            const int32_t from_ms = start_ms + n_ms * playback->phone / word.n_phones;
            const int32_t to_ms = start_ms + n_ms * (playback->phone + 1) / word.n_phones;
            if (to_samples(synth, from_ms) >= end) return;
            choice.target.phone.index = (uint8_t)playback->phone;
            choice.target.half = 0;
            playback->time = time_of(synth, from_ms, word.style.rate);
            sayso_timeline_start(synth, &choice, playback->time);
            choice.target.half = 1;
            playback->time = time_of(synth, to_ms, word.style.rate);
            sayso_timeline_end(synth, &choice, playback->time);
        }
        if (playback->n_words + 1 < matcher->n_found) playback->held_offset = next_offset;
        playback->key_byte = last;
    }
}

/* With no change of rate or pitch, the grains add up to the recording. */
static sayso_status start_piece(sayso_synth *synth, const sayso_style *style) {
    sayso_playback *playback = &synth->playback;
    sayso_psola *psola = &synth->psola;
    const sayso_bytes payload =
        sayso_bank_audio(&synth->voice->bank, synth->selector.matcher.found, playback->piece);
    sayso_psola_leave(psola);
    if (!payload.data || sayso_decode(&synth->decoder, payload, 0, &psola->audio))
        return SAYSO_ERR_DAMAGED;
    psola->playing = (sayso_playing){.gain = {style->volume, style->volume, style->volume},
                                     .pitch = {style->pitch, style->pitch, style->pitch},
                                     .stretch = 1 / style->rate,
                                     .end_period = psola->audio.n_periods,
                                     .first_period = !playback->piece,
                                     .is_natural = 1};
    sayso_psola_enter(psola);
    /* The first period fades in before the cursor, so the clock starts after it. */
    const int32_t end = playback->n_samples + psola->audio.n_samples;
    if (!playback->piece++) playback->n_samples = psola->audio.period_samples[0];
    report(synth, end);
    playback->n_samples = end;
    return SAYSO_OK;
}

static void finish(sayso_synth *synth, sayso_word *last) {
    report(synth, INT32_MAX);
    sayso_matcher_pass(&synth->selector.matcher, last);
    sayso_matcher_part(last);
    sayso_perform_pause(synth, last);
    if (last->boundary >= SAYSO_BOUNDARY_SENTENCE) sayso_phrase_reset(&synth->selector.phrase);
    sayso_playback_reset(synth);
}

int sayso_playback_next(sayso_synth *synth) {
    sayso_playback *playback = &synth->playback;
    const sayso_matcher *matcher = &synth->selector.matcher;
    if (!matcher->found) return 0;
    sayso_word word;
    sayso_backlog_read(&matcher->held, playback->held_offset, &word);
    if (playback->piece == matcher->found->n_pieces) return finish(synth, &word), 1;
    if (playback->piece == 0) {
        if (sayso_decoder_init(&synth->decoder, synth->voice->bank.codec)) return SAYSO_ERR_DAMAGED;
        playback->key_byte = matcher->found->first_key_byte;
        sayso_perform_resume(synth, &word);
    }
    const sayso_status status = start_piece(synth, &word.style);
    return status ? (int)status : 1;
}
