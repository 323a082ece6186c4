#include "target/phrase.h"

#include <string.h>

#include "base/numbers.h"
#include "voice/layout.h"

enum { PAUSE = 0, NO_CLASS = SAYSO_N_CLASSES, RISE_VOWELS = 3 };
enum { FAR = 4, SENTENCE_VOWELS = 28, WORD_HASHES = 47 }; /* ceilings of counts, and a prime */

int sayso_context_n_values(int feature, int n_phones) {
    static const uint8_t SIZES[SAYSO_N_CONTEXT_FEATURES] = {
        [SAYSO_CONTEXT_STRESS] = 4,
        [SAYSO_CONTEXT_PREVIOUS_STRESS] = 4,
        [SAYSO_CONTEXT_NEXT_STRESS] = 4,
        [SAYSO_CONTEXT_PREVIOUS_VOWEL_STRESS] = 4,
        [SAYSO_CONTEXT_NEXT_VOWEL_STRESS] = 4,
        [SAYSO_CONTEXT_PHONES_BEFORE_IN_WORD] = 5,
        [SAYSO_CONTEXT_PHONES_AFTER_IN_WORD] = 5,
        [SAYSO_CONTEXT_VOWELS_BEFORE_IN_WORD] = 3,
        [SAYSO_CONTEXT_VOWELS_AFTER_IN_WORD] = 4,
        [SAYSO_CONTEXT_VOWELS_BEFORE_IN_PHRASE] = 7,
        [SAYSO_CONTEXT_VOWELS_AFTER_IN_PHRASE] = SAYSO_VOWELS_AHEAD + 1,
        [SAYSO_CONTEXT_ACCENTS_AFTER_IN_PHRASE] = 3,
        [SAYSO_CONTEXT_CLASS] = NO_CLASS + 1,
        [SAYSO_CONTEXT_PREVIOUS_CLASS] = NO_CLASS + 1,
        [SAYSO_CONTEXT_NEXT_CLASS] = NO_CLASS + 1,
        [SAYSO_CONTEXT_OPENS_SENTENCE] = 2,
        [SAYSO_CONTEXT_ENDING] = 3,
        [SAYSO_CONTEXT_QUESTION] = 2,
        [SAYSO_CONTEXT_SYLLABLE_PART] = SAYSO_N_SYLLABLE_PARTS,
        [SAYSO_CONTEXT_SYLLABLE_STRESS] = 4,
        [SAYSO_CONTEXT_PHONES_SINCE_VOWEL] = FAR + 1,
        [SAYSO_CONTEXT_PHONES_TO_VOWEL] = FAR + 1,
        [SAYSO_CONTEXT_VOWELS_SINCE_ACCENT] = FAR + 1,
        [SAYSO_CONTEXT_VOWELS_TO_ACCENT] = FAR + 1,
        [SAYSO_CONTEXT_ACCENTS_BEFORE_IN_PHRASE] = FAR + 1,
        [SAYSO_CONTEXT_VOWELS_BEFORE_IN_SENTENCE] = SENTENCE_VOWELS / 4 + 1,
        [SAYSO_CONTEXT_BOUNDARY_BEFORE] = SAYSO_BOUNDARY_SENTENCE,
        [SAYSO_CONTEXT_BOUNDARY_AFTER] = SAYSO_BOUNDARY_SENTENCE + 1,
        [SAYSO_CONTEXT_FUNCTION_WORD] = WORD_HASHES + 1,
    };
    return SIZES[feature] ? SIZES[feature] : n_phones;
}

static sayso_phrase_entry *at(sayso_phrase *phrase, uint32_t position) {
    return &phrase->entries[position % SAYSO_PHONE_RING];
}

static int is_vowel(const sayso_phrase_entry *entry) { return entry->stress != SAYSO_CONSONANT; }

static int is_accent(const sayso_phrase *phrase, const sayso_phrase_entry *entry) {
    return entry->stress == 1 && phrase->words[entry->word].word_class < SAYSO_CLASS_DETERMINER;
}

void sayso_phrase_reset(sayso_phrase *phrase) {
    phrase->next_slot = phrase->n_added = phrase->n_taken = 0;
    phrase->is_open = phrase->boundary_before = 0;
}

static void append(sayso_phrase *phrase, int kind, int index) {
    uint8_t slot = phrase->next_slot;
    const sayso_word *word = &phrase->words[slot];
    int speech = kind == SAYSO_SPEECH;
    *at(phrase, phrase->n_added++) =
        (sayso_phrase_entry){(uint8_t)kind,
                             speech ? word->phones[index] : PAUSE,
                             speech ? word->stress[index] : SAYSO_CONSONANT,
                             slot,
                             (uint8_t)index,
                             {0, 0}};
}

