/* Lines and Markdown: what shapes the text, and is not itself read. */
#include "lang/en/rules.h"

static int starts_line(const char *p) { return p[-1] == '\n' || p[-1] == SAYSO_BLANK_LINE; }

/* Past "-", "*", "+" or a bullet, and its blank. The window folds bullets to "*". */
static const char *past_bullet(const char *p) {
    if (*p == '+' && (is_digit(p[-2]) || (is_lower(p[-2]) && is_digit(p[-3]))) &&
        (is_digit(p[2]) || (is_letter(p[2]) && !is_letter(p[3]))))
        return NULL; /* a wrapped sum */
    return is_one_of(*p, "-*+") && p[1] == ' ' ? p + 2 : NULL;
}

/* Past "1." or "1)". */
static const char *past_item_number(const char *p) {
    const char *end = past_digits(p);
    return end > p && end - p <= 2 && is_one_of(*end, ".)") && end[1] == ' ' ? end + 1 : NULL;
}

static const char *past_heading_marks(const char *p) {
    const char *end = p + strspn(p, "#");
    return end > p && *end == ' ' ? end + 1 : NULL;
}

static const char *past_rule(const char *p) {
    const char *end = p + strspn(p, "-=*_|:");
    return end - p >= 3 && is_gap(*end) ? end : NULL;
}

/* A line end is only a blank in hard-wrapped prose. */
static void read_line_end(sayso_frontend *f, const char *p) {
    const char *line = p + 1;
    sayso_span word = {line, past_letters(line)};
    const sayso_item *last = sayso_queue_last(&f->queue);
    int kind = f->memory.line_kind;
    int is_numbered = past_item_number(line) &&
                      (kind == SAYSO_LINE_ITEM || *line == '1' || !last || last->boundary);
    int is_block = past_bullet(line) || is_numbered || past_heading_marks(line) ||
                   past_rule(line) || *line == '|' || past_prefix(line, "```");
    /* Wrapping never puts a capital on "The" or "Your". */
    int is_new = is_capitalised(word) && span_size(word) > 1 && sayso_class_of(f, word) &&
                 is_alnum(p[-1]) && has_lower(word.start, word.end) &&
                 !is_capitalised(sayso_word_after(word.end)) && last &&
                 last->word_class == SAYSO_CLASS_CONTENT;
    int continues = kind == SAYSO_LINE_ITEM && is_lower(*line);
    if (is_block || is_new || (kind != SAYSO_LINE_PROSE && !continues))
        end_phrase(f, SAYSO_BOUNDARY_SENTENCE);
    if (!continues) f->memory.line_kind = is_numbered ? SAYSO_LINE_ITEM : SAYSO_LINE_PROSE;
}

/* "[x]" or "[ ]", at the start of a line or of a list's item. */
static const char *read_checkbox(sayso_frontend *f, const char *p) {
    if (!is_one_of(p[1], "xX ") || p[2] != ']' || !is_gap(p[3])) return NULL;
    if (!starts_line(p) && !(p[-1] == ' ' && is_one_of(p[-2], "-*+.)|"))) return NULL;
    sayso_say(f, p[1] == ' ' ? "unchecked" : "checked");
    end_phrase(f, SAYSO_BOUNDARY_COMMA);
    return p + 3;
}

static const char *read_line_start(sayso_frontend *f, const char *p) {
    const char *end;
    if (past_prefix(p, "```") || past_prefix(p, "~~~")) { /* a fence, and its language's name */
        end = past_letters(p + 3);
        return *end == ' ' ? p + 3 : end;
    }
    if ((end = past_heading_marks(p))) {
        f->memory.line_kind = SAYSO_LINE_HEADING;
    } else if ((end = past_bullet(p))) {
        f->memory.line_kind = SAYSO_LINE_ITEM;
    } else if ((end = past_item_number(p)) &&
               (f->memory.line_kind == SAYSO_LINE_ITEM || p[-1] == SAYSO_BLANK_LINE)) {
        f->memory.line_kind = SAYSO_LINE_ITEM;
        sayso_say_integer(f, sayso_digits_value(p), SAYSO_CARDINAL);
        end_phrase(f, SAYSO_BOUNDARY_CLAUSE);
    } else if (*p == '>' && !is_digit(p[1])) {
        end = p + strspn(p, "> ");
    } else {
        if (*p == '|') f->memory.line_kind = SAYSO_LINE_HEADING;
        end = NULL;
    }
    return end;
}

/* The "(target)" of a link. One that is never closed ends with its line. */
static const char *skip_link_target(sayso_frontend *f, const char *p) {
    int *depth = &f->memory.link_depth;
    for (; *p && *depth; p++) {
        if (is_space(*p) && !(*p == ' ' && (p[1] == '"' || *depth > 1))) {
            *depth = 0;
            break;
        }
        if (*p == '(' || (*p == '"' && p[-1] == ' ')) *depth += *depth < 8;
        else if (*p == ')' || *p == '"') --*depth;
    }
    return p;
}

int sayso_ends_heading(const sayso_frontend *f, const char *gap) {
    const char *line = gap;
    while (line[-1] && !starts_line(line)) line--;
    return line[-1] ? past_heading_marks(line) || *line == '|'
                    : f->memory.line_kind == SAYSO_LINE_HEADING;
}

const char *sayso_read_layout(sayso_frontend *f, const char *p) {
    if (f->memory.link_depth) {
        const char *end = skip_link_target(f, p);
        if (end > p) return end;
    }
    if (is_space(*p)) {
        f->memory.in_address = 0;
        if (*p == '\n') read_line_end(f, p);
        if (*p == SAYSO_BLANK_LINE) {
            end_phrase(f, p[1] ? SAYSO_BOUNDARY_PARAGRAPH : SAYSO_BOUNDARY_SENTENCE);
            f->memory = (sayso_memory){0};
        }
        return p + 1;
    }
    if (is_letter(*p)) return NULL;
    const char *end = is_gap(p[-1]) ? past_rule(p) : NULL;
    if (end) end_phrase(f, SAYSO_BOUNDARY_CLAUSE);
    if (!end && starts_line(p)) end = read_line_start(f, p);
    if (!end && *p == '[') end = read_checkbox(f, p);
    if (end) return end;
    if (past_prefix(p, "](")) {
        f->memory.link_depth = 1;
        f->memory.in_address = 0;
        return p + 2;
    }
    if (past_prefix(p, "![")) return p + 2;
    /* A footnote's mark: "[^1]", or "[1]" straight after punctuation. */
    if (*p == '[' && (p[1] == '^' || is_one_of(p[-1], ".,;\"]"))) {
        end = past_digits(p + 1 + (p[1] == '^'));
        if (*end == ']' && is_digit(end[-1])) return end + 1;
    }
    return NULL;
}
