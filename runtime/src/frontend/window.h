/* The stretch of text that the rules look at: bytes decoded, entities replaced, white space
 * collapsed, and each character folded as the language's module sees fit. */
#ifndef SAYSO_WINDOW_H
#define SAYSO_WINDOW_H

#include "frontend/language.h"
#include "frontend/options.h"

#define SAYSO_WINDOW_BYTES 512
#define SAYSO_WINDOW_AHEAD 256 /* the most that a rule waits for */
#define SAYSO_STRETCH_BITS 5
#define SAYSO_STRETCHES (1 << SAYSO_STRETCH_BITS)
#define SAYSO_ENTITY_BYTES 12
#define SAYSO_HELD_BYTES 40 /* the longest emoji has 35 */

/* What the caller has set for the text that follows. */
typedef struct sayso_setting {
    sayso_style style;
    uint32_t n_marks;
    uint16_t options; /* two bits each */
    uint8_t reading;
    uint8_t n_joins; /* places so far where no break may fall; only a change matters */
} sayso_setting;

static inline int sayso_option(const sayso_setting *setting, sayso_text_option option) {
    return setting->options >> 2 * option & 3;
}

/* What a stretch of the window's bytes have in common, and hand on to their words. */
typedef struct sayso_stretch {
    sayso_style style;
    uint32_t n_marks, n_joins;
    uint32_t start_high; /* the upper half of each cell's start */
} sayso_stretch;

static inline sayso_stretch sayso_setting_stretch(const sayso_setting *setting, uint64_t start) {
    return (sayso_stretch){setting->style, setting->n_marks, setting->n_joins,
                           (uint32_t)(start >> 32)};
}

/* Where a byte of the window came from, and the options that applied to it. */
typedef struct sayso_cell {
    uint32_t start, size;
    unsigned stretch : SAYSO_STRETCH_BITS;
    unsigned reading : 8, punctuation : 2, capitals : 2, is_spelled : 1;
    unsigned
        accented : 8; /* 1, or SAYSO_FIRST_ACCENT and a combining mark's distance from U+0300 */
    unsigned is_capital : 1;
    unsigned
        boundary : 3; /* the least that white space stands for. No rule looks beyond such a fence */
    unsigned ends_name : 1; /* of an emoji or a symbol */
} sayso_cell;

#define SAYSO_FIRST_ACCENT 2

/* Text that waits to be told what it is: the start of an entity, a tag or an emoji. */
typedef struct sayso_run {
    int n;
    int is_in_step; /* each byte is the next of the input; a substitute's all share one span */
    uint64_t start, end;
    char text[SAYSO_HELD_BYTES];
} sayso_run;

/* Input that has not reached the window yet. */
typedef struct sayso_held {
    uint32_t code_point, lowest_code_point; /* of a character not yet complete */
    uint64_t character_start;
    int n_missing_bytes;
    int n_escape;       /* bytes so far of a terminal's colour code */
    int n_tag_bytes;    /* so far of a tag that is known to be one */
    char tag_quote;     /* that opened the value of an attribute */
    uint32_t last_name; /* a hash of the name put last */
    sayso_run entity, tag, symbols;
} sayso_held;

typedef struct sayso_window {
    char text[SAYSO_WINDOW_BYTES + 8];
    int at, n; /* [at, n) is waiting. Before it lie a NUL and some text already read; at n, NULs. */
    int n_gaps; /* white space in the waiting text */
    int apart;  /* the next letter or digit starts a new word */
    sayso_setting setting;
    uint64_t n_skipped;
    int has_new_gap; /* white space has been added since the front end last looked */
    int last_fence;  /* no later cell has a boundary, is spelled or may be a named mark */
    sayso_held held;
    unsigned newest_stretch;
    sayso_stretch stretches[SAYSO_STRETCHES]; /* a ring */
    sayso_cell cells[SAYSO_WINDOW_BYTES];
} sayso_window;

void sayso_window_reset(sayso_window *window);
/* For the module: adds a byte of text, or a blank in place of a character that it cannot read. */
void sayso_window_put(sayso_window *window, char c, uint64_t start, uint64_t end, int accented);
void sayso_window_skip(sayso_window *window, uint64_t start);
/* Adds white space that ends the phrase with at least `boundary`. */
void sayso_window_put_gap(sayso_window *window, char c, uint64_t start, uint64_t end, int boundary);
/* Whether so much is waiting that a rule must run, whatever it is. */
int sayso_window_is_full(const sayso_window *window);
/* Marks the text before `end` as read. */
void sayso_window_advance(sayso_window *window, const char *end);

static inline void sayso_run_add(sayso_run *run, char c, uint64_t start, uint64_t end) {
    run->is_in_step = end - start == 1 && (!run->n || (run->is_in_step && start == run->end));
    if (!run->n) run->start = start;
    run->text[run->n++] = c;
    run->text[run->n] = 0;
    run->end = end;
}

static inline const sayso_cell *sayso_window_cell(const sayso_window *window, const char *p) {
    return &window->cells[p - window->text];
}

/* The offset in the input. */
static inline uint64_t sayso_cell_start(const sayso_window *window, const sayso_cell *cell) {
    return (uint64_t)window->stretches[cell->stretch].start_high << 32 | cell->start;
}

#endif
