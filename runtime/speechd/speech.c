#include "speech.h"

#include <inttypes.h>
#include <stdio.h>

#include "channel.h"
#include "text.h"

/* The server plays nothing of a chunk until it has read it all, so the first ones are short. */
enum { FIRST_CHUNK_SAMPLES = 1024 };
enum { INAUDIBLE = 100 }; /* 50 dB under full scale */

/* The server puts marks so named after sentences, and resumes a paused message from one. */
#define OWN_MARK "__spd_"

static void end(speech *s, const char *event) {
    channel_send("%s", event);
    if (s->synth && sayso_skipped(s->synth))
        fprintf(stderr, "sd_sayso: skipped %" PRIu64 " characters with no reading in %s\n",
                sayso_skipped(s->synth), sayso_voice_language_tag(s->voice));
    sayso_synth_free(s->synth);
    sayso_voice_close(s->voice);
    free(s->markup);
    s->synth = NULL;
}

void speech_start(speech *s, sayso_voice *voice, char *markup, const settings *chosen) {
    s->voice = voice, s->markup = markup;
    s->n_sent = s->wants_pause = s->n_marks = 0;
    s->resume_mark = (sayso_event){.name = OWN_MARK "-1"};
    channel_send("701 BEGIN");
    if (sayso_synth_new(voice, &s->synth)) {
        fputs("sd_sayso: no voice will open\n", stderr);
        end(s, "702 END");
        return;
    }
    settings_apply(chosen, s->synth);
    s->inaudible = INAUDIBLE * (chosen->volume + 100) / 200;
    sayso_feed_ssml(s->synth, markup, strlen(markup));
    sayso_finish(s->synth);
}

void speech_stop(speech *s) {
    if (s->synth) end(s, "703 STOP");
}

static void send_mark(const speech *s, const sayso_event *mark) {
    text name = {0};
    const int may_be_cut = strlen(mark->name) + 4 >= sizeof mark->name;
    if (may_be_cut)
        text_add(&name, s->markup + mark->text_start, mark->text_end - mark->text_start);
    else text_put(&name, mark->name);
    for (char *p = name.bytes; (p = strpbrk(p, "\r\n"));) *p = ' ';
    channel_send("700-%s\n700 INDEX MARK", name.bytes);
    free(name.bytes);
}

/* A pause waits for the sentence's end. If the message ended first, the server would wait for ever,
 * so the last sentence pauses here, and is begun again. */
void speech_pause(speech *s) {
    s->wants_pause = 1;
    if (!s->synth || strstr(s->markup + s->resume_mark.text_end, OWN_MARK)) return;
    send_mark(s, &s->resume_mark);
    end(s, "704 PAUSE");
}

void speech_continue(speech *s) {
    int16_t samples[MAX_CHUNK_SAMPLES];
    const uint64_t wanted = FIRST_CHUNK_SAMPLES + s->n_sent, start = s->n_sent;
    const int n =
        sayso_pull(s->synth, samples, wanted < MAX_CHUNK_SAMPLES ? wanted : MAX_CHUNK_SAMPLES);
    if (n < 0) fprintf(stderr, "sd_sayso: %s\n", sayso_status_text(n));
    size_t n_events;
    const sayso_event *events = sayso_events(s->synth, &n_events);
    for (size_t i = 0; i < n_events && s->n_marks < MAX_WAITING_MARKS; i++)
        if (events[i].kind == SAYSO_EVENT_MARK) s->marks[s->n_marks++] = events[i];

    /* A speech opens with 20 to 60 ms of near silence, which a typist would feel as lag. */
    while (!start && (int)s->n_sent < n && abs(samples[s->n_sent]) < s->inaudible) s->n_sent++;
    const uint64_t chunk_end = start + (uint64_t)(n > 0 ? n : 0);
    for (;;) {
        const int has_mark = s->n_marks && (s->marks->start <= chunk_end || n <= 0);
        const uint64_t until =
            has_mark && s->marks->start < chunk_end ? s->marks->start : chunk_end;
        if (until > s->n_sent) {
            channel_send_sound(samples + (s->n_sent - start), (int)(until - s->n_sent),
                               sayso_voice_sample_rate(s->voice));
            s->n_sent = until;
        }
        if (!has_mark) break;
        const int is_own = starts_with(s->marks->name, OWN_MARK);
        send_mark(s, s->marks);
        if (is_own) s->resume_mark = *s->marks;
        if (is_own && s->wants_pause) {
            end(s, "704 PAUSE");
            return;
        }
        memmove(s->marks, s->marks + 1, (size_t)--s->n_marks * sizeof *s->marks);
    }
    if (n <= 0) end(s, "702 END");
}