/* A yes/no question climbs over the vowels from its last accent to its end. */
static void mark_rise(sayso_phrase *phrase) {
    uint32_t first = phrase->n_added;
    int n_vowels = 0;
    for (uint32_t i = phrase->n_added; i != phrase->n_taken && n_vowels < RISE_VOWELS;) {
        const sayso_phrase_entry *entry = at(phrase, --i);
        if (entry->kind != SAYSO_SPEECH) break;
        if (is_vowel(entry)) first = i, n_vowels++;
        if (is_accent(phrase, entry)) break;
    }
    for (int climbed = 0; first != phrase->n_added; first++) {
        sayso_phrase_entry *entry = at(phrase, first);
        entry->rise[0] = (uint8_t)(1 + 254 * climbed / n_vowels);
        climbed += is_vowel(entry);
        entry->rise[1] = (uint8_t)(1 + 254 * climbed / n_vowels);
    }
}

void sayso_phrase_add(sayso_phrase *phrase, const sayso_word *word) {
    phrase->words[phrase->next_slot] = *word;
    if (word->n_phones && !phrase->is_open) {
        append(phrase, SAYSO_LEAD, 0);
        phrase->is_open = 1;
    }
    for (int i = 0; i < word->n_phones; i++) append(phrase, SAYSO_SPEECH, i);
    if (!phrase->is_open) {
        append(phrase, SAYSO_GAP, 0);
    } else if (word->boundary != SAYSO_BOUNDARY_NONE || word->pause_ms >= 0 || !word->n_phones) {
        if (word->boundary == SAYSO_BOUNDARY_QUESTION) mark_rise(phrase);
        append(phrase, SAYSO_TAIL, 0);
        phrase->is_open = 0;
    }
    phrase->next_slot = (phrase->next_slot + 1) % SAYSO_WORD_RING;
}

/* Fills the features that look forward. Returns 0 if too little of the phrase is known. */
static int look_ahead(sayso_phrase *phrase, sayso_phone *phone) {
    uint8_t *context = phone->context;
    const sayso_phrase_entry *here = at(phrase, phrase->n_taken), *entry = here;
    int n_vowels = 0, n_accents = 0, n_words = 0;
    context[SAYSO_CONTEXT_NEXT_STRESS] = context[SAYSO_CONTEXT_NEXT_VOWEL_STRESS] = SAYSO_CONSONANT;
    context[SAYSO_CONTEXT_NEXT_CLASS] = NO_CLASS;
    for (uint32_t ahead = 1; entry->kind != SAYSO_TAIL; ahead++) {
        if (n_vowels == SAYSO_VOWELS_AHEAD || ahead > SAYSO_PHONES_AHEAD ||
            n_words == SAYSO_WORDS_AHEAD)
            break;
        if (phrase->n_taken + ahead == phrase->n_added) return 0;
        entry = at(phrase, phrase->n_taken + ahead);
        if (ahead == 1) {
            context[SAYSO_CONTEXT_NEXT] = entry->phone;
            context[SAYSO_CONTEXT_NEXT_STRESS] = entry->stress;
        }
        if (ahead == 2) context[SAYSO_CONTEXT_SECOND_NEXT] = entry->phone;
        if (entry->kind == SAYSO_SPEECH && entry->index == 0 &&
            context[SAYSO_CONTEXT_NEXT_CLASS] == NO_CLASS)
            context[SAYSO_CONTEXT_NEXT_CLASS] = phrase->words[entry->word].word_class;
        n_words += entry->kind == SAYSO_SPEECH && entry->index == 0;
        if (!is_vowel(entry)) continue;
        if (n_vowels++ == 0) {
            context[SAYSO_CONTEXT_NEXT_VOWEL_STRESS] = entry->stress;
            context[SAYSO_CONTEXT_NEXT_VOWEL] = entry->phone;
            context[SAYSO_CONTEXT_PHONES_TO_VOWEL] = (uint8_t)sayso_min((int)ahead, FAR);
        }
        if (is_accent(phrase, entry) && n_accents++ == 0)
            context[SAYSO_CONTEXT_VOWELS_TO_ACCENT] = (uint8_t)sayso_min(n_vowels, FAR);
    }
    context[SAYSO_CONTEXT_VOWELS_AFTER_IN_PHRASE] = (uint8_t)n_vowels;
    context[SAYSO_CONTEXT_ACCENTS_AFTER_IN_PHRASE] = (uint8_t)sayso_min(n_accents, 2);
    if (entry->kind == SAYSO_TAIL) {
        int boundary = phrase->words[entry->word].boundary;
        int falls = boundary == SAYSO_BOUNDARY_SENTENCE || boundary == SAYSO_BOUNDARY_PARAGRAPH;
        context[SAYSO_CONTEXT_ENDING] = falls ? SAYSO_ENDING_FALLS : SAYSO_ENDING_CONTINUES;
        phone->is_exclaimed = falls && phrase->words[entry->word].is_exclaimed;
        context[SAYSO_CONTEXT_QUESTION] = boundary == SAYSO_BOUNDARY_QUESTION;
        /* A question counts as going on, unless the voice has learned its speaker's. */
        context[SAYSO_CONTEXT_BOUNDARY_AFTER] =
            (uint8_t)(falls ? SAYSO_BOUNDARY_SENTENCE
                      : boundary == SAYSO_BOUNDARY_QUESTION ? SAYSO_BOUNDARY_COMMA
                      : sayso_max(boundary, SAYSO_BOUNDARY_MINOR));
    }
    return 1;
}

