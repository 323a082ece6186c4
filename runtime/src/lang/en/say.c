/* Queueing words, which every rule needs. */
#include "lang/en/rules.h"

enum { MAX_LISTED_BYTES = 64 };

void sayso_say_letter(sayso_frontend *f, char letter) {
    char key[] = {to_lower(letter), 0};
    sayso_sounds sounds = {0};
    sayso_queue_add(&f->queue, f->language, key, key + 1)->word_class = SAYSO_CLASS_LETTER;
    sayso_sounds_add_listed(&sounds, f->language, key);
    sayso_queue_set_sounds(&f->queue, f->language, &sounds);
}

void sayso_say(sayso_frontend *f, const char *words) {
    const char *limit = words;
    while (*limit && *limit != '/' && *limit != '|' && limit - words < MAX_LISTED_BYTES) limit++;
    for (const char *p = words, *end; p < limit; p = end + 1) {
        for (end = p; end < limit && *end != ' ';) end++;
        if (is_upper(*p)) {
            for (; p < end; p++) sayso_say_letter(f, *p);
        } else if (p < end) {
            sayso_queue_add(&f->queue, f->language, p, end)->is_homograph = 0;
            sayso_apply_user_sounds(f);
        }
    }
}

void sayso_say_counted(sayso_frontend *f, const char *words, int plural) {
    char chosen[MAX_LISTED_BYTES] = {0};
    size_t n = 0;
    int optional = 0;
    for (int i = 0; i < MAX_LISTED_BYTES - 1 && words[i] && words[i] != '/'; i++) {
        if (words[i] == '|' && plural) n = 0;
        else if (words[i] == '(' || words[i] == ')') optional = words[i] == '(';
        else if (plural || !optional) chosen[n++] = words[i];
    }
    chosen[n] = 0;
    sayso_say(f, chosen);
}

void sayso_say_written(sayso_frontend *f, const char *p, const char *end) {
    sayso_item *item = sayso_queue_add(&f->queue, f->language, p, end);
    item->shape = !is_upper(*p)                       ? SAYSO_SHAPE_LOWER
                  : has_lower(p, end) || end - p == 1 ? SAYSO_SHAPE_CAPITALISED
                                                      : SAYSO_SHAPE_CAPITALS;
    for (; p < end; p++) item->accented |= sayso_window_cell(&f->window, p)->accented != 0;
    item->ends_in_accented_e = end[-1] == 'e' && sayso_window_cell(&f->window, end - 1)->accented;
    sayso_apply_user_sounds(f);
}

const char *sayso_say_s(sayso_frontend *f, const char *p) {
    const char *end = past_word(p, "'s");
    sayso_item *last = sayso_queue_last(&f->queue);
    if (!end && *p == 's') end = past_word(p, "s");
    if (!end || !last) return p;
    const char *spelling = sayso_item_spelling(&f->queue, last);
    size_t size = strlen(spelling);
    sayso_sounds sounds;
    sayso_item_sounds(&f->queue, last, f->language, &sounds);
    if (!sounds.n && size) sayso_pronounce(f->language, spelling, (int)size, &sounds);
    sayso_sounds_add_s(&sounds, f->language);
    if (size + 2 <= SAYSO_MAX_LETTERS) /* "CPU's" has no "us" */
        sayso_queue_add_ending(&f->queue, *p == 's' && size > 1 ? "s" : "'s");
    sayso_queue_set_sounds(&f->queue, f->language, &sounds);
    return end;
}
