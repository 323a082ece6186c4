/* Punctuation, which ends phrases, and symbols, which are said or not by what is around them. */
#include "text/rules.h"

static const char *say(sayso_reader *r, const char *words, const char *end) {
    sayso_say(r, words);
    return end;
}

static const char *pause_at(sayso_reader *r, int boundary, const char *end) {
    end_phrase(r, boundary);
    return end;
}

static int is_spaced(const char *p, const char *end) { return is_space(p[-1]) && is_space(*end); }

/* Whether the numbers around `p` are part of a sum. */
static int is_in_sum(const char *p) {
    const char *after = p + strspn(p, "0123456789.-+*/x() \n"), *before = p - 1;
    while (is_one_of(*before, "0123456789.- \n")) before--;
    return *after == '=' || *before == '=' || *before == '+' || (*after == '?' && is_space(p[-1]));
}

static const char *read_dash(sayso_reader *r, const char *p) {
    const char *end = p + strspn(p, "-"), *next = past_blank(end);
    if (*end == '>') return say(r, "to", end + 1);
    if (end - p > 1)
        return is_gap(p[-1]) && is_letter(*end) && end - p == 2 && is_lower(*end)
                   ? end
                   : pause_at(r, SAYSO_BOUNDARY_CLAUSE, end);
    int follows_number = number_just_said(r) && !is_one_of(p[-1 - is_space(p[-1])], ",;:(");
    int is_sign = next == end && !is_alnum(p[-1]) && !is_one_of(p[-1], "%.)\"'") && !(p[-1] & 0x80);
    if (sayso_starts_amount(r, next)) {
        if (is_sign) return say(r, "minus", end);
        if (follows_number && is_in_sum(p)) return say(r, "minus", end);
        const char *after = past_digits(next);
        int is_series = (*after == '-' && is_digit(after[1])) ||
                        (is_digit(p[-1]) && p[-2] == '-'); /* "4-4-2" */
        if (follows_number && !is_series) {
            r->memory.in_range = 1;
            return say(r, "to", end);
        }
    }
    return is_spaced(p, end) ? pause_at(r, SAYSO_BOUNDARY_CLAUSE, end) : end;
}

static const char *read_full_stop(sayso_reader *r, const char *p) {
    const char *end = p + 1;
    while (*end == '.' || (*end == ' ' && end[1] == '.' && !is_alnum(end[2]))) end++;
    if (end - p > 1) {
        const char *next = past_blank(end);
        return pause_at(r,
                        is_upper(*next) && !past_word(next, "i") ? SAYSO_BOUNDARY_SENTENCE
                                                                 : SAYSO_BOUNDARY_CLAUSE,
                        end);
    }
    if (is_alnum(p[-1]) && is_digit(*end)) return say(r, "point", end);
    if (is_alnum(p[-1]) && is_lower(*end)) return say(r, "dot", end);
    return is_gap(p[-1]) && is_letter(*end) ? say(r, "dot", end)
                                            : pause_at(r, SAYSO_BOUNDARY_SENTENCE, end);
}

static const char *read_slash(sayso_reader *r, const char *p) {
    const char *end = NULL, *next = past_blank(p + 1);
    sayso_span before = {p, p};
    while (is_letter(before.start[-1])) before.start--;
    int after_amount = r->memory.number_kind && r->queue.tail - r->memory.number_end <= 1;
    if (after_amount || listed_exactly(r, SAYSO_LIST_UNIT, before)) end = sayso_read_per_unit(r, p);
    if (end) return end;
    if (number_just_said(r) && is_digit(*next) && is_spaced(p, p + 1))
        return say(r, "divided by", p + 1);
    if (is_spaced(p, p + 1)) return pause_at(r, SAYSO_BOUNDARY_COMMA, p + 1);
    return is_alnum(p[-1]) && is_alnum(p[1]) ? say(r, "slash", p + 1) : p + 1;
}

