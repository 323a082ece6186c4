/* Numbers that name things rather than count them: telephones, versions, rooms, postcodes. */
#include "lang/en/rules.h"

enum { MAX_GROUPS = 8, MAX_GROUPED_DIGITS = 24, MAX_CODE_BYTES = 40, MAX_VERSION_PARTS = 6 };

typedef struct groups {
    int n, n_digits;
    sayso_span digits[MAX_GROUPS];
    char sizes[MAX_GROUPS + 1]; /* "334" for 312-555-0187 */
} groups;

static groups parse_groups(const char *p, const char *separators) {
    groups g = {0};
    while (g.n < MAX_GROUPS) {
        int open = *p == '(';
        sayso_span digits = {p + open, past_digits(p + open)};
        int size = span_size(digits);
        if (!size || g.n_digits + size > MAX_GROUPED_DIGITS || (open && *digits.end != ')')) break;
        g.digits[g.n] = digits;
        g.sizes[g.n++] = (char)('0' + size);
        g.n_digits += size;
        p = digits.end + open;
        if (is_one_of(*p, separators)) p++;
        else if (!open && *p != '(') break;
    }
    return g;
}

/* How many of the groups make a telephone number, or another number read digit by digit. */
static int count_dialled_groups(const char *p, const groups *g) {
    if (*p == '+') return g->n_digits >= 8 ? g->n : 0;
    if (past_prefix(g->sizes, "334")) return 3;
    if (past_prefix(g->sizes, "1334") || past_prefix(g->sizes, "4444")) return 4;
    if (g->n >= 2 && *g->digits[0].start == '0' && g->sizes[0] > '1' && g->n_digits >= 10)
        return g->n;

    groups joined = parse_groups(p, "-");
    if (*p == '(' || joined.n < 2) return 0;
    const char *end = joined.digits[joined.n - 1].end;
    if (joined.n >= 3) return joined.n_digits >= 7 ? joined.n : 0;
    if (!strcmp(joined.sizes, "13") && *p == '1' && *end == '-' && is_upper(end[1])) return 2;
    int is_round = joined.digits[0].end[-1] == '0' && end[-1] == '0'; /* "500-1000" is a range */
    return (!strcmp(joined.sizes, "34") && !is_round) || !strcmp(joined.sizes, "54") ? 2 : 0;
}

const char *sayso_read_telephone(sayso_frontend *f, const char *p) {
    groups g = parse_groups(p + (*p == '+'), "-. \n");
    int n = count_dialled_groups(p, &g);
    if (!n) return NULL;
    if (*p == '+') sayso_say(f, "plus");
    for (int i = 0; i < n; i++) {
        sayso_span digits = g.digits[i];
        unsigned value = sayso_digits_value(digits.start);
        if (i && (i > 1 || g.sizes[0] > '1')) end_phrase(f, SAYSO_BOUNDARY_COMMA);
        if (span_size(digits) == 3 && (value == 800 || value == 900) && i < 2)
            sayso_say_integer(f, value, SAYSO_CARDINAL);
        else sayso_say_spelled(f, digits.start, digits.end);
        sayso_place(f, i ? digits.start : p, digits.end);
    }
    const char *end = g.digits[n - 1].end, *x = past_blank(end);
    if (*x != 'x' || !is_digit(x[1]) || past_digits(x + 1) > x + 7) return end;
    end_phrase(f, SAYSO_BOUNDARY_COMMA);
    sayso_say(f, "extension");
    sayso_say_spelled(f, x + 1, past_digits(x + 1));
    return sayso_place(f, x, past_digits(x + 1));
}

static void say_part(sayso_frontend *f, sayso_span digits) {
    if (*digits.start == '0' || span_size(digits) > 4)
        sayso_say_spelled(f, digits.start, digits.end);
    else if (span_size(digits) == 4)
        sayso_say_paired(f, sayso_digits_value(digits.start), SAYSO_CARDINAL);
    else sayso_say_integer(f, sayso_digits_value(digits.start), SAYSO_CARDINAL);
}

const char *sayso_read_version(sayso_frontend *f, const char *p) {
    groups g = parse_groups(p, ".");
    if (!g.n || g.n > MAX_VERSION_PARTS || *g.digits[0].end != '.') return NULL;
    const char *end = g.digits[g.n - 1].end;
    int cued = sayso_is_cued(f, p, "version") || (to_lower(p[-1]) == 'v' && !is_letter(p[-2]));
    if (g.n < (cued ? 2 : 3) && !past_word(end, ".x")) return NULL;
    int is_host = g.n == 4 && !cued;
    for (int i = 0; i < g.n; i++) is_host &= sayso_digits_value(g.digits[i].start) < 256;
    for (int i = 0; i < g.n; i++) {
        if (i) sayso_say(f, is_host ? "dot" : "point");
        if (is_host && g.sizes[i] == '3') sayso_say_spelled(f, g.digits[i].start, g.digits[i].end);
        else say_part(f, g.digits[i]);
    }
    if (!past_word(end, ".x")) return end;
    sayso_say(f, "point X");
    return end + 2;
}

