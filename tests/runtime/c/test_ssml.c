/* SSML through sayso.h, and the parser on damaged markup. tests/runtime/text/test_ssml.py has what
 * each element means. */
#include "ssml_harness.h"

typedef struct heard {
    uint64_t hash, n_samples;
    int status, n_words, n_marks;
    sayso_event words[64], marks[64];
} heard;

static void drain(sayso_synth *synth, heard *h) {
    int16_t samples[700];
    do {
        h->status = sayso_pull(synth, samples, 700);
        if (h->status > 0) h->hash = mixed(h->hash, samples, 2 * (size_t)h->status);
        if (h->status > 0) h->n_samples += (uint64_t)h->status;
        size_t n;
        for (const sayso_event *event = sayso_events(synth, &n); n--; event++) {
            if (event->kind == SAYSO_EVENT_WORD) h->words[h->n_words++ % 64] = *event;
            if (event->kind == SAYSO_EVENT_MARK) h->marks[h->n_marks++ % 64] = *event;
        }
    } while (h->status > 0);
}

static heard say(sayso_synth *synth, const char *markup, size_t piece_size) {
    heard h = {0};
    for (size_t at = 0, size = strlen(markup); at < size && !h.status; at += piece_size) {
        CHECK(
            !sayso_feed_ssml(synth, markup + at, size - at < piece_size ? size - at : piece_size));
        if (at + piece_size < size) drain(synth, &h);
    }
    sayso_finish(synth);
    if (!h.status) drain(synth, &h);
    return h;
}

static heard say_plain(sayso_synth *synth, const char *text) {
    heard h = {0};
    CHECK(!sayso_feed(synth, text, strlen(text)));
    sayso_finish(synth);
    drain(synth, &h);
    return h;
}

static int spans(const sayso_event *event, const char *markup, const char *text) {
    return event->text_end - event->text_start == strlen(text) &&
           !memcmp(markup + event->text_start, text, strlen(text));
}

static void any_split_speaks_alike_and_any_damage_is_safe(sayso_voice *voice, sayso_synth *synth) {
    FILE *file = fopen("tests/runtime/text/ssml.txt", "r");
    int n_lines = 0;
    for (char line[400]; fgets(line, sizeof line, file); n_lines++) {
        const heard whole = say(synth, line, sizeof line), split = say(synth, line, 1);
        CHECK(!whole.status && whole.n_words && whole.hash == split.hash);
        CHECK(whole.n_marks == split.n_marks);
        for (size_t at = 0, size = strlen(line); at < size; at++) {
            check_any_markup(sayso_voice_language(voice), line, at);
            const char kept = line[at];
            line[at] = "<>&\"'/]-\r\xC3"[at % 11];
            check_any_markup(sayso_voice_language(voice), line, size);
            line[at] = kept;
        }
    }
    CHECK(n_lines > 5);
    fclose(file);
}

static void events_point_into_the_markup_and_marks_have_names(sayso_synth *synth) {
    const char *markup =
        "<speak>caf&#233; <mark name='a&amp;b'/><mark name='c'/><sub alias='web'>W3"
        "</sub><mark name='éééééééééééééééééééééééééé'/></speak>";
    const heard h = say(synth, markup, 5);
    CHECK(h.n_words == 2 && spans(h.words, markup, "caf&#233;") &&
          spans(h.words + 1, markup, "W3"));
    CHECK(h.n_marks == 3 && !strcmp(h.marks[0].name, "a&b") && !strcmp(h.marks[1].name, "c"));
    CHECK(h.marks[0].start == h.words[1].start && h.marks[1].n_marks == 2);
    CHECK(!strcmp(h.marks[2].name, "ééééééééééééééééééééééé")); /* 23 whole ones fit in 47 bytes */
    CHECK(spans(h.marks + 2, markup, "éééééééééééééééééééééééééé"));
}

static void past_32_waiting_marks_the_last_still_comes(sayso_synth *synth) {
    char markup[2000] = "<speak>";
    for (int i = 1; i <= 50; i++) sprintf(markup + strlen(markup), "<mark name='%d'/>", i);
    const heard h = say(synth, strcat(markup, "Go</speak>"), sizeof markup);
    CHECK(h.n_marks == 32 && !strcmp(h.marks[30].name, "31"));
    CHECK(!strcmp(h.marks[31].name, "50") && h.marks[31].n_marks == 50);
}

