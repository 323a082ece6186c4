/* Reads the text of a user's lexicon. */
#include <stdlib.h>

#include "frontend/decoder.h"
#include "frontend/user_lexicon.h"

enum { MAX_KEY_GAPS = 4, MAX_ENTRY_WORDS = 32 };

/* Room for one more item, or NULL. */
static void *grown(void *items, size_t n, size_t *capacity, size_t item_size) {
    if (n < *capacity) return items;
    if (n > SIZE_MAX / 4 / item_size) return NULL;
    items = realloc(items, (2 * n + 16) * item_size);
    if (items) *capacity = 2 * n + 16;
    return items;
}

static sayso_span trimmed(const char *p, const char *end) {
    while (p < end && is_one_of(*p, " \t\r\"")) p++;
    while (end > p && is_one_of(end[-1], " \t\r\",;")) end--;
    return (sayso_span){p, end};
}

static const char *first_of(sayso_span text, const char *set) {
    while (text.start < text.end && !is_one_of(*text.start, set)) text.start++;
    return text.start;
}

/* Whether any field is a vowel with its stress, as no respelling has. */
static int has_stressed_vowel(const sayso_language *language, sayso_span text) {
    sayso_sounds sounds;
    for (const char *p = text.start, *end; p < text.end; p = end + (end < text.end)) {
        end = first_of((sayso_span){p, text.end}, " \t");
        if (end > p && is_digit(end[-1]) &&
            sayso_sounds_parse(&sounds, language, p, (size_t)(end - p)))
            return 1;
    }
    return 0;
}

static int fold_key(sayso_frontend *f, sayso_span key, sayso_user_entry *out) {
    sayso_window *w = &f->window;
    int first = w->n;
    w->setting.reading = SAYSO_READ_GIVEN; /* so that nothing is taken for a tag */
    for (const char *p = key.start; p < key.end && w->n - first < SAYSO_KEY_BYTES; p++)
        sayso_window_add(w, f->language, (uint8_t)*p, 0, 0);
    sayso_window_settle(w, f->language);
    int size = w->n - first;
    if (!size || size >= SAYSO_KEY_BYTES || w->n_skipped || w->n_gaps > MAX_KEY_GAPS) return 0;
    return sayso_fold_key(f->language, (sayso_span){w->text + first, w->text + w->n}, out);
}

/* A respelling is read here, once, as any text would be. */
static sayso_status add_entry(sayso_lexicon *lexicon, sayso_frontend *f, sayso_span line,
                              size_t number) {
    if (line.end - line.start > UINT16_MAX) return SAYSO_ERR_SYNTAX;
    sayso_span rest = {line.start + 1, line.end};
    const char *split = first_of(rest, "=");
    if (split == line.end) split = first_of(rest, "\t,;");
    if (split == line.end) split = first_of(rest, " ");
    if (split == line.end) return SAYSO_ERR_SYNTAX;
    sayso_span key = trimmed(line.start, split), value = trimmed(split + 1, line.end);
    int is_phones = *split == ' ' || has_stressed_vowel(f->language, value) ||
                    (*split != '=' && !has_lower(value.start, value.end));

    sayso_user_entry made = {.line = number, .first_word = lexicon->n_words};
    sayso_frontend_reset(f);
    if (!fold_key(f, key, &made)) return SAYSO_ERR_SYNTAX;
    if (f->window.n_gaps > lexicon->max_gaps) lexicon->max_gaps = f->window.n_gaps;
    sayso_frontend_reset(f);
    size_t size = (size_t)span_size(value);
    sayso_status status =
        is_phones ? sayso_frontend_phonemes(f, made.key, strlen(made.key), value.start, size)
                  : sayso_frontend_feed(f, value.start, size);
    if (status != SAYSO_OK) return status;
    sayso_frontend_finish(f);
    for (sayso_word word; sayso_frontend_next(f, &word);) {
        if (made.n_words++ == MAX_ENTRY_WORDS) return SAYSO_ERR_SYNTAX;
        sayso_word *words =
            grown(lexicon->words, lexicon->n_words, &lexicon->word_capacity, sizeof word);
        if (!words) return SAYSO_ERR_MEMORY;
        (lexicon->words = words)[lexicon->n_words++] = word;
    }
    if (!made.n_words || sayso_frontend_n_skipped(f)) return SAYSO_ERR_SYNTAX;
    sayso_user_entry *entries =
        grown(lexicon->entries, lexicon->n_entries, &lexicon->entry_capacity, sizeof made);
    if (!entries) return SAYSO_ERR_MEMORY;
    (lexicon->entries = entries)[lexicon->n_entries++] = made;
    return SAYSO_OK;
}

static int compare_entries(const void *left, const void *right) {
    const sayso_user_entry *a = left, *b = right;
    int order = strcmp(a->key, b->key);
    return order ? order : (a->line < b->line) - (a->line > b->line);
}

/* A comment starts with "#" at the start of a line or after a blank, so "C#" can be a word. */
static sayso_span without_comment(const char *p, const char *end) {
    const char *q = p;
    while (q < end && !(*q == '#' && (q == p || is_one_of(q[-1], " \t")))) q++;
    return trimmed(p, end - p >= 3 && !memcmp(p, ";;;", 3) ? p : q);
}

sayso_status sayso_lexicon_compile(const sayso_language *language, const char *text, size_t size,
                                   sayso_lexicon **lexicon, size_t *bad_line) {
    if (!lexicon || (!text && size)) return SAYSO_ERR_ARGUMENT;
    sayso_lexicon *made = calloc(1, sizeof *made);
    sayso_frontend *frontend = malloc(sizeof *frontend);
    sayso_status status = made && frontend ? SAYSO_OK : SAYSO_ERR_MEMORY;
    if (frontend) sayso_frontend_init(frontend, language, (sayso_style){1, 1, 1, 0});
    size_t at = size >= 3 && !memcmp(text, "\xEF\xBB\xBF", 3) ? 3 : 0, number = 0;
    while (at < size && status == SAYSO_OK) {
        const char *end = first_of((sayso_span){text + at, text + size}, "\n");
        sayso_span line = without_comment(text + at, end);
        number++;
        if (line.start < line.end) status = add_entry(made, frontend, line, number);
        at = (size_t)(end - text) + 1;
    }
    free(frontend);
    if (bad_line) *bad_line = status == SAYSO_ERR_SYNTAX ? number : 0;
    if (status != SAYSO_OK) sayso_lexicon_free(made);
    else if (made->n_entries)
        qsort(made->entries, made->n_entries, sizeof(sayso_user_entry), compare_entries);
    *lexicon = status == SAYSO_OK ? made : NULL;
    return status;
}
