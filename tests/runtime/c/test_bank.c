/* The backlog gives back what it was given, and no bank that opens can make a read stray. */
#include "damage.h"
#include "synth/synth.h"

enum { N_ROUNDS = 60, N_PIECES = 3, PERIOD = 100, PAYLOAD_BYTES = 1 + 2 * 2 + 2 * 2 * PERIOD };

static void test_the_backlog_keeps_any_words_in_order(void) {
    static sayso_word given[SAYSO_BACKLOG_BYTES];
    uint32_t random = 1;
    for (uint32_t sparseness = 1; sparseness < N_ROUNDS; sparseness++) {
        sayso_backlog *backlog = calloc(1, sizeof *backlog);
        for (sayso_word *word = given; sayso_backlog_has_room(backlog); word++) {
            for (size_t i = 0; i < sizeof *word; i++)
                ((uint8_t *)word)[i] = draw(&random) % sparseness ? 0 : (uint8_t)draw(&random);
            sayso_backlog_add(backlog, word);
        }
        CHECK(backlog->n_words > 2 && backlog->n_bytes <= SAYSO_BACKLOG_BYTES);
        for (sayso_word taken, *word = given; backlog->n_words; word++) {
            sayso_backlog_take(backlog, &taken);
            CHECK(!memcmp(&taken, word, sizeof taken));
        }
        CHECK(backlog->n_bytes == 0);
        free(backlog);
    }
}

static void test_wrong_keys_times_and_sound_are_survived(void) {
    static const char KEYS[] = "jo\0jo\1rang\3ok";
    static const sayso_banked_phrase PHRASES[] = {{0, 0, 1, 0}, {3, 1, N_PIECES - 1, 0}};
    static const uint8_t PCM[] = {0};
    static char keys[sizeof KEYS];
    static uint16_t times_ms[sizeof KEYS];
    static uint32_t ends[N_PIECES];
    static uint8_t audio[N_PIECES][PAYLOAD_BYTES];
    sayso_voice *voice;
    CHECK(!sayso_voice_open("tests/fixtures/voice-1/tiny.voice", &voice));
    uint32_t random = 1, hash = 0, unbanked_hash = 0;
    CHECK(!speak_damaged(voice, "Jo, JO rang. OK?", (manner){0}, &unbanked_hash));
    voice->bank = (sayso_bank){PHRASES, 2, keys, times_ms, ends, {PCM, 1}, {*audio, sizeof audio}};
    int n_refused = 0;
    for (int round = 0; round < N_ROUNDS; round++) {
        memcpy(keys, KEYS, sizeof keys);
        for (size_t i = 0; i < sizeof KEYS; i++)
            times_ms[i] = (uint16_t)(round ? draw(&random) : i);
        for (uint32_t i = 0; i < N_PIECES; i++) {
            ends[i] = (i + 1) * PAYLOAD_BYTES;
            memcpy(audio[i], (uint8_t[]){2, PERIOD, 0, PERIOD, 0x80}, 5);
        }
        if (round % 4 == 1) keys[draw(&random) % (sizeof keys - 1)] = (char)(draw(&random) % 5);
        if (round % 4 == 2) ends[draw(&random) % N_PIECES] = draw(&random) >> draw(&random) % 32;
        if (round % 4 == 3) audio[draw(&random) % N_PIECES][draw(&random) % 5] = (uint8_t)round;
        const manner how = {(uint8_t)(round * 37), (uint8_t)(round * 59), 0};
        const int status = speak_damaged(voice, "Jo, JO rang. OK?", how, &hash);
        CHECK(!status || round % 4 >= 2); /* only harm to the sound can be told */
        CHECK(round || hash != unbanked_hash);
        n_refused += !!status;
    }
    CHECK(n_refused > 0);
    sayso_voice_close(voice);
}

int main(void) {
    test_the_backlog_keeps_any_words_in_order();
    test_wrong_keys_times_and_sound_are_survived();
    return 0;
}
