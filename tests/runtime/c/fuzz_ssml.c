/* Parses any bytes as SSML, whole and in pieces. Add what it finds to test_ssml.c. */
#include "fuzz_sound_language.h"
#include "ssml_harness.h"

/* Each IPA symbol is compared with every phone, so most runs know only the first few. */
enum { RUNS_PER_PHONE_SET = 16, SHORT_PHONE_SET_BYTES = 150 };

static void try_input(const fuzz_input *input) {
    sayso_language language = *sound_language(input);
    if (input->lot % RUNS_PER_PHONE_SET) language.phone_set.size = SHORT_PHONE_SET_BYTES;
    check_any_markup(&language, input->text, input->size);
}
