/* White space, punctuation and symbols. Each script's own marks have been folded to ASCII's. */
#include "lang/general/general.h"

#define QUOTES "«»‹›“”„‟‚「」『』"

enum { MAX_ABBREVIATION_LETTERS = 3 };

static int is_among(const char *p, const char *characters) {
    size_t size = (size_t)(past_character(p) - p);
    for (const char *c = characters; *c; c = past_character(c))
        if (!strncmp(c, p, size)) return 1;
    return 0;
}

static void end_sentence(sayso_frontend *f, int asks) {
    end_phrase(f, asks || f->memory.is_asking ? SAYSO_BOUNDARY_QUESTION : SAYSO_BOUNDARY_SENTENCE);
    f->memory.is_asking = 0;
}

/* A line end is only a blank in hard-wrapped prose, but a heading or a list's item ends there. */
const char *sayso_general_read_space(sayso_frontend *f, const char *p) {
    if (*p == SAYSO_BLANK_LINE) {
        end_phrase(f, p[1] ? SAYSO_BOUNDARY_PARAGRAPH : SAYSO_BOUNDARY_SENTENCE);
        f->memory = (sayso_memory){0};
    } else if (*p == '\n') {
        if (f->memory.line_kind) end_sentence(f, 0);
        f->memory.line_kind = 0;
    } else if (is_line_end(p[-1]) && is_digit(*p)) {
        const sayso_item *last = sayso_queue_last(&f->queue);
        const char *end = past_digits(p);
        f->memory.line_kind = is_one_of(*end, ".)") && end[1] == ' ' && (!last || last->boundary);
    } else if (is_line_end(p[-1])) {
        const char *end = *p == '#'               ? p + strspn(p, "#")
                          : is_among(p, "-*+•◦‣") ? past_character(p)
                                                  : p;
        if (end == p || *end != ' ') return NULL;
        end_sentence(f, 0);
        f->memory.line_kind = *p != '-'; /* a dash may also open a line of dialogue */
        return end;
    }
    return is_space(*p) ? p + 1 : NULL;
}

/* An initial, or a short word with no vowel: "J.", "Dr.", "bzw.", "г.". */
static int follows_abbreviation(const sayso_frontend *f, const char *p) {
    int n_letters = 0, n_small = 0, n_vowels = 0;
    for (; n_letters <= MAX_ABBREVIATION_LETTERS; n_letters++) {
        sayso_letter letter = sayso_letter_at(f->language, p = previous_character(p));
        if (!letter.kind) break;
        if (!(letter.traits & (SAYSO_TRAIT_CAPITAL | SAYSO_TRAIT_SMALL))) return 0;
        n_small += !!(letter.traits & SAYSO_TRAIT_SMALL);
        n_vowels += !!(letter.traits & SAYSO_TRAIT_VOWEL);
    }
    if (is_digit(*p) || n_letters > MAX_ABBREVIATION_LETTERS) return 0;
    return n_small ? !n_vowels : n_letters == 1;
}

static const char *read_stop(sayso_frontend *f, const char *p) {
    const char *end = p + strspn(p, ".?!");
    int asks = !!memchr(p, '?', (size_t)(end - p));
    int is_inside =
        *p == '.' && end == p + 1 &&
        (is_digit(*end) || sayso_letter_at(f->language, end).traits & SAYSO_TRAIT_SMALL ||
         (*end != '\n' && follows_abbreviation(f, p)));
    if (!asks && *p == '!') exclaim(f);
    if (!asks && !strncmp(p, "..", 2)) end_phrase(f, SAYSO_BOUNDARY_CLAUSE);
    else if (!is_inside) end_sentence(f, asks);
    return end;
}

/* Whether what is elsewhere markup or a stop has a meaning: "3 * 4", "x<5", "#1", "1.2.3". */
static int is_meant(const char *p) {
    if (p[-1] == ' ' && p[1] == ' ')
        return is_one_of(*p, "<^#~") || (is_one_of(*p, "/*>") && is_digit(p[-2])) ||
               (*p == '>' && is_letter(p[-2]) && is_gap(p[-3]));
    if (!is_digit(p[1])) return is_one_of(*p, "<^") && is_alnum(p[-1]) && is_letter(p[1]);
    return is_one_of(*p, "<^#~") || (is_one_of(*p, "./") && is_digit(p[-1])) ||
           (is_one_of(*p, "*>") && (is_alnum(p[-1]) || (*p == '>' && p[-1] == ' ')));
}

/* The mark of „#“ or «?» is what the sentence is about. */
static int is_quoted(const char *p) {
    const char *before = previous_character(p);
    return is_mark(*p) && *before & 0x80 && is_gap(before[-1]) && p[1] & 0x80 &&
           is_among(before, QUOTES) && is_among(p + 1, QUOTES);
}

const char *sayso_general_read_symbol(sayso_frontend *f, const char *p) {
    const char *end = past_character(p);
    if (is_meant(p) || is_quoted(p)) return sayso_general_name_symbol(f, p);
    if (is_one_of(*p, ".?!")) return read_stop(f, p);
    if (is_among(p, "°") && to_lower(p[-1]) == 'n' && is_gap(p[-2])) { /* "n° 5" has no degrees */
        f->window.n_skipped++;
    } else if (is_among(p, ",()|¿¡") || (*p == '>' && p[-1] == ' ' && *end == ' ')) {
        end_phrase(f, SAYSO_BOUNDARY_COMMA);
    } else if (is_among(p, ":;…—―")) {
        end_phrase(f, SAYSO_BOUNDARY_CLAUSE);
    } else if (is_among(p, "-–")) {
        end += strspn(end, "-");
        if (is_space(p[-1]) || (*p == '-' ? end > p + 1 : is_space(*end)))
            end_phrase(f, SAYSO_BOUNDARY_CLAUSE);
        else if (is_digit(p[-1]) && is_digit(*end)) end_phrase(f, SAYSO_BOUNDARY_COMMA);
    } else if (!is_among(p, QUOTES "\"'*_`~^#/\\[]{}<>《》〈〉【】·•") &&
               sayso_letter_at(f->language, p).kind != SAYSO_KIND_DIACRITIC) {
        return sayso_general_name_symbol(f, p);
    }
    return end;
}
