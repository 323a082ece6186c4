/* A plain reader: words, punctuation and cardinals. */
#include "text/reader.h"

#include <string.h>

enum { PHONE_BYTES = 16, FIRST_CODE = 32 };

sayso_status sayso_language_load(sayso_language *language, const sayso_container *container) {
    language->phones = sayso_container_section(container, "lang.phones");
    language->lexicon = sayso_container_section(container, "lang.lexicon");
    return language->phones.size && language->lexicon.size ? SAYSO_OK : SAYSO_ERR_DAMAGED;
}

int sayso_language_n_phones(const sayso_language *language) {
    return (int)(language->phones.size / PHONE_BYTES);
}

const char *sayso_language_phone_name(const sayso_language *language, int phone) {
    return (const char *)language->phones.data + phone * PHONE_BYTES;
}

/* Lines are a spelling, a tab, a class, and a byte for each phone with its stress. */
static int look_up(const sayso_language *language, const char *key, size_t n, sayso_word *word) {
    const uint8_t *low = language->lexicon.data, *high = low + language->lexicon.size;
    while (low < high) {
        const uint8_t *line = low + (high - low) / 2;
        while (line > low && line[-1] != '\n') line--;
        size_t i = 0;
        while (i < n && line[i] == (uint8_t)key[i]) i++;
        int order = line[i] - (i < n ? key[i] : '\t');
        if (order == 0) {
            word->word_class = (uint8_t)(line[n + 1] - FIRST_CODE);
            for (line += n + 2; *line != '\n' && word->n_phones < SAYSO_WORD_PHONES; line++) {
                word->phones[word->n_phones] = (uint8_t)((*line - FIRST_CODE) / 4);
                word->stress[word->n_phones++] = *line % 4;
            }
            return 1;
        }
        if (order > 0) high = line;
        else low = (const uint8_t *)memchr(line, '\n', (size_t)(high - line)) + 1;
    }
    return 0;
}

static void say(sayso_reader *r, const char *text) {
    sayso_word *word = &r->words[r->n_words];
    size_t n = strlen(text);
    *word = (sayso_word){.text_start = r->offset - (uint64_t)r->n_token, .text_end = r->offset,
                         .style = r->style, .n_marks = r->n_marks, .pause_ms = -1};
    memcpy(word->spelling, text, n);
    for (size_t at = 0, size = n; at < n;) { /* an unknown word is its longest known parts */
        char sound[2] = {'=', text[at]};
        if (size > 2 || size == n ? look_up(r->language, text + at, size, word)
                                  : (size = 1, look_up(r->language, sound, 2, word), 1)) {
            if (size != n) word->word_class = SAYSO_CLASS_CONTENT;
            at += size;
            size = n - at;
        } else size--;
    }
    if (!word->n_phones) return;
    if (r->first_class < 0) r->first_class = word->word_class;
    if (r->n_words++ && !strcmp(word[-1].spelling, "the") && !word[-1].boundary &&
        word->stress[0] != SAYSO_CONSONANT) {
        word[-1].n_phones = 0;
        look_up(r->language, "=the", 4, word - 1);
    }
}

static void say_number(sayso_reader *r, uint32_t n) {
    static const char small[][10] = {"zero", "one", "two", "three", "four", "five", "six", "seven",
        "eight", "nine", "ten", "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen",
        "seventeen", "eighteen", "nineteen", "twenty", "thirty", "forty", "fifty", "sixty",
        "seventy", "eighty", "ninety"};
    uint32_t unit = n >= 1000000 ? 1000000 : n >= 1000 ? 1000 : n >= 100 ? 100 : n >= 20 ? 10 : 1;
    if (unit >= 100) say_number(r, n / unit);
    say(r, unit == 1 ? small[n] : unit == 10 ? small[18 + n / 10] : unit == 100 ? "hundred"
           : unit == 1000 ? "thousand" : "million");
    if (n % unit) say_number(r, n % unit);
}

static int is_digit(int c) { return c >= '0' && c <= '9'; }

static void end_token(sayso_reader *r) {
    int n = r->n_token;
    while (n && r->token[n - 1] == '\'') n--;
    r->token[n] = 0;
    uint32_t value = 0;
    for (int i = 0; i < n; i++) value = value * 10 + (uint32_t)(r->token[i] - '0');
    if (n && is_digit(r->token[0])) say_number(r, value);
    else if (n) say(r, r->token);
    r->n_token = 0;
}

