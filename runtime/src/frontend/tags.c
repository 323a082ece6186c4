#include "frontend/tags.h"

#include "frontend/chars.h"

enum { MAX_TAG_BYTES = 2048, NO_TAG = -1, INLINE = -2 };

/* The boundary that an element's edge stands for. */
static int boundary_of(sayso_span name) {
    if (span_in(name, "b i u s em strong small big sub sup mark del ins code kbd tt span font"))
        return INLINE;
    if (span_in(name, "a abbr cite q samp var wbr img label button input strike center"))
        return SAYSO_BOUNDARY_NONE;
    if (span_in(name, "td th")) return SAYSO_BOUNDARY_COMMA;
    if (span_in(name, "br li tr dt dd div option caption summary figcaption thead tbody tfoot"))
        return SAYSO_BOUNDARY_SENTENCE;
    if (span_in(name,
                "p h1 h2 h3 h4 h5 h6 hr ul ol dl table pre blockquote details figure title "
                "html head body main nav header footer section article aside"))
        return SAYSO_BOUNDARY_PARAGRAPH;
    return NO_TAG;
}

int sayso_may_open_tag(const sayso_window *w) {
    return !w->setting.reading && !sayso_option(&w->setting, SAYSO_TEXT_SPELL) &&
           !sayso_option(&w->setting, SAYSO_TEXT_PUNCTUATION) && w->text[w->n - 1] != '`';
}

static void pass_tag(sayso_window *w, int boundary) {
    sayso_run *tag = &w->held.tag;
    tag->n = 0;
    if (boundary > SAYSO_BOUNDARY_NONE)
        sayso_window_put_gap(w, ' ', tag->start, tag->start, boundary);
    else w->apart |= boundary != INLINE;
}

/* "a<b and c>d" is no tag, so one with attributes is known only by its first quoted value. */
int sayso_add_to_tag(sayso_window *w, char c, uint64_t start, uint64_t end) {
    sayso_run *tag = &w->held.tag;
    if (tag->n == SAYSO_HELD_BYTES - 1) return 0;
    sayso_span name = {tag->text + 1 + (tag->text[1] == '/'), NULL};
    name.end = past_digits(past_letters(name.start));
    int opens_comment = c == '-' && !strcmp(tag->text, "<!-");
    int opens_value = is_one_of(c, "\"'") && tag->text[tag->n - 1] == '=';
    if (c != '>' && !opens_value && !opens_comment) {
        if (!is_alnum(c) && !is_one_of(c, " /=-!")) return 0;
        if (c == ' ' && boundary_of(name) == NO_TAG) return 0;
        sayso_run_add(tag, c, start, end);
        return 1;
    }
    int boundary = opens_comment ? SAYSO_BOUNDARY_NONE : boundary_of(name);
    int is_bare = !name.end[strspn(name.end, " /")];
    if (boundary == NO_TAG ||
        !(opens_comment || is_bare || (*name.end == ' ' && strchr(name.end, '='))))
        return 0;
    w->held.n_tag_bytes = c != '>';
    w->held.tag_quote = opens_value ? c : 0;
    pass_tag(w, boundary);
    return 1;
}

int sayso_skip_in_tag(sayso_held *held, char c) {
    if (c == held->tag_quote) held->tag_quote = 0;
    else if (c == '"' && !held->tag_quote) held->tag_quote = c;
    /* A tag that is never closed must not swallow the text, or hold up the lines after it. */
    int gives_up = c == '\n' || held->n_tag_bytes == MAX_TAG_BYTES;
    held->n_tag_bytes = gives_up || (c == '>' && !held->tag_quote) ? 0 : held->n_tag_bytes + 1;
    return !gives_up;
}
