/* Letter-to-sound's inner loop. Its values need 9 bits, where the target network's fit in a byte. */
#ifndef SAYSO_WEIGH_H
#define SAYSO_WEIGH_H

#include <stdint.h>

enum { SAYSO_WEIGH_GROUP = 16 };

/* `n_rows` rows of `n_columns` weights, which start `stride` apart. Both counts are whole groups. */
typedef struct sayso_matrix {
    const int8_t *weights;
    int stride, n_rows, n_columns;
} sayso_matrix;

/* sums = biases + matrix * values. The last addition wraps, alike on every processor. */
void sayso_weigh(sayso_matrix matrix, const int16_t *values, const int32_t *biases, int32_t *sums);

#endif
