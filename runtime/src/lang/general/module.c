#include "lang/general/module.h"

#include "frontend/dictionary_words.h"
#include "frontend/numbers/numbers.h"
#include "lang/general/general.h"

enum { MAX_LONE_LETTER_BYTES = 6 };

static int gaps_for_rule(const sayso_frontend *f) {
    const char *p = f->window.text + f->window.at;
    if (sayso_general_may_start_number(f->language, p)) return SAYSO_NUMBER_GAPS;
    /* The blank after what may be a lone letter may yet become a line end. */
    return is_line_end(p[-1]) && strcspn(p, " ") <= MAX_LONE_LETTER_BYTES ? 2 : 1;
}

/* Only a number looks past a full stop, as in "3. Mai", and none looks past a line end. */
static sayso_finality finality_at(const sayso_frontend *f, const char *stop) {
    const sayso_window *w = &f->window;
    if (!stop) return SAYSO_TEXT_OPEN;
    for (const char *p = w->text + w->at; p < stop && w->text[w->n - 1] != '\n';
         p = past_character(p))
        if (sayso_digit_value(sayso_code_at(p)) >= 0) return SAYSO_TEXT_OPEN;
    return SAYSO_TEXT_SETTLED;
}

static const char *read_next(sayso_frontend *f, const char *p) {
    int reading = sayso_window_cell(&f->window, p)->reading;
    const char *end = sayso_general_read_space(f, p);
    if (!end && reading == SAYSO_READ_CHARACTERS) end = sayso_general_name_letter(f, p);
    if (!end && !reading && has_lexicon(f)) end = sayso_general_read_user_entry(f, p);
    if (!end) end = sayso_general_read_number(f, p, reading);
    if (!end && reading == SAYSO_READ_CHARACTERS) end = sayso_general_name_symbol(f, p);
    if (!end) end = sayso_general_read_word(f, p);
    return end ? end : sayso_general_read_symbol(f, p);
}

static const char *setting(const sayso_language *language, const char *name) {
    return general_list_find(language, SAYSO_GENERAL_SETTINGS, name, name + strlen(name));
}

int sayso_general_load(sayso_language *language, const sayso_container *container) {
    static const sayso_module MODULE = {
        .put_character = sayso_general_put_character,
        .reads_symbol = sayso_general_reads_symbol,
        .finality = finality_at,
        .gaps_needed = gaps_for_rule,
        .read = read_next,
        .describe = sayso_general_describe,
        .words_needed = sayso_general_words_needed,
        .pronounce = sayso_general_pronounce,
    };
    language->module = &MODULE;
    language->numbers = sayso_table_open(sayso_container_section(container, "lang.numbers"));
    const char *stress = setting(language, "stress");
    language->default_stress = stress ? (uint8_t)*stress : 0;
    language->is_unspaced = setting(language, "unspaced") != NULL;
    if (!stress || !sayso_dictionary_open(language, container)) return 0;
    /* Only a dictionary can break such text into words. */
    return !language->is_unspaced || language->dictionary.kind != SAYSO_DICTIONARY_NONE;
}
