/* For the fuzzers that leave their specimens unharmed, and so need load each only once. */
#ifndef FUZZ_SOUND_LANGUAGE_H
#define FUZZ_SOUND_LANGUAGE_H

#define N_FUZZED_HARMS 0
#include "fuzz_input.h"
#include "text_harness.h"

static const sayso_language *sound_language(const fuzz_input *input) {
    static sayso_language languages[MAX_SPECIMENS];
    sayso_language *language = &languages[input->index];
    if (language->n_phones) return language;
    sayso_container file;
    CHECK(!sayso_container_open(&file, input->specimen->damaged, input->specimen->size));
    CHECK(!sayso_language_load(language, &file));
    skip_network(language);
    return language;
}

#endif
