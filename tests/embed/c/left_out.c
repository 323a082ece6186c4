/* Prints the status of each call that a build may leave out, and then a speech.
 * Usage: left_out VOICE TEXT */
#include <sayso.h>
#include <string.h>

#include "../../runtime/c/check.h"

int main(int argc, char **argv) {
    CHECK(argc == 3);
    sayso_voice *voice;
    sayso_synth *synth;
    sayso_lexicon *lexicon;
    int status = sayso_voice_open(argv[1], &voice);
    if (!status) status = sayso_synth_new(voice, &synth);
    if (status) return printf("%d %s\n", status, sayso_status_text(status)) < 0;

    printf("lexicon %d, ", sayso_lexicon_from_memory(voice, "a = b", 5, &lexicon, NULL));
    printf("other rate %d, ", sayso_set_sample_rate(synth, 44100));
    printf("own rate %d, ", sayso_set_sample_rate(synth, sayso_voice_sample_rate(voice)));
    printf("SSML %d, ", sayso_feed_ssml(synth, "<speak/>", 8));
    printf("SSML bytes %zu\n", sayso_ssml_bytes());
    CHECK(!lexicon && sayso_feed(synth, argv[2], strlen(argv[2])) == SAYSO_OK);
    sayso_finish(synth);
    int16_t samples[1024];
    while ((status = sayso_pull(synth, samples, 1024)) > 0)
        fwrite(samples, 2, (size_t)status, stdout);
    return status;
}
