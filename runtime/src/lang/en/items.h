/* English's part in the queue: see frontend/module.h. */
#ifndef SAYSO_EN_ITEMS_H
#define SAYSO_EN_ITEMS_H

#include "frontend/queue.h"

void sayso_english_describe(sayso_item *item, char *spelling, const sayso_language *language,
                            const char *text, const char *end);
int sayso_english_words_needed(sayso_queue *queue);
void sayso_english_pronounce(sayso_queue *queue, const sayso_language *language);

#endif
