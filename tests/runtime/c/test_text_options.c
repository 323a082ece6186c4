/* What the front end's options do to the words and their pauses. */
#include "text_harness.h"

static english e;
static sayso_frontend frontend;
static transcript said;

static void start(void) {
    sayso_frontend_init(&frontend, &e.language, (sayso_style){1, 1, 1, 0});
    said = (transcript){0};
}

static void add(const char *text) { feed(&frontend, text, strlen(text), 1, &said); }

static void set(sayso_text_option option, int value) {
    CHECK(sayso_frontend_set_option(&frontend, option, value) == SAYSO_OK);
}

/* The words so far, each with a mark for its boundary. */
static int has_said(const char *expected) {
    static const char MARKS[SAYSO_N_BOUNDARIES][2] = {"", "/", ",", ";", ".", "?", "P"};
    char text[1024] = "";
    for (size_t i = 0; i < said.n_words; i++) {
        if (i) strcat(text, " ");
        strcat(strcat(text, said.words[i].spelling), MARKS[said.words[i].boundary]);
    }
    if (strcmp(text, expected)) fprintf(stderr, "said: %s\n", text);
    return !strcmp(text, expected);
}

static int ends_as(const char *expected) {
    sayso_frontend_finish(&frontend);
    drain(&frontend, &said);
    return has_said(expected);
}

static int reads(sayso_text_option option, int value, const char *text, const char *expected) {
    start();
    set(option, value);
    add(text);
    return ends_as(expected);
}

static void each_level_names_more_marks(void) {
    const char *text = "Hi, a_b (x).";
    CHECK(reads(SAYSO_TEXT_PUNCTUATION, 0, text, "hi, a b, x."));
    CHECK(reads(SAYSO_TEXT_PUNCTUATION, 1, text, "hi, a underscore b, x."));
    CHECK(reads(SAYSO_TEXT_PUNCTUATION, 2, text,
                "hi, a underscore b open parenthesis x close parenthesis."));
    CHECK(reads(SAYSO_TEXT_PUNCTUATION, 3, text,
                "hi comma, a underscore b open parenthesis x close parenthesis dot."));
}

static void naming_marks_leaves_words_and_amounts_whole(void) {
    CHECK(reads(SAYSO_TEXT_PUNCTUATION, 3, "Don't pay $4.50!",
                "don't pay four dollars and fifty cents exclamation mark."));
    CHECK(
        reads(SAYSO_TEXT_PUNCTUATION, 2, "on 3/15 at 9:30", "on march fifteenth at nine thirty."));
    CHECK(reads(SAYSO_TEXT_PUNCTUATION, 2, "x²\n- y", "x squared. dash y."));
    CHECK(reads(SAYSO_TEXT_PUNCTUATION, 1, "<b>", "less than b greater than."));
    CHECK(reads(SAYSO_TEXT_PUNCTUATION, 1, "========", "equals equals equals."));
}

static void spelling_names_every_character_and_parts_the_words(void) {
    CHECK(reads(SAYSO_TEXT_SPELL, 1, "Dr. 42 {`]",
                "d r dot, four two, open brace backtick close bracket."));
    start();
    add("It is ");
    set(SAYSO_TEXT_SPELL, 1);
    add("cat");
    set(SAYSO_TEXT_SPELL, 0);
    add("fish");
    CHECK(ends_as("it is c a t fish."));
}

static void line_by_line_each_line_is_a_sentence_at_once(void) {
    start();
    set(SAYSO_TEXT_LINE_BY_LINE, 1);
    add("got 5\nkm of the\r\n");
    CHECK(has_said("got five. k m of the."));
}

