#include "text/user_lexicon.h"

#include <stdlib.h>

#include "text/rules.h"

enum { KEY_BYTES = 64, MAX_KEY_GAPS = 4, MAX_ENTRY_WORDS = 32 };

typedef struct entry {
    char key[KEY_BYTES]; /* as the window would hold it */
    size_t line, first_word;
    int n_words;
} entry;

struct sayso_lexicon {
    entry *entries; /* sorted by key in lower case, then the last line first */
    sayso_word *words;
    size_t n_entries, n_words, entry_capacity, word_capacity;
    int max_gaps;
};

void sayso_lexicon_free(sayso_lexicon *lexicon) {
    if (!lexicon) return;
    free(lexicon->entries);
    free(lexicon->words);
    free(lexicon);
}

int sayso_lexicon_max_gaps(const sayso_lexicon *lexicon) { return lexicon->max_gaps; }

/* ---- Looking up ---- */

static int fold(char c) { return c == '\n' ? ' ' : (uint8_t)to_lower(c); }

static int compare_key(const char *key, const char *p, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (fold(key[i]) != fold(p[i])) return fold(key[i]) - fold(p[i]);
    return key[size] != 0;
}

/* An entry in the text's own case wins. "US" and "IT" in a lexicon leave "us" and "it" alone. */
static const entry *find_entry(const sayso_reader *r, sayso_span text) {
    const entry *low = r->lexicon->entries, *found = NULL;
    size_t size = (size_t)span_size(text), n = r->lexicon->n_entries;
    if (!n) return NULL;
    const entry *end = low + n;
    while (n) {
        if (compare_key(low[n / 2].key, text.start, size) < 0) low += n / 2 + 1, n -= n / 2 + 1;
        else n /= 2;
    }
    for (; low < end && !compare_key(low->key, text.start, size); low++) {
        if (!memcmp(low->key, text.start, size)) return low;
        if (!found && (is_lower(*low->key) || !sayso_class_of(r, text))) found = low;
    }
    return found;
}

static void give_sounds(sayso_reader *r, const sayso_word *word) {
    sayso_sounds sounds = {0};
    for (int i = 0; i < word->n_phones; i++)
        sayso_sounds_add(&sounds, r->language, word->phones[i], word->stress[i]);
    sayso_queue_set_sounds(&r->queue, r->language, &sounds);
}

const char *sayso_read_user_entry(sayso_reader *r, const char *p) {
    if (is_alnum(p[-1]) && is_alnum(*p) && is_digit(p[-1]) == is_digit(*p)) return NULL;
    const char *end = p;
    for (int n_gaps = 0; *end && end - p < KEY_BYTES - 1; end++)
        if (is_space(*end) && ++n_gaps > r->lexicon->max_gaps) break;
    for (; end > p; end--) {
        int is_plural = *end == 's' && !is_letter(end[1]) && end - p > 2;
        int is_inside = (is_alnum(end[-1]) && is_alnum(*end)) ||
                        (*end == '\'' && is_letter(end[1]) && !past_word(end, "'s"));
        const entry *found = is_inside && !is_plural ? NULL : find_entry(r, (sayso_span){p, end});
        /* An entry for "doe" says nothing about "does". */
        if (!found || (is_plural && sayso_class_of(r, (sayso_span){p, end + 1}))) continue;
        for (int i = 0; i < found->n_words; i++) {
            const sayso_word *word = &r->lexicon->words[found->first_word + (size_t)i];
            const char *spelling = word->spelling;
            sayso_queue_add(&r->queue, r->language, spelling, spelling + strlen(spelling))
                ->word.word_class = word->word_class;
            give_sounds(r, word);
            if (i + 1 < found->n_words) end_phrase(r, word->boundary);
        }
        return end[-1] == '.' ? sayso_read_abbreviation_stop(r, end - 1, 0) : sayso_say_s(r, end);
    }
    return NULL;
}

void sayso_apply_user_sounds(sayso_reader *r) {
    if (!r->lexicon) return;
    const char *spelling = sayso_queue_last(&r->queue)->word.spelling;
    const entry *found =
        *spelling ? find_entry(r, (sayso_span){spelling, spelling + strlen(spelling)}) : NULL;
    if (found && found->n_words == 1) give_sounds(r, &r->lexicon->words[found->first_word]);
}

