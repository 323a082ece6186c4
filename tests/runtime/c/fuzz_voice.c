/* Opens a damaged voice and chooses units for a phone or two. Some runs go on to the sound. */
#define N_FUZZED_HARMS N_HARMS
#include "damage.h"
#include "fuzz_input.h"
#include "search/selector.h"

enum { RUNS_PER_SPEECH = 16, MAX_PHONES = 2 };

/* Each byte of the text is a phone, and the options are their stress and the boundary. */
static void choose_units(const sayso_voice *voice, const fuzz_input *input) {
    static sayso_selector selector;
    sayso_word word = {.boundary = SAYSO_BOUNDARY_COMMA + input->options[0] % 4,
                       .word_class = input->options[0] / 4 % SAYSO_N_CLASSES,
                       .pause_ms = -1,
                       .style = {1, 1, 1, 0}};
    for (size_t i = 0; i < input->size && i < MAX_PHONES; i++, word.n_phones++) {
        word.phones[i] = (uint8_t)(1 + (uint8_t)input->text[i] % (voice->n_phones - 1));
        word.stress[i] = input->options[1] >> 2 * i & 3;
    }
    sayso_frontend_init(&selector.frontend, &voice->language, word.style);
    sayso_costs_init(&selector.costs, voice, sayso_best_kernels(), &voice->tuning);
    sayso_selector_reset(&selector);
    sayso_phrase_add(&selector.phrase, &word);
    int status, n_choices = 0;
    for (sayso_choice choice; (status = sayso_selector_next(&selector, &choice)) > 0; n_choices++) {
        if (choice.target.phone.kind == SAYSO_GAP) continue;
        CHECK(choice.unit < voice->header.n_units);
        const sayso_bytes payload = sayso_voice_audio(voice, choice.unit);
        const uintptr_t start = (uintptr_t)payload.data - (uintptr_t)voice->audio.data;
        CHECK(!payload.data ||
              (start <= voice->audio.size && payload.size <= voice->audio.size - start));
    }
    CHECK(status ? status == SAYSO_ERR_DAMAGED : n_choices >= 2 * word.n_phones);
}

static void try_input(const fuzz_input *input) {
    static const char *const TEXTS[] = {"a", "Oh?", "I, a", "Ash!"};
    const manner how = {input->options[0], input->options[1], (uint8_t)(input->lot >> 8)};
    sayso_voice *voice;
    if (open_damaged(input->specimen, &voice)) return;
    if (input->lot % RUNS_PER_SPEECH) choose_units(voice, input);
    else speak_damaged(voice, TEXTS[(input->lot >> 16) % 4], how, &(uint32_t){0});
    sayso_voice_close(voice);
}
