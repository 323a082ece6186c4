#include "target/network.h"

#include "base/numbers.h"

enum { HEADER_BYTES = 32 };

int sayso_network_load(sayso_network *network, sayso_bytes section, const sayso_voice_info *info) {
    if (section.size < HEADER_BYTES) return 0;
    const uint32_t *header = (const uint32_t *)section.data;
    if (header[0] < 2 || header[0] > SAYSO_MAX_LAYERS + 1) return 0;
    network->n_layers = (int)header[0];
    int n_in = 0;
    for (int feature = 0; feature < SAYSO_N_CONTEXT_FEATURES; feature++) {
        network->first_row[feature] = (uint16_t)n_in;
        n_in += info->n_values[feature];
    }
    network->first_row[SAYSO_N_CONTEXT_FEATURES] = (uint16_t)n_in;
    size_t offset = HEADER_BYTES;
    for (int i = 0; i < network->n_layers; i++) {
        uint32_t n_out = header[1 + i];
        int is_last = i == network->n_layers - 1;
        if (is_last ? n_out != SAYSO_N_OUTPUTS : !n_out || n_out % 32 || n_out > SAYSO_MAX_WIDTH)
            return 0;
        size_t layer_bytes = n_out * (2 * sizeof(int32_t) + (size_t)n_in);
        if (layer_bytes > section.size - offset) return 0;
        const int32_t *bias = (const int32_t *)(section.data + offset);
        network->layers[i] =
            (sayso_layer){n_in, (int)n_out, (const int8_t *)(bias + 2 * n_out), bias, bias + n_out};
        offset += layer_bytes;
        n_in = (int)n_out;
    }
    return 1;
}

void sayso_network_run(const sayso_network *network, const sayso_kernels *kernels,
                       const uint8_t *context, int16_t outputs[SAYSO_N_OUTPUTS]) {
    const sayso_layer *layer = network->layers;
    const int8_t *rows[SAYSO_N_CONTEXT_FEATURES];
    _Alignas(32) int32_t sums[SAYSO_MAX_WIDTH];
    _Alignas(32) uint8_t activations[SAYSO_MAX_WIDTH];
    int n_rows = 0;
    for (int feature = 0; feature < SAYSO_N_CONTEXT_FEATURES; feature++) {
        /* A value that is newer than the voice counts as its last. */
        const int first = network->first_row[feature], end = network->first_row[feature + 1];
        if (first == end) continue;
        rows[n_rows++] =
            layer->weights + sayso_min(first + context[feature], end - 1) * layer->n_out;
    }
    kernels->add_rows(rows, n_rows, layer->n_out, sums);
    while (layer != &network->layers[network->n_layers - 1]) {
        kernels->rescale(sums, layer->bias, layer->multiplier, layer->n_out);
        kernels->activate(activations, sums, layer->n_out);
        layer++;
        kernels->multiply(layer->weights, activations, layer->n_in, layer->n_out, sums);
    }
    kernels->rescale(sums, layer->bias, layer->multiplier, SAYSO_N_OUTPUTS);
    for (int i = 0; i < SAYSO_N_OUTPUTS; i++)
        outputs[i] = (int16_t)sayso_clamp(sums[i], INT16_MIN, INT16_MAX);
}
