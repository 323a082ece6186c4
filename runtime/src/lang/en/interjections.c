/* Sounds that are written as words: "shhh", "sooo", and a stammer. */
#include "lang/en/rules.h"

enum { MAX_STAMMER_LETTERS = 3 };

/* Writes the word with each run of over two like letters cut to `kept`. Returns its size. */
static int shorten_runs(sayso_span word, int kept, char *out) {
    int n = 0;
    for (const char *run = word.start, *next; run < word.end; run = next) {
        for (next = run; next < word.end && to_lower(*next) == to_lower(*run);) next++;
        for (int i = 0; i < (next - run > 2 || !kept ? kept + !kept : next - run); i++)
            out[n++] = to_lower(*run);
    }
    out[n] = 0;
    return n;
}

int sayso_say_drawn_out(sayso_frontend *f, sayso_span word) {
    for (int kept = 2; kept; kept--) {
        char shorter[SAYSO_MAX_LETTERS + 1];
        int n = shorten_runs(word, kept, shorter);
        if (n == span_size(word) || n < 2) return 0;
        sayso_entry entry = sayso_dictionary_find(f->language, shorter, n);
        if (!entry.cluster || entry.kind == SAYSO_ENTRY_SPELLED) continue;
        sayso_say(f, shorter);
        return 1;
    }
    return 0;
}

const char *sayso_read_noise(sayso_frontend *f, sayso_span word) {
    char bare[SAYSO_MAX_LETTERS + 1];
    int size = span_size(word);
    if (size < 3 || (size == 3 && !has_lower(word.start, word.end))) return NULL;
    int n = shorten_runs(word, 0, bare);
    if (n == size || n > 4) return NULL;
    /* The usual spelling, and phones where a dictionary has none or spells it. */
    const char *noise = sayso_value_in(
        (sayso_span){bare, bare + n},
        "sh=shh/SH SH|hm=hmm/HH M M|m=mmm/M M|mhm=mhm/M HH M|z=zzz/Z Z|gr=grr/G ER1|br=brr/B ER1|"
        "pst=psst/P S T|pft=pfft/P F T|pf=pff/P "
        "F|ah=ah|oh=oh/OW1|uh=uh|um=um|aw=aw|ew=ew|ow=ow/AW1|"
        "eh=eh|ugh=ugh|argh=argh/AA1 R G|");
    if (!noise || span_is(word, "ooh") || span_is(word, "ssh")) return NULL;
    sayso_say(f, noise);
    const char *phones = noise + strcspn(noise, "/|");
    sayso_sounds sounds;
    if (*phones++ == '/' && !sayso_queue_last(&f->queue)->n_phones &&
        sayso_sounds_parse(&sounds, f->language, phones, strcspn(phones, "|")))
        sayso_queue_set_sounds(&f->queue, f->language, &sounds);
    return word.end;
}

static int starts_alike(sayso_span head, const char *p) {
    for (const char *q = head.start; q < head.end; q++)
        if (to_lower(*q) != to_lower(*p++)) return 0;
    return 1;
}

/* The word that `head` is a false start of. "T-test" and "re-read" have none. */
static sayso_span find_stammered(const sayso_frontend *f, sayso_span head) {
    sayso_span none = {head.end, head.end}, word = head;
    int size = span_size(head), n_starts = 0;
    for (; span_size(word) == size && *word.end == '-'; n_starts++) {
        if (!starts_alike(head, word.end + 1)) return none;
        word = (sayso_span){word.end + 1, past_letters(word.end + 1)};
    }
    if (span_size(word) <= size || span_size(word) > SAYSO_MAX_LETTERS) return none;
    if (n_starts > 1 || head.start[-1] == '-') return word;
    if (size > 1) return head.start + strcspn(head.start, "aeiouAEIOU") < head.end ? none : word;
    int is_compound = is_upper(*word.start) && is_lower(word.start[1]) &&
                      !sayso_class_of(f, word) && !is_lower(*head.start);
    is_compound |= span_in(word,
                           "test tests day ball boy shaped class code rated top type series "
                           "cup corp suite section score scale mode plate arm edition");
    int is_common = sayso_look_up(f, word).cluster || *word.end == '\'' ||
                    span_in(word, "hello hi hey sorry thanks okay yeah");
    return is_common && !is_compound ? word : none;
}

const char *sayso_read_stammer(sayso_frontend *f, sayso_span head) {
    if (*head.end != '-' || span_size(head) > MAX_STAMMER_LETTERS || is_alnum(head.start[-1]))
        return NULL;
    sayso_span word = find_stammered(f, head);
    if (!span_size(word)) return NULL;
    char lower[SAYSO_MAX_LETTERS];
    for (int i = 0; i < span_size(word); i++) lower[i] = to_lower(word.start[i]);
    sayso_sounds sounds = {0};
    sayso_pronounce(f->language, lower, span_size(word), &sounds);
    if (!sounds.n) return NULL;
    /* The word's first sounds, as many as the letters stand for, released into a weak vowel. */
    int n = 1, n_letters = span_size(head) - (to_lower(head.start[1]) == 'h');
    while (n < n_letters && n < sounds.n && sounds.stress[n - 1] == SAYSO_CONSONANT) n++;
    sounds.n = n;
    if (sounds.stress[n - 1] == SAYSO_CONSONANT)
        sayso_sounds_add_listed(&sounds, f->language, "-'");
    sayso_queue_add(&f->queue, f->language, head.start, head.end)->is_homograph = 0;
    sayso_queue_set_sounds(&f->queue, f->language, &sounds);
    return sayso_place(f, head.start, head.end) + 1;
}
