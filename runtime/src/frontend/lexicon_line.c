#include "frontend/lexicon_line.h"

#include "frontend/sounds.h"

#define BLANKS " \t\r"
#define MORE_COLUMNS \
    "It has more than two columns. Remove the others, or put a cell that has a comma in quotes."

static const char *past_any(const char *p, const char *end, const char *set) {
    while (p < end && is_one_of(*p, set)) p++;
    return p;
}

static const char *first_of(const char *p, const char *end, const char *set) {
    while (p < end && !is_one_of(*p, set)) p++;
    return p;
}

static sayso_span trimmed(const char *p, const char *end) {
    p = past_any(p, end, BLANKS "\"");
    while (end > p && is_one_of(end[-1], BLANKS "\",;")) end--;
    return (sayso_span){p, end};
}

/* A comment starts with "#" at the start or after a blank, so "C#" can be a word. */
static const char *comment_start(const char *p, const char *end, int after_blank) {
    for (; p < end && !(*p == '#' && after_blank); p++) after_blank = is_one_of(*p, " \t");
    return p;
}

static sayso_span without_comment(const char *p, const char *end) {
    return trimmed(p, comment_start(p, end, 1));
}

static int is_empty(sayso_span span) { return span.start == span.end; }

/* The quote that closes one at `p`, or NULL. */
static const char *closing_quote(const char *p, const char *end) {
    if (p == end || *p != '"') return NULL;
    while ((p = first_of(p + 1, end, "\"")) < end)
        if (++p == end || *p != '"') return p - 1;
    return NULL;
}

/* Whether the comma or semicolon at `p` ends a cell, unlike those of "Smith, Jr." and "1,000". */
static int ends_cell(const char *p, const char *end) {
    if (end - p < 2 || p[1] == ' ') return 0;
    return !(*p == ',' && is_digit(p[-1]) && past_any(p + 1, end, "0123456789") == p + 4);
}

static const char *cell_end(const char *p, const char *end, const char *separators) {
    while ((p = first_of(p, end, separators)) < end && *p != '\t' && !ends_cell(p, end)) p++;
    return p;
}

/* Where an unquoted key ends, or the line's end. */
static const char *key_end(sayso_span line) {
    const char *p = line.start + 1, *end = line.end;
    const char *equals = first_of(p, end, "="), *tab = first_of(p, end, "\t");
    /* In a table, "=" may be part of a cell: of a later one, or of a key such as E=mc2. */
    if (equals < end && tab < end) {
        int is_in_key = equals + 1 < tab && equals[-1] != ' ' && equals[1] != ' ';
        if (is_in_key || (tab < equals && past_any(tab, end, BLANKS) < equals)) return tab;
    }
    const char *choices[] = {equals, tab, cell_end(p, end, ",;"), first_of(p, end, ",;")};
    for (int i = 0; i < 4; i++)
        if (choices[i] < end) return choices[i];
    return first_of(p, end, " ");
}

static int parses(const sayso_language *language, sayso_span text, sayso_sounds *sounds) {
    return sayso_sounds_parse(sounds, language, text.start, (size_t)span_size(text));
}

static int is_phones(const sayso_language *language, sayso_span value, char separator) {
    sayso_sounds sounds;
    if (separator == ' ') return 1;
    for (const char *p = value.start, *end; p < value.end; p = past_any(end, value.end, " \t")) {
        end = first_of(p, value.end, " \t");
        /* No respelling has a vowel with its stress. */
        if (end > p && is_digit(end[-1]) && parses(language, (sayso_span){p, end}, &sounds))
            return 1;
    }
    if (separator == '=') { /* IPA is known by a symbol that plain letters lack */
        const char *symbol = value.start;
        while (symbol < value.end && !(*symbol & 0x80)) symbol++;
        return language->default_stress && language->dictionary.kind == SAYSO_DICTIONARY_PHONES &&
               symbol < value.end && parses(language, value, &sounds);
    }
    const char *p = value.start;
    int has_upper = 0;
    while (p < value.end && !is_lower(*p) && !(*p & 0x80)) has_upper |= is_upper(*p++);
    if (p == value.end) return has_upper || parses(language, value, &sounds);
    /* "k ih t" is phones, but "t v" is letters and "ah" is a word. */
    if (!parses(language, value, &sounds) || sounds.n < 2) return 0;
    for (int i = 0; i < sounds.n; i++)
        if (sounds.stress[i] != SAYSO_CONSONANT) return 1;
    return 0;
}

