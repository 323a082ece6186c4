/* Words that the dictionary lacks are built from parts that it has, before they are guessed. */
#include "lang/en/pronounce.h"

#include "frontend/chars.h"
#include "frontend/letter_to_sound.h"

/* Short rare entries are mostly surnames, which turn up inside other words by chance. */
enum { MIN_COMMON_STEM = 3, MIN_RARE_STEM = 4, MIN_RARE_COMPOUND_PART = 5 };

/* Their sounds are in the list of sounds, under these keys. */
static const char CLITICS[][5] = {"-'ll", "-'d", "-'ve", "-'re"};
static const char SUFFIXES[][6] = {"-ing", "-ness", "-less", "-ful", "-ly", "-ment",
                                   "-er",  "-est",  "-able", "-ish", "-ize"};
static const char PREFIXES[][7] = {"un-",  "non-",  "re-",   "pre-",   "mis-",   "dis-",
                                   "sub-", "anti-", "semi-", "multi-", "micro-", "auto-"};

#define COUNT(array) (sizeof(array) / sizeof *(array))

static int last_flags(const sayso_sounds *sounds, const sayso_language *language) {
    return sounds->n ? sayso_language_phone_flags(language, sounds->phones[sounds->n - 1]) : 0;
}

void sayso_sounds_add_s(sayso_sounds *sounds, const sayso_language *language) {
    int flags = last_flags(sounds, language);
    int voiced = flags & (SAYSO_VOICED | SAYSO_VOWEL);
    sayso_sounds_add_listed(sounds, language,
                            flags & SAYSO_SIBILANT ? "-iz"
                            : voiced               ? "-z"
                                                   : "-s");
}

static void add_ed(sayso_sounds *sounds, const sayso_language *language) {
    int flags = last_flags(sounds, language);
    int voiced = flags & (SAYSO_VOICED | SAYSO_VOWEL);
    sayso_sounds_add_listed(sounds, language,
                            flags & SAYSO_ALVEOLAR_STOP ? "-id"
                            : voiced                    ? "-d"
                                                        : "-t");
}

/* The size of what comes before `ending`, or 0 if the word does not end so. */
static int stem_size(const char *word, int size, const char *ending) {
    int n = (int)strlen(ending);
    return size > n && !memcmp(word + size - n, ending, (size_t)n) ? size - n : 0;
}

static int is_trusted(sayso_entry entry, int size, int min_rare) {
    if (entry.kind == SAYSO_ENTRY_UNKNOWN || entry.kind == SAYSO_ENTRY_SPELLED) return 0;
    return size >= (entry.cluster ? MIN_COMMON_STEM : min_rare);
}

/* Appends the first `size` letters of `word`, and then `last` unless it is 0, if that is known. */
static int add_known(const sayso_language *language, const char *word, int size, char last,
                     sayso_sounds *sounds) {
    char stem[SAYSO_MAX_LETTERS + 1];
    memcpy(stem, word, (size_t)size);
    if (last) stem[size++] = last;
    sayso_entry entry = sayso_dictionary_find(language, stem, size);
    if (!is_trusted(entry, size, MIN_RARE_STEM)) return 0;
    sayso_dictionary_sounds(language, entry, stem, size, sounds);
    return 1;
}

static int is_vowel_letter(char c) { return is_one_of(c, "aeiouy"); }

/* Undoes what a suffix did to its stem's spelling: "baked", "carried", "stopped". */
static int add_stem(const sayso_language *language, const char *word, int size,
                    sayso_sounds *sounds) {
    if (size < 2) return 0;
    char last = word[size - 1];
    if (last == 'i' && add_known(language, word, size - 1, 'y', sounds)) return 1;
    if (!is_vowel_letter(word[size])) return add_known(language, word, size, 0, sounds);
    int wants_e = is_vowel_letter(word[size - 2]) || is_one_of(last, "cguvz");
    return (wants_e && add_known(language, word, size, 'e', sounds)) ||
           (last == word[size - 2] && !is_one_of(last, "lsf") &&
            add_known(language, word, size - 1, 0, sounds)) ||
           add_known(language, word, size, 0, sounds) ||
           add_known(language, word, size, 'e', sounds);
}

static int add_suffixed(const sayso_language *language, const char *word, int size,
                        sayso_sounds *sounds) {
    int n = stem_size(word, size, "ed");
    if (n && add_stem(language, word, n, sounds)) {
        add_ed(sounds, language);
        return 1;
    }
    for (size_t i = 0; i < COUNT(SUFFIXES); i++) {
        n = stem_size(word, size, SUFFIXES[i] + 1);
        if (!n || !add_stem(language, word, n, sounds)) continue;
        int join = sounds->n;
        sayso_sounds_add_listed(sounds, language, SUFFIXES[i]);
        if (join && sounds->n > join && sounds->phones[join] == sounds->phones[join - 1]) {
            sounds->n = join - 1; /* "tonally" has one L */
            sayso_sounds_add_listed(sounds, language, SUFFIXES[i]);
        }
        return 1;
    }
    return 0;
}

