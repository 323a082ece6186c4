/* Speaks with no files and no heap: the voice is part of the program, and the state is static.
 *
 *     cc firmware.c -DVOICE='"default.voice"' $(pkg-config --cflags --libs sayso)
 */
#include <sayso.h>
#include <string.h>
#include <unistd.h>

/* This is for ELF targets. Any 8-byte aligned array will do, such as one filled by #embed. */
__asm__(".pushsection .rodata\n.balign 8\n"
        "voice_start: .incbin \"" VOICE "\"\n"
        "voice_end:\n.popsection");
extern const char voice_start[], voice_end[];

/* On a device, hand the samples to its DAC or I2S driver. */
static int play(const int16_t *samples, int n) { return write(1, samples, 2 * (size_t)n) == 2 * n; }

int main(void) {
    static uint64_t voice_memory[2000 / 8], synth_memory[224000 / 8];
    const char *text = "The door is open.";
    const size_t voice_size = (uintptr_t)voice_end - (uintptr_t)voice_start;
    sayso_voice *voice;
    sayso_synth *synth;
    if (sayso_voice_init(voice_memory, sizeof voice_memory, voice_start, voice_size, &voice) ||
        sayso_synth_init(synth_memory, sizeof synth_memory, voice, &synth) ||
        sayso_feed(synth, text, strlen(text)))
        return 1;
    sayso_finish(synth);

    int16_t samples[256];
    int n;
    while ((n = sayso_pull(synth, samples, 256)) > 0 && play(samples, n)) {}
    return n != 0;
}
