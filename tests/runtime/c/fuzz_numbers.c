/* Reads numbers and names by a damaged table of CLDR's rules. The first option is the reading. */
#define N_FUZZED_HARMS POKE_TABLE
#include "frontend/numbers/names.h"
#include "frontend/numbers/numbers.h"
#include "fuzz_input.h"

static void count_word(void *n_words, const char *word, size_t size) {
    CHECK(++*(int *)n_words <= SAYSO_NUMBER_WORDS && !memchr(word, ' ', size));
}

static void try_input(const fuzz_input *input) {
    const sayso_table table = sayso_table_open(section_of(input->specimen, "table"));
    const sayso_reading reading = (sayso_reading)(input->options[0] % (SAYSO_READ_DATE_YMD + 1));
    const char *end = input->text + input->size;
    for (const char *at = input->text, *past; at < end; at = past ? past : at + 1) {
        int n_words = 0, is_emoji;
        char name[SAYSO_NAME_BYTES];
        CHECK(sayso_name_find(&table, at, end, name, &is_emoji) <= (size_t)(end - at));
        sayso_number_sink sink = {count_word, &n_words, 0};
        past = sayso_number_read(&table, input->text, at, end, reading, &sink);
        CHECK(past ? at < past && past <= end : !n_words && (*at < '0' || *at > '9'));
    }
}
