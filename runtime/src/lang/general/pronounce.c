/* From a folded word to its phones, by the dictionary or by the spelling rules. */
#include "frontend/dictionary_words.h"
#include "lang/general/general.h"

int sayso_general_knows(const sayso_language *language, const char *word, int size) {
    return language->dictionary.kind == SAYSO_DICTIONARY_PHONES &&
           sayso_dictionary_find(language, word, size).kind != SAYSO_ENTRY_UNKNOWN;
}

/* A word as a dictionary would list it, and which of its vowels the writer has stressed. */
typedef struct headword {
    char text[SAYSO_FOLDED_BYTES];
    int size, stressed_vowel; /* counted from 1, or 0 */
} headword;

static void remove_marks(const sayso_language *language, const char *word, headword *bare) {
    int n_vowels = 0;
    bare->size = bare->stressed_vowel = 0;
    for (sayso_letter letter; *word; word = letter.end) {
        letter = sayso_letter_at(language, word);
        n_vowels += !!(letter.traits & SAYSO_TRAIT_VOWEL);
        if (letter.kind == SAYSO_KIND_PRIMARY) bare->stressed_vowel = n_vowels;
        if (letter.kind == SAYSO_KIND_LEADING) bare->stressed_vowel = n_vowels + 1;
        for (; letter.kind < SAYSO_KIND_PRIMARY && word < letter.end; word++)
            bare->text[bare->size++] = *word;
    }
}

static void move_stress(sayso_sounds *sounds, int vowel) {
    int n_vowels = 0;
    for (int i = 0; i < sounds->n; i++) n_vowels += sounds->stress[i] != SAYSO_CONSONANT;
    for (int i = 0, seen = 0; i < sounds->n && vowel <= n_vowels; i++)
        if (sounds->stress[i] != SAYSO_CONSONANT) sounds->stress[i] = ++seen == vowel;
}

int sayso_general_sounds(const sayso_language *language, const char *word, sayso_sounds *sounds) {
    int kind = language->dictionary.kind, n_unread;
    headword bare;
    if (kind != SAYSO_DICTIONARY_NONE) remove_marks(language, word, &bare);
    if (kind == SAYSO_DICTIONARY_PHONES) {
        sounds->n = 0;
        n_unread = sayso_dictionary_pronounce(language, bare.text, bare.size, sounds);
        if (bare.stressed_vowel) move_stress(sounds, bare.stressed_vowel);
        return n_unread;
    }
    if (kind == SAYSO_DICTIONARY_STRESS && !bare.stressed_vowel) {
        char marked[SAYSO_FOLDED_BYTES] = {0};
        if (sayso_dictionary_mark_stress(language, bare.text, bare.size, marked, sizeof marked - 1))
            return sayso_spelling_sounds(language, marked, sounds); /* it may have no stress */
    }
    n_unread = sayso_spelling_sounds(language, word, sounds);
    sayso_stress_by_default(language, sounds);
    return n_unread;
}
