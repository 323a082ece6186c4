/* Marks that are operators in code and sums, or that a sentence talks about. */
#include "lang/en/rules.h"

enum { EXPRESSION_BYTES = 48 }; /* how far back an "=" makes the line a sum */

static const char *say_operator(sayso_frontend *f, const char *words, const char *end) {
    sayso_say(f, words);
    return end;
}

/* A lone letter, as in "x" and "f(x)". */
static int is_variable(const char *p) {
    return is_lower(*p) && !is_alnum(p[-1]) && !is_alnum(p[1]) && !is_one_of(p[-1], "'.") &&
           p[1] != '\'';
}

static int follows_assignment(const char *p) {
    for (const char *q = p - 1; *q && !is_line_end(*q) && p - q < EXPRESSION_BYTES; q--) {
        if (*q == '=') return q[-1] != '=' || q[-2] != '=';
        if (is_one_of(*q, ".,;:?!\"") && is_space(q[1])) break;
    }
    return 0;
}

static int ends_operand(const char *p) { return is_alnum(*p) || is_one_of(*p, ")]\"'"); }
static int starts_operand(const char *p) { return is_alnum(*p) || is_one_of(*p, "([\"'!-_$"); }

static const char *read_compound(sayso_frontend *f, const char *p, const char *left) {
    const char *end = p + strspn(p, "+-*/%=<>&|!:^");
    int spaced = p[-1] == ' ' && *end == ' ';
    if (end - p < 2 || end - p > 3 || !ends_operand(left)) return NULL;
    if (!starts_operand(end + (*end == ' ')) && end[*end == ' ']) return NULL;
    static const char OPERATORS[][2][20] = {
        {"+=", "plus equals"},       {"-=", "minus equals"},       {"*=", "times equals"},
        {"/=", "divided by equals"}, {"%=", "mod equals"},         {"|=", "or equals"},
        {"^=", "caret equals"},      {":=", "colon equals"},       {"==", "equals equals"},
        {"===", "triple equals"},    {"!==", "not double equals"}, {"||", "or"},
        {"&=", "and equals"},        {"<<=", "shift left equals"}, {">>=", "shift right equals"},
        {"**=", "power equals"},     {"//=", "divided by equals"}};
    for (size_t i = 0; i < sizeof OPERATORS / sizeof *OPERATORS; i++)
        if (past_prefix(p, OPERATORS[i][0]) == end &&
            (*p != '|' || f->memory.line_kind != SAYSO_LINE_HEADING))
            return say_operator(f, OPERATORS[i][1], end);
    if (!spaced || end - p > 2 || *p != p[1] || !is_one_of(*p, "<>*/")) return NULL;
    if (!is_variable(left) && !is_digit(*left) && !follows_assignment(p)) return NULL;
    if (*p == '/') return is_digit(end[1]) ? say_operator(f, "divided by", end) : NULL;
    return say_operator(f,
                        *p == '<'   ? "shift left"
                        : *p == '>' ? "shift right"
                                    : "to the power of",
                        end);
}

/* "i++" and "--i;". After a word, two dashes are more often an interruption. */
static const char *read_step(sayso_frontend *f, const char *p) {
    const char *end = p + 2;
    if (p[1] != *p || *end == *p || p[-1] == *p) return NULL;
    if (*p == '+')
        return ends_operand(p - 1) || is_letter(*end) ? say_operator(f, "plus plus", end) : NULL;
    int is_after = ends_operand(p - 1) && (is_one_of(*end, ";)]`") ||
                                           (is_variable(p - 1) && p[-1] != 'a' && is_gap(*end)));
    int is_before = !is_alnum(p[-1]) && is_letter(*end) &&
                    (is_one_of(*past_letters(end), ";)") || (is_variable(end) && *end != 'a'));
    return is_after || is_before ? say_operator(f, "minus minus", end) : NULL;
}

static const char *read_binary(sayso_frontend *f, const char *p, const char *left) {
    int spaced = p[-1] == ' ';
    const char *right = p + 1 + spaced;
    if (!is_one_of(*p, "-*/%^<>") || spaced != (p[1] == ' ')) return NULL;
    if (!(is_alnum(*left) || is_one_of(*left, ")]")) || !(is_alnum(*right) || *right == '('))
        return NULL;
    int is_algebra = (is_variable(left) && (is_digit(*right) || is_variable(right))) ||
                     (is_digit(*left) && is_variable(right) && *right != 'a');
    int is_sum = follows_assignment(p);
    if (!spaced && *p == '-') /* a hyphen, unless in "y = x-1" or "a[n-1]" */
        is_sum = is_algebra && (is_sum || is_one_of(left[-1], "(["));
    else if (!spaced && is_one_of(*p, "/%^")) return NULL;
    else if (*p == '<' && !spaced) is_sum = is_algebra || is_digit(*right);
    else is_sum |= is_algebra;
    if (!is_sum) return NULL;
    return say_operator(f,
                        sayso_value_in((sayso_span){p, p + 1},
                                       "-=minus|*=times|/=divided by|%=mod|^=caret|"
                                       "<=less than|>=greater than|"),
                        p + 1);
}

/* "!done", "= -x", and the options of a command: "ls -l". */
static const char *read_prefix(sayso_frontend *f, const char *p, const char *left) {
    if (!is_one_of(p[-1], " (")) return NULL;
    if (*p == '!') return is_letter(p[1]) || p[1] == '(' ? say_operator(f, "not", p + 1) : NULL;
    if (*p != '-' || !is_letter(p[1])) return NULL;
    if (is_one_of(*left, "=(*+") || span_is(sayso_word_before(p), "return"))
        return say_operator(f, "minus", p + 1);
    sayso_span option = {p + 1, past_letters(p + 1)};
    if (!is_lower(*left) ||
        (span_size(option) > 2 ? sayso_look_up(f, option).cluster
                               : span_size(option) > 1 && sayso_class_of(f, option)) ||
        span_size(option) > 3)
        return NULL;
    sayso_say(f, "dash");
    sayso_say_spelled(f, option.start, option.end);
    return option.end;
}

/* "Press # to finish", "the / key", "marked with a *". */
static int is_subject(const sayso_frontend *f, const char *p) {
    if (!is_space(p[-1]) || !(is_gap(p[1]) || (is_one_of(p[1], ".,") && is_gap(p[2])))) return 0;
    sayso_span before = sayso_word_before(p), after = sayso_word_after(p + 1);
    if (*before.end == '.' || (*p == '.' && *past_blank(p + 1) == '.')) return 0;
    if (span_in(after, "key keys sign symbol character operator")) return 1;
    if (sayso_is_press(before) || span_in(before, "type enter use"))
        return !span_size(after) || sayso_class_of(f, after) || span_in(after, "then again twice");
    if (span_in(before, "a an the")) return !is_one_of(*p, "-.,:&+=\"'()$|");
    return is_one_of(*p, "#^~\\_") && !sayso_starts_amount(f, past_blank(p + 1));
}

const char *sayso_read_operator(sayso_frontend *f, const char *p) {
    if (!is_mark(*p) || f->memory.in_address) return NULL;
    const char *left = p - 1 - (p[-1] == ' ');
    const char *end = read_compound(f, p, left);
    if (!end && is_one_of(*p, "+-")) end = read_step(f, p);
    if (!end) end = read_binary(f, p, left);
    if (!end) end = read_prefix(f, p, left);
    if (!end && p[-1] == ' ' && is_subject(f, p)) end = sayso_read_character(f, p);
    return end;
}
