/* Runs of letters: where a word ends, and whether it is said or spelled. */
#include "frontend/dictionary_words.h"
#include "frontend/user_lexicon.h"
#include "lang/general/general.h"

enum {
    MAX_WORD_LETTERS = 64, /* a longer run is read in parts */
    MAX_ACRONYM_LETTERS = 6,
    ARMENIAN_QUESTION_MARK = 0x55E /* written over the word that is asked about */
};

typedef struct run {
    const char *end;
    int n_letters, n_vowels, n_capitals, asks;
} run;

/* There are too many ideographs to list, so the dictionary alone says which it has. */
static int is_ideograph(uint32_t code) {
    return (code >= 0x3400 && code <= 0x9FFF) || (code >= 0xF900 && code <= 0xFAFF) ||
           (code >= 0x20000 && code <= 0x3FFFF);
}

static sayso_letter word_letter_at(const sayso_language *language, const char *p) {
    sayso_letter letter = sayso_letter_at(language, p);
    if (letter.kind == SAYSO_KIND_LEADING &&
        !(sayso_letter_at(language, letter.end).traits & SAYSO_TRAIT_VOWEL))
        letter.kind = SAYSO_KIND_NONE;
    if (language->is_unspaced && is_ideograph(sayso_code_at(p))) letter.kind = SAYSO_KIND_LETTER;
    return letter;
}

static run find_run(const sayso_language *language, const char *p) {
    run found = {.end = p};
    for (int n_composed = 0;;) {
        sayso_letter letter = word_letter_at(language, found.end);
        uint32_t code = sayso_code_at(found.end);
        int is_new = letter.kind < SAYSO_KIND_DIACRITIC && !continues_syllable(code);
        if (!continues_syllable(code)) n_composed += (int)(letter.end - found.end);
        int room = is_new ? 8 : 0; /* for the marks or the syllable that this letter may have */
        if (!letter.kind || letter.end - p + room >= SAYSO_FOLDED_BYTES ||
            (is_new && (found.n_letters == MAX_WORD_LETTERS || n_composed >= SAYSO_WORD_BYTES - 2)))
            return found;
        found.n_letters += is_new && code != '\'';
        found.n_vowels += !!(letter.traits & SAYSO_TRAIT_VOWEL);
        found.n_capitals += !!(letter.traits & SAYSO_TRAIT_CAPITAL);
        found.asks |= code == ARMENIAN_QUESTION_MARK;
        found.end = letter.end;
    }
}

/* An apostrophe at a word's edge is a quotation mark, unless the word is another without it. */
static int is_letter_at_edge(const sayso_language *language, const char *word, int at) {
    int size = (int)strlen(word);
    if (sayso_general_knows(language, word, size)) return 1;
    char bare[SAYSO_FOLDED_BYTES] = {0};
    sayso_sounds with, without;
    memcpy(bare, word + !at, (size_t)size - 1);
    sayso_spelling_sounds(language, word, &with);
    sayso_spelling_sounds(language, bare, &without);
    return with.n != without.n || memcmp(with.phones, without.phones, (size_t)with.n);
}

/* A letter alone on its line, or capitals with no vowel. One consonant may also be a word, and has
 * a capital at the start of a sentence: "V Praze". */
static int is_spelled(sayso_frontend *f, const char *p, run found, const char *word) {
    if (f->language->is_unspaced) return 0;
    char next = found.end[*found.end == ' '];
    if (found.n_letters == 1 && is_line_end(p[-1]) && (!next || is_line_end(next))) return 1;
    if (found.n_vowels || found.n_capitals != found.n_letters ||
        found.n_letters > MAX_ACRONYM_LETTERS ||
        sayso_general_knows(f->language, word, (int)strlen(word)))
        return 0;
    const sayso_item *last = sayso_queue_last(&f->queue);
    return found.n_letters > 1 || *found.end == '.' ||
           (last && !last->boundary && *found.end != '\'');
}

static void spell_run(sayso_frontend *f, const char *p, const char *end) {
    for (const char *next; p < end; p = next) {
        next = sayso_general_name_letter(f, p);
        f->window.n_skipped += !next && is_ideograph(sayso_code_at(p));
        sayso_place(f, p, next = next ? next : past_character(p));
    }
}

/* In a script with no spaces, the size of the dictionary's longest word at `p`, or 0. */
static int longest_word(const sayso_language *language, const char *p, const char *end) {
    int size = sayso_dictionary_longest_word(language, p, (int)(end - p));
    return size && sayso_letter_at(language, p + size).kind != SAYSO_KIND_DIACRITIC ? size : 0;
}

/* What the dictionary lacks goes to letter-to-sound, as far as the next word that it has. */
static const char *break_word(const sayso_language *language, const char *p, const char *end) {
    int size = longest_word(language, p, end);
    if (size) return p + size;
    if (is_ideograph(sayso_code_at(p))) return past_character(p);
    do p = past_character(p);
    while (p < end && !is_ideograph(sayso_code_at(p)) && !longest_word(language, p, end));
    return p;
}

const char *sayso_general_read_word(sayso_frontend *f, const char *p) {
    const sayso_language *language = f->language;
    run found = find_run(language, p);
    if (!found.n_letters) return NULL;
    if (language->is_unspaced) found.end = break_word(language, p, found.end);
    char word[SAYSO_FOLDED_BYTES];
    int size = sayso_fold_case(language, (sayso_span){p, found.end}, word, sizeof word);
    if (*p == '\'' && size > 1 && !is_letter_at_edge(language, word, 0)) return p + 1;
    while (found.end[-1] == '\'' && size > 1 && !is_letter_at_edge(language, word, size - 1))
        word[--size] = 0, found.end--;
    f->memory.is_asking |= found.asks;
    if (is_spelled(f, p, found, word) || !sayso_general_say_word(f, word))
        spell_run(f, p, found.end);
    return found.end;
}

/* Whether an entry of the user's lexicon may end at `p`. */
static int is_word_edge(const sayso_language *language, const char *p) {
    const char *last = previous_character(p);
    int before = sayso_letter_at(language, last).kind, after = sayso_letter_at(language, p).kind;
    if (after >= SAYSO_KIND_DIACRITIC && after != SAYSO_KIND_LEADING) return 0;
    if (is_digit(*last) && is_digit(*p)) return 0;
    return language->is_unspaced || !before || !after || *p == '\'';
}

const char *sayso_general_read_user_entry(sayso_frontend *f, const char *p) {
    const char *end = p;
    for (int n_gaps = 0; *end && end - p < SAYSO_KEY_BYTES - 1; end = past_character(end))
        if (is_space(*end) && ++n_gaps > f->lexicon->max_gaps) break;
    for (; end > p; end = previous_character(end)) {
        if (!is_word_edge(f->language, end)) continue;
        /* An entry for "ng" says nothing about "ng'ombe". */
        if (*end == '\'' && sayso_letter_at(f->language, end + 1).kind) continue;
        const sayso_user_entry *entry = sayso_find_user_entry(f, (sayso_span){p, end});
        if (entry) return sayso_say_user_entry(f, entry), end;
    }
    return NULL;
}
