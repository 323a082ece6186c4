/* What the front end asks of a language module. The modules are in lang/, which nothing here
 * includes. */
#ifndef SAYSO_MODULE_H
#define SAYSO_MODULE_H

#include <stdint.h>

struct sayso_frontend;
struct sayso_item;
struct sayso_language;
struct sayso_queue;
struct sayso_window;

/* What later text can do to the text before the white space that has just come. */
typedef enum sayso_finality {
    SAYSO_TEXT_OPEN,    /* it may change the words, as after "Dr." */
    SAYSO_TEXT_SETTLED, /* nothing: the rules can read it now, and may find that a sentence ends */
    SAYSO_TEXT_ENDED    /* nothing, and a sentence ends */
} sayso_finality;

/* In the order in which text meets them. */
typedef struct sayso_module {
    /* Puts a character, which stands for the input [start, end), into the window, or skips it. */
    void (*put_character)(struct sayso_window *window, const struct sayso_language *language,
                          uint32_t code, uint64_t start, uint64_t end);
    /* Whether it has a reading of its own for a symbol, which is then not given its name from
     * CLDR in running text. It may be NULL. */
    int (*reads_symbol)(const struct sayso_language *language, uint32_t code);
    /* Asked when the window ends in white space after the full stop `stop`, or in a line end after
     * no mark at all, when `stop` is NULL. Without it, a stop and a line end settle a sentence. */
    sayso_finality (*finality)(const struct sayso_frontend *frontend, const char *stop);
    /* How much white space must be waiting for `read` to see all that it needs. */
    int (*gaps_needed)(const struct sayso_frontend *frontend);
    /* Queues the words of the text at `p`, the front of the window. Returns where that text ends.
     */
    const char *(*read)(struct sayso_frontend *frontend, const char *p);
    /* Queues what is said before the capitalised text [p, end). Without it, the pitch is raised. */
    void (*say_capital)(struct sayso_frontend *frontend, const char *p, const char *end);
    /* Gives a new item its class, and writes its spelling, from [text, end), in SAYSO_WORD_BYTES.
     */
    void (*describe)(struct sayso_item *item, char *spelling, const struct sayso_language *language,
                     const char *text, const char *end);
    /* How many words must follow the head of the queue before it is pronounced. */
    int (*words_needed)(struct sayso_queue *queue);
    /* Sets the queue's sounds to those of its head, after which it may put a break. */
    void (*pronounce)(struct sayso_queue *queue, const struct sayso_language *language);
} sayso_module;

#endif
