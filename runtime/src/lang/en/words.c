/* Runs of letters: ordinary words, lone letters, camelCase, and words broken at a line's end. */
#include "lang/en/rules.h"

enum {
    ENDLESS_WORD_LETTERS = 12, /* a run too long for a word is read this much at a time */
    MAX_KEY_LETTERS = 8        /* "CapsLock" */
};

static int is_known(const sayso_frontend *f, const char *p, const char *end) {
    return sayso_look_up(f, (sayso_span){p, end}).kind != SAYSO_ENTRY_UNKNOWN;
}

static const char *past_apostrophes(const char *end) {
    while (*end == '\'' && is_letter(end[1])) end = past_letters(end + 1);
    return end;
}

/* One word in one case, with any "'s" or, after capitals, "s". */
static void say_word_part(sayso_frontend *f, const char *p, const char *end) {
    sayso_span stem = {p, end};
    if (end - p > 2 && past_word(end - 2, "'s")) stem.end -= 2;
    else if (end - p > 2 && end[-1] == 's' && !has_lower(p, end - 1)) stem.end -= 1;
    int lone = span_size(stem) == 1;
    int is_id = span_is(stem, "id") && !sayso_is_near(p, 4, "ego superego freud");
    if (is_id) sayso_say_spelled(f, p, stem.end), sayso_say_s(f, stem.end);
    else if (lone ? stem.end < end || !sayso_is_word_of_one_letter(f, p)
                  : !memchr(p, '\'', (size_t)span_size(stem)) && sayso_should_spell(f, stem)) {
        sayso_say_spelled(f, p, stem.end);
        if (stem.end < end) sayso_say_s(f, stem.end);
    } else if (is_known(f, p, end) || !sayso_say_drawn_out(f, (sayso_span){p, end})) {
        sayso_say_written(f, p, end);
    }
}

/* Where the next part of "parseHTMLPage" starts. */
static const char *past_part(const char *p, const char *end) {
    const char *q = p;
    while (q < end && is_upper(*q)) q++;
    int plural = *q == 's' && !is_lower(q[1]);
    if (q - p > 1 && q < end && is_lower(*q) && !plural) return q - 1;
    while (q < end && (!is_upper(*q) || q[-1] == '\'' || (is_upper(q[-1]) && q - p > 1))) q++;
    return q;
}

const char *sayso_say_letter_run(sayso_frontend *f, const char *p, const char *end) {
    const char *first_end = past_part(p, end);
    int has_lower_head = first_end - p > 1 && has_lower(p, first_end);
    if (first_end < end && has_lower(first_end, end) &&
        (past_prefix(p, "mc") == first_end || (has_lower_head && is_known(f, p, end)))) {
        sayso_say_written(f, p, end); /* "McAdams", "YouTube" */
        return end;
    }
    for (const char *part = p, *next; part < end; part = next) {
        next = past_part(part, end);
        if (next - part == 1 && end - p > 1) sayso_say_spelled(f, part, next);
        else say_word_part(f, part, next);
        sayso_place(f, part, next);
    }
    return end;
}

/* "exam-" and "ple" on two lines, or "hocus-pocus": one word, if that is known and a part is not.
 */
static const char *read_joined(sayso_frontend *f, sayso_span head) {
    if (*head.end != '-') return NULL;
    int broken = head.end[1] == '\n';
    sayso_span tail = {head.end + 1 + broken,
                       past_apostrophes(past_letters(head.end + 1 + broken))};
    sayso_span whole = {head.start, tail.end};
    if (!is_lower(*tail.start) || span_size(whole) > SAYSO_MAX_LETTERS) return NULL;
    if (!is_known(f, whole.start, whole.end)) return NULL;
    int is_prefix = span_is(head, "re") || span_is(head, "de") || span_is(head, "co");
    if (!broken && !is_prefix && is_known(f, head.start, head.end) &&
        is_known(f, tail.start, tail.end))
        return NULL;
    sayso_say_written(f, whole.start, whole.end);
    return whole.end;
}

/* The "x" of "4x4", "3 x 5" and "2x faster". */
static const char *read_times(sayso_frontend *f, sayso_span word) {
    if (!span_is(word, "x") || !number_just_said(f)) return NULL;
    const char *next = past_blank(word.end);
    if (is_digit(*next))
        sayso_say(
            f, *past_blank(past_digits(next)) == '=' || *past_digits(next) == '^' ? "times" : "by");
    else if (is_digit(word.start[-1]) && *word.start == 'x') sayso_say(f, "times");
    else return NULL;
    return word.end;
}

/* A run too long for a word is not worth a careful guess. */
static const char *read_endless(sayso_frontend *f, sayso_span letters) {
    if (span_size(letters) > ENDLESS_WORD_LETTERS)
        letters.end = letters.start + ENDLESS_WORD_LETTERS;
    sayso_say_letter_run(f, letters.start, letters.end);
    sayso_item *last = sayso_queue_last(&f->queue);
    if (last && !last->entry.kind) last->entry.kind = SAYSO_ENTRY_GUESSED;
    return letters.end;
}

/* "v3" and "V2.1" are versions. "V8" and "v448120" are names. */
static int is_version_mark(sayso_span word) {
    const char *end = past_digits(word.end);
    if (!span_is(word, "v") || end == word.end) return 0;
    if (*end == '.' && (is_digit(end[1]) || end[1] == 'x')) return 1;
    return *word.start == 'v' && end - word.end <= 3 &&
           !span_in(sayso_word_after(end), "engine engines motor");
}

const char *sayso_read_word(sayso_frontend *f, const char *p) {
    sayso_span letters = {p, past_letters(p)}, word = {p, past_apostrophes(letters.end)};
    if (span_size(word) > SAYSO_MAX_LETTERS) return read_endless(f, letters);
    const char *end = read_times(f, word);
    if (!end && span_size(word) <= MAX_KEY_LETTERS) end = sayso_read_keys(f, word);
    if (!end && *letters.end == '^') end = sayso_read_inverse_unit(f, letters);
    if (!end) end = sayso_read_stammer(f, letters);
    if (!end && is_digit(*letters.end)) end = sayso_read_code(f, p);
    if (!end && word.end == letters.end) end = sayso_read_calendar_word(f, word);
    if (!end) end = sayso_read_abbreviation(f, letters);
    if (!end) end = sayso_read_roman(f, letters);
    if (!end) end = sayso_read_initials(f, p);
    if (!end && span_size(word) <= 4 && span_is(sayso_word_before(p), "per"))
        end = sayso_read_per_unit(f, p);
    if (!end) end = sayso_read_short_form(f, word);
    if (!end) end = sayso_read_noise(f, word);
    if (!end) end = read_joined(f, word);
    if (end) return end;

    f->memory.in_range = 0;
    if (is_version_mark(word)) {
        sayso_say(f, "version");
        return word.end;
    }
    /* "'em" and "goin'" are other words than "em" and "goin"; a longer word is in quotes. */
    if (p[-1] == '\'' && !is_alnum(p[-2]) && is_lower(*p) && span_size(word) <= 4 &&
        is_known(f, p - 1, word.end) && *word.end != '\'') {
        sayso_say_written(f, p - 1, word.end);
        return word.end;
    }
    int drops_g = span_size(word) > 3 && past_prefix(word.end - 2, "in'");
    if (*word.end == '\'' && (drops_g || !is_known(f, p, word.end)) &&
        is_known(f, p, word.end + 1)) {
        sayso_say_written(f, p, word.end + 1);
        return word.end + 1;
    }
    return sayso_say_letter_run(f, p, word.end);
}
