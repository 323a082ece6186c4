/* Speaks with no files and no heap: the voice is part of the program, and the state is static.
 * ../cortex-m has the rest of a microcontroller's program. On a PC:
 *
 *     cc firmware.c -DVOICE='"default.voice"' $(pkg-config --cflags --libs sayso)
 */
#include <sayso.h>
#include <unistd.h>

/* This is for ELF targets. Any 8-byte aligned array will do, such as one filled by #embed. */
__asm__(
    ".pushsection .rodata.voice, \"a\"\n.balign 8\n"
    "voice_start: .incbin \"" VOICE
    "\"\n"
    "voice_end:\n.popsection");
extern const char voice_start[], voice_end[];

/* At least sayso_synth_bytes(), which depends on how the library was built. */
#if defined(SAYSO_LOW_MEMORY) && defined(SAYSO_NO_RESAMPLER)
#define SYNTH_BYTES 84000
#else
#define SYNTH_BYTES 224000
#endif

/* On a device, text might come from a serial port, and samples go to a DAC or an I2S driver. */
static int receive(char *text, size_t capacity) { return (int)read(0, text, capacity); }
static int play(const int16_t *samples, int n) { return write(1, samples, 2 * (size_t)n) == 2 * n; }

static int play_what_is_ready(sayso_synth *synth) {
    int16_t samples[256];
    int n;
    while ((n = sayso_pull(synth, samples, 256)) > 0)
        if (!play(samples, n)) return SAYSO_ERR_IO;
    return n;
}

/* Returns 0, or a sayso_status without its sign. */
int main(void) {
    static uint64_t voice_memory[2000 / 8], synth_memory[SYNTH_BYTES / 8];
    const size_t voice_size = (uintptr_t)voice_end - (uintptr_t)voice_start;
    sayso_voice *voice;
    sayso_synth *synth;
    int status =
        sayso_voice_init(voice_memory, sizeof voice_memory, voice_start, voice_size, &voice);
    if (!status) status = sayso_synth_init(synth_memory, sizeof synth_memory, voice, &synth);

    char text[64];
    for (int size; !status && (size = receive(text, sizeof text)) > 0;)
        if (!(status = sayso_feed(synth, text, (size_t)size))) status = play_what_is_ready(synth);
    if (status) return -status;
    sayso_finish(synth);
    return -play_what_is_ready(synth);
}
