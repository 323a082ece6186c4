/* The front end's contract, under the sanitizers. What it says of each text is tested from Python.
 */
#include "frontend/chars.h"
#include "text_harness.h"

static english e;
static sayso_frontend frontend;
static transcript said;

static void start(void) {
    sayso_frontend_init(&frontend, &e.language, (sayso_style){1, 1, 1, 0});
    said = (transcript){0};
}

static void add(const char *text) { feed(&frontend, text, strlen(text), 1000, &said); }

static void finish(void) {
    sayso_frontend_finish(&frontend);
    drain(&frontend, &said);
}

static void pause_for(int32_t ms) {
    CHECK(sayso_frontend_pause(&frontend, SAYSO_BOUNDARY_COMMA, ms) == SAYSO_OK);
    drain(&frontend, &said);
}

static int is(size_t index, const char *spelling) {
    return index < said.n_words && !strcmp(said.words[index].spelling, spelling);
}

static size_t read_file(const char *path, char *out, size_t capacity) {
    FILE *file = fopen(path, "rb");
    CHECK(file);
    size_t size = fread(out, 1, capacity, file);
    CHECK(size < capacity && !fclose(file));
    return size;
}

static void any_split_gives_the_same_words(void) {
    static char text[1 << 17];
    size_t size = read_file("tests/runtime/text/cases.tsv", text, sizeof text);
    start();
    transcript whole = read_whole(&frontend, text, size, size);
    CHECK(whole.n_words > 2000);
    CHECK(read_whole(&frontend, text, size, 1).hash == whole.hash);
    CHECK(read_whole(&frontend, text, size, 7).hash == whole.hash);
}

static void words_leave_before_the_text_ends(void) {
    start();
    add("Hello there, this is a stream of ");
    CHECK(is(0, "hello") && is(1, "there") && said.words[1].boundary == SAYSO_BOUNDARY_COMMA);
}

static void input_waits_until_the_text_is_used(void) {
    start();
    CHECK(sayso_frontend_feed(&frontend, "one", 3) == SAYSO_OK);
    CHECK(sayso_frontend_feed(&frontend, "two", 3) == SAYSO_ERR_BUSY);
    CHECK(sayso_frontend_mark(&frontend) == SAYSO_ERR_BUSY);
    finish();
    CHECK(said.n_words == 1 && said.words[0].boundary == SAYSO_BOUNDARY_SENTENCE);
}

static void pauses_add_up_and_a_first_one_has_a_silent_word(void) {
    start();
    pause_for(100);
    add("one");
    pause_for(200);
    pause_for(-1);
    pause_for(50);
    add("two");
    finish();
    CHECK(said.n_words == 3 && !said.words[0].n_phones && said.words[0].pause_ms == 100);
    CHECK(is(1, "one") && said.words[1].pause_ms == 250 && said.words[2].pause_ms == -1);
}

static void marks_and_styles_ride_on_words_without_hiding_context(void) {
    start();
    add("Dr. ");
    CHECK(!sayso_frontend_mark(&frontend) &&
          !sayso_frontend_style(&frontend, (sayso_style){2, 1, 1, 0}));
    add("Lee");
    CHECK(!sayso_frontend_mark(&frontend));
    finish();
    CHECK(is(0, "doctor") && !said.words[0].boundary && !said.words[0].n_marks);
    CHECK(said.words[0].style.rate == 1 && said.words[1].style.rate == 2);
    CHECK(said.words[1].n_marks == 1 && said.n_words == 3);
    CHECK(!said.words[2].n_phones && said.words[2].n_marks == 2);
}

static void invalid_bytes_are_skipped_and_counted(void) {
    start();
    add("one\xFF two \xC3 three \xE0\x80\x80 four \xF0\x9F");
    finish();
    CHECK(said.n_words == 4 && is(3, "four") && sayso_frontend_n_skipped(&frontend) == 4);
}

static void a_bad_lexicon_line_is_numbered(void) {
    static const char text[] = "\xEF\xBB\xBF# names\r\nSQL = sequel\r\n\r\ncat K QQ T\r\n";
    sayso_lexicon *lexicon;
    size_t line;
    CHECK(sayso_lexicon_compile(&e.language, text, sizeof text - 1, &lexicon, &line, NULL) ==
          SAYSO_ERR_SYNTAX);
    CHECK(!lexicon && line == 4);
}

static void endless_runs_are_read_to_their_end(void) {
    static const char *const pieces[] = {"7",   "1,",    "1.",       "a.b/", "Ab",  "x'",
                                         "$1-", "&a",    "\xC2\xBD", "⁸",    "<b ", "🎉🍎",
                                         "a-",  "Ctrl+", "1'000",    "$x",   "猫a"};
    static char text[3000];
    for (size_t i = 0; i < sizeof pieces / sizeof *pieces; i++) {
        for (size_t at = 0; at < sizeof text; at++) text[at] = pieces[i][at % strlen(pieces[i])];
        start();
        CHECK(read_whole(&frontend, text, sizeof text, 100).last_start > sizeof text - 50);
    }
}

static void a_damaged_language_stays_in_bounds(void) {
    uint8_t input[] = "3?Dr. Zorblat read 2½ km of the café's NASA records &amp; paid $4.50.";
    for (int seed = 0; seed < 60; seed++) {
        input[1] = (uint8_t)seed;
        exercise(&e, &frontend, input, sizeof input - 1);
    }
}

/* Scraps of the cases, joined at random, meet in ways that no one wrote down. */
static void spliced_cases_keep_the_contract(int n_rounds) {
    static char cases[1 << 17];
    size_t n_bytes = read_file("tests/runtime/text/cases.tsv", cases, sizeof cases);
    uint32_t state = 0;
    for (int round = 0; round < n_rounds; round++) {
        uint8_t input[400] = {(uint8_t)(round % 3 + 4 * next_random(&state)),
                              (uint8_t)next_random(&state)};
        size_t size = 2, wanted = 20 + next_random(&state) % 360;
        while (size < wanted) {
            const char *scrap = cases + next_random(&state) % (n_bytes - 10);
            if (is_lower(scrap[0]) && is_lower(scrap[1])) continue; /* plain words test little */
            for (size_t n = 1 + next_random(&state) % 8; n && *scrap != '\t'; n--)
                input[size++] = (uint8_t)*scrap++;
        }
        exercise(&e, &frontend, input, size);
    }
}

int main(int argc, char **argv) {
    open_english(&e);
    any_split_gives_the_same_words();
    words_leave_before_the_text_ends();
    input_waits_until_the_text_is_used();
    pauses_add_up_and_a_first_one_has_a_silent_word();
    marks_and_styles_ride_on_words_without_hiding_context();
    invalid_bytes_are_skipped_and_counted();
    a_bad_lexicon_line_is_numbered();
    endless_runs_are_read_to_their_end();
    a_damaged_language_stays_in_bounds();
    spliced_cases_keep_the_contract(argc > 1 ? atoi(argv[1]) : 45);
    free(e.file);
    return 0;
}