static void count_up(uint8_t *count, int ceiling) { *count += *count < ceiling; }

/* Adds a phone that has been taken to what is known of the phrase so far. */
static void remember(sayso_phrase *phrase, const sayso_phrase_entry *taken) {
    sayso_phrase_past *past = &phrase->past;
    if (!is_vowel(taken)) {
        if (past->n_phones_since_vowel) count_up(&past->n_phones_since_vowel, FAR);
        return;
    }
    past->vowel = taken->phone;
    past->vowel_stress = taken->stress;
    past->n_phones_since_vowel = 1;
    count_up(&past->n_vowels, 6);
    count_up(&phrase->n_vowels_in_sentence, SENTENCE_VOWELS);
    if (is_accent(phrase, taken)) {
        count_up(&past->n_accents, FAR);
        past->n_vowels_since_accent = 1;
    } else if (past->n_accents) {
        count_up(&past->n_vowels_since_accent, FAR);
    }
}

static void look_back(sayso_phrase *phrase, uint8_t *context) {
    const sayso_phrase_entry *here = at(phrase, phrase->n_taken);
    sayso_phrase_past *past = &phrase->past;
    context[SAYSO_CONTEXT_PREVIOUS_STRESS] = SAYSO_CONSONANT;
    if (here->kind == SAYSO_LEAD) {
        *past = (sayso_phrase_past){.word_class = NO_CLASS, .vowel_stress = SAYSO_CONSONANT};
        if (!phrase->boundary_before) phrase->n_vowels_in_sentence = 0;
    } else {
        const sayso_phrase_entry *previous = at(phrase, phrase->n_taken - 1);
        context[SAYSO_CONTEXT_PREVIOUS] = previous->phone;
        context[SAYSO_CONTEXT_PREVIOUS_STRESS] = previous->stress;
        if (previous->kind == SAYSO_SPEECH) {
            context[SAYSO_CONTEXT_SECOND_PREVIOUS] = at(phrase, phrase->n_taken - 2)->phone;
            if (here->index == 0) past->word_class = phrase->words[previous->word].word_class;
        }
        remember(phrase, previous);
    }
    context[SAYSO_CONTEXT_PREVIOUS_CLASS] = past->word_class;
    context[SAYSO_CONTEXT_PREVIOUS_VOWEL] = past->vowel;
    context[SAYSO_CONTEXT_PREVIOUS_VOWEL_STRESS] = past->vowel_stress;
    context[SAYSO_CONTEXT_PHONES_SINCE_VOWEL] = past->n_phones_since_vowel;
    context[SAYSO_CONTEXT_VOWELS_SINCE_ACCENT] = past->n_vowels_since_accent;
    context[SAYSO_CONTEXT_VOWELS_BEFORE_IN_PHRASE] = past->n_vowels;
    context[SAYSO_CONTEXT_ACCENTS_BEFORE_IN_PHRASE] = past->n_accents;
    context[SAYSO_CONTEXT_VOWELS_BEFORE_IN_SENTENCE] = phrase->n_vowels_in_sentence / 4;
    context[SAYSO_CONTEXT_OPENS_SENTENCE] = !phrase->boundary_before;
    context[SAYSO_CONTEXT_BOUNDARY_BEFORE] = phrase->boundary_before;
}

/* Consonants between two vowels of a word are shared out evenly, and the onset has the odd one. That
 * needs nothing of the language, and the model also sees which phones they are. */
