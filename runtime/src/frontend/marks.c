#include "frontend/marks.h"

#include "frontend/user_lexicon.h"

enum {
    MAX_QUOTED_MARKS = 3, /* "===" */
    MAX_REPEATS = 3       /* a longer row of one mark is a line drawn with it */
};

static int level_of(char mark) {
    return is_one_of(mark, ".,!?'")         ? SAYSO_NAME_ALL_MARKS
           : is_one_of(mark, "\"()[]{}:;-") ? SAYSO_NAME_MOST_MARKS
                                            : SAYSO_NAME_SOME_MARKS;
}

static int is_word_byte(char c) { return is_letter(c) || c & 0x80; }

/* Marks that are heard as part of a word or a number, which naming them would take apart. */
static int belongs_to_word(const char *p, int level) {
    int in_number = is_digit(p[-1]) && is_digit(p[1]);
    switch (*p) {
    case '\'': return in_number || (is_word_byte(p[-1]) && is_word_byte(p[1]));
    case '.':
    case ',': return in_number;
    case '/':
    case ':': return in_number && level < SAYSO_NAME_ALL_MARKS;
    case '-': return is_digit(p[1]) && is_gap(p[-1]);
    case '$': return is_digit(p[1]);
    case '%': return is_digit(p[-1]);
    default: return 0;
    }
}

int sayso_is_named_mark(const sayso_window *w, const char *p) {
    if (!is_mark(*p)) return 0;
    const sayso_cell *cell = sayso_window_cell(w, p);
    if (cell->accented) return 0; /* not written, but folded from a superscript */
    int level = cell->punctuation;
    return level && !cell->reading && level >= level_of(*p) && !belongs_to_word(p, level);
}

const char *sayso_past_lone_mark(const sayso_window *w, const char *p) {
    if (!is_mark(*p) || !is_line_end(p[-1])) return NULL;
    if (*p == '>' && p[-1] == '\n') return NULL; /* an empty line of a quotation */
    const char *end = p + 1;
    /* One character may have been folded to several: "…". */
    while (is_mark(*end) && end - p < MAX_REPEATS &&
           sayso_window_cell(w, end)->start == sayso_window_cell(w, p)->start)
        end++;
    char next = end[*end == ' '];
    return !next || is_line_end(next) ? end : NULL;
}

/* The closing quotation mark of "?" or `->`, or the bracket of (*). */
static const char *find_closing(const char *p) {
    if (!is_one_of(*p, "\"'`(") || !(is_gap(p[-1]) || is_one_of(p[-1], "([/"))) return NULL;
    if (*p == '(') return is_one_of(p[1], "*#_~^|\\/<>-") && p[2] == ')' ? p + 2 : NULL;
    const char *end = p + 1;
    while (is_mark(*end) && *end != *p && end - p <= MAX_QUOTED_MARKS) end++;
    return end > p + 1 && *end == *p && !is_alnum(end[1]) ? end : NULL;
}

/* The module knows the names, and gives them to text that is to be spelled. */
static void name_marks(sayso_frontend *f, const char *p, const char *end) {
    for (; p < end; p++) {
        f->window.cells[p - f->window.text].reading = SAYSO_READ_CHARACTERS;
        const sayso_user_entry *entry =
            has_lexicon(f) ? sayso_find_user_entry(f, (sayso_span){p, p + 1}) : NULL;
        if (entry) sayso_say_user_entry(f, entry);
        else f->language->module->read(f, p);
        sayso_place(f, p, p + 1);
    }
}

/* A mark that is named still gives its pause. */
static const char *read_named_mark(sayso_frontend *f, const char *p) {
    int n_before = 0;
    while (n_before < MAX_REPEATS && p[-1 - n_before] == *p) n_before++;
    int is_bullet = p[-1] == '\n' && is_one_of(*p, "-*+#|") && (p[1] == ' ' || p[1] == *p);
    if (is_bullet) end_phrase(f, SAYSO_BOUNDARY_SENTENCE);
    if (n_before < MAX_REPEATS) name_marks(f, p, p + 1);
    if (is_gap(p[1]) && !is_gap(p[-1]))
        end_phrase(f, is_one_of(*p, ".?!") || (is_one_of(p[-1], ".?!") && is_one_of(*p, "\"')"))
                          ? SAYSO_BOUNDARY_SENTENCE
                      : is_one_of(*p, ":;") ? SAYSO_BOUNDARY_CLAUSE
                      : *p == ','           ? SAYSO_BOUNDARY_COMMA
                                            : SAYSO_BOUNDARY_NONE);
    return p + 1;
}

const char *sayso_read_marks(sayso_frontend *f, const char *p) {
    const sayso_window *w = &f->window;
    if (!is_mark(*p) || sayso_window_cell(w, p)->reading) return NULL;
    const char *end = sayso_past_lone_mark(w, p);
    if (end) {
        name_marks(f, p, end);
        end_phrase(f, SAYSO_BOUNDARY_SENTENCE);
        return end;
    }
    int is_named = sayso_is_named_mark(w, p);
    if (!(end = find_closing(p))) return is_named ? read_named_mark(f, p) : NULL;
    name_marks(f, p + !is_named, end + is_named);
    return end + 1;
}
