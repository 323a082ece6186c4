/* The rules that turn written text into words. docs/text.md says what each reads.
 *
 * A rule is given a place `p` in the window. If the text there is its kind, it queues words and
 * returns the end of what it read; otherwise it returns NULL and has queued nothing. It may look
 * both ways as far as a NUL, and says no more than about eighty words. */
#ifndef SAYSO_RULES_H
#define SAYSO_RULES_H

#include "text/chars.h"
#include "text/reader.h"

#define SAYSO_READ_GIVEN 0xFF /* a reading of the reader's own: the caller gave the phones */
#define SAYSO_MAX_DIGITS 15   /* of a number said as a whole: up to trillions */

typedef struct sayso_span {
    const char *start, *end;
} sayso_span;

/* rules.c */
void sayso_rules_step(sayso_reader *r);
/* How much white space must be waiting for the next rule to see all that it needs. */
int sayso_rules_gaps_needed(const sayso_reader *r);

/* say.c: queueing words. */
/* Words apart by blanks, up to a "/" or "|". Capitals are spelled: "miles per hour", "P H D". */
void sayso_say(sayso_reader *r, const char *words);
/* The same for "inch|inches" or "mile(s) per hour". */
void sayso_say_counted(sayso_reader *r, const char *words, int plural);
/* A word of the text, which keeps its case and its accents as clues. */
void sayso_say_written(sayso_reader *r, const char *p, const char *end);
/* Letters and digits, one by one. */
void sayso_say_spelled(sayso_reader *r, const char *p, const char *end);
/* Adds the written "s" or "'s" at `p`, if there is one, to the last word. Returns its end. */
const char *sayso_say_s(sayso_reader *r, const char *p);
/* Gives the words queued since the last call the span [p, end). Returns `end`. */
const char *sayso_place(sayso_reader *r, const char *p, const char *end);

/* say.c: looking around. */
/* The word that ends one blank before `p`, with or without a full stop. It may be empty. */
sayso_span sayso_word_before(const char *p);
sayso_span sayso_word_after(const char *p);
/* Whether the word before `p` is listed as a cue of this kind. */
int sayso_is_cued(const sayso_reader *r, const char *p, const char *kind);
int sayso_class_of(const sayso_reader *r, sayso_span word);
/* Whether no word of the sentence comes before `p`. */
int sayso_starts_sentence(sayso_reader *r);

static inline const char *listed(const sayso_reader *r, sayso_list list, sayso_span key) {
    return sayso_list_find_lower(r->language, list, key.start, key.end);
}

static inline const char *listed_exactly(const sayso_reader *r, sayso_list list, sayso_span key) {
    return key.start < key.end ? sayso_list_find(r->language, list, key.start, key.end) : NULL;
}

static inline int span_size(sayso_span span) { return (int)(span.end - span.start); }

static inline int span_is(sayso_span span, const char *lower) {
    return past_prefix(span.start, lower) == span.end;
}

static inline int is_capitalised(sayso_span word) {
    return word.start < word.end && is_upper(*word.start);
}

static inline void end_phrase(sayso_reader *r, int boundary) {
    sayso_queue_end_phrase(&r->queue, boundary);
}

/* numerals.c */
typedef struct sayso_number {
    const char *start, *end;
    uint64_t value; /* the whole part */
    int n_digits, grouped;
    sayso_span decimals;
    unsigned numerator, denominator;
} sayso_number;

enum { SAYSO_CARDINAL = 0, SAYSO_ORDINAL = 1, SAYSO_PLURAL = 2 }; /* forms; the last two combine */
enum { SAYSO_NUMBER_PLAIN = 1, SAYSO_NUMBER_YEAR, SAYSO_NUMBER_DAY, SAYSO_NUMBER_TIME };

