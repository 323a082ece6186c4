/* The rules that turn written text into words. docs/text.md says what each reads.
 *
 * A rule is given a place `p` in the window. If the text there is its kind, it queues words and
 * returns the end of what it read; otherwise it returns NULL and has queued nothing. It may look
 * both ways as far as a NUL, and says no more than about eighty words. */
#ifndef SAYSO_RULES_H
#define SAYSO_RULES_H

#include "frontend/frontend.h"
#include "frontend/user_lexicon.h"
#include "lang/en/pronounce.h"

#define SAYSO_MAX_DIGITS 15 /* of a number said as a whole: up to trillions */

/* say.c: queueing words. */
/* Words apart by blanks, up to a "/" or "|". Capitals are spelled: "miles per hour", "P H D". */
void sayso_say(sayso_frontend *f, const char *words);
/* The same for "inch|inches" or "mile(s) per hour". */
void sayso_say_counted(sayso_frontend *f, const char *words, int plural);
/* A word of the text, which keeps its case and its accents as clues. */
void sayso_say_written(sayso_frontend *f, const char *p, const char *end);
void sayso_say_letter(sayso_frontend *f, char letter);
/* Adds the written "s" or "'s" at `p`, if there is one, to the last word. Returns its end. */
const char *sayso_say_s(sayso_frontend *f, const char *p);

/* neighbours.c */
/* The word that ends one blank before `p`, with or without a full stop. It may be empty. */
sayso_span sayso_word_before(const char *p);
sayso_span sayso_word_after(const char *p);
/* Whether the word before `p` is listed as a cue of this kind. */
int sayso_is_cued(const sayso_frontend *f, const char *p, const char *kind);
int sayso_class_of(const sayso_frontend *f, sayso_span word);
sayso_entry sayso_look_up(const sayso_frontend *f, sayso_span word);
/* The value of `key`, in any case, in a table such as "esc=escape|del=delete|", or NULL. Closed
 * sets are kept so, in the code, where voices that carry older word lists have them too. */
const char *sayso_value_in(sayso_span key, const char *table);
/* Whether one of `words` is among the `n_words` before `p` in its sentence. */
int sayso_is_near(const char *p, int n_words, const char *words);
/* Whether the text starts a line, and nothing is known to follow it. */
int sayso_is_lone(const sayso_frontend *f, sayso_span text);
/* Whether the word is one for pressing a key. */
int sayso_is_press(sayso_span word);
int sayso_is_plural_noun(const sayso_frontend *f, sayso_span word);
/* Whether no word of the sentence comes before `p`. */
int sayso_starts_sentence(sayso_frontend *f);

static inline const char *listed(const sayso_frontend *f, sayso_list list, sayso_span key) {
    return sayso_list_find_lower(f->language, list, key.start, key.end);
}

static inline const char *listed_exactly(const sayso_frontend *f, sayso_list list, sayso_span key) {
    return key.start < key.end ? sayso_list_find(f->language, list, key.start, key.end) : NULL;
}

static inline int span_is(sayso_span span, const char *lower) {
    return past_prefix(span.start, lower) == span.end;
}

static inline int is_capitalised(sayso_span word) {
    return word.start < word.end && is_upper(*word.start);
}

/* grouping.c and numerals.c */
typedef struct sayso_number {
    const char *start, *end;
    uint64_t value; /* the whole part, if that has at most SAYSO_MAX_DIGITS */
    int n_digits, in_lakhs;
    char grouped; /* by this separator */
    sayso_span decimals;
    unsigned numerator, denominator;
} sayso_number;

enum { SAYSO_CARDINAL = 0, SAYSO_ORDINAL = 1, SAYSO_PLURAL = 2 }; /* forms; the last two combine */
enum {
    SAYSO_NUMBER_PLAIN = 1,
    SAYSO_NUMBER_YEAR,
    SAYSO_NUMBER_DAY,
    SAYSO_NUMBER_TIME,
    SAYSO_NUMBER_ENDLESS
};

/* "1,234.5", ".5", "3/4" or "2 1/2". Returns 0 if there is none, or it has too many digits. */
int sayso_parse_number(const sayso_frontend *f, const char *p, sayso_number *number);
/* The value of the digits at `p`, of which at most nine count. */
unsigned sayso_digits_value(const char *p);
void sayso_say_integer(sayso_frontend *f, uint64_t value, int form);
void sayso_say_whole(sayso_frontend *f, const sayso_number *number);
void sayso_say_number(sayso_frontend *f, const sayso_number *number);
/* Letters and digits, one by one. */
void sayso_say_spelled(sayso_frontend *f, const char *p, const char *end);
/* In pairs of digits, as years and room numbers are: "nineteen oh five". */
void sayso_say_paired(sayso_frontend *f, unsigned value, int form);
/* Remembers that a number has just been said, and returns `end`. */
const char *sayso_end_number(sayso_frontend *f, int kind, const char *end);

static inline int is_whole(const sayso_number *number) {
    return !number->decimals.start && !number->denominator;
}

/* The kind of the number said last, if no word has come since. */
static inline int number_just_said(const sayso_frontend *f) {
    return f->memory.number_end == f->queue.tail ? f->memory.number_kind : 0;
}

/* symbols.c */
/* What a symbol is called in running text, or NULL. */
const char *sayso_symbol_name(const sayso_frontend *f, sayso_span character);
/* Names any one character. */
const char *sayso_read_character(sayso_frontend *f, const char *p);

/* numbers.c */
const char *sayso_read_numeric(sayso_frontend *f, const char *p);

