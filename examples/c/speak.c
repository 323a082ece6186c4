/* Speaks standard input as a WAV stream, each sentence as soon as it has ended.
 *
 *     cc speak.c $(pkg-config --cflags --libs sayso) -o sayso-speak
 *     echo "Hello there." | ./sayso-speak default.voice | aplay
 */
#include <errno.h>
#include <sayso.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>

/* Windows gives main its arguments in a legacy code page, and Sayso takes a path in UTF-8. */
static char *first_argument_in_utf8(void) {
    static char path[4 * 4096];
    int n;
    wchar_t **arguments = CommandLineToArgvW(GetCommandLineW(), &n);
    if (arguments && n > 1)
        WideCharToMultiByte(CP_UTF8, 0, arguments[1], -1, path, sizeof path - 1, NULL, NULL);
    LocalFree(arguments);
    return path;
}
#endif

static void check(int status, const char *what) {
    if (status >= 0) return;
    fprintf(stderr, "sayso-speak: %s: %s\n", what,
            status == SAYSO_ERR_IO ? strerror(errno) : sayso_status_text(status));
    exit(1);
}

/* Sayso runs only on little-endian processors, so these words are already in WAV's order. */
static void write_header(uint32_t hz, uint32_t n_bytes) {
    uint32_t words[11] = {0, n_bytes + 36, 0, 0, 16, 0x10001, hz, 2 * hz, 0x100002, 0, n_bytes};
    memcpy(words, "RIFF", 4), memcpy(words + 2, "WAVEfmt ", 8), memcpy(words + 9, "data", 4);
    fwrite(words, sizeof words, 1, stdout);
}

static void write_speech(sayso_synth *synth, const char *path) {
    int16_t samples[1024];
    int n;
    while ((n = sayso_pull(synth, samples, 1024)) > 0) fwrite(samples, 2, (size_t)n, stdout);
    check(n, path);
    if (fflush(stdout) || ferror(stdout)) check(SAYSO_ERR_IO, "standard output");
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 5) {
        fputs("usage: sayso-speak VOICE [RATE [PITCH [VOLUME]]] < text > speech.wav\n", stderr);
        return 2;
    }
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    argv[1] = first_argument_in_utf8();
#endif
    sayso_voice *voice;
    sayso_synth *synth;
    check(sayso_voice_open(argv[1], &voice), argv[1]);
    check(sayso_synth_new(voice, &synth), argv[1]);
    const sayso_control controls[] = {SAYSO_RATE, SAYSO_PITCH, SAYSO_VOLUME};
    for (int i = 2; i < argc; i++) {
        char *end;
        const float value = strtof(argv[i], &end);
        check(*end ? SAYSO_ERR_ARGUMENT : sayso_set(synth, controls[i - 2], value), argv[i]);
    }

    const uint32_t hz = (uint32_t)sayso_voice_sample_rate(voice), longest = UINT32_MAX - 37;
    const int is_file = ftell(stdout) == 0;
    write_header(hz, longest);
    for (int c = 0; c != EOF;) {
        char text[1024];
        size_t size = 0;
        while (size < sizeof text && (c = getchar()) != EOF && (text[size++] = (char)c) != '\n') {}
        check(sayso_feed(synth, text, size), "text");
        write_speech(synth, argv[1]);
    }
    sayso_finish(synth);
    write_speech(synth, argv[1]);
    if (sayso_skipped(synth))
        fprintf(stderr, "sayso-speak: skipped %lu characters with no reading in %s\n",
                (unsigned long)sayso_skipped(synth), sayso_voice_language_tag(voice));
    const long long n_bytes = ftell(stdout) - 44LL;
    if (is_file && n_bytes >= 0 && n_bytes < longest && !fseek(stdout, 0, SEEK_SET))
        write_header(hz, (uint32_t)n_bytes);

    sayso_synth_free(synth);
    sayso_voice_close(voice);
    return 0;
}
