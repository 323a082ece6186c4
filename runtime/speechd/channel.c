#define _GNU_SOURCE /* for F_SETPIPE_SZ */
#include "channel.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "text.h"

enum { ESCAPE = 0x7D, ESCAPED_BIT = 0x20 };

/* Not stdio's buffer, which poll cannot see into. */
static char input[4096];
static size_t n_input, n_taken;

void channel_open(void) {
#ifdef F_SETPIPE_SZ
    /* After a stop, the server reads all that the pipe holds before it silences the sound. */
    fcntl(STDOUT_FILENO, F_SETPIPE_SZ, 4096);
#endif
}

int channel_has_input(void) {
    return n_taken < n_input || poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, 0) > 0;
}

static char read_byte(void) {
    while (n_taken == n_input) {
        const ssize_t n = read(STDIN_FILENO, input, sizeof input);
        if (n == 0 || (n < 0 && errno != EINTR)) exit(n != 0);
        if (n > 0) n_input = (size_t)n, n_taken = 0;
    }
    return input[n_taken++];
}

char *channel_read_line(void) {
    text line = {0};
    for (char c; (c = read_byte()) != '\n';)
        if (line.size < MAX_MESSAGE_BYTES) text_add(&line, &c, 1);
    return text_take(&line);
}

char *channel_read_block(void) {
    text block = {0};
    for (int n_lines = 0;; n_lines++) {
        char *line = channel_read_line();
        const int is_last = line[0] == '.' && !line[1];
        if (!is_last && block.size < MAX_MESSAGE_BYTES) {
            if (n_lines) text_put(&block, "\n");
            text_put(&block, line + (line[0] == '.' && line[1] == '.')); /* the server doubled it */
        }
        free(line);
        if (block.size > MAX_MESSAGE_BYTES) block.size = MAX_MESSAGE_BYTES;
        if (is_last) return text_take(&block);
    }
}

void channel_send(const char *format, ...) {
    va_list values;
    va_start(values, format);
    vprintf(format, values);
    va_end(values);
    if (putchar('\n') == EOF || fflush(stdout)) exit(1);
}

void channel_send_sound(const int16_t *samples, int n_samples, int sample_rate) {
    if (n_samples <= 0) return;
    printf(
        "705-bits=16\n705-num_channels=1\n705-sample_rate=%d\n705-num_samples=%d\n"
        "705-big_endian=0\n705-AUDIO%c",
        sample_rate, n_samples, 0);
    /* The samples are one line, so line ends among their bytes are escaped. */
    const uint8_t *bytes = (const uint8_t *)samples;
    for (int i = 0; i < 2 * n_samples; i++) {
        const int is_escaped = bytes[i] == '\n' || bytes[i] == ESCAPE;
        if (is_escaped) putchar_unlocked(ESCAPE);
        putchar_unlocked(is_escaped ? bytes[i] ^ ESCAPED_BIT : bytes[i]);
    }
    channel_send("\n705 AUDIO");
}
