/* Web and mail addresses, file names and paths. They are read a piece at a time, at any length. */
#include "lang/en/rules.h"

/* Punctuation that an address never ends with, and so belongs to the sentence. */
static int is_past_address(const char *p) {
    if (is_one_of(*p, "<>\"()[]`|") || past_prefix(p, "--") || *p & 0x80) return 1;
    while (is_one_of(*p, ".,;:!?'\"*_/)]>`")) p++;
    return is_gap(*p);
}

static int starts_address(const sayso_frontend *f, const char *p) {
    if (is_alnum(p[-1])) return 0;
    if (is_one_of(*p, "/\\") || past_prefix(p, "~/") || past_prefix(p, "./"))
        return (is_gap(p[-1]) || is_one_of(p[-1], "`\"(")) &&
               is_letter(p[1 + !is_one_of(*p, "/\\")]) && !number_just_said(f);
    if (!is_alnum(*p) && *p != '.') return 0;
    if (past_prefix(p, "www.")) return is_alnum(p[4]);
    int has_at = 0;
    /* The name before an "@" may hold more marks than any other address starts with. */
    const char *at = p;
    while (is_alnum(*at) || is_one_of(*at, ".-_+%&'=#$!*^~")) at++;
    for (const char *q = *at == '@' ? at : p; is_alnum(*q) || is_one_of(*q, ".-_+@:%"); q++) {
        if (*q == ':') return past_prefix(q, "://") || (q == p + 1 && q[1] == '\\');
        has_at |= *q == '@';
        if (*q != '.' || !is_alnum(q[1]) || (q > p && !is_alnum(q[-1])) ||
            (q == p && !is_gap(p[-1])))
            continue;
        sayso_span ending = {q + 1, q + 1};
        while (is_alnum(*ending.end)) ending.end++;
        /* "It was late.It rained" lacks a blank, and is not in Italy. */
        int is_sentence = is_upper(q[1]) && has_lower(ending.start, ending.end);
        int is_initial = span_size(ending) == 1 && (q - p == 1 || q[-2] == '.' || is_upper(q[1]));
        if (has_at || (!is_sentence && !is_initial && listed(f, SAYSO_LIST_DOMAIN, ending)))
            return 1;
    }
    return 0;
}

static const char *read_letters(sayso_frontend *f, const char *p) {
    sayso_span word = {p, past_letters(p)};
    if (*word.end == '\'' && is_letter(word.end[1]) && is_letter(word.end[2]))
        word.end = past_letters(word.end + 1); /* "o'neil" */
    if (span_size(word) > SAYSO_MAX_LETTERS) word.end = p + SAYSO_MAX_LETTERS / 4;
    const char *ending = p[-1] == '.' ? listed(f, SAYSO_LIST_DOMAIN, word) : NULL;
    sayso_entry entry = sayso_look_up(f, word);
    int is_short = span_size(word) <= 2 ? !sayso_class_of(f, word) && !entry.cluster
                                        : span_size(word) == 3 && !entry.kind;
    if (ending && *ending) sayso_say(f, ending);
    else if (ending) sayso_say_written(f, p, word.end);
    else if (span_size(word) == 1 || (is_short && !listed(f, SAYSO_LIST_SAID, word)))
        sayso_say_spelled(f, p, word.end);
    else sayso_say_letter_run(f, p, word.end);
    return word.end;
}

static const char *read_address_digits(sayso_frontend *f, const char *p) {
    const char *end = past_digits(p);
    unsigned value = sayso_digits_value(p);
    int is_year = end - p == 4 && value >= 1900 && value < 2100;
    if (*p != '0' && !is_digit(p[-1]) && (end - p == 2 || is_year))
        sayso_say_paired(f, value, SAYSO_CARDINAL);
    else sayso_say_spelled(f, p, end = p + 1);
    return end;
}

const char *sayso_read_address(sayso_frontend *f, const char *p) {
    if (!f->memory.in_address) {
        if (!starts_address(f, p)) return NULL;
        f->memory.in_address = 1;
        const char *rest = past_prefix(p, "https://");
        if (rest || (rest = past_prefix(p, "http://"))) return rest; /* nobody says it */
    }
    if (is_past_address(p)) {
        f->memory.in_address = 0;
        return *p == '/' ? p + 1 : NULL;
    }
    if (is_letter(*p)) return read_letters(f, p);
    if (is_digit(*p)) return read_address_digits(f, p);
    return sayso_read_character(f, p);
}
