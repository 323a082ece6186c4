/* The general module's contract, under the sanitizers, on texts spliced from awkward pieces. */
#include "text_harness.h"

static english loaded;
static sayso_frontend frontend;
static uint32_t seed = 1;

static const char PIECES[][32] = {"la",
                                  "Kiu",
                                  "SCH",
                                  "ŝ",
                                  "ng’",
                                  "'",
                                  "‘",
                                  "ệ",
                                  "e\xCC\x82\xCC\xA3",
                                  "\xCC\x81",
                                  "\xCC\x80",
                                  "+",
                                  "дая",
                                  "Д",
                                  "कि",
                                  "क्",
                                  "क",
                                  "난",
                                  "ᆫ",
                                  "İ",
                                  "ς",
                                  "ﬃ",
                                  "中",
                                  "ł",
                                  "x",
                                  "12",
                                  "3,5",
                                  "€",
                                  "-",
                                  "%",
                                  "14:30",
                                  "٢",
                                  ".",
                                  ". ",
                                  "?",
                                  "।",
                                  "…",
                                  ",",
                                  " ",
                                  " ",
                                  " ",
                                  " ",
                                  "\n",
                                  "\n\n",
                                  "\r\n",
                                  "\t",
                                  "# ",
                                  "🎉",
                                  "\xE2\x80\x8D",
                                  "\xFF",
                                  "\xE0\xA4",
                                  "&amp;",
                                  " = ",
                                  "ˈ",
                                  "a1"};

static size_t splice(uint8_t *out, size_t capacity) {
    size_t size = 2, wanted = 2 + next_random(&seed) % (capacity - sizeof *PIECES - 2);
    while (size < wanted) {
        const char *piece = PIECES[next_random(&seed) % (sizeof PIECES / sizeof *PIECES)];
        int n_times = next_random(&seed) % 40 ? 1 : 150;
        for (; n_times && size < wanted; n_times--, size += strlen(piece))
            memcpy(out + size, piece, strlen(piece));
    }
    return size;
}

static void spliced_texts_keep_the_contract(int n_texts) {
    for (int i = 0; i < n_texts; i++) {
        uint8_t input[700];
        size_t size = splice(input, sizeof input);
        input[0] = (uint8_t)(next_random(&seed) % 64 * 4 + (uint32_t)i % 3); /* never damage */
        input[1] = (uint8_t)next_random(&seed) % 24;
        exercise(&loaded, &frontend, input, size);
    }
}

/* Flips bytes of a section. The same call again restores them. */
static void toggle(const char *name, uint32_t state) {
    sayso_bytes section = sayso_container_section(&loaded.container, name);
    uint8_t *bytes = loaded.file + (section.data - loaded.file);
    for (size_t n = 1 + section.size / (8 + next_random(&state) % 200); n; n--) {
        size_t at = next_random(&state) % section.size;
        bytes[at] ^= (uint8_t)next_random(&state);
    }
}

static void a_damaged_language_stays_in_bounds(int n_times) {
    static const char NAMES[][16] = {"lang.lists", "lang.lists", "lang.phones", "lang.info",
                                     "lang.numbers"};
    for (int i = 0; i < n_times; i++) {
        uint8_t input[400];
        size_t size = splice(input, sizeof input) - 2;
        uint32_t state = next_random(&seed);
        sayso_language damaged;
        toggle(NAMES[i % 5], state);
        if (sayso_language_load(&damaged, &loaded.container) == SAYSO_OK) {
            sayso_frontend_init(&frontend, &damaged, (sayso_style){1, 1, 1, 0});
            read_whole(&frontend, (const char *)input + 2, size, size + 1);
        }
        toggle(NAMES[i % 5], state);
    }
}

/* Arguments, for a longer run: a count, and another language file. */
int main(int argc, char **argv) {
    int n = argc > 1 ? atoi(argv[1]) : 600;
    open_language(&loaded, argc > 2 ? argv[2] : "tests/fixtures/language-2/mixed.lang");
    spliced_texts_keep_the_contract(n);
    a_damaged_language_stays_in_bounds(n);
    free(loaded.file);
    return 0;
}
