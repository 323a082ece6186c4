/* Reads the text of a user's lexicon. */
#include <stdlib.h>

#include "frontend/decoder.h"
#include "frontend/lexicon_line.h"
#include "frontend/sounds.h"
#include "frontend/user_lexicon.h"

#define MAX_LINE_BYTES 65535
#define MAX_KEY_WORDS 5
#define MAX_ENTRY_WORDS 32
#define UNSPEAKABLE "It has a character that cannot be spoken."
#define QUOTED(x) #x
#define TEXT(number) QUOTED(number)

static sayso_status refuse(const char **cause, const char *sentence) {
    *cause = sentence;
    return SAYSO_ERR_SYNTAX;
}

static size_t n_fields(sayso_span text) {
    size_t n = 0;
    for (const char *p = text.start; p < text.end; p++)
        n += !is_one_of(*p, " \t") && (p == text.start || is_one_of(p[-1], " \t"));
    return n;
}

/* Room for one more item, or NULL. */
static void *grown(void *items, size_t n, size_t *capacity, size_t item_size) {
    if (n < *capacity) return items;
    if (n > SIZE_MAX / 4 / item_size) return NULL;
    items = realloc(items, (2 * n + 16) * item_size);
    if (items) *capacity = 2 * n + 16;
    return items;
}

static sayso_status fold_key(sayso_frontend *f, sayso_span key, sayso_user_entry *out,
                             const char **cause) {
    sayso_window *w = &f->window;
    int first = w->n;
    w->setting.reading = SAYSO_READ_GIVEN; /* so that nothing is taken for a tag */
    for (const char *p = key.start; p < key.end && w->n - first < SAYSO_KEY_BYTES; p++) {
        p += key.end - p > 1 && *p == '"' && p[1] == '"';
        sayso_window_add(w, f->language, (uint8_t)*p, 0, 0);
    }
    sayso_window_settle(w, f->language);
    int size = w->n - first;
    if (w->n_skipped) return refuse(cause, UNSPEAKABLE);
    if (!size) return SAYSO_ERR_SYNTAX;
    if (w->n_gaps >= MAX_KEY_WORDS)
        return refuse(cause, "A phrase may have up to " TEXT(MAX_KEY_WORDS) " words.");
    sayso_span folded = {w->text + first, w->text + w->n};
    if (size >= SAYSO_KEY_BYTES || !sayso_fold_key(f->language, folded, out))
        return refuse(cause, "A word or phrase must be under " TEXT(SAYSO_KEY_BYTES) " bytes.");
    return SAYSO_OK;
}

/* A respelling is read here, once, as any text would be. */
static sayso_status add_entry(sayso_lexicon *lexicon, sayso_frontend *f, sayso_lexicon_line line,
                              size_t number, const char **cause) {
    sayso_user_entry made = {.line = number, .first_word = lexicon->n_words};
    sayso_frontend_reset(f);
    sayso_status status = fold_key(f, line.key, &made, cause);
    if (status != SAYSO_OK) return status;
    if (f->window.n_gaps > lexicon->max_gaps) lexicon->max_gaps = f->window.n_gaps;
    sayso_frontend_reset(f);
    sayso_span value = line.value;
    size_t size = (size_t)span_size(value);
    if (line.is_phones && n_fields(value) > SAYSO_MAX_SOUNDS)
        return refuse(cause, "A word may have up to " TEXT(SAYSO_MAX_SOUNDS) " phones.");
    status = line.is_phones
                 ? sayso_frontend_phonemes(f, made.key, strlen(made.key), value.start, size)
                 : sayso_frontend_feed(f, value.start, size);
    if (status != SAYSO_OK) return status;
    sayso_frontend_finish(f);
    for (sayso_word word; sayso_frontend_next(f, &word);) {
        if (made.n_words++ == MAX_ENTRY_WORDS)
            return refuse(cause, "A respelling may have up to " TEXT(MAX_ENTRY_WORDS) " words.");
        sayso_word *words =
            grown(lexicon->words, lexicon->n_words, &lexicon->word_capacity, sizeof word);
        if (!words) return SAYSO_ERR_MEMORY;
        (lexicon->words = words)[lexicon->n_words++] = word;
    }
    if (sayso_frontend_n_skipped(f)) return refuse(cause, UNSPEAKABLE);
    if (!made.n_words) return SAYSO_ERR_SYNTAX;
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

/* A header, which only a table's first line can be, is no entry. */
static sayso_status add_line(sayso_lexicon *lexicon, sayso_frontend *f, sayso_span text,
                             size_t number, const char **cause) {
    sayso_lexicon_line line;
    if (text.end - text.start > MAX_LINE_BYTES && *text.start != '#')
        return refuse(cause, "A line may have up to " TEXT(MAX_LINE_BYTES) " bytes.");
    if (!sayso_split_lexicon_line(f->language, text, &line, cause)) return SAYSO_ERR_SYNTAX;
    if (!line.separator) return SAYSO_OK;
    if (!lexicon->n_entries && is_one_of(line.separator, "\t,;")) {
        if (sayso_is_header(&line)) return SAYSO_OK;
        if (sayso_heads_values(line.key) && sayso_heads_keys(line.value))
            return refuse(cause, "The column of words must come first.");
    }
    return add_entry(lexicon, f, line, number, cause);
}

sayso_status sayso_lexicon_compile(const sayso_language *language, const char *text, size_t size,
                                   sayso_lexicon **lexicon, size_t *bad_line, const char **cause) {
    const char *unwanted;
    if (!cause) cause = &unwanted;
    *cause = NULL;
    if (!lexicon || (!text && size)) return SAYSO_ERR_ARGUMENT;
    sayso_lexicon *made = calloc(1, sizeof *made);
    sayso_frontend *frontend = malloc(sizeof *frontend);
    sayso_status status = made && frontend ? SAYSO_OK : SAYSO_ERR_MEMORY;
    if (frontend) sayso_frontend_init(frontend, language, (sayso_style){1, 1, 1, 0});
    size_t at = size >= 3 && !memcmp(text, "\xEF\xBB\xBF", 3) ? 3 : 0, number = 0;
    while (at < size && status == SAYSO_OK) {
        const char *end = memchr(text + at, '\n', size - at);
        if (!end) end = text + size;
        status = add_line(made, frontend, (sayso_span){text + at, end}, ++number, cause);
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
