/* The target model: a small integer network from a phone's context to its sound.
 *
 * Its section starts with eight u32: the number of layers, 2 to 5, and each one's width. A
 * hidden width is a multiple of 32, and its outputs are clamped to between 0 and 127. Each layer
 * then has i32 bias[width], i32 multiplier[width] and its i8 weights. The first layer's are
 * [row][width], with a row for each value of each context feature that is read. The others' are
 * [width][inputs].
 *
 * The five points of a phone are its start, the middle of its first half, the cut, the middle of
 * its second half, and its end. */
#ifndef SAYSO_NETWORK_H
#define SAYSO_NETWORK_H

#include "base/container.h"
#include "kernels/kernels.h"
#include "target/context.h"

enum {
    /* Five points span a phone's two halves. Each has the cepstra, then energy, then F0. */
    SAYSO_POINT_SIZE = SAYSO_N_CEPSTRA + 2,
    SAYSO_N_MEANS = 5 * SAYSO_POINT_SIZE + 2, /* the last two are the halves' durations */
    SAYSO_N_OUTPUTS = 2 * SAYSO_N_MEANS,      /* the means, then 16 * log2 of each one's scale */
    SAYSO_MAX_LAYERS = 4,
    SAYSO_MAX_WIDTH = 512
};

/* out = ((weights * in + bias) * multiplier) >> 20 */
typedef struct sayso_layer {
    int n_in, n_out;
    const int8_t *weights;
    const int32_t *bias, *multiplier;
} sayso_layer;

typedef struct sayso_network {
    int n_layers;
    sayso_layer layers[SAYSO_MAX_LAYERS + 1]; /* the first adds up one row for each feature */
    uint16_t first_row[SAYSO_N_CONTEXT_FEATURES + 1]; /* a feature that is not read has no rows */
} sayso_network;

/* Returns whether `section` is a whole network for the context features in `info`. */
int sayso_network_load(sayso_network *network, sayso_bytes section, const sayso_voice_info *info);

void sayso_network_run(const sayso_network *network, const sayso_kernels *kernels,
                       const uint8_t *context, int16_t outputs[SAYSO_N_OUTPUTS]);

#endif
