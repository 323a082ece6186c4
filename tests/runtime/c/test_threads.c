/* Threads share a voice and a lexicon with no locks, and any of them may stop a speech.
 * tests/embed runs this under ThreadSanitizer as well. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <sayso.h>
#include <sched.h>
#include <stdatomic.h>
#include <string.h>

#include "check.h"

enum { N_THREADS = 6, CHUNK = 512, N_STOPS = 20 };
static const char TEXT[] = "Dr. Zyx paid $4.50, didn't she?";

static sayso_voice *voice;
static sayso_lexicon *lexicon;
static uint64_t expected;

static sayso_synth *new_synth(void) {
    sayso_synth *synth;
    CHECK(sayso_synth_new(voice, &synth) == SAYSO_OK && sayso_use_lexicon(synth, lexicon) == SAYSO_OK);
    return synth;
}

static uint64_t hash_of_speech(sayso_synth *synth) {
    int16_t samples[CHUNK];
    uint64_t hash = 0;
    int n;
    CHECK(sayso_feed(synth, TEXT, strlen(TEXT)) == SAYSO_OK);
    sayso_finish(synth);
    while ((n = sayso_pull(synth, samples, CHUNK)) > 0)
        for (int i = 0; i < n; i++) hash = hash * 31 + (uint16_t)samples[i];
    CHECK(n == 0 && hash);
    return hash;
}

static void *speak_alone(void *unused) {
    sayso_synth *synth = new_synth();
    CHECK(hash_of_speech(synth) == expected && hash_of_speech(synth) == expected);
    sayso_synth_free(synth);
    return unused;
}

static void test_threads_say_what_one_thread_says(void) {
    pthread_t threads[N_THREADS];
    for (int i = 0; i < N_THREADS; i++) CHECK(!pthread_create(&threads[i], NULL, speak_alone, NULL));
    for (int i = 0; i < N_THREADS; i++) CHECK(!pthread_join(threads[i], NULL));
}

typedef struct {
    sayso_synth *synth;
    int after_chunks;
    atomic_int n_chunks, has_stopped;
} stopper;

static void *stop_later(void *argument) {
    stopper *it = argument;
    /* Relaxed, so that this test orders nothing that sayso_stop itself must order. */
    while (atomic_load_explicit(&it->n_chunks, memory_order_relaxed) < it->after_chunks) sched_yield();
    sayso_stop(it->synth);
    atomic_store(&it->has_stopped, 1);
    return NULL;
}

static void test_a_stop_acts_within_a_chunk_and_leaves_the_synth_usable(void) {
    static char endless[1 << 20];
    for (size_t i = 0; i < sizeof endless; i++) endless[i] = "on and "[i % 7];
    sayso_synth *synth = new_synth();
    for (int round = 0; round < N_STOPS; round++) {
        stopper it = {.synth = synth, .after_chunks = 1 + 3 * round};
        pthread_t thread;
        int16_t samples[CHUNK];
        CHECK(sayso_feed(synth, endless, sizeof endless) == SAYSO_OK);
        CHECK(!pthread_create(&thread, NULL, stop_later, &it));
        for (int n = 1; n > 0; atomic_fetch_add_explicit(&it.n_chunks, 1, memory_order_relaxed)) {
            const int was_stopped = atomic_load(&it.has_stopped);
            n = sayso_pull(synth, samples, CHUNK);
            CHECK(was_stopped ? n == 0 : n >= 0);
        }
        CHECK(!pthread_join(thread, NULL));
        CHECK(sayso_feed(synth, "more", 4) == SAYSO_ERR_STOPPED);
        sayso_finish(synth);
        CHECK(hash_of_speech(synth) == expected);
    }
    sayso_synth_free(synth);
}

static void test_dirty_memory_of_the_callers_own_gives_the_same_speech(void) {
    const size_t size = sayso_synth_bytes();
    char *memory = malloc(size);
    sayso_synth *synth;
    CHECK(sayso_synth_init(memory, size - 1, voice, &synth) == SAYSO_ERR_MEMORY && !synth);
    CHECK(sayso_synth_init(memory + 1, size, voice, &synth) == SAYSO_ERR_ARGUMENT && !synth);
    for (int dirt = 0x7f; dirt <= 0xff; dirt += 0x80) {
        memset(memory, dirt, size);
        CHECK(sayso_synth_init(memory, size, voice, &synth) == SAYSO_OK);
        CHECK(sayso_use_lexicon(synth, lexicon) == SAYSO_OK && hash_of_speech(synth) == expected);
        sayso_synth_free(synth);
    }
    free(memory);
}

int main(void) {
    static const char entries[] = "Zyx Z IH1 K S\n";
    CHECK(sayso_voice_open("runtime/data/default.voice", &voice) == SAYSO_OK);
    CHECK(sayso_lexicon_from_memory(voice, entries, strlen(entries), &lexicon, NULL) == SAYSO_OK);
    sayso_synth *first = new_synth();
    expected = hash_of_speech(first);
    sayso_synth_free(first);

    test_threads_say_what_one_thread_says();
    test_a_stop_acts_within_a_chunk_and_leaves_the_synth_usable();
    test_dirty_memory_of_the_callers_own_gives_the_same_speech();
    sayso_lexicon_free(lexicon);
    sayso_voice_close(voice);
    return 0;
}
