/* Reads any bytes as text, whole and in pieces, or between markup calls. */
#include "fuzz_sound_language.h"

static void try_input(const fuzz_input *input) {
    static sayso_frontend frontend;
    const uint8_t *options = input->options;
    sayso_frontend_init(&frontend, sound_language(input), (sayso_style){1, 1, 1, 0});
    sayso_frontend_set_option(&frontend, (sayso_text_option)(options[0] % 8), options[0] / 64);
    if (options[1] >= 192) read_with_markup(&frontend, input->text, input->size);
    else
        CHECK(read_whole(&frontend, input->text, input->size, input->size + 1).hash ==
              read_whole(&frontend, input->text, input->size, 1 + options[1] % 7).hash);
}
