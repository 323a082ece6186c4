/* Opens a damaged language, and reads a few words with it. */
#define N_FUZZED_HARMS N_HARMS
#include "fuzz_input.h"
#include "ssml/ipa.h"
#include "text_harness.h"

enum { RUNS_PER_NETWORK = 16, RUNS_PER_IPA = 16 };

/* Only IPA reads the text of the phone set. */
static void read_ipa(const sayso_language *language) {
    char names[24], unknown[5];
    if (sayso_ipa_to_phones(language, "ˈt͡ʃiːn̩", names, sizeof names, unknown))
        CHECK(memchr(names, 0, sizeof names));
}

static void try_input(const fuzz_input *input) {
    static sayso_frontend frontend;
    sayso_container file;
    sayso_language language;
    if (sayso_container_open(&file, input->specimen->damaged, input->specimen->damaged_size) ||
        sayso_language_load(&language, &file))
        return;
    CHECK(strlen(sayso_language_tag(&language)) < SAYSO_TAG_BYTES);
    if (input->lot % RUNS_PER_NETWORK) skip_network(&language);
    if (input->lot % RUNS_PER_IPA == 1) read_ipa(&language);
    sayso_frontend_init(&frontend, &language, (sayso_style){1, 1, 1, 0});
    sayso_frontend_set_option(&frontend, (sayso_text_option)(input->options[0] % 8),
                              input->options[0] / 64);
    if (input->options[1] > 240) read_with_markup(&frontend, input->text, input->size);
    else read_whole(&frontend, input->text, input->size, input->size + 1);
}
