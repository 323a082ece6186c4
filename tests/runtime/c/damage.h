/* What must hold of a voice, however it is damaged. test_damage.c and fuzz_voice.c share it. */
#ifndef DAMAGE_H
#define DAMAGE_H

#include <sayso.h>

#include "specimen.h"

enum { MAX_SECONDS = 1200 }; /* of speech from so short a text; more is taken to be endless */

typedef struct {
    uint8_t rate, pitch, output; /* 0 leaves each as it is */
} manner;

static inline int open_damaged(const specimen *s, sayso_voice **voice) {
    const int status = sayso_voice_from_memory(s->damaged, s->damaged_size, voice);
    CHECK(status ? !*voice && status <= SAYSO_ERR_NOT_VOICE && status >= SAYSO_ERR_DAMAGED
                 : !!*voice);
    return status;
}

/* Returns the first error, or 0 with a hash of the samples. */
static int speak_damaged(const sayso_voice *voice, const char *text, manner how, uint32_t *hash) {
    const size_t size = strlen(text);
    sayso_synth *synth;
    int n = sayso_synth_new(voice, &synth);
    if (n) return n;
    CHECK(!sayso_set(synth, SAYSO_RATE, how.rate ? 0.5f + how.rate * (3.5f / 256) : 1));
    CHECK(!sayso_set(synth, SAYSO_PITCH, how.pitch ? 0.5f + how.pitch * (1.5f / 256) : 1));
    if (how.output > 224) CHECK(!sayso_set_sample_rate(synth, 8000 + 1333 * (how.output - 225)));
    sayso_lexicon *lexicon = NULL;
    if (how.output % 8 == 1) {
        static const char entries[] = "Zyx Z IH1 K S\nOK = all right\n";
        sayso_lexicon_from_memory(voice, entries, sizeof entries - 1, &lexicon, NULL);
        CHECK(!sayso_use_lexicon(synth, lexicon));
    }
    CHECK(!sayso_feed(synth, text, size));
    sayso_finish(synth);
    int16_t samples[1000];
    for (long total = 0; (n = sayso_pull(synth, samples, 1000)) > 0; total += n) {
        CHECK(n <= 1000 && total < 48000L * MAX_SECONDS);
        for (int i = 0; i < n; i++) *hash = *hash * 31 + (uint16_t)samples[i];
        size_t n_events;
        for (const sayso_event *event = sayso_events(synth, &n_events); n_events--; event++)
            CHECK(memchr(event->name, 0, sizeof event->name) && event->start <= event->end &&
                  event->text_start <= event->text_end && event->text_end <= size);
    }
    CHECK(n == 0 || n == SAYSO_ERR_DAMAGED);
    sayso_synth_free(synth);
    sayso_lexicon_free(lexicon);
    return n;
}

#endif