static void look_in_syllable(const sayso_word *word, int index, uint8_t *context) {
    int before = index, after = index;
    while (before >= 0 && word->stress[before] == SAYSO_CONSONANT) before--;
    while (after < word->n_phones && word->stress[after] == SAYSO_CONSONANT) after++;
    const int is_onset = after < word->n_phones && (before < 0 || after - index <= index - before);
    const int vowel = is_onset ? after : before;
    context[SAYSO_CONTEXT_SYLLABLE_STRESS] = vowel < 0 ? SAYSO_CONSONANT : word->stress[vowel];
    context[SAYSO_CONTEXT_SYLLABLE_PART] =
        vowel == index ? SAYSO_NUCLEUS
        : is_onset     ? (vowel == index + 1 ? SAYSO_INNER_ONSET : SAYSO_OUTER_ONSET)
                       : (vowel == index - 1 ? SAYSO_INNER_CODA : SAYSO_OUTER_CODA);
}

static uint8_t function_word(const sayso_word *word) {
    if (word->word_class < SAYSO_CLASS_WH) return 0;
    uint32_t hash = 0;
    for (int i = 0; i < word->n_phones; i++) hash = hash * 131 + word->phones[i];
    return (uint8_t)(1 + hash % WORD_HASHES);
}

static void look_in_word(const sayso_word *word, int index, uint8_t *context) {
    int n_before = 0, n_after = 0;
    for (int i = 0; i < word->n_phones; i++)
        if (word->stress[i] != SAYSO_CONSONANT) n_before += i<index, n_after += i> index;
    context[SAYSO_CONTEXT_PHONES_BEFORE_IN_WORD] = (uint8_t)sayso_min(index, 4);
    context[SAYSO_CONTEXT_PHONES_AFTER_IN_WORD] = (uint8_t)sayso_min(word->n_phones - 1 - index, 4);
    context[SAYSO_CONTEXT_VOWELS_BEFORE_IN_WORD] = (uint8_t)sayso_min(n_before, 2);
    context[SAYSO_CONTEXT_VOWELS_AFTER_IN_WORD] = (uint8_t)sayso_min(n_after, 3);
    context[SAYSO_CONTEXT_CLASS] = word->word_class;
    context[SAYSO_CONTEXT_FUNCTION_WORD] = function_word(word);
    look_in_syllable(word, index, context);
}

int sayso_phrase_next(sayso_phrase *phrase, sayso_phone *phone) {
    if (phrase->n_taken == phrase->n_added) return 0;
    const sayso_phrase_entry *here = at(phrase, phrase->n_taken);
    *phone = (sayso_phone){.word = &phrase->words[here->word],
                           .kind = here->kind,
                           .index = here->index,
                           .rise = {here->rise[0], here->rise[1]}};
    if (here->kind != SAYSO_GAP) {
        uint8_t *context = phone->context;
        if (!look_ahead(phrase, phone)) return 0;
        look_back(phrase, context);
        context[SAYSO_CONTEXT_PHONE] = here->phone;
        context[SAYSO_CONTEXT_STRESS] = here->stress;
        context[SAYSO_CONTEXT_CLASS] = NO_CLASS;
        if (here->kind == SAYSO_SPEECH) look_in_word(phone->word, here->index, context);
        if (here->kind == SAYSO_TAIL)
            phrase->boundary_before =
                phone->word->boundary < SAYSO_BOUNDARY_SENTENCE
                    ? (uint8_t)sayso_max(phone->word->boundary, SAYSO_BOUNDARY_MINOR)
                    : SAYSO_BOUNDARY_NONE;
    }
    phrase->n_taken++;
    return 1;
}

int sayso_context_flags(const uint8_t *context) {
    int stress = context[SAYSO_CONTEXT_STRESS], word_class = context[SAYSO_CONTEXT_CLASS];
    int ends_word = context[SAYSO_CONTEXT_PHONES_AFTER_IN_WORD] == 0;
    if (stress == SAYSO_CONSONANT && !ends_word) stress = context[SAYSO_CONTEXT_NEXT_STRESS];
    return (stress == 1 || stress == 2 ? SAYSO_FLAG_STRESSED : 0) |
           (word_class >= SAYSO_CLASS_DETERMINER ? SAYSO_FLAG_WEAK_WORD : 0) |
           (context[SAYSO_CONTEXT_PHONES_BEFORE_IN_WORD] == 0 ? SAYSO_FLAG_WORD_START : 0) |
           (ends_word ? SAYSO_FLAG_WORD_END : 0);
}
