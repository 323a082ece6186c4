/* What the front end's tests and fuzzers share: a language that can be damaged, and checked
 * reading. */
#ifndef TEXT_HARNESS_H
#define TEXT_HARNESS_H

#include <string.h>

#include "check.h"
#include "frontend/hash.h"
#include "frontend/frontend.h"
#include "frontend/user_lexicon.h"
#include "lang/load.h"

enum { N_SECTIONS = 7, KEPT_WORDS = 64 };

static const char *const SECTIONS[N_SECTIONS] = {"lang.phones", "lang.guesser",    "lang.lexicon",
                                                 "lang.lists",  "lang.homographs", "lang.breaks",
                                                 "lang.names"};

typedef struct english {
    uint8_t *file;
    sayso_container container;
    sayso_language language;
} english;

/* All that was read: the first words, and a hash of every one. */
typedef struct transcript {
    size_t n_words;
    uint32_t hash;
    uint64_t last_start;
    sayso_word words[KEPT_WORDS];
} transcript;

static inline void open_language(english *e, const char *path) {
    FILE *file = fopen(path, "rb");
    CHECK(file && !fseek(file, 0, SEEK_END));
    size_t size = (size_t)ftell(file);
    rewind(file);
    CHECK((e->file = malloc(size)) && fread(e->file, 1, size, file) == size && !fclose(file));
    CHECK(sayso_container_open(&e->container, e->file, size) == SAYSO_OK);
    CHECK(sayso_language_load(&e->language, &e->container) == SAYSO_OK);
}

static inline void open_english(english *e) { open_language(e, "runtime/data/english.lang"); }

/* Leaves letter-to-sound one choice for each letter. It then says nonsense, but never runs its
 * network, which would take nearly all of a fuzzer's time. */
static inline void skip_network(sayso_language *language) {
    static uint32_t first_choice[SAYSO_LTS_MAX_ALPHABET + 2];
    for (int i = 0; i < language->lts.n_letters + 2; i++) first_choice[i] = (uint32_t)i;
    language->lts.first_choice = first_choice;
}

static inline uint32_t next_random(uint32_t *state) { return *state = pair_hash(*state, 1); }

/* Flips bytes all over one section, or in its header. The same call again mends them. */
static inline void toggle_damage(english *e, uint32_t seed) {
    sayso_bytes section = sayso_container_section(&e->container, SECTIONS[seed % N_SECTIONS]);
    uint8_t *bytes = e->file + (section.data - e->file);
    size_t reach = next_random(&seed) % 4 ? section.size : 160;
    for (size_t n = 1 + next_random(&seed) % (reach / 40); n; n--) {
        size_t at = next_random(&seed) % reach;
        bytes[at] ^= (uint8_t)next_random(&seed);
    }
}

static inline void drain(sayso_frontend *frontend, transcript *out) {
    for (sayso_word w; sayso_frontend_next(frontend, &w); out->n_words++) {
        CHECK(w.n_phones <= SAYSO_WORD_PHONES && w.boundary < SAYSO_N_BOUNDARIES);
        CHECK(w.word_class < SAYSO_N_CLASSES && w.pause_ms >= -1);
        CHECK(memchr(w.spelling, 0, sizeof w.spelling));
        CHECK(out->last_start <= w.text_start && w.text_start <= w.text_end);
        for (int i = 0; i < w.n_phones; i++) {
            CHECK(w.phones[i] > 0 && w.phones[i] < sayso_language_n_phones(frontend->language));
            CHECK(w.stress[i] <= SAYSO_CONSONANT);
            out->hash = pair_hash(out->hash, 4u * w.phones[i] + w.stress[i]);
        }
        out->hash =
            pair_hash(out->hash, (uint32_t)text_hash(w.spelling, strlen(w.spelling), w.boundary));
        out->hash = pair_hash(out->hash, (uint32_t)(w.text_start << 16 ^ w.text_end));
        out->hash += w.opens_paragraph;
        out->last_start = w.text_start;
        if (out->n_words < KEPT_WORDS) out->words[out->n_words] = w;
    }
}

