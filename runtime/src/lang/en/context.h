/* Two linear models over hashed features of a word's neighbours. */
#ifndef SAYSO_EN_CONTEXT_H
#define SAYSO_EN_CONTEXT_H

#include "frontend/queue.h"

#define SAYSO_MAX_FEATURES 40

int sayso_homograph_features(sayso_queue *queue, uint64_t index, uint32_t *features);
int sayso_break_features(sayso_queue *queue, uint64_t index, uint32_t *features);
/* For the word at the head. */
void sayso_choose_homograph(sayso_queue *queue, const sayso_language *language,
                            sayso_sounds *sounds);
int sayso_may_break(const sayso_queue *queue);
int sayso_should_break(sayso_queue *queue, const sayso_language *language);

#endif