/* ---- Compiling ---- */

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

static int fold_key(sayso_reader *r, sayso_span key, entry *out) {
    sayso_window *w = &r->window;
    int first = w->n;
    for (const char *p = key.start; p < key.end && w->n - first < KEY_BYTES; p++)
        sayso_window_add(w, r->language, (uint8_t)*p, 0, 0);
    sayso_window_settle(w);
    int size = w->n - first;
    if (!size || size >= KEY_BYTES || w->n_skipped || w->n_gaps > MAX_KEY_GAPS) return 0;
    memcpy(out->key, w->text + first, (size_t)size);
    return 1;
}

/* A respelling is read here, once, as any text would be. */
static sayso_status add_entry(sayso_lexicon *lexicon, sayso_reader *r, sayso_span line,
                              size_t number) {
    if (line.end - line.start > UINT16_MAX) return SAYSO_ERR_SYNTAX;
    sayso_span rest = {line.start + 1, line.end};
    const char *split = first_of(rest, "=");
    if (split == line.end) split = first_of(rest, "\t,;");
    if (split == line.end) split = first_of(rest, " ");
    if (split == line.end) return SAYSO_ERR_SYNTAX;
    sayso_span key = trimmed(line.start, split), value = trimmed(split + 1, line.end);
    int is_phones = *split == ' ' || has_stressed_vowel(r->language, value) ||
                    (*split != '=' && !has_lower(value.start, value.end));

    entry made = {.line = number, .first_word = lexicon->n_words};
    sayso_reader_reset(r);
    if (!fold_key(r, key, &made)) return SAYSO_ERR_SYNTAX;
    if (r->window.n_gaps > lexicon->max_gaps) lexicon->max_gaps = r->window.n_gaps;
    sayso_reader_reset(r);
    size_t size = (size_t)span_size(value);
    sayso_status status =
        is_phones ? sayso_reader_phonemes(r, made.key, strlen(made.key), value.start, size)
                  : sayso_reader_feed(r, value.start, size);
    if (status != SAYSO_OK) return status;
    sayso_reader_finish(r);
    for (sayso_word word; sayso_reader_next(r, &word);) {
        if (made.n_words++ == MAX_ENTRY_WORDS) return SAYSO_ERR_SYNTAX;
        sayso_word *words =
            grown(lexicon->words, lexicon->n_words, &lexicon->word_capacity, sizeof word);
        if (!words) return SAYSO_ERR_MEMORY;
        (lexicon->words = words)[lexicon->n_words++] = word;
    }
    if (!made.n_words || sayso_reader_n_skipped(r)) return SAYSO_ERR_SYNTAX;
    entry *entries =
        grown(lexicon->entries, lexicon->n_entries, &lexicon->entry_capacity, sizeof made);
    if (!entries) return SAYSO_ERR_MEMORY;
    (lexicon->entries = entries)[lexicon->n_entries++] = made;
    return SAYSO_OK;
}

static int compare_entries(const void *left, const void *right) {
    const entry *a = left, *b = right;
    int order = compare_key(a->key, b->key, strlen(b->key));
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
    sayso_reader *reader = malloc(sizeof *reader);
    sayso_status status = made && reader ? SAYSO_OK : SAYSO_ERR_MEMORY;
    if (reader) sayso_reader_init(reader, language, (sayso_style){1, 1, 1, 0});
    size_t at = size >= 3 && !memcmp(text, "\xEF\xBB\xBF", 3) ? 3 : 0, number = 0;
    while (at < size && status == SAYSO_OK) {
        const char *end = first_of((sayso_span){text + at, text + size}, "\n");
        sayso_span line = without_comment(text + at, end);
        number++;
        if (line.start < line.end) status = add_entry(made, reader, line, number);
        at = (size_t)(end - text) + 1;
    }
    free(reader);
    if (bad_line) *bad_line = status == SAYSO_ERR_SYNTAX ? number : 0;
    if (status != SAYSO_OK) sayso_lexicon_free(made);
    else if (made->n_entries) qsort(made->entries, made->n_entries, sizeof(entry), compare_entries);
    *lexicon = status == SAYSO_OK ? made : NULL;
    return status;
}
