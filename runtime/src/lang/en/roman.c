/* Roman numerals: after a name, after a word such as "chapter", and on their own. */
#include "lang/en/rules.h"

unsigned sayso_roman_value(sayso_span word) {
    static const char symbols[][3] = {"m",  "cm", "d",  "cd", "c",  "xc", "l",
                                      "xl", "x",  "ix", "v",  "iv", "i"};
    static const unsigned values[] = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1};
    const char *p = word.start;
    unsigned total = 0, room = 4000;
    for (int i = 0; i < 13; i++) {
        const char *end;
        for (int n = 0;
             n < (i % 4 ? 1 : 3) && values[i] < room && (end = past_prefix(p, symbols[i])); n++) {
            total += values[i];
            p = end;
            if (i % 2) room = values[i] / (i % 4 == 1 ? 9 : 4); /* nothing as large follows "IX" */
        }
    }
    return p == word.end ? total : 0;
}

/* "Elizabeth I was crowned" has a numeral, and "I told Elizabeth I was late" has not. */
static int is_first_of_name(sayso_frontend *f, sayso_span name, const char *end) {
    sayso_span before = sayso_word_before(name.start), next = sayso_word_after(end);
    const char *kind = listed(f, SAYSO_LIST_RULER, before);
    if (*end == '\'') return past_word(end, "'s") != NULL;
    if ((kind && *kind) || !span_size(next) || span_is(next, "of")) return 1;
    return !span_size(before) || *before.end == '.' || span_is(before, "under") ||
           span_is(before, "of");
}

static int is_rare_ruler(sayso_span name) {
    return span_in(
        name,
        "mehmed mehmet murad selim suleiman bayezid mahmud mustafa osman ahmed abdullah "
        "hassan hussein mohammed muhammad faisal fuad abbas thutmose amenhotep seti "
        "ptolemy xerxes artaxerxes cyrus shapur khosrow sargon nebuchadnezzar antiochus "
        "justinian theodosius basil michael andrew stephen baldwin conrad rudolf "
        "maximilian ludwig friedrich heinrich franz leopold casimir sigismund vladimir "
        "boris simeon manuel pedro juan afonso sancho isabella margrethe frederik haakon "
        "carl gustaf eric erik magnus willem umberto emmanuel amadeus rainier malcolm "
        "sixtus boniface julius adrian martin celestine alaric clovis menelik rama "
        "moctezuma montezuma chandragupta");
}

/* No list holds every name, so what the name does must tell "Zogu II ruled" from "Doom II". */
static int acts_as_person(const sayso_frontend *f, sayso_span name, const char *end) {
    sayso_span next = sayso_word_after(end), first = sayso_word_before(name.start);
    if (sayso_is_near(name.start, 3,
                      "mr dr judge senator president emperor shah caliph sultan reign son") ||
        (span_size(first) == 1 && *first.end == '.') ||
        span_in(next,
                "ruled reigned conquered died married succeeded abdicated said says wrote "
                "signed sang spoke told founded"))
        return 1;
    if (!sayso_look_up(f, name).kind && span_in(next, "is was of had")) return 1;
    int is_past =
        (span_size(next) > 3 && is_lower(*next.start) && past_prefix(next.end - 2, "ed") &&
         !span_in(next, "launched shipped debuted opened premiered grossed landed")) ||
        span_in(next, "took led built fought became gave met left lost won");
    return is_past && (is_capitalised(first) || !sayso_look_up(f, name).cluster);
}

/* The dictionary's clusters put most given names with one of these two. */
static int is_given_name(const sayso_frontend *f, sayso_span word) {
    if (!is_capitalised(word) || sayso_class_of(f, word)) return 0;
    int cluster = sayso_look_up(f, word).cluster;
    return is_rare_ruler(word) || listed(f, SAYSO_LIST_RULER, word) ||
           span_in(word, "bill hank mark donald ronald gary larry steve chris ted fred ken") ||
           (cluster && (cluster == sayso_dictionary_find(f->language, "john", 4).cluster ||
                        cluster == sayso_dictionary_find(f->language, "tom", 3).cluster));
}

const char *sayso_read_roman(sayso_frontend *f, sayso_span word) {
    if (!is_one_of(*word.start, "IVXLCDMivx") || is_alnum(word.start[-1]) || is_digit(*word.end))
        return NULL;
    unsigned value = sayso_roman_value(word);
    if (!value) return NULL;
    sayso_span before = sayso_word_before(word.start), next = sayso_word_after(word.end);
    if (*before.end == '.' && span_size(before) > 3) before.start = before.end;
    int size = span_size(word), capitals = !has_lower(word.start, word.end), is_i = value == 1;
    int plain = (int)strspn(word.start, capitals ? "IVX" : "ivx") >= size;
    const char *series = listed(f, SAYSO_LIST_SERIES, before);
    if (!capitals && (!plain || size == 1)) return NULL;

    int named = is_capitalised(before) && has_lower(before.start, before.end);
    sayso_span first_name = sayso_word_before(before.start);
    const char *ruler = listed(f, SAYSO_LIST_RULER, before),
               *title = listed(f, SAYSO_LIST_RULER, first_name);
    int is_heir = size > 1 && plain && named &&
                  ((value <= 4 && is_given_name(f, first_name)) || /* "John Smith III" */
                   is_rare_ruler(before) || acts_as_person(f, before, word.end));
    is_heir |= named && span_in(next, "ruled reigned abdicated"); /* "Suleiman I ruled" */
    int is_initial = size == 1 && *word.end == '.' &&
                     is_capitalised(sayso_word_after(word.end + 1)) && !(title && *title);
    if (capitals && plain && named && !series &&
        ((ruler && !*ruler) || (title && *title) || is_heir) && !is_initial) {
        if (is_i && !is_first_of_name(f, before, word.end)) return NULL;
        sayso_say(f, "the");
        sayso_say_integer(f, value, SAYSO_ORDINAL);
        return sayso_say_s(f, word.end);
    }
    int counted;
    if (series && is_i) {
        /* "the part I like" has a pronoun. */
        counted = *word.end != '\'' &&
                  (is_capitalised(before) || *series || !span_size(next) || is_capitalised(next));
        counted &= is_capitalised(before) || !span_size(next) || !sayso_class_of(f, next) ||
                   span_is(next, "of");
        counted &=
            is_capitalised(before) || sayso_class_of(f, first_name) != SAYSO_CLASS_DETERMINER;
    } else if (series) {
        counted = plain || (size > 1 && is_capitalised(before)) || span_is(before, "bowl");
    } else {
        int has_x_only = (int)strspn(word.start, "X") >= size;
        counted = capitals && size > 1 && !has_x_only && (plain ? value != 4 || named : size > 4);
    }
    if (!counted) return NULL;
    int is_ordinal = span_is(next, "century") || span_is(next, "dynasty");
    sayso_say_integer(f, value, is_ordinal ? SAYSO_ORDINAL : SAYSO_CARDINAL);
    return sayso_end_number(f, SAYSO_NUMBER_PLAIN, sayso_say_s(f, word.end));
}
