/* Prints the bytes of a voice's struct, of a synthesiser, and of the deepest stack that opening
 * and speaking reach. Usage: footprint VOICE < TEXT */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <sayso.h>
#include <string.h>

#include "../../runtime/c/check.h"

enum { STACK_BYTES = 1 << 20, PAINT = 0xa5 };
static _Alignas(4096) unsigned char stack[STACK_BYTES];
static char text[1 << 20];
static size_t text_size;
static uintptr_t stack_top;

static void *speak(void *path) {
    static int16_t samples[1024];
    sayso_voice *voice;
    sayso_synth *synth;
    stack_top = (uintptr_t)__builtin_frame_address(0);
    CHECK(sayso_voice_open(path, &voice) == SAYSO_OK && sayso_synth_new(voice, &synth) == SAYSO_OK);
    CHECK(sayso_set_sample_rate(synth, 44100) == SAYSO_OK);
    CHECK(sayso_set(synth, SAYSO_RATE, 2) == SAYSO_OK);
    CHECK(sayso_feed(synth, text, text_size) == SAYSO_OK);
    sayso_finish(synth);
    int n;
    while ((n = sayso_pull(synth, samples, 1024)) > 0) {
    }
    CHECK(n == 0);
    return NULL;
}

int main(int argc, char **argv) {
    CHECK(argc == 2 && (text_size = fread(text, 1, sizeof text, stdin)));
    memset(stack, PAINT, sizeof stack);
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(!pthread_attr_init(&attributes) &&
          !pthread_attr_setstack(&attributes, stack, sizeof stack));
    CHECK(!pthread_create(&thread, &attributes, speak, argv[1]) && !pthread_join(thread, NULL));
    const unsigned char *lowest = stack;
    while (*lowest == PAINT) lowest++;
    printf("%zu %zu %zu\n", sayso_voice_bytes(), sayso_synth_bytes() + sayso_ssml_bytes(),
           (size_t)(stack_top - (uintptr_t)lowest));
    return 0;
}