static void emoji_are_named_unless_switched_off(void) {
    CHECK(reads(SAYSO_TEXT_EMOJI, 1, "Yes🎉🎉 go", "yes party popper, go."));
    CHECK(reads(SAYSO_TEXT_EMOJI, 1, "👍🏽👩‍🚀🇯🇵🇫🇷",
                "thumbs up medium skin tone, woman astronaut, flag japan, flag france."));
    CHECK(said.words[0].text_end == 8 && !sayso_frontend_n_skipped(&frontend));
    CHECK(reads(SAYSO_TEXT_EMOJI, 0, "Yes🎉go", "yes go."));
    CHECK(sayso_frontend_n_skipped(&frontend) == 1);
}

static void capitals_are_said_or_raised(void) {
    CHECK(reads(SAYSO_TEXT_CAPITALS, SAYSO_CAPITAL_SAID, "A big NASA getUser",
                "capital a big all caps nasa get capital user."));
    CHECK(reads(SAYSO_TEXT_CAPITALS, SAYSO_CAPITAL_RAISED, "to Rome", "to rome."));
    CHECK(said.words[0].style.pitch == 1 && said.words[1].style.pitch > 1.2f);
}

static void no_break_removes_a_predicted_or_a_punctuated_one(void) {
    const char *first = "The old man walked slowly down to the harbour";
    for (int joins = 0; joins < 2; joins++) {
        start();
        add(first);
        if (joins) CHECK(sayso_frontend_no_break(&frontend) == SAYSO_OK);
        add(" and then he sat on a bench");
        CHECK(said.n_words > 8 && said.words[8].boundary == (joins ? 0 : SAYSO_BOUNDARY_MINOR));
    }
    start();
    set(SAYSO_TEXT_HOLD, 1);
    add("One.\n");
    CHECK(sayso_frontend_no_break(&frontend) == SAYSO_OK);
    add("Two, three");
    CHECK(ends_as("one two, three."));
}

static void a_substituted_character_stays_in_its_word(void) {
    start();
    sayso_frontend_seek(&frontend, 7);
    add("don");
    CHECK(sayso_frontend_character(&frontend, "'", 1, 6) == SAYSO_OK);
    drain(&frontend, &said);
    add("t");
    CHECK(ends_as("don't.") && said.words[0].text_start == 7 && said.words[0].text_end == 17);
}

/* Also where what may have been a tag or an entity is just as long as that. */
static void each_word_of_a_substitute_spans_all_that_it_replaces(void) {
    static const char *const ALIASES[] = {"a <77, b", "a &77, b"};
    for (size_t size = 1; size < 6; size++)
        for (int i = 0; i < 2; i++) {
            start();
            CHECK(sayso_frontend_substitute(&frontend, ALIASES[i], 8, size) == SAYSO_OK);
            drain(&frontend, &said);
            sayso_frontend_finish(&frontend);
            drain(&frontend, &said);
            CHECK(said.n_words > 3);
            for (size_t w = 0; w < said.n_words; w++)
                CHECK(said.words[w].text_start == 0 && said.words[w].text_end == size);
        }
}

static void a_value_out_of_range_is_refused(void) {
    start();
    CHECK(sayso_frontend_set_option(&frontend, SAYSO_TEXT_SPELL, 2) == SAYSO_ERR_ARGUMENT);
    CHECK(sayso_frontend_set_option(&frontend, SAYSO_TEXT_PUNCTUATION, -1) == SAYSO_ERR_ARGUMENT);
    CHECK(sayso_frontend_set_option(&frontend, SAYSO_N_TEXT_OPTIONS, 0) == SAYSO_ERR_ARGUMENT);
}

int main(void) {
    open_english(&e);
    each_level_names_more_marks();
    naming_marks_leaves_words_and_amounts_whole();
    spelling_names_every_character_and_parts_the_words();
    line_by_line_each_line_is_a_sentence_at_once();
    emoji_are_named_unless_switched_off();
    capitals_are_said_or_raised();
    no_break_removes_a_predicted_or_a_punctuated_one();
    a_substituted_character_stays_in_its_word();
    each_word_of_a_substitute_spans_all_that_it_replaces();
    a_value_out_of_range_is_refused();
    free(e.file);
    return 0;
}