/* "1,234.5", ".5", "3/4" or "2 1/2". Returns 0 if there is none, or it has too many digits. */
int sayso_parse_number(const char *p, sayso_number *number);
/* The value of the digits at `p`, of which at most nine count. */
unsigned sayso_digits_value(const char *p);
void sayso_say_integer(sayso_reader *r, uint64_t value, int form);
void sayso_say_number(sayso_reader *r, const sayso_number *number);
/* In pairs of digits, as years and room numbers are: "nineteen oh five". */
void sayso_say_paired(sayso_reader *r, unsigned value, int form);
/* Remembers that a number has just been said, and returns `end`. */
const char *sayso_end_number(sayso_reader *r, int kind, const char *end);

static inline int is_whole(const sayso_number *number) {
    return !number->decimals.start && !number->denominator;
}

/* The kind of the number said last, if no word has come since. */
static inline int number_just_said(const sayso_reader *r) {
    return r->memory.number_end == r->queue.tail ? r->memory.number_kind : 0;
}

/* numbers.c */
const char *sayso_read_numeric(sayso_reader *r, const char *p);

/* measures.c */
const char *sayso_read_money(sayso_reader *r, const char *p);
/* A number with a unit, a scale or a currency after it. */
const char *sayso_read_measure(sayso_reader *r, const sayso_number *number);
/* A unit after "/" or "per". */
const char *sayso_read_per_unit(sayso_reader *r, const char *p);
/* Whether a number, or a currency and a number, starts here. */
int sayso_starts_amount(const sayso_reader *r, const char *p);

/* calendar.c. `reading` is SAYSO_READ_AUTO unless the caller has said what the text is. */
const char *sayso_read_date(sayso_reader *r, const char *p, int reading);
const char *sayso_read_time(sayso_reader *r, const char *p, int reading);
const char *sayso_read_day(sayso_reader *r, const sayso_number *number);
const char *sayso_read_calendar_word(sayso_reader *r, sayso_span word);
int sayso_is_year(const sayso_reader *r, const sayso_number *number);

/* codes.c */
const char *sayso_read_telephone(sayso_reader *r, const char *p);
const char *sayso_read_version(sayso_reader *r, const char *p);
const char *sayso_read_code(sayso_reader *r, const char *p);
const char *sayso_read_label(sayso_reader *r, const sayso_number *number);

/* words.c */
const char *sayso_read_word(sayso_reader *r, const char *p);
/* Letters in any mix of cases: "getURLs". */
const char *sayso_say_letter_run(sayso_reader *r, const char *p, const char *end);
sayso_entry sayso_look_up(const sayso_reader *r, sayso_span word);

/* capitals.c */
int sayso_should_spell(const sayso_reader *r, sayso_span word);
unsigned sayso_roman_value(sayso_span word);
const char *sayso_read_roman(sayso_reader *r, sayso_span word);

/* abbreviations.c */
const char *sayso_read_abbreviation(sayso_reader *r, sayso_span word);
const char *sayso_read_punctuated(sayso_reader *r, const char *p);
const char *sayso_read_initials(sayso_reader *r, const char *p);
/* Reads the full stop of an abbreviation at `p`, if there is one, and ends the sentence if a new
 * one starts. After an abbreviation that `often_ends` one, any capitalised word is taken to. */
const char *sayso_read_abbreviation_stop(sayso_reader *r, const char *p, int often_ends);

/* addresses.c */
const char *sayso_read_address(sayso_reader *r, const char *p);

/* layout.c: white space and Markdown. */
const char *sayso_read_layout(sayso_reader *r, const char *p);

/* punctuation.c: always reads something. */
const char *sayso_read_punctuation(sayso_reader *r, const char *p);

/* user_lexicon.c */
const char *sayso_read_user_entry(sayso_reader *r, const char *p);
/* Gives the last word the user's phones for it, if there are any. */
void sayso_apply_user_sounds(sayso_reader *r);
int sayso_lexicon_max_gaps(const sayso_lexicon *lexicon);

#endif
