#include "bank/matcher.h"

#include <string.h>

enum { UNDECIDED = -1 };
/* Long enough for the recorded edge of a pause, and too short to be heard as a comma. */
#define PARTING_MS 50.0f

void sayso_matcher_reset(sayso_matcher *matcher) {
    matcher->found = NULL;
    matcher->is_open = matcher->held.n_words = matcher->held.n_bytes = 0;
    matcher->text_end = 0;
}

void sayso_matcher_part(sayso_word *word) {
    if (word->boundary != SAYSO_BOUNDARY_NONE || word->pause_ms >= 0) return;
    word->boundary = SAYSO_BOUNDARY_MINOR;
    word->pause_ms = (int32_t)(PARTING_MS / word->style.rate);
}

/* How many of the held words `key` is: 0 if it is not their start, or UNDECIDED if the next word
 * will tell. A phrase does not end inside a written word, as "20" would in "21". */
static int compare(const sayso_backlog *held, const char *key, int *ending) {
    sayso_word words[2], *before = NULL;
    for (int n = 0, offset = 0;; before = &words[n++ % 2]) {
        if (before && !*key) *ending = sayso_bank_ending(before);
        if (before && (before->pause_ms >= 0 || (before->boundary && !*key))) return *key ? 0 : n;
        if (n == held->n_words) {
            const int is_apart = before && before->boundary >= SAYSO_BOUNDARY_SENTENCE;
            return is_apart && *key != SAYSO_KEY_STOP ? 0 : UNDECIDED;
        }
        sayso_word *word = &words[n % 2];
        offset = sayso_backlog_read(held, offset, word);
        if (before && !*key) return word->text_start >= before->text_end ? n : 0;
        const int separator = before ? sayso_bank_separator(before, word) : SAYSO_KEY_JOINED;
        if (separator && (*key < separator || *key++ > SAYSO_KEY_STOP)) return 0;
        const size_t size = strlen(word->spelling);
        if (!word->n_phones || strncmp(key, word->spelling, size)) return 0;
        key += size;
    }
}

/* Settles what the first held word is, unless more words are needed and can be waited for. */
static int settle(sayso_matcher *matcher, const sayso_bank *bank, int can_wait) {
    const sayso_banked_phrase *best = NULL;
    sayso_word first;
    sayso_backlog_read(&matcher->held, 0, &first);
    if (first.text_start < matcher->text_end || !*first.spelling) return 1;
    int best_score = 0;
    for (int i = 0; i < bank->n_phrases; i++) {
        const sayso_banked_phrase *phrase = &bank->phrases[i];
        const char *key = bank->keys + phrase->first_key_byte;
        int ending = 0;
        const int n_words = *key == *first.spelling ? compare(&matcher->held, key, &ending) : 0;
        if (n_words == UNDECIDED && can_wait) return 0;
        const int score = 3 * n_words + (ending == phrase->ending ? 2 : !phrase->ending);
        if (n_words > 0 && score > best_score)
            best = phrase, best_score = score, matcher->n_found = n_words;
    }
    matcher->found = best;
    return 1;
}

/* Whether the text so far ends with the held words, and they end a sentence. The white space after
 * that stays in the front end's window. */
static int ends_text(const sayso_backlog *held, const sayso_frontend *frontend, sayso_word *last) {
    if (frontend->queue.head < frontend->queue.tail || frontend->window.at + 1 < frontend->window.n)
        return 0;
    for (int offset = 0; offset < held->n_bytes;) offset = sayso_backlog_read(held, offset, last);
    return held->n_words && last->boundary >= SAYSO_BOUNDARY_SENTENCE;
}

static int pass_first(sayso_matcher *matcher, sayso_word *word) {
    sayso_backlog_take(&matcher->held, word);
    matcher->is_open = word->n_phones && !word->boundary && word->pause_ms < 0;
    matcher->text_end = word->text_end;
    return 1;
}

static int close_phrase(sayso_matcher *matcher, sayso_word *word) {
    if (!matcher->is_open) return 0;
    sayso_backlog_read(&matcher->held, 0, word);
    word->n_phones = word->is_exclaimed = 0;
    word->boundary = SAYSO_BOUNDARY_NONE;
    word->pause_ms = -1;
    sayso_matcher_part(word);
    matcher->is_open = 0;
    return 1;
}

int sayso_matcher_next(sayso_matcher *matcher, const sayso_bank *bank, sayso_frontend *frontend,
                       sayso_word *word) {
    if (!bank->n_phrases) return sayso_frontend_next(frontend, word);
    sayso_backlog *held = &matcher->held;
    for (int has_run_out = 0; !matcher->found;) {
        if (held->n_words && settle(matcher, bank, !has_run_out && sayso_backlog_has_room(held))) {
            if (!matcher->found) return pass_first(matcher, word);
        } else if (sayso_frontend_next(frontend, word)) {
            sayso_backlog_add(held, word);
        } else if (!(has_run_out = ends_text(held, frontend, word))) {
            return 0; /* but a finished sentence never waits for text that may not come */
        }
    }
    return close_phrase(matcher, word);
}

void sayso_matcher_pass(sayso_matcher *matcher, sayso_word *last) {
    for (int i = 0; i < matcher->n_found; i++) sayso_backlog_take(&matcher->held, last);
    matcher->text_end = last->text_end;
    matcher->found = NULL;
}