/* units.c, money.c and measures.c */
const char *sayso_read_money(sayso_frontend *f, const char *p);
/* A number with a unit, a scale or a currency after it. */
const char *sayso_read_measure(sayso_frontend *f, const sayso_number *number);
/* A unit after "/" or "per". */
const char *sayso_read_per_unit(sayso_frontend *f, const char *p);
/* The unit, if there is one, after an amount that ends at `p`. Returns `p` if there is none. */
const char *sayso_read_unit(sayso_frontend *f, const char *p);
/* "s^-1". */
const char *sayso_read_inverse_unit(sayso_frontend *f, sayso_span word);
/* Whether a number, or a currency and a number, starts here. */
int sayso_starts_amount(const sayso_frontend *f, const char *p);

/* dates.c, calendar.c, years.c and times.c. `reading` is SAYSO_READ_AUTO unless the caller has said
 * what the text is. */
const char *sayso_read_date(sayso_frontend *f, const char *p, int reading);
const char *sayso_read_time(sayso_frontend *f, const char *p, int reading);
const char *sayso_read_day(sayso_frontend *f, const sayso_number *number);
const char *sayso_read_calendar_word(sayso_frontend *f, sayso_span word);
/* Whether the word could be a month or a weekday cut short. */
int sayso_is_short_calendar_word(const sayso_frontend *f, sayso_span word);
/* 1 to 12, or 0 for a word that is no month. */
unsigned sayso_month_number(const sayso_frontend *f, sayso_span word);
void sayso_say_month(sayso_frontend *f, unsigned month);
/* "the fifth", without "the" where the text before `p` has its like. */
void sayso_say_day_first(sayso_frontend *f, const char *p, unsigned day);
int sayso_is_month(const sayso_frontend *f, sayso_span word);
/* Whether [p, end), two numbers around a slash, could be a month and a day. */
int sayso_may_be_day(const char *p, const char *end);
int sayso_is_year(const sayso_frontend *f, const sayso_number *number);

/* codes.c and references.c */
const char *sayso_read_reference(sayso_frontend *f, const char *p);
/* Whether a street follows the number that ends at `p`: "1600 Pennsylvania Ave". */
int sayso_opens_street_address(const sayso_frontend *f, const char *p);
const char *sayso_read_telephone(sayso_frontend *f, const char *p);
const char *sayso_read_version(sayso_frontend *f, const char *p);
const char *sayso_read_code(sayso_frontend *f, const char *p);
const char *sayso_read_label(sayso_frontend *f, const sayso_number *number);

/* words.c */
const char *sayso_read_word(sayso_frontend *f, const char *p);
/* Letters in any mix of cases: "getURLs". */
const char *sayso_say_letter_run(sayso_frontend *f, const char *p, const char *end);

/* keys.c, letters.c and interjections.c */
const char *sayso_read_keys(sayso_frontend *f, sayso_span word);
/* "a" and "I" are mostly words, and the other letters are their names. */
int sayso_is_word_of_one_letter(sayso_frontend *f, const char *p);
/* "Cs", "PoC", "YoY". */
const char *sayso_read_short_form(sayso_frontend *f, sayso_span word);
/* "Shhh", "Hmmmm". */
const char *sayso_read_noise(sayso_frontend *f, sayso_span word);
const char *sayso_read_stammer(sayso_frontend *f, sayso_span head);
/* "sooo" and "yesss". Returns 0 if the word is no such thing. */
int sayso_say_drawn_out(sayso_frontend *f, sayso_span word);

/* capitals.c and roman.c */
int sayso_should_spell(const sayso_frontend *f, sayso_span word);
unsigned sayso_roman_value(sayso_span word);
const char *sayso_read_roman(sayso_frontend *f, sayso_span word);

/* abbreviations.c */
/* A key that ends in a full stop needs one after the word. Others may have one. */
const char *sayso_find_abbreviation(const sayso_frontend *f, sayso_list list, sayso_span word);
const char *sayso_read_abbreviation(sayso_frontend *f, sayso_span word);
const char *sayso_read_punctuated(sayso_frontend *f, const char *p);
const char *sayso_read_initials(sayso_frontend *f, const char *p);
/* Reads the full stop of an abbreviation at `p`, if there is one, and ends the sentence if a new
 * one starts. After an abbreviation that `often_ends` one, any capitalised word is taken to. */
const char *sayso_read_abbreviation_stop(sayso_frontend *f, const char *p, int often_ends);

/* addresses.c */
const char *sayso_read_address(sayso_frontend *f, const char *p);

/* layout.c: white space and Markdown. */
enum { SAYSO_LINE_PROSE, SAYSO_LINE_HEADING, SAYSO_LINE_ITEM }; /* a table's row is a heading */
const char *sayso_read_layout(sayso_frontend *f, const char *p);
/* Whether the line that ends at `gap` is a heading or a table's row. */
int sayso_ends_heading(const sayso_frontend *f, const char *gap);

/* math.c and operators.c */
const char *sayso_read_power(sayso_frontend *f, const char *p);
const char *sayso_read_formula(sayso_frontend *f, const char *p);
const char *sayso_read_operator(sayso_frontend *f, const char *p);

/* punctuation.c: always reads something. */
const char *sayso_read_punctuation(sayso_frontend *f, const char *p);

/* user_entries.c */
const char *sayso_read_user_entry(sayso_frontend *f, const char *p);

/* fold.c, finality.c, symbols.c and rules.c: see frontend/module.h. */
int sayso_english_reads_symbol(const sayso_language *language, uint32_t code);
sayso_finality sayso_english_finality(const sayso_frontend *f, const char *stop);
void sayso_english_say_capital(sayso_frontend *f, const char *p, const char *end);
void sayso_english_put_character(sayso_window *window, const sayso_language *language,
                                 uint32_t code, uint64_t start, uint64_t end);
int sayso_english_gaps_needed(const sayso_frontend *f);
const char *sayso_english_read(sayso_frontend *f, const char *p);

#endif
