/* Calls every function of the first release's header, which it is compiled against, and prints the
 * words and marks that come back. Usage: released_client VOICE */
#include <sayso.h>
#include <string.h>

#include "../../runtime/c/check.h"

#define OK(call) CHECK((call) == SAYSO_OK)

static uint64_t n_samples;

static void print_events(sayso_synth *synth) {
    for (int n = 1; n;) {
        int16_t samples[500];
        CHECK((n = sayso_pull(synth, samples, 500)) >= 0);
        n_samples += (uint64_t)n;
        size_t n_events;
        for (const sayso_event *e = sayso_events(synth, &n_events); n_events--; e++) {
            CHECK(e->start <= e->end && e->start + 500 + 22050 > n_samples);
            if (e->kind == SAYSO_EVENT_MARK) printf("mark %u\n", (unsigned)e->n_marks);
            if (e->kind == SAYSO_EVENT_WORD)
                printf("%s %d %d\n", e->name, (int)e->text_start, (int)e->text_end);
        }
    }
}

static void speak(const sayso_voice *voice, sayso_synth *synth) {
    sayso_lexicon *lexicon;
    size_t bad_line;
    CHECK(sayso_lexicon_from_memory(voice, "a = b\n=", 7, &lexicon, &bad_line) == SAYSO_ERR_SYNTAX);
    CHECK(bad_line == 2);
    OK(sayso_lexicon_from_memory(voice, "SQL = sequel", 12, &lexicon, NULL));
    OK(sayso_use_lexicon(synth, lexicon));
    OK(sayso_set_sample_rate(synth, 22050));
    OK(sayso_tune(synth, "beam", 8));
    OK(sayso_set(synth, SAYSO_EMPHASIS, -1));
    CHECK(sayso_set(synth, SAYSO_PITCH, 3) == SAYSO_ERR_ARGUMENT);

    OK(sayso_feed(synth, "SQL \xFF", 5));
    CHECK(sayso_mark(synth) == SAYSO_ERR_BUSY);
    print_events(synth);
    OK(sayso_mark(synth));
    OK(sayso_substitute(synth, "cat", 3, 10));
    print_events(synth);
    OK(sayso_pause(synth, SAYSO_BREAK_COMMA, 100));
    print_events(synth);
    OK(sayso_phonemes(synth, "key", 3, "K IY1", 5));
    print_events(synth);
    OK(sayso_say_as(synth, SAYSO_READ_ORDINAL));
    OK(sayso_feed(synth, "2", 1));
    sayso_finish(synth);
    print_events(synth);
    CHECK(sayso_skipped(synth) == 1 && n_samples > 22050 / 2);

    OK(sayso_feed(synth, "Never said.", 11));
    sayso_stop(synth);
    CHECK(sayso_feed(synth, "Nor this.", 9) == SAYSO_ERR_STOPPED);
    sayso_synth_free(synth);
    sayso_lexicon_free(lexicon);
}

int main(int argc, char **argv) {
    static uint64_t data[1 << 20], voice_memory[2000 / 8], synth_memory[224000 / 8];
    sayso_voice *voice;
    sayso_synth *synth;
    CHECK(argc == 2 && sayso_voice_open(argv[0], &voice) == SAYSO_ERR_NOT_VOICE);
    CHECK(strstr(sayso_status_text(SAYSO_ERR_NOT_VOICE), "voice"));
    OK(sayso_voice_open(argv[1], &voice));
    CHECK(sayso_voice_sample_rate(voice) == 16000);
    OK(sayso_synth_new(voice, &synth));
    speak(voice, synth);
    sayso_voice_close(voice);

    const size_t size = fread(data, 1, sizeof data, fopen(argv[1], "rb"));
    OK(sayso_voice_from_memory(data, size, &voice));
    sayso_voice_close(voice);
    CHECK(sayso_voice_bytes() <= sizeof voice_memory && sayso_synth_bytes() <= sizeof synth_memory);
    OK(sayso_voice_init(voice_memory, sayso_voice_bytes(), data, size, &voice));
    OK(sayso_synth_init(synth_memory, sayso_synth_bytes(), voice, &synth));
    memset((char *)synth_memory + sayso_synth_bytes(), 0xA5, sizeof synth_memory - sayso_synth_bytes());
    n_samples = 0;
    speak(voice, synth);
    for (size_t i = sayso_synth_bytes(); i < sizeof synth_memory; i++)
        CHECK(((unsigned char *)synth_memory)[i] == 0xA5);
    return 0;
}