/* Each piece is a block of its own, freed at once, so the sanitizer sees any later use. */
static inline void feed(sayso_frontend *frontend, const char *text, size_t size, size_t piece_size,
                        transcript *out) {
    for (size_t at = 0; at < size; at += piece_size) {
        size_t n = size - at < piece_size ? size - at : piece_size;
        char *piece = memcpy(malloc(n), text + at, n);
        CHECK(sayso_frontend_feed(frontend, piece, n) == SAYSO_OK);
        drain(frontend, out);
        free(piece);
    }
}

static inline transcript read_whole(sayso_frontend *frontend, const char *text, size_t size,
                                    size_t piece_size) {
    transcript out = {0};
    sayso_frontend_reset(frontend);
    feed(frontend, text, size, piece_size, &out);
    sayso_frontend_finish(frontend);
    drain(frontend, &out);
    CHECK(out.last_start <= size);
    return out;
}

/* Lines of `text` become a mix of every input call, chosen by each line's first byte. */
static inline void read_with_markup(sayso_frontend *frontend, const char *text, size_t size) {
    const char *phone = sayso_language_phone_name(frontend->language, 1);
    transcript out = {0};
    sayso_frontend_reset(frontend);
    for (size_t at = 0, n; at < size; at += n + 2) {
        const char *rest = text + at + 1, *end = memchr(rest, '\n', size - at - 1);
        uint8_t choice = (uint8_t)text[at];
        n = end ? (size_t)(end - rest) : size - at - 1;
        switch (choice % 8) {
        case 0: CHECK(!sayso_frontend_substitute(frontend, rest, n, choice)); break;
        case 1: /* a damaged language may have no name for it */
            CHECK(
                !sayso_frontend_phonemes(frontend, rest, n, phone, strlen(phone)) ||
                !sayso_sounds_parse(&(sayso_sounds){0}, frontend->language, phone, strlen(phone)));
            break;
        case 2: sayso_frontend_phonemes(frontend, "word", 4, rest, n); break;
        case 3:
            CHECK(!sayso_frontend_pause(frontend, choice % SAYSO_N_BOUNDARIES, (int32_t)n - 1));
            break;
        case 4: CHECK(!sayso_frontend_mark(frontend)); break;
        case 5:
            sayso_frontend_set_option(frontend, (sayso_text_option)(choice / 8 % 8), choice / 64);
            CHECK(!sayso_frontend_no_break(frontend));
            CHECK(!sayso_frontend_feed(frontend, rest, n));
            break;
        default:
            CHECK(!sayso_frontend_say_as(frontend, (sayso_reading)(choice / 8 % 10)));
            CHECK(!sayso_frontend_feed(frontend, rest, n));
        }
        drain(frontend, &out);
    }
    sayso_frontend_finish(frontend);
    drain(frontend, &out);
}

/* The first byte chooses plain text, markup, a lexicon or a damaged language. */
static inline void exercise(english *e, sayso_frontend *frontend, const uint8_t *data,
                            size_t size) {
    if (size < 2) return;
    const char *text = (const char *)data + 2;
    uint32_t seed = (uint32_t)text_hash((const char *)data, size, 0);
    sayso_language damaged;
    sayso_lexicon *lexicon = NULL;
    size -= 2;
    sayso_frontend_init(frontend, &e->language, (sayso_style){1, 1, 1, 0});
    switch (data[0] % 4) {
    case 0:
        sayso_frontend_set_option(frontend, (sayso_text_option)(data[0] / 4 % 8), data[0] / 64);
        CHECK(read_whole(frontend, text, size, size + 1).hash ==
              read_whole(frontend, text, size, 1 + data[1] % 7).hash);
        break;
    case 1: read_with_markup(frontend, text, size); break;
    case 2:
        sayso_lexicon_compile(&e->language, text, data[1] < size ? data[1] : size, &lexicon, NULL,
                              NULL);
        sayso_frontend_use_lexicon(frontend, lexicon);
        read_whole(frontend, text, size, size + 1);
        sayso_lexicon_free(lexicon);
        break;
    default:
        toggle_damage(e, seed);
        if (sayso_language_load(&damaged, &e->container) == SAYSO_OK) {
            sayso_frontend_init(frontend, &damaged, (sayso_style){1, 1, 1, 0});
            read_whole(frontend, text, size, size + 1);
        }
        toggle_damage(e, seed);
    }
}

#endif
