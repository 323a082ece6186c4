/* Letters as phones: at each place in a word, the first spelling rule that fits. */
#include "lang/general/general.h"

enum { PRIMARY = 1, SECONDARY = 2 };

typedef struct place {
    const sayso_language *language;
    const char *word, *at;
    const sayso_sounds *sounds; /* so far */
} place;

static const char *past_stress_marks(const sayso_language *language, const char *p) {
    for (sayso_letter next; (next = sayso_letter_at(language, p)).kind >= SAYSO_KIND_PRIMARY;)
        p = next.end;
    return p;
}

/* Past `letters` at `p`, or NULL. Stress marks that they do not have are passed over. */
static const char *past_group(const sayso_language *language, const char *p, sayso_span letters) {
    for (const char *key = letters.start; key < letters.end;) {
        size_t n = (size_t)(past_character(key) - key);
        if (strncmp(p, key, n)) p = past_stress_marks(language, p);
        if (strncmp(p, key, n)) return NULL;
        p += n, key += n;
    }
    return p;
}

static int is_of_class(sayso_letter letter, int wanted) {
    if (wanted == SAYSO_RULE_SIGN) return letter.traits & SAYSO_TRAIT_SIGN;
    return letter.kind && (wanted == SAYSO_RULE_VOWEL) == !!(letter.traits & SAYSO_TRAIT_VOWEL);
}

static int comes_before(const place *here, const char *end, sayso_span wanted) {
    end = past_stress_marks(here->language, end);
    if (*wanted.start == SAYSO_RULE_EDGE) return !*end;
    if ((uint8_t)*wanted.start < ' ')
        return is_of_class(sayso_letter_at(here->language, end), *wanted.start);
    return past_group(here->language, end, wanted) != NULL;
}

/* Looking back, a vowel or a consonant is the last sound, whatever letters made it. */
static int comes_after(const place *here, sayso_span wanted) {
    const char *p = here->at;
    int n = here->sounds->n, size = span_size(wanted);
    if (*wanted.start == SAYSO_RULE_VOWEL || *wanted.start == SAYSO_RULE_CONSONANT)
        return n && (here->sounds->stress[n - 1] == SAYSO_CONSONANT) ==
                        (*wanted.start == SAYSO_RULE_CONSONANT);
    for (; p > here->word; p = previous_character(p)) {
        if (p - here->word >= size && !memcmp(p - size, wanted.start, (size_t)size)) return 1;
        sayso_letter before = sayso_letter_at(here->language, previous_character(p));
        if (before.kind < SAYSO_KIND_PRIMARY)
            return *wanted.start == SAYSO_RULE_SIGN && is_of_class(before, SAYSO_RULE_SIGN);
    }
    return *wanted.start == SAYSO_RULE_EDGE;
}

/* Whether any alternative fits: before `end`, or if that is NULL, after the letters so far. */
static int fits(const place *here, sayso_span context, const char *end) {
    for (sayso_span one = {context.start, NULL}; one.start < context.end; one.start = one.end + 1) {
        for (one.end = one.start + 1; one.end < context.end && *one.end != ' ';) one.end++;
        if (end ? comes_before(here, end, one) : comes_after(here, one)) return 1;
    }
    return !span_size(context);
}

static sayso_span take_field(const char **rule) {
    sayso_span field = {*rule, *rule};
    while (*field.end && *field.end != SAYSO_RULE_FIELD) field.end++;
    *rule = field.end + (*field.end != 0);
    return field;
}

/* "ei" is no group in "eï", whose mark belongs to its last letter alone. */
static int splits_a_letter(const sayso_language *language, sayso_span letters, const char *end) {
    const char *second = past_character(letters.start);
    return second < letters.end && sayso_letter_at(language, end).kind == SAYSO_KIND_DIACRITIC &&
           sayso_letter_at(language, second).kind == SAYSO_KIND_LETTER;
}

