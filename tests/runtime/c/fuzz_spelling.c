/* Sounds a word out by compiled spelling rules. The text is the word, a line end, and bytes to
 * write over the rules of its first letter. The options are the default stress, and a place. */
#include "fuzz_sound_language.h"
#include "lang/general/general.h"

static void try_input(const fuzz_input *input) {
    sayso_language language = *sound_language(input);
    const char *line_end = memchr(input->text, '\n', input->size);
    const size_t size = line_end ? (size_t)(line_end - input->text) : input->size;
    char *word = memcpy(calloc(1, size + 1), input->text, size);

    /* Loading refuses lists that do not end in a NUL, so that one stays. */
    char *last = (char *)language.list_entries.data + language.list_entries.size - 1;
    char *rules =
        (char *)general_list_find(&language, SAYSO_GENERAL_RULES, word, past_character(word));
    char *place = rules && input->options[1] < last - rules ? rules + input->options[1] : last;
    size_t n_written = line_end ? input->size - size - 1 : 0;
    if (n_written > (size_t)(last - place)) n_written = (size_t)(last - place);
    memcpy(place, input->text + input->size - n_written, n_written);

    sayso_sounds sounds;
    language.default_stress = input->options[0];
    CHECK((size_t)sayso_spelling_sounds(&language, word, &sounds) <= size);
    sayso_stress_by_default(&language, &sounds);
    CHECK(sounds.n <= SAYSO_MAX_SOUNDS);
    for (int i = 0; i < sounds.n; i++)
        CHECK(sounds.phones[i] && sounds.phones[i] < language.n_phones &&
              sounds.stress[i] <= SAYSO_CONSONANT);

    const specimen *s = input->specimen;
    memcpy(place, s->sound + ((uint8_t *)place - s->damaged), n_written);
    free(word);
}