static void a_fault_has_a_place_and_leaves_nothing_behind(sayso_synth *synth) {
    const heard before = say_plain(synth, "Hello there.\n");
    const char *markup = "<speak><prosody rate='2'><say-as interpret-as='digits'>é\r\n é</speak>";
    CHECK(say(synth, markup, 3).status == SAYSO_ERR_SYNTAX);
    const sayso_ssml_error *error = sayso_last_ssml_error(synth);
    CHECK(!strcmp(error->message, "<say-as> is not closed"));
    CHECK(error->line == 2 && error->column == 5 && !strcmp(markup + error->offset, "speak>"));
    CHECK(say(synth, "<speak>Cut short", 99).status == SAYSO_ERR_SYNTAX);
    CHECK(say_plain(synth, "Hello there.\n").hash == before.hash && !sayso_last_ssml_error(synth));
}

static void only_the_attributes_that_are_used_count_toward_the_limit(sayso_synth *synth) {
    char markup[4000];
    sprintf(markup, "<speak><audio src='%03000d'>a</audio></speak>", 0);
    CHECK(say(synth, markup, 99).status == 0);
    sprintf(markup, "<speak><mark name='%03000d'/></speak>", 0);
    CHECK(say(synth, markup, 99).status == SAYSO_ERR_SYNTAX);
    CHECK(strstr(sayso_last_ssml_error(synth)->message, "limit"));
}

static void a_speech_is_markup_or_plain_but_not_both(sayso_synth *synth) {
    heard h = {0};
    CHECK(!sayso_feed_ssml(synth, "<speak>", 7) &&
          sayso_feed_ssml(synth, "a", 1) == SAYSO_ERR_BUSY);
    drain(synth, &h);
    CHECK(sayso_feed(synth, "a", 1) == SAYSO_ERR_ARGUMENT);
    sayso_stop(synth), sayso_finish(synth);
    CHECK(!sayso_feed(synth, "a", 1) && sayso_feed_ssml(synth, "<", 1) == SAYSO_ERR_ARGUMENT);
    sayso_stop(synth), sayso_finish(synth);
}

static void controls_take_only_their_ranges(sayso_synth *synth) {
    CHECK(!sayso_set(synth, SAYSO_RATE, 0.25f) && !sayso_set(synth, SAYSO_RATE, 6));
    CHECK(sayso_set(synth, SAYSO_RATE, 6.1f) && sayso_set(synth, SAYSO_PUNCTUATION, 4));
    CHECK(sayso_set(synth, SAYSO_SPELL, 0.5f) && sayso_set(synth, (sayso_control)9, 0));
    CHECK(!sayso_set(synth, SAYSO_SPELL, 1) && say_plain(synth, "cat").n_words == 3);
    CHECK(!sayso_set(synth, SAYSO_SPELL, 0) && !sayso_set(synth, SAYSO_PUNCTUATION, 3));
    CHECK(!strcmp(say_plain(synth, "one, two").words[1].name, "comma"));
}

static void the_callers_own_block_needs_room_for_ssml(sayso_voice *voice) {
    for (size_t has_room = 0; has_room < 2; has_room++) {
        const size_t size = sayso_synth_bytes() + has_room * sayso_ssml_bytes();
        void *block = memset(malloc(size), 0x7F, size);
        sayso_synth *synth;
        CHECK(!sayso_synth_init(block, size, voice, &synth) && !sayso_set(synth, SAYSO_RATE, 2));
        if (has_room) CHECK(say(synth, "<speak>Hello there.</speak>", 99).n_words == 2);
        else CHECK(sayso_feed_ssml(synth, "<speak/>", 8) == SAYSO_ERR_MEMORY);
        CHECK(say_plain(synth, "Hello there.").n_words == 2 && !sayso_last_ssml_error(synth));
        free(block);
    }
}

int main(void) {
    sayso_voice *voice;
    sayso_synth *synth;
    CHECK(!sayso_voice_open("runtime/data/default.voice", &voice) &&
          !sayso_synth_new(voice, &synth));
    CHECK(!strcmp(sayso_voice_language_tag(voice), "en-US"));
    any_split_speaks_alike_and_any_damage_is_safe(voice, synth);
    events_point_into_the_markup_and_marks_have_names(synth);
    past_32_waiting_marks_the_last_still_comes(synth);
    a_fault_has_a_place_and_leaves_nothing_behind(synth);
    only_the_attributes_that_are_used_count_toward_the_limit(synth);
    a_speech_is_markup_or_plain_but_not_both(synth);
    controls_take_only_their_ranges(synth);
    the_callers_own_block_needs_room_for_ssml(voice);
    sayso_synth_free(synth);
    sayso_voice_close(voice);
    return 0;
}