/* Appends the sounds of the first rule that fits, and returns its letters' end; or NULL. */
static const char *apply_rule(const place *here, sayso_sounds *sounds, sayso_span *letters) {
    const sayso_language *language = here->language;
    const char *rule =
        general_list_find(language, SAYSO_GENERAL_RULES, here->at, past_character(here->at));
    while (rule && *rule) {
        *letters = take_field(&rule);
        sayso_span after = take_field(&rule), before = take_field(&rule);
        const char *end = past_group(language, here->at, *letters);
        int applies = end && end > here->at && !splits_a_letter(language, *letters, end) &&
                      fits(here, after, NULL) && fits(here, before, end);
        int n = sounds->n;
        rule = sayso_sounds_add_coded(sounds, language, rule);
        if (applies) return end;
        sounds->n = n;
    }
    return NULL;
}

/* Stresses the last vowel from `first` on. Returns 0 if there is none. */
static int stress_last_vowel(sayso_sounds *sounds, int first, int stress) {
    for (int i = sounds->n - 1; i >= first; i--)
        if (sounds->stress[i] != SAYSO_CONSONANT) return sounds->stress[i] = (uint8_t)stress;
    return 0;
}

/* The stress that the marks of [p, end) give, leaving out those that are part of `letters`. */
static int marked_stress(const sayso_language *language, const char *p, const char *end,
                         sayso_span letters) {
    int stress = 0;
    for (sayso_letter letter; p < end; p = letter.end) {
        letter = sayso_letter_at(language, p);
        if (letters.start < letters.end && !strncmp(p, letters.start, (size_t)(letter.end - p)))
            letters.start += letter.end - p;
        else if (letter.kind >= SAYSO_KIND_PRIMARY)
            stress = letter.kind == SAYSO_KIND_SECONDARY ? SECONDARY : PRIMARY;
    }
    return stress;
}

void sayso_stress_by_default(const sayso_language *language, sayso_sounds *sounds) {
    uint8_t *vowels[SAYSO_MAX_SOUNDS];
    int n = 0, position = language->default_stress;
    for (int i = 0; i < sounds->n; i++) {
        if (sounds->stress[i] == PRIMARY) return;
        if (sounds->stress[i] != SAYSO_CONSONANT) vowels[n++] = &sounds->stress[i];
    }
    if (!n || position <= SAYSO_STRESS_NONE) return;
    if (position == SAYSO_STRESS_FREE && n > 1) { /* any vowel may be the one */
        while (n) *vowels[--n] = SECONDARY;
        return;
    }
    int index = position >= SAYSO_STRESS_LAST ? n - 1 - (position - SAYSO_STRESS_LAST)
                                              : position == SAYSO_STRESS_SECOND && n > 1;
    *vowels[index < 0 ? 0 : index] = PRIMARY;
}

int sayso_spelling_sounds(const sayso_language *language, const char *word, sayso_sounds *sounds) {
    int n_unread = 0, is_announced = 0;
    sounds->n = 0;
    while ((*word & 0xC0) == 0x80) word++; /* damage; looking back must stop at the start */
    for (place here = {language, word, word, sounds}; *here.at;) {
        int first = sounds->n;
        sayso_span letters;
        const char *end = first < SAYSO_MAX_SOUNDS ? apply_rule(&here, sounds, &letters) : NULL;
        if (end) {
            int stress = is_announced ? PRIMARY
                         : end - here.at > span_size(letters)
                             ? marked_stress(language, here.at, end, letters)
                             : 0;
            if (stress && stress_last_vowel(sounds, first, stress)) is_announced = 0;
        } else {
            sayso_letter letter = sayso_letter_at(language, here.at);
            end = letter.end;
            if (letter.kind == SAYSO_KIND_LEADING) is_announced = 1;
            else if (letter.kind >= SAYSO_KIND_PRIMARY && first)
                stress_last_vowel(sounds, first - 1,
                                  letter.kind == SAYSO_KIND_PRIMARY ? PRIMARY : SECONDARY);
            else n_unread += letter.kind < SAYSO_KIND_DIACRITIC;
        }
        here.at = end;
    }
    return n_unread;
}