/* Reads what follows the separator at `p`. Returns 0 if another cell follows that. */
static int read_value(const sayso_language *language, const char *p, const char *end,
                      sayso_lexicon_line *line) {
    const char separator[] = {line->separator = *p, 0};
    while (*p != '=' && end - p > 1 && p[1] == *p) p++; /* an empty column between the two */
    const char *start = past_any(p + 1, end, BLANKS), *quote = closing_quote(start, end);
    sayso_sounds sounds;
    if (quote) {
        line->value = (sayso_span){start + 1, quote};
        if (is_empty(without_comment(quote + 1, end))) return 1;
        if (*p != '=' && *past_any(quote + 1, end, " ") == *p) return 0;
    }
    line->value = trimmed(p + 1, comment_start(p + 1, end, is_one_of(*p, " \t")));
    return is_one_of(*p, "= ") || parses(language, line->value, &sounds) ||
           cell_end(line->value.start, line->value.end, separator) == line->value.end;
}

int sayso_split_lexicon_line(const sayso_language *language, sayso_span text,
                             sayso_lexicon_line *line, const char **cause) {
    const char *p = past_any(text.start, text.end, BLANKS), *end = text.end;
    const char *quote = closing_quote(p, end), *split = NULL;
    *line = (sayso_lexicon_line){0};
    if (quote && is_empty(without_comment(quote + 1, end))) {
        p++, end = quote; /* a spreadsheet took the whole line for one cell */
    } else if (quote) {
        split = past_any(quote + 1, end, " ");
        if (!is_one_of(*split, "=\t,;")) split = NULL;
    }
    if (split) {
        line->key = (sayso_span){p + 1, quote};
    } else {
        sayso_span whole = without_comment(p, end);
        if (is_empty(whole) || span_in(whole, "sep=") || (end - p >= 3 && !memcmp(p, ";;;", 3)))
            return 1;
        if ((split = key_end(whole)) == whole.end) return 0;
        line->key = trimmed(whole.start, split);
        if (*p == '"' && !quote && *split != '=') {
            *cause = "It has a quote that is not closed on its line.";
            return 0;
        }
    }
    if (!read_value(language, split, end, line)) {
        *cause = MORE_COLUMNS;
        return 0;
    }
    line->is_phones = is_phones(language, line->value, line->separator);
    if (!line->is_phones && span_size(line->value) > 2 && *line->value.start == '/' &&
        line->value.end[-1] == '/') {
        *cause = "Write the voice's own phones, with blanks between them and no slashes.";
        return 0;
    }
    return 1;
}

/* Whether a short cell has one of `words`, and is not a column of notes. */
static int has_heading(sayso_span cell, const char *words) {
    int n_words = 0, found = 0;
    for (const char *p = cell.start, *end; p < cell.end; p = end + (end < cell.end)) {
        for (end = p; end < cell.end && (is_letter(*end) || *end & 0x80);) end++;
        sayso_span word = {p, end};
        if (span_in(word, "note notes comment comments")) return 0;
        n_words += end > p;
        found |= span_in(word, words);
    }
    return found && n_words <= 4;
}

int sayso_heads_values(sayso_span cell) {
    return has_heading(
        cell,
        "pronunciation pronunciations pronounce pronounced pron phones "
        "phoneme phonemes phonetic phonetics ipa arpabet transcription "
        "respelling respelled say said spoken speak sounds reading read "
        "replacement alias expansion value aussprache prononciation "
        "pronunciación pronuncia pronúncia uitspraak wymowa произношение Произношение");
}

int sayso_heads_keys(sayso_span cell) {
    return !sayso_heads_values(cell) &&
           has_heading(cell,
                       "word words term terms phrase text written spelling grapheme "
                       "graphemes orthography name entry key original abbreviation acronym "
                       "token wort mot palabra parola palavra woord słowo слово Слово");
}

/* Beside a third column, "meaning" and the like would be notes. */
int sayso_is_header(const sayso_lexicon_line *line) {
    return (sayso_heads_keys(line->key) || span_in(line->key, "from find replace input source")) &&
           (sayso_heads_values(line->value) ||
            span_in(line->value, "to replace with meaning definition output target") ||
            has_heading(line->value, "replace"));
}
