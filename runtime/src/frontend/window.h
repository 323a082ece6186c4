/* The stretch of text that the rules look at: bytes decoded, entities replaced, white space
 * collapsed, and each character folded as the language's module sees fit. */
#ifndef SAYSO_WINDOW_H
#define SAYSO_WINDOW_H

#include "frontend/language.h"

#define SAYSO_WINDOW_BYTES 448
#define SAYSO_WINDOW_AHEAD 256 /* a rule runs once this much is waiting, whatever it is */
#define SAYSO_ENTITY_BYTES 12

/* What the caller has set for the text that follows. */
typedef struct sayso_setting {
    sayso_style style;
    uint32_t n_marks;
    uint8_t reading;
} sayso_setting;

/* Where a byte of the window came from. */
typedef struct sayso_cell {
    uint64_t start;
    uint32_t size;
    sayso_setting setting;
    uint8_t accented;
} sayso_cell;

typedef struct sayso_window {
    char text[SAYSO_WINDOW_BYTES + 8];
    int at, n; /* [at, n) is waiting. Before it lie a NUL and some text already read; at n, NULs. */
    int n_gaps; /* white space in the waiting text */
    int apart;  /* the next letter or digit starts a new word */
    sayso_setting setting;
    uint64_t n_skipped;
    uint32_t code_point, lowest_code_point; /* of a character not yet complete */
    int n_missing_bytes, n_entity;
    int n_escape; /* bytes so far of a terminal's colour code */
    uint64_t character_start, entity_start, entity_end;
    char entity[SAYSO_ENTITY_BYTES];
    sayso_cell cells[SAYSO_WINDOW_BYTES];
} sayso_window;

void sayso_window_reset(sayso_window *window);
/* Adds a byte that stands for the input [start, end). */
void sayso_window_add(sayso_window *window, const sayso_language *language, uint8_t byte,
                      uint64_t start, uint64_t end);
/* For the module: adds a byte of text, or a blank in place of a character that it cannot read. */
void sayso_window_put(sayso_window *window, char c, uint64_t start, uint64_t end, int accented);
void sayso_window_skip(sayso_window *window, uint64_t start);
/* Gives up on a character or an entity that is not yet complete. */
void sayso_window_settle(sayso_window *window);
/* Marks the text before `end` as read. */
void sayso_window_advance(sayso_window *window, const char *end);

static inline const sayso_cell *sayso_window_cell(const sayso_window *window, const char *p) {
    return &window->cells[p - window->text];
}

#endif
