#include "lang/en/module.h"

#include "frontend/letter_to_sound.h"
#include "lang/en/items.h"
#include "lang/en/rules.h"

int sayso_english_load(sayso_language *language, const sayso_container *container) {
    static const sayso_module MODULE = {
        .put_character = sayso_english_put_character,
        .reads_symbol = sayso_english_reads_symbol,
        .finality = sayso_english_finality,
        .gaps_needed = sayso_english_gaps_needed,
        .read = sayso_english_read,
        .say_capital = sayso_english_say_capital,
        .describe = sayso_english_describe,
        .words_needed = sayso_english_words_needed,
        .pronounce = sayso_english_pronounce,
    };
    language->module = &MODULE;
    language->homograph_weights = sayso_container_section(container, "lang.homographs");
    language->break_weights = sayso_container_section(container, "lang.breaks");
    return sayso_lts_load(language, sayso_container_section(container, "lang.guesser")) &&
           sayso_dictionary_load(language, sayso_container_section(container, "lang.lexicon"));
}
