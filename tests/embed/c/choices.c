/* Prints what this build of the engine does, for comparing with other builds: its kernels, a line
 * for each chosen unit, and then every sample. Usage: choices best|portable VOICE_BYTES < VOICE+TEXT */
#include <string.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include "../../runtime/c/check.h"
#include "synth/synth.h"

static sayso_synth *start(const sayso_voice *voice, const char *kernels, const char *text) {
    sayso_synth *synth;
    CHECK(sayso_synth_new(voice, &synth) == SAYSO_OK);
    if (!strcmp(kernels, "portable")) {
        synth->selector.costs.kernels = sayso_portable_kernels();
        synth->decoder.dsp = synth->psola.dsp = sayso_portable_dsp();
    }
    CHECK(sayso_feed(synth, text, strlen(text)) == SAYSO_OK);
    sayso_finish(synth);
    return synth;
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY), _setmode(_fileno(stdout), _O_BINARY);
#endif
    char *data = NULL;
    size_t size = 0;
    for (size_t capacity = 1 << 23; !feof(stdin); capacity *= 2) {
        CHECK((data = realloc(data, capacity)) && !ferror(stdin));
        size += fread(data + size, 1, capacity - size, stdin);
    }
    const size_t voice_bytes = strtoul(argv[2], NULL, 10);
    CHECK(voice_bytes < size);
    data[size] = 0;
    const char *text = data + voice_bytes;
    sayso_voice *voice;
    CHECK(sayso_voice_from_memory(data, voice_bytes, &voice) == SAYSO_OK);

    sayso_synth *synth = start(voice, argv[1], text);
    printf("%s\n", synth->selector.costs.kernels->name);
    sayso_choice choice;
    int n;
    while ((n = sayso_selector_next(&synth->selector, &choice)) > 0)
        if (choice.target.phone.kind != SAYSO_GAP)
            printf("%lu %ld %ld\n", (unsigned long)choice.unit, (long)choice.leaf,
                   (long)choice.is_natural);
    CHECK(n == 0);
    printf("\n");

    synth = start(voice, argv[1], text);
    int16_t samples[1024];
    while ((n = sayso_pull(synth, samples, 1024)) > 0) fwrite(samples, 2, (size_t)n, stdout);
    return n;
}