static int add_prefixed(const sayso_language *language, const char *word, int size,
                        sayso_sounds *sounds) {
    for (size_t i = 0; i < COUNT(PREFIXES); i++) {
        int n = (int)strlen(PREFIXES[i]) - 1, first = sounds->n;
        if (size <= n + MIN_RARE_STEM || memcmp(word, PREFIXES[i], (size_t)n)) continue;
        sayso_sounds_add_listed(sounds, language, PREFIXES[i]);
        if (add_known(language, word + n, size - n, 0, sounds) ||
            add_suffixed(language, word + n, size - n, sounds))
            return 1;
        sounds->n = first;
    }
    return 0;
}

/* Prefers common parts, and then parts of like length. The first part takes the stress. */
static int add_compound(const sayso_language *language, const char *word, int size,
                        sayso_sounds *sounds) {
    int best = 0, best_merit = 0, first = sounds->n;
    for (int n = MIN_COMMON_STEM; n <= size - MIN_COMMON_STEM; n++) {
        /* A part that starts with a vowel is more often an ending: "-age", "-ant". */
        if (is_vowel_letter(word[n]) && size - n < MIN_RARE_COMPOUND_PART) continue;
        sayso_entry head = sayso_dictionary_find(language, word, n);
        if (!is_trusted(head, n, MIN_RARE_COMPOUND_PART)) continue;
        sayso_entry tail = sayso_dictionary_find(language, word + n, size - n);
        if (!is_trusted(tail, size - n, MIN_RARE_COMPOUND_PART)) continue;
        int merit = (!!head.cluster + !!tail.cluster) * size + (2 * n < size ? n : size - n);
        if (merit > best_merit) best = n, best_merit = merit;
    }
    if (!best) return 0;
    add_known(language, word, best, 0, sounds);
    add_known(language, word + best, size - best, 0, sounds);
    sayso_sounds_settle_stress(sounds, first);
    return 1;
}

static int add_derived(const sayso_language *language, const char *word, int size,
                       sayso_sounds *sounds) {
    return add_suffixed(language, word, size, sounds) ||
           add_prefixed(language, word, size, sounds) || add_compound(language, word, size, sounds);
}

static int add_plural(const sayso_language *language, const char *word, int size,
                      sayso_sounds *sounds) {
    if (size < 4 || word[size - 1] != 's' || word[size - 2] == 's') return 0;
    int es = word[size - 2] == 'e';
    char before = word[size - 3];
    int found =
        (es && before == 'i' && add_known(language, word, size - 3, 'y', sounds)) ||
        add_known(language, word, size - 1, 0, sounds) ||
        (es && is_one_of(before, "sxzho") && add_known(language, word, size - 2, 0, sounds)) ||
        add_derived(language, word, size - 1, sounds);
    if (found) sayso_sounds_add_s(sounds, language);
    return found;
}

static int add_exact(const sayso_language *language, const char *word, int size,
                     sayso_sounds *sounds) {
    sayso_entry entry = sayso_dictionary_find(language, word, size);
    if (entry.kind) sayso_dictionary_sounds(language, entry, word, size, sounds);
    return entry.kind != SAYSO_ENTRY_UNKNOWN;
}

static void add_bare(const sayso_language *language, const char *word, int size,
                     sayso_sounds *sounds) {
    if (!add_plural(language, word, size, sounds) && !add_derived(language, word, size, sounds))
        sayso_lts_predict(language, word, size, sounds);
}

void sayso_pronounce(const sayso_language *language, const char *word, int size,
                     sayso_sounds *sounds) {
    if (add_exact(language, word, size, sounds)) return;
    int n = stem_size(word, size, "'s");
    const char *clitic = NULL;
    for (size_t i = 0; !n && i < COUNT(CLITICS); i++)
        n = stem_size(word, size, (clitic = CLITICS[i]) + 1);
    if (!n) {
        add_bare(language, word, size, sounds);
        return;
    }
    if (!add_exact(language, word, n, sounds)) add_bare(language, word, n, sounds);
    if (!clitic) sayso_sounds_add_s(sounds, language);
    else {
        if (!(last_flags(sounds, language) & SAYSO_VOWEL))
            sayso_sounds_add_listed(sounds, language, "-'");
        sayso_sounds_add_listed(sounds, language, clitic);
    }
}
