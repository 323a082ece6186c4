/* A word is a list of runs: a count of bytes that are as in BLANK, a count of others, and those. */
#include "bank/backlog.h"

#include <string.h>

enum {
    SIZE = sizeof(sayso_word),
    RUN_HEAD = 2,
    MOST_BYTES = SIZE + RUN_HEAD /* since no run after the first skips less than its head */
};
_Static_assert(SIZE <= UINT8_MAX, "a count is one byte");

static const sayso_word BLANK = {.style = {1, 1, 1, 0}, .pause_ms = -1};

int sayso_backlog_has_room(const sayso_backlog *held) {
    return held->n_bytes + MOST_BYTES <= SAYSO_BACKLOG_BYTES;
}

void sayso_backlog_add(sayso_backlog *held, const sayso_word *word) {
    const uint8_t *own = (const uint8_t *)word, *blank = (const uint8_t *)&BLANK;
    uint8_t *out = held->bytes + held->n_bytes;
    for (int at = 0; at < SIZE;) {
        int start = at;
        while (start < SIZE && own[start] == blank[start]) start++;
        int end = start;
        while (end < SIZE && (end + RUN_HEAD > SIZE || memcmp(own + end, blank + end, RUN_HEAD)))
            end++;
        *out++ = (uint8_t)(start - at);
        *out++ = (uint8_t)(end - start);
        memcpy(out, own + start, (size_t)(end - start));
        out += end - start;
        at = end;
    }
    held->n_bytes = (int)(out - held->bytes);
    held->n_words++;
}

int sayso_backlog_read(const sayso_backlog *held, int offset, sayso_word *word) {
    const uint8_t *in = held->bytes + offset;
    memcpy(word, &BLANK, SIZE);
    for (int at = 0; at < SIZE; in += RUN_HEAD + in[1]) {
        memcpy((uint8_t *)word + at + in[0], in + RUN_HEAD, in[1]);
        at += in[0] + in[1];
    }
    return (int)(in - held->bytes);
}

void sayso_backlog_take(sayso_backlog *held, sayso_word *word) {
    const int size = sayso_backlog_read(held, 0, word);
    held->n_words--;
    held->n_bytes -= size;
    memmove(held->bytes, held->bytes + size, (size_t)held->n_bytes);
}
