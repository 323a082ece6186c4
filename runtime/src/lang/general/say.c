/* Queueing words and the names of letters. */
#include "frontend/user_lexicon.h"
#include "lang/general/general.h"

int sayso_general_say_word(sayso_frontend *f, const char *word) {
    sayso_sounds sounds;
    int n_unread = sayso_general_sounds(f->language, word, &sounds);
    if (!sounds.n) return 0;
    f->window.n_skipped += (uint64_t)n_unread;
    sayso_queue_add(&f->queue, f->language, word, word + strlen(word));
    sayso_queue_set_sounds(&f->queue, f->language, &sounds);
    return 1;
}

void sayso_general_say_text(sayso_frontend *f, const char *text, size_t size) {
    const char *p = text, *end = text + size;
    while (p < end) {
        char written[SAYSO_FOLDED_BYTES], word[SAYSO_FOLDED_BYTES];
        int n = 0;
        while (p < end && n < SAYSO_FOLDED_BYTES - SAYSO_FORM_BYTES - 1) {
            char character[5] = {*p++};
            for (int i = 1; i < 4 && p < end && (*p & 0xC0) == 0x80; i++) character[i] = *p++;
            int added = sayso_decompose(f->language, sayso_code_at(character), written + n);
            written[n + added] = 0;
            if (added && !(written[n] & 0x80) && !sayso_letter_at(f->language, written + n).kind)
                break;
            n += added;
        }
        if (!n) continue;
        written[n] = 0;
        sayso_span whole = {written, written + n};
        const sayso_user_entry *entry = has_lexicon(f) ? sayso_find_user_entry(f, whole) : NULL;
        sayso_fold_case(f->language, whole, word, sizeof word);
        if (entry) sayso_say_user_entry(f, entry);
        else if (!sayso_general_say_word(f, word)) f->window.n_skipped++;
    }
}

const char *sayso_general_name_letter(sayso_frontend *f, const char *p) {
    const sayso_language *language = f->language;
    sayso_letter letter = sayso_letter_at(language, p);
    if (!letter.kind || letter.kind >= SAYSO_KIND_DIACRITIC || *p == '\'') return NULL;
    const char *end = letter.end;
    /* A syllable of Hangul or of an abugida is one letter to its readers. */
    while (end - p < SAYSO_FORM_BYTES) {
        sayso_letter next = sayso_letter_at(language, end);
        int is_attached = next.kind >= SAYSO_KIND_DIACRITIC && next.kind != SAYSO_KIND_LEADING;
        if (!is_attached && !(next.traits & SAYSO_TRAIT_SIGN) &&
            !continues_syllable(sayso_code_at(end)))
            break;
        end = next.end;
    }
    char word[SAYSO_FOLDED_BYTES];
    int size = sayso_fold_case(language, (sayso_span){p, end}, word, sizeof word);
    const char *name = general_list_find(language, SAYSO_GENERAL_NAMES, word, word + size);
    if (name && *name && !sayso_general_knows(language, word, size)) {
        uint64_t first = f->queue.tail;
        sayso_general_say_text(f, name, strlen(name));
        for (; first < f->queue.tail; first++)
            sayso_queue_item(&f->queue, first)->word_class = SAYSO_CLASS_LETTER;
    } else if (sayso_general_say_word(f, word)) {
        sayso_queue_last(&f->queue)->word_class = SAYSO_CLASS_LETTER;
    } else {
        f->window.n_skipped++;
    }
    return end;
}
