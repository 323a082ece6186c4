/* The pipes to Speech Dispatcher: lines in on standard input, replies and sound on standard output.
 * The module ends when either closes. */
#ifndef SAYSO_SPEECHD_CHANNEL_H
#define SAYSO_SPEECHD_CHANNEL_H

#include <stddef.h>
#include <stdint.h>

enum { MAX_MESSAGE_BYTES = 16000000, MAX_CHUNK_SAMPLES = 4096 };

void channel_open(void);

/* Whether reading would not have to wait. */
int channel_has_input(void);

/* The next line, without its end. The caller frees it. */
char *channel_read_line(void);

/* The lines up to one that is a lone dot, cut at MAX_MESSAGE_BYTES. The caller frees them. */
char *channel_read_block(void);

/* Sends printf's text and a line end, at once. */
void channel_send(const char *format, ...) __attribute__((format(printf, 1, 2)));

void channel_send_sound(const int16_t *samples, int n_samples, int sample_rate);

#endif
