/* Numbers and the names of symbols, by the language's own rules. */
#include "frontend/numbers/numbers.h"

#include "frontend/numbers/names.h"
#include "lang/general/general.h"

enum { LOOK_BEHIND_BYTES = 48 };

static void say_number_word(void *context, const char *word, size_t size) {
    if (size) sayso_general_say_text(context, word, size);
    else end_phrase(context, SAYSO_BOUNDARY_COMMA);
}

int sayso_general_may_start_number(const sayso_language *language, const char *p) {
    const char *end = p;
    while (!is_gap(*end)) end++;
    return sayso_number_may_start(&language->numbers, p, end);
}

const char *sayso_general_read_number(sayso_frontend *f, const char *p, int reading) {
    if (!sayso_general_may_start_number(f->language, p)) return NULL;
    const char *start = p;
    while (start[-1] && p - start < LOOK_BEHIND_BYTES) start--;
    while ((*start & 0xC0) == 0x80 && start < p) start++;
    sayso_number_sink sink = {say_number_word, f, 0};
    const char *end = sayso_number_read(&f->language->numbers, start, p, p + strlen(p),
                                        (sayso_reading)reading, &sink);
    f->window.n_skipped += sink.n_skipped;
    return end;
}

const char *sayso_general_name_symbol(sayso_frontend *f, const char *p) {
    char name[SAYSO_NAME_BYTES];
    int is_emoji = 0;
    int is_struck = !strncmp(p, "=\xCC\xB8", 3); /* "≠", decomposed, and as long */
    const char *symbol = is_struck ? "≠" : p;
    size_t size =
        sayso_name_find(&f->language->names, symbol, symbol + strlen(symbol), name, &is_emoji);
    if (size) sayso_general_say_text(f, name, strlen(name));
    else f->window.n_skipped++;
    return size ? p + size : past_character(p);
}
