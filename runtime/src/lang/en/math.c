/* Powers, and TeX's formulas between dollar signs. */
#include "lang/en/rules.h"

enum { MAX_EXPONENT_DIGITS = 6, FOOTNOTED_LETTERS = 4, MAX_PRODUCT_LETTERS = 3 };

/* A superscript after a word or a stop marks a footnote. */
static int marks_footnote(const sayso_frontend *f, const char *p) {
    if (!sayso_window_cell(&f->window, p)->accented) return 0;
    const char *start = p;
    while (is_letter(start[-1])) start--;
    return p - start >= FOOTNOTED_LETTERS || is_one_of(p[-1], ".,;:!?\"'");
}

const char *sayso_read_power(sayso_frontend *f, const char *p) {
    const char *sign = p + 1 + (p[1] == '{');
    const char *digits = sign + is_one_of(*sign, "+-"), *end = past_digits(digits);
    sayso_span before = {p, p};
    while (is_letter(before.start[-1])) before.start--;
    int is_unit = span_in(before, "meter meters metre metres foot feet inch inches second seconds");
    if (!is_unit && marks_footnote(f, p)) return end;
    if (!is_alnum(p[-1]) && !is_one_of(p[-1], ")}") && !(p[-1] & 0x80)) return p + 1;
    if (!is_alnum(*digits) && !is_one_of(*digits, "(\\")) return p + 1;
    int is_plain =
        end > digits && end - digits <= MAX_EXPONENT_DIGITS && !(*end == '.' && is_digit(end[1]));
    if (is_plain && end == sign + 1 && is_one_of(*digits, "23")) {
        sayso_say(f, *digits == '2' ? "squared" : "cubed");
    } else {
        sayso_say(f, *sign == '-' ? "to the power of minus" : "to the power of");
        if (!is_plain) return digits;
        sayso_say_integer(f, sayso_digits_value(digits), SAYSO_CARDINAL);
    }
    end = sayso_place(f, p, end + (*end == '}'));
    return is_digit(p[-1]) ? sayso_read_unit(f, end) : end;
}

/* "$x$" and "$2n + 1$" are formulas. "$5 or $6" is money, and "$HOME" a variable. */
static int opens_formula(const char *p) {
    if (is_alnum(p[-1]) || is_gap(p[1])) return 0;
    const char *close = p + 1 + strcspn(p + 1, "$\f");
    int is_closed = *close == '$' && !is_space(close[-1]) && !is_alnum(close[1]);
    if (is_digit(p[1]) || is_one_of(p[1], ".-"))
        return is_closed && (p + strcspn(p, "=^\\+_") < close || is_lower(close[-1]));
    return is_closed || p[1] == '\\' ||
           (is_letter(p[1]) && is_one_of(*past_blank(p + 2), "=^_(+<>") && !is_lower(p[3]));
}

static const char *read_command(sayso_frontend *f, const char *p) {
    sayso_span name = {p + 1, past_letters(p + 1)};
    if (!span_size(name)) {
        f->memory.in_formula = !is_one_of(p[1], ")]");
        return p + 1 + is_mark(p[1]);
    }
    const char *words = sayso_value_in(
        name,
        "frac=|dfrac=|left=|right=|text=|mathrm=|mathbf=|mathbb=|quad=|cdot=times|"
        "div=divided by|pm=plus or minus|sqrt=square root of|le=less than or equal to|"
        "leq=less than or equal to|ge=greater than or equal to|geq=greater than or equal to|"
        "ne=is not equal to|neq=is not equal to|approx=approximately|infty=infinity|"
        "int=integral|prod=product|lim=limit|sin=sine|cos=cosine|ldots=and so on|"
        "dots=and so on|rightarrow=to|");
    if (words) sayso_say(f, words);
    else sayso_say_written(f, name.start, name.end);
    return name.end;
}

static const char *read_in_formula(sayso_frontend *f, const char *p) {
    if (*p == '\\') return read_command(f, p);
    if (is_digit(*p)) {
        sayso_number number;
        if (!sayso_parse_number(f, p, &number)) return NULL;
        sayso_say_number(f, &number);
        return number.end;
    }
    sayso_span word = {p, past_letters(p)};
    if (span_size(word)) {
        if (span_size(word) > MAX_PRODUCT_LETTERS ||
            span_in(word, "log sin cos tan max min and if"))
            return NULL;
        sayso_say_spelled(f, p, word.end);
        return word.end;
    }
    const char *words = past_prefix(p, "}{") ? "over"
                        : p[1] == '='        ? NULL
                                             : sayso_value_in((sayso_span){p, p + 1},
                                                              "-=minus|*=times|/=over|_=sub|"
                                                                     "<=less than|>=greater than|"
                                                                     "!=factorial|");
    if (words) sayso_say(f, words);
    return words ? p + 1 : NULL;
}

const char *sayso_read_formula(sayso_frontend *f, const char *p) {
    int *in_formula = &f->memory.in_formula;
    if (f->memory.in_address) return NULL;
    if (*p == '$') {
        int is_display = p[1] == '$' && p[2] != '$' && p[-1] != '$' &&
                         (*in_formula || is_line_end(p[2]) || is_letter(p[2]) || p[2] == '\\');
        int closes = *in_formula && (is_display || !is_space(p[-1]));
        *in_formula = !closes && (is_display || (p[1] != '$' && opens_formula(p)));
        if (closes || *in_formula) return p + 1 + is_display;
        return is_letter(p[1]) && !is_alnum(p[-1]) ? sayso_read_character(f, p) : NULL;
    }
    if (past_prefix(p, "\\(") && !is_alnum(p[-1])) return read_command(f, p);
    /* A formula that is never closed ends with its sentence. */
    if (*p == '.' && is_space(p[1])) *in_formula = 0;
    return *in_formula ? read_in_formula(f, p) : NULL;
}
