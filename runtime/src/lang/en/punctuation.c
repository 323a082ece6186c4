/* Punctuation, which ends phrases, and symbols, which are said or not by what is around them. */
#include "lang/en/rules.h"

static const char *say(sayso_frontend *f, const char *words, const char *end) {
    sayso_say(f, words);
    return end;
}

static const char *pause_at(sayso_frontend *f, int boundary, const char *end) {
    end_phrase(f, boundary);
    return end;
}

static int is_spaced(const char *p, const char *end) { return is_space(p[-1]) && is_space(*end); }

/* Whether the numbers around `p` are part of a sum. */
static int is_in_sum(const char *p) {
    const char *after = p + strspn(p, "0123456789.-+*/x() \n"), *before = p - 1;
    while (is_one_of(*before, "0123456789.- \n")) before--;
    return *after == '=' || *before == '=' || *before == '+' || (*after == '?' && is_space(p[-1]));
}

static const char *read_dash(sayso_frontend *f, const char *p) {
    const char *end = p + strspn(p, "-"), *next = past_blank(end);
    if (*end == '>') return say(f, "to", end + 1);
    if (end - p > 1)
        return is_gap(p[-1]) && end - p == 2 && is_lower(*end) /* a command's option */
                   ? say(f, "dash dash", end)
                   : pause_at(f, SAYSO_BOUNDARY_CLAUSE, end);
    int follows_number = number_just_said(f) && !is_one_of(p[-1 - is_space(p[-1])], ",;:(");
    int is_sign = next == end && !is_alnum(p[-1]) && !is_one_of(p[-1], "%.)\"'") && !(p[-1] & 0x80);
    if (sayso_starts_amount(f, next)) {
        if (is_sign) return say(f, "minus", end);
        if (follows_number && is_in_sum(p)) return say(f, "minus", end);
        const char *after = past_digits(next);
        int is_series = (*after == '-' && is_digit(after[1])) ||
                        (is_digit(p[-1]) && p[-2] == '-'); /* "4-4-2" */
        if (follows_number && !is_series) {
            f->memory.in_range = 1;
            return say(f, "to", end);
        }
    }
    return is_spaced(p, end) ? pause_at(f, SAYSO_BOUNDARY_CLAUSE, end) : end;
}

static const char *read_full_stop(sayso_frontend *f, const char *p) {
    const char *end = p + 1;
    while (*end == '.' || (*end == ' ' && end[1] == '.' && !is_alnum(end[2]))) end++;
    if (end - p > 1) {
        const char *next = past_blank(end);
        return pause_at(f,
                        is_upper(*next) && !past_word(next, "i") ? SAYSO_BOUNDARY_SENTENCE
                                                                 : SAYSO_BOUNDARY_CLAUSE,
                        end);
    }
    if (is_alnum(p[-1]) && is_digit(*end)) return say(f, "point", end);
    if (is_alnum(p[-1]) && is_lower(*end)) return say(f, "dot", end);
    return is_gap(p[-1]) && is_letter(*end) ? say(f, "dot", end)
                                            : pause_at(f, SAYSO_BOUNDARY_SENTENCE, end);
}

static const char *read_slash(sayso_frontend *f, const char *p) {
    const char *end = NULL, *next = past_blank(p + 1);
    sayso_span before = {p, p};
    while (is_letter(before.start[-1])) before.start--;
    int after_amount = f->memory.number_kind && f->queue.tail - f->memory.number_end <= 1;
    if (after_amount || listed_exactly(f, SAYSO_LIST_UNIT, before)) end = sayso_read_per_unit(f, p);
    if (end) return end;
    if (number_just_said(f) && is_digit(*next) && is_spaced(p, p + 1))
        return say(f, "divided by", p + 1);
    if (is_spaced(p, p + 1)) return pause_at(f, SAYSO_BOUNDARY_COMMA, p + 1);
    return is_alnum(p[-1]) && is_alnum(p[1]) ? say(f, "slash", p + 1) : p + 1;
}

/* In lower case, only the words before it tell a way through menus from "count > limit". */
static int is_in_menu(const char *p) {
    if (is_capitalised(sayso_word_before(p)) || is_upper(*past_blank(p + 1))) return 1;
    if (sayso_is_near(p, 3, "if while when unless whether where")) return 0;
    const char *start = p - 1;
    while (is_letter(start[-1]) || start[-1] == ' ') start--;
    return (start[-1] == '>' && start[-2] == ' ') ||
           sayso_is_near(p, 1, "file edit view insert format tools help window options") ||
           sayso_is_near(p, 4, "go open click choose select tap under menu settings preferences");
}