static const char *read_power(sayso_reader *r, const char *p) {
    int negative = p[1] == '-';
    const char *digits = p + 1 + negative, *end = past_digits(digits);
    if (!is_alnum(p[-1]) && p[-1] != ')') return p + 1;
    if (!negative && end == digits + 1 && is_one_of(*digits, "23"))
        return say(r, *digits == '2' ? "squared" : "cubed", end);
    return is_alnum(*digits) ? say(r, "to the power of", p + 1) : p + 1;
}

static const char *read_comparison(sayso_reader *r, const char *p) {
    const char *name = *p == '<' ? "less than" : "greater than";
    if (p[1] == '=') return sayso_say(r, name), say(r, "or equal to", p + 2);
    int compares = is_spaced(p, p + 1) || (sayso_starts_amount(r, p + 1) &&
                                           (*p == '<' || !is_letter(p[-1]) || !is_letter(p[-2])));
    return compares ? say(r, name, p + 1) : p + 1;
}

static const char *read_symbol(sayso_reader *r, const char *p) {
    sayso_span symbol = {p, past_character(p)};
    const char *name = listed_exactly(r, SAYSO_LIST_SYMBOL, symbol);
    if (name && *name) sayso_say(r, name);
    else if (name) r->window.n_skipped++; /* it has a meaning only in a unit */
    else if ((name = listed_exactly(r, SAYSO_LIST_CURRENCY, symbol)) && !is_letter(*symbol.end))
        sayso_say_counted(r, name, 1);
    /* A row of one symbol is a decoration. */
    size_t size = (size_t)span_size(symbol);
    while (!strncmp(symbol.end, p, size)) symbol.end += size;
    return symbol.end;
}

const char *sayso_read_punctuation(sayso_reader *r, const char *p) {
    const char *end = p + 1;
    switch (*p) {
    case '.': return read_full_stop(r, p);
    case '-': return read_dash(r, p);
    case '/': return read_slash(r, p);
    case '^': return read_power(r, p);
    case '<':
    case '>': return read_comparison(r, p);
    case '!':
        if (*end == '=') return say(r, "is not equal to", end + 1);
        /* fall through */
    case '?':
        end = p + strspn(p, "?!");
        return pause_at(r,
                        memchr(p, '?', (size_t)(end - p)) ? SAYSO_BOUNDARY_QUESTION
                                                          : SAYSO_BOUNDARY_SENTENCE,
                        end);
    case ':':
        if (is_digit(p[-1]) && is_digit(*end))
            return past_digits(end) - end <= 2 ? say(r, "to", end) : end;
        /* fall through */
    case ';':
        if (is_gap(p[-1]) && is_one_of(end[*end == '-'], ")(DP") &&
            !is_alnum(end[1 + (*end == '-')]))
            end += 1 + (*end == '-'); /* a smiley */
        return pause_at(r, SAYSO_BOUNDARY_CLAUSE, end);
    case '(':
        if (is_letter(p[-1]) && past_prefix(p, "(s)")) return p + 3;
        return is_alnum(p[-1]) ? end : pause_at(r, SAYSO_BOUNDARY_COMMA, end);
    case ')': return p[-1] == '(' ? end : pause_at(r, SAYSO_BOUNDARY_COMMA, end);
    case ',':
    case '|': return pause_at(r, SAYSO_BOUNDARY_COMMA, end);
    case '*':
        return number_just_said(r) && is_digit(*past_blank(end)) &&
                       is_space(p[-1]) == is_space(*end)
                   ? say(r, "times", end)
                   : end;
    case '#':
        if (is_digit(*end))
            return span_is(sayso_word_before(p), "number") ? end : say(r, "number", end);
        return is_letter(*end) && is_gap(p[-1]) ? say(r, "hashtag", end) : end;
    case '~':
        return p[-1] != '~' && sayso_starts_amount(r, past_blank(end)) ? say(r, "about", end) : end;
    case '=': return *end == '>' ? say(r, "to", end + 1) : read_symbol(r, p);
    case '\'': return is_gap(p[-1]) ? end : sayso_say_s(r, p) > p ? p + 2 : end;
    default: return read_symbol(r, p);
    }
}