static void end_phrase(sayso_reader *r, int boundary) {
    sayso_word *word = r->n_words ? &r->words[r->n_words - 1] : NULL;
    if (word && word->boundary < boundary) word->boundary = (uint8_t)boundary;
    if (boundary >= SAYSO_BOUNDARY_SENTENCE) r->first_class = -1;
}

static void take(sayso_reader *r, int c) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
    int inside = is_digit(c) || (c >= 'a' && c <= 'z') || (c == '\'' && r->n_token);
    int title = c == '.' && r->n_token >= 2 && r->n_token <= 3 &&
                (!memcmp(r->token, "mrs", (size_t)r->n_token) ||
                 (r->n_token == 2 && !memcmp(r->token, "dr", 2)));
    if (!inside || is_digit(c) != is_digit(r->token[0]) || r->n_token == (is_digit(c) ? 9 : 31))
        end_token(r);
    if (inside) r->token[r->n_token++] = (char)c;
    else if (c == ',' || c == '(' || c == ')') end_phrase(r, SAYSO_BOUNDARY_COMMA);
    else if (c == ';' || c == ':' || (c == '-' && r->previous == '-'))
        end_phrase(r, SAYSO_BOUNDARY_CLAUSE);
    else if (c == '?' && r->first_class != SAYSO_CLASS_WH) end_phrase(r, SAYSO_BOUNDARY_QUESTION);
    else if ((c == '.' && !title) || c == '!' || c == '?') end_phrase(r, SAYSO_BOUNDARY_SENTENCE);
    else if (c >= 0xC0) r->n_skipped++;
    r->previous = c;
}

void sayso_reader_init(sayso_reader *r, const sayso_language *language, sayso_style style) {
    *r = (sayso_reader){.language = language, .style = style, .first_class = -1};
}

void sayso_reader_reset(sayso_reader *r) { sayso_reader_init(r, r->language, r->style); }

void sayso_reader_use_lexicon(sayso_reader *r, const sayso_lexicon *lexicon) {
    (void)r, (void)lexicon;
}

sayso_status sayso_reader_feed(sayso_reader *r, const char *text, size_t size) {
    if (r->n_text) return SAYSO_ERR_BUSY;
    r->text = text, r->n_text = size, r->finished = 0;
    return SAYSO_OK;
}

/* The plain reader refuses markup. */
sayso_status sayso_reader_substitute(sayso_reader *r, const char *alias, size_t size,
                                     size_t source_size) {
    return (void)r, (void)alias, (void)size, (void)source_size, SAYSO_ERR_ARGUMENT;
}

sayso_status sayso_reader_phonemes(sayso_reader *r, const char *text, size_t text_size,
                                   const char *phones, size_t phones_size) {
    return (void)r, (void)text, (void)text_size, (void)phones, (void)phones_size,
           SAYSO_ERR_ARGUMENT;
}

sayso_status sayso_reader_say_as(sayso_reader *r, sayso_reading reading) {
    return (void)r, reading == SAYSO_READ_AUTO ? SAYSO_OK : SAYSO_ERR_ARGUMENT;
}

sayso_status sayso_reader_pause(sayso_reader *r, int boundary, int32_t pause_ms) {
    if (r->n_text) return SAYSO_ERR_BUSY;
    end_token(r);
    end_phrase(r, boundary);
    if (r->n_words) r->words[r->n_words - 1].pause_ms = pause_ms;
    return SAYSO_OK;
}

sayso_status sayso_reader_mark(sayso_reader *r) {
    if (r->n_text) return SAYSO_ERR_BUSY;
    end_token(r);
    r->n_marks++;
    return SAYSO_OK;
}

sayso_status sayso_reader_style(sayso_reader *r, sayso_style style) {
    if (r->n_text) return SAYSO_ERR_BUSY;
    r->style = style;
    return SAYSO_OK;
}

void sayso_reader_finish(sayso_reader *r) { r->finished = 1; }

int sayso_reader_next(sayso_reader *r, sayso_word *word) {
    for (; r->n_words < 2 && r->n_text; r->n_text--, r->offset++) take(r, (uint8_t)*r->text++);
    if (r->finished && !r->n_text) {
        end_token(r);
        end_phrase(r, SAYSO_BOUNDARY_SENTENCE);
    }
    if (r->n_words < (r->finished ? 1 : 2)) return 0;
    *word = r->words[0];
    memmove(r->words, r->words + 1, (size_t)--r->n_words * sizeof *word);
    return 1;
}

uint64_t sayso_reader_n_skipped(const sayso_reader *r) { return r->n_skipped; }