static const char *read_comparison(sayso_frontend *f, const char *p) {
    const char *name = *p == '<' ? "less than" : "greater than";
    if (p[1] == '=') return sayso_say(f, name), say(f, "or equal to", p + 2);
    /* "File > Save As" is a way through menus. */
    const char *next = past_blank(p + 1);
    sayso_span before = sayso_word_before(p);
    if (*p == '>' && is_spaced(p, p + 1) && span_size(before) != 1 && !number_just_said(f) &&
        is_letter(*next) && is_alnum(next[1]) && is_in_menu(p))
        return pause_at(f, SAYSO_BOUNDARY_COMMA, p + 1);
    int compares = is_spaced(p, p + 1) || (sayso_starts_amount(f, p + 1) &&
                                           (*p == '<' || !is_letter(p[-1]) || !is_letter(p[-2])));
    return compares ? say(f, name, p + 1) : p + 1;
}

/* "5~10" is a range, and "~5" is about five. */
static const char *read_tilde(sayso_frontend *f, const char *p) {
    const char *next = past_blank(p + 1);
    if (p[-1] == '~' || !sayso_starts_amount(f, next + (*next == '-'))) return p + 1;
    int is_range = number_just_said(f) && is_space(p[-1]) == is_space(p[1]) &&
                   !is_one_of(p[-1 - is_space(p[-1])], ",;:(");
    f->memory.in_range = is_range;
    return say(f, is_range ? "to" : "about", p + 1);
}

static const char *read_symbol(sayso_frontend *f, const char *p) {
    sayso_span symbol = {p, past_character(p)};
    const char *name = sayso_symbol_name(f, symbol);
    const char *currency = listed_exactly(f, SAYSO_LIST_CURRENCY, symbol);
    if (!name && !currency) {
        f->window.n_skipped += (*p & 0x80) != 0;
        return symbol.end;
    }
    if (name) sayso_say(f, name);
    else if (!is_letter(*symbol.end)) sayso_say_counted(f, currency, 1);
    /* A row of one symbol is a decoration. */
    size_t size = (size_t)span_size(symbol);
    while (!strncmp(symbol.end, p, size)) symbol.end += size;
    return symbol.end;
}

const char *sayso_read_punctuation(sayso_frontend *f, const char *p) {
    const char *end = p + 1;
    switch (*p) {
    case '.': return read_full_stop(f, p);
    case '-': return read_dash(f, p);
    case '/': return read_slash(f, p);
    case '^': return sayso_read_power(f, p);
    case '<':
    case '>': return read_comparison(f, p);
    case '!':
        if (*end == '=') return say(f, "is not equal to", end + 1);
        /* fall through */
    case '?':
        end = p + strspn(p, "?!");
        if (!memchr(p, '?', (size_t)(end - p))) exclaim(f);
        return pause_at(
            f,
            memchr(p, '?', (size_t)(end - p)) ? SAYSO_BOUNDARY_QUESTION : SAYSO_BOUNDARY_SENTENCE,
            end);
    case ':':
        if (is_digit(p[-1]) && is_digit(*end))
            return past_digits(end) - end <= 2 ? say(f, "to", end) : end;
        /* fall through */
    case ';':
        if (is_gap(p[-1]) && is_one_of(end[*end == '-'], ")(DP") &&
            !is_alnum(end[1 + (*end == '-')]))
            end += 1 + (*end == '-'); /* a smiley */
        return pause_at(f, SAYSO_BOUNDARY_CLAUSE, end);
    case '(':
        if (is_letter(p[-1]) && past_prefix(p, "(s)")) return p + 3;
        return is_alnum(p[-1]) ? end : pause_at(f, SAYSO_BOUNDARY_COMMA, end);
    case ')': return p[-1] == '(' ? end : pause_at(f, SAYSO_BOUNDARY_COMMA, end);
    case '|':
        if (p[-1] == ' ' && *end == ' ') f->memory.line_kind = SAYSO_LINE_HEADING; /* a row */
        /* fall through */
    case ',': return pause_at(f, SAYSO_BOUNDARY_COMMA, end);
    case '*':
        return number_just_said(f) && is_digit(*past_blank(end)) &&
                       is_space(p[-1]) == is_space(*end)
                   ? say(f, "times", end)
                   : end;
    case '#':
        if (is_digit(*end) || (is_digit(*past_blank(end)) && span_size(sayso_word_before(p))))
            return span_is(sayso_word_before(p), "number") ? end : say(f, "number", end);
        if (span_in((sayso_span){end, past_letters(end)},
                    "include define ifdef ifndef endif pragma"))
            return say(f, "hash", end);
        return is_letter(*end) && is_gap(p[-1]) ? say(f, "hashtag", end) : end;
    case '~': return read_tilde(f, p);
    case '=': return *end == '>' ? say(f, "to", end + 1) : read_symbol(f, p);
    case '\'': return is_gap(p[-1]) ? end : sayso_say_s(f, p) > p ? p + 2 : end;
    default: return read_symbol(f, p);
    }
}
