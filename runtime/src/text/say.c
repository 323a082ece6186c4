/* What every rule needs: queueing words, and looking at the neighbours. */
#include "text/rules.h"

enum { MAX_LISTED_BYTES = 64 };

static void say_letter(sayso_reader *r, char letter) {
    char key[] = {to_lower(letter), 0};
    sayso_sounds sounds = {0};
    sayso_queue_add(&r->queue, r->language, key, key + 1)->word.word_class = SAYSO_CLASS_LETTER;
    sayso_sounds_add_listed(&sounds, r->language, key);
    sayso_queue_set_sounds(&r->queue, r->language, &sounds);
}

void sayso_say_spelled(sayso_reader *r, const char *p, const char *end) {
    for (; p < end; p++) {
        if (is_letter(*p)) say_letter(r, *p);
        else if (is_digit(*p)) sayso_say_integer(r, (uint64_t)(*p - '0'), SAYSO_CARDINAL);
    }
}

void sayso_say(sayso_reader *r, const char *words) {
    const char *limit = words;
    while (*limit && *limit != '/' && *limit != '|' && limit - words < MAX_LISTED_BYTES) limit++;
    for (const char *p = words, *end; p < limit; p = end + 1) {
        for (end = p; end < limit && *end != ' ';) end++;
        if (is_upper(*p)) {
            for (; p < end; p++) say_letter(r, *p);
        } else if (p < end) {
            sayso_queue_add(&r->queue, r->language, p, end)->is_homograph = 0;
            sayso_apply_user_sounds(r);
        }
    }
}

void sayso_say_counted(sayso_reader *r, const char *words, int plural) {
    char chosen[MAX_LISTED_BYTES] = {0};
    size_t n = 0;
    int optional = 0;
    for (int i = 0; i < MAX_LISTED_BYTES - 1 && words[i] && words[i] != '/'; i++) {
        if (words[i] == '|' && plural) n = 0;
        else if (words[i] == '(' || words[i] == ')') optional = words[i] == '(';
        else if (plural || !optional) chosen[n++] = words[i];
    }
    chosen[n] = 0;
    sayso_say(r, chosen);
}

void sayso_say_written(sayso_reader *r, const char *p, const char *end) {
    sayso_item *item = sayso_queue_add(&r->queue, r->language, p, end);
    item->shape = !is_upper(*p)                       ? SAYSO_SHAPE_LOWER
                  : has_lower(p, end) || end - p == 1 ? SAYSO_SHAPE_CAPITALISED
                                                      : SAYSO_SHAPE_CAPITALS;
    for (; p < end; p++) item->accented |= sayso_window_cell(&r->window, p)->accented;
    item->ends_in_accented_e = end[-1] == 'e' && sayso_window_cell(&r->window, end - 1)->accented;
    sayso_apply_user_sounds(r);
}

const char *sayso_say_s(sayso_reader *r, const char *p) {
    const char *end = past_word(p, "'s");
    sayso_item *last = sayso_queue_last(&r->queue);
    if (!end && *p == 's') end = past_word(p, "s");
    if (!end || !last) return p;
    sayso_word *word = &last->word;
    size_t size = strlen(word->spelling);
    sayso_sounds sounds = {0};
    for (int i = 0; i < word->n_phones; i++)
        sayso_sounds_add(&sounds, r->language, word->phones[i], word->stress[i]);
    if (!sounds.n && size) sayso_pronounce(r->language, word->spelling, (int)size, &sounds);
    sayso_sounds_add_s(&sounds, r->language);
    if (size + 2 <= SAYSO_MAX_LETTERS)
        strcat(word->spelling, *p == 's' && size > 1 ? "s" : "'s"); /* "CPU's" has no "us" */
    sayso_queue_set_sounds(&r->queue, r->language, &sounds);
    return end;
}

const char *sayso_place(sayso_reader *r, const char *p, const char *end) {
    const char *last = end > p ? end - 1 : p;
    while (last > p && is_space(*last)) last--;
    sayso_queue_place(&r->queue, sayso_window_cell(&r->window, p),
                      sayso_window_cell(&r->window, last));
    return end;
}

sayso_span sayso_word_before(const char *p) {
    sayso_span word = {p, p};
    if (p[-1] != ' ' && p[-1] != '\n') return word;
    word.end = p - 1 - (p[-2] == '.');
    for (word.start = word.end; is_letter(word.start[-1]);) word.start--;
    return word;
}

sayso_span sayso_word_after(const char *p) {
    const char *start = past_blank(p);
    return (sayso_span){start, start > p ? past_letters(start) : start};
}

int sayso_is_cued(const sayso_reader *r, const char *p, const char *kind) {
    const char *kinds = listed(r, SAYSO_LIST_CUE, sayso_word_before(p));
    return kinds && strstr(kinds, kind);
}

int sayso_class_of(const sayso_reader *r, sayso_span word) {
    const char *named = listed(r, SAYSO_LIST_CLASS, word);
    return named ? *named - '0' : SAYSO_CLASS_CONTENT;
}

int sayso_starts_sentence(sayso_reader *r) {
    const sayso_item *last = sayso_queue_last(&r->queue);
    return !last || last->word.boundary >= SAYSO_BOUNDARY_CLAUSE;
}
