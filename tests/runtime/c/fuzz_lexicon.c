/* Compiles any bytes as a user's lexicon. If they make one, it reads their start with it. */
#include "fuzz_sound_language.h"

enum { MAX_READ_BYTES = 32 };

static void try_input(const fuzz_input *input) {
    static sayso_frontend frontend;
    const sayso_language *language = sound_language(input);
    sayso_lexicon *lexicon;
    size_t bad_line, n_lines = 1;
    for (size_t at = 0; at < input->size; at++) n_lines += input->text[at] == '\n';
    const sayso_status status =
        sayso_lexicon_compile(language, input->text, input->size, &lexicon, &bad_line, NULL);
    if (status) {
        CHECK(status == SAYSO_ERR_SYNTAX && !lexicon && bad_line >= 1 && bad_line <= n_lines);
        return;
    }
    CHECK(!bad_line && lexicon->n_entries <= n_lines);
    const size_t size = input->size < MAX_READ_BYTES ? input->size : MAX_READ_BYTES;
    sayso_frontend_init(&frontend, language, (sayso_style){1, 1, 1, 0});
    sayso_frontend_use_lexicon(&frontend, lexicon);
    read_whole(&frontend, input->text, size, size + 1);
    sayso_lexicon_free(lexicon);
}