/* Letters and digits that change places more than once, as in postcodes and serial numbers. */
const char *sayso_read_code(sayso_frontend *f, const char *p) {
    const char *end = p;
    int n_changes = 0, longest_word = 0, n_lower = 0;
    if (is_alnum(p[-1])) return NULL;
    for (; is_alnum(*end) && end - p < MAX_CODE_BYTES; end++) {
        n_changes += end > p && is_digit(*end) != is_digit(end[-1]);
        n_lower = is_lower(*end) ? n_lower + 1 : 0;
        if (n_lower > longest_word) longest_word = n_lower;
    }
    if (n_changes < 2 || (longest_word >= 3 && n_changes < 4)) return NULL;
    if (n_changes == 2 && is_digit(*p) && to_lower(*past_digits(p)) == 'x' && *p != '0')
        return NULL; /* "4x4" */
    sayso_say_spelled(f, p, end);
    return end;
}

/* A cue may stand a little way off: "code is 4821", "PIN: 4821", "order no. 4821". */
static int follows_cue(const sayso_frontend *f, const char *p, const char *kind) {
    for (int i = 0; i < 4; i++) {
        p -= p[-1] == '#';
        const char *start = p - (is_space(p[-1]) && p[-2] == ':' ? 2 : 1);
        if (!*start) return 0;
        sayso_span word = sayso_word_before(p);
        if (*start == ':')
            for (word = (sayso_span){start, start}; is_letter(word.start[-1]);) word.start--;
        const char *kinds = listed(f, SAYSO_LIST_CUE, word);
        if (!kinds || strstr(kinds, kind)) return kinds != NULL;
        if (!strstr(kinds, "link")) return 0;
        p = word.start;
    }
    return 0;
}

int sayso_opens_street_address(const sayso_frontend *f, const char *p) {
    p += is_upper(*p);
    for (int i = 0; i < 4; i++) {
        const char *start = past_blank(p), *end = past_letters(past_digits(start));
        if (start == p || is_lower(*start) || end == start) return 0;
        if (i && listed(f, SAYSO_LIST_STREET, (sayso_span){start, end})) return 1;
        p = end + (*end == '.');
    }
    return 0;
}

static int is_postcode(const sayso_frontend *f, const sayso_number *number) {
    const char *p = number->start;
    sayso_span before = sayso_word_before(p);
    if (is_space(p[-1]) && p[-2] == ',')
        for (before.start = before.end = p - 2; is_letter(before.start[-1]);) before.start--;
    if (number->n_digits != 5 || !is_capitalised(before)) return 0;
    if (*before.end == ',' && sayso_is_plural_noun(f, sayso_word_after(number->end))) return 0;
    return listed_exactly(f, SAYSO_LIST_STATE, before) ||
           (!sayso_class_of(f, before) && number->value % 100 &&
            !is_lower(*past_blank(number->end)));
}

const char *sayso_read_label(sayso_frontend *f, const sayso_number *number) {
    const char *p = number->start, *end = number->end;
    int n = number->n_digits;
    if (!is_whole(number) || number->grouped || n < 3) return NULL;
    const char *glue = p - 1 - (p[-1] == '-');
    int in_name = (is_letter(*glue) && (glue == p - 1 || is_upper(*glue)) &&
                   !(to_lower(*glue) == 'x' && is_digit(glue[-1]))) ||
                  (is_letter(*end) && past_letters(end) <= end + 3 && !past_word(end, "x"));
    int is_emergency = (number->value == 911 || number->value == 999 || number->value == 112) &&
                       (follows_cue(f, p, "dial") ||
                        (number->value == 911 && past_prefix(past_blank(end), "call")));
    sayso_span next = sayso_word_after(end);
    int counts = is_lower(*next.start) && !sayso_class_of(f, next) && next.end[-1] == 's';
    int is_one_time_code = n > 4 && !counts && number->value % 100 &&
                           (sayso_is_cued(f, p, "typed") ||
                            (span_is(next, "is") && span_is(sayso_word_after(next.end), "your")));
    if (is_emergency || is_one_time_code || is_postcode(f, number) ||
        (!counts && follows_cue(f, p, "code")) ||
        (n > 4 && (in_name || p[-1] == '#' || (!counts && follows_cue(f, p, "dial")) ||
                   sayso_opens_street_address(f, end)))) {
        sayso_say_spelled(f, p, end);
        return end;
    }
    if (n > 4 || *p == '0') return NULL;
    if (!in_name && (counts || !follows_cue(f, p, "pairs")) &&
        !sayso_opens_street_address(f, end) && !(n == 4 && to_lower(p[-1]) == 'x') &&
        !(n == 4 && to_lower(*end) == 'x' && is_digit(end[1])))
        return NULL;
    sayso_say_paired(f, (unsigned)number->value, SAYSO_CARDINAL);
    return sayso_end_number(f, SAYSO_NUMBER_PLAIN, end);
}
