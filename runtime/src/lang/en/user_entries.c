/* Finds a user's lexicon entry in the text, with any plural or possessive after it. */
#include "lang/en/rules.h"

const char *sayso_read_user_entry(sayso_frontend *f, const char *p) {
    if (is_alnum(p[-1]) && is_alnum(*p) && is_digit(p[-1]) == is_digit(*p)) return NULL;
    const char *end = p;
    for (int n_gaps = 0; *end && end - p < SAYSO_KEY_BYTES - 1; end++)
        if (is_space(*end) && ++n_gaps > f->lexicon->max_gaps) break;
    for (; end > p; end--) {
        int is_plural = *end == 's' && !is_letter(end[1]) && end - p > 2;
        int is_inside = (is_alnum(end[-1]) && is_alnum(*end)) ||
                        (*end == '\'' && is_letter(end[1]) && !past_word(end, "'s"));
        const sayso_user_entry *found =
            is_inside && !is_plural ? NULL : sayso_find_user_entry(f, (sayso_span){p, end});
        /* An entry for "doe" says nothing about "does". */
        if (!found || (is_plural && sayso_class_of(f, (sayso_span){p, end + 1}))) continue;
        sayso_say_user_entry(f, found);
        return end[-1] == '.' ? sayso_read_abbreviation_stop(f, end - 1, 0) : sayso_say_s(f, end);
    }
    return NULL;
}
