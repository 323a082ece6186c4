#include "search/costs.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

enum { EDGE_CEPSTRA = SAYSO_JOIN_FEATURES - 2, EDGE_ENERGY = EDGE_CEPSTRA, EDGE_F0 };

static int32_t gain(float weight) { return (int32_t)(256 * sqrtf(weight)); }
static int32_t penalty(float weight) { return (int32_t)(SAYSO_COST_ONE * weight); }

static float feature_weight(const sayso_tuning *tuning, int feature) {
    /* A unit's middle is all its own, while its edges are half its old neighbours'. */
    if (feature / SAYSO_N_CEPSTRA == SAYSO_MIDDLE) return 1.6f * tuning->target_spectrum;
    if (feature < SAYSO_FEATURE_ENERGY) return 0.8f * tuning->target_spectrum;
    if (feature < SAYSO_FEATURE_F0) return tuning->target_energy;
    if (feature < SAYSO_FEATURE_DURATION) return tuning->target_f0;
    return feature == SAYSO_FEATURE_DURATION ? tuning->target_duration : 0;
}

void sayso_costs_init(sayso_costs *costs, const sayso_voice *voice, const sayso_kernels *kernels,
                      const sayso_tuning *tuning) {
    const float join = 2 / (1 + tuning->balance), target = join * tuning->balance;
    costs->voice = voice;
    costs->kernels = kernels;
    costs->n_candidates = (int)tuning->candidates;
    costs->beam = (int)tuning->beam;
    costs->n_neighbours = (int)tuning->neighbours;
    costs->neighbour_penalty = penalty(target * tuning->neighbour_penalty);
    costs->near_phone = penalty(target * tuning->target_near_phone);
    costs->far_phone = penalty(target * tuning->target_far_phone);
    costs->join_penalty = penalty(join * tuning->join_penalty);
    for (int half = 0; half < 2; half++)
        for (int differing = 0; differing < SAYSO_N_FLAG_SETS; differing++) {
            const int n_stress =
                !!(differing & SAYSO_FLAG_STRESSED) + !!(differing & SAYSO_FLAG_WEAK_WORD);
            const int n_edge = !!(differing & (half ? SAYSO_FLAG_WORD_END : SAYSO_FLAG_WORD_START));
            costs->flags[half][differing] = n_stress * penalty(target * tuning->target_stress) +
                                            n_edge * penalty(target * tuning->target_word_edge);
        }
    for (int feature = 0; feature < SAYSO_N_FEATURES; feature++)
        costs->feature_gain[feature] = gain(target * feature_weight(tuning, feature));
    for (int feature = 0; feature < SAYSO_JOIN_FEATURES; feature++)
        costs->edge_gain[feature] = gain(join * (feature < EDGE_CEPSTRA   ? tuning->join_spectrum
                                                 : feature == EDGE_ENERGY ? tuning->join_energy
                                                                          : tuning->join_f0));
}

static int16_t weighted(int scale, int32_t gain) {
    return (int16_t)sayso_clamp((scale * gain) >> 8, 0, INT16_MAX);
}

void sayso_target_costs(const sayso_costs *costs, const sayso_target *target, const uint32_t *units,
                        int n, int32_t *restrict out) {
    const sayso_voice *voice = costs->voice;
    const sayso_unit_type *type = &voice->types[sayso_target_type(target)];
    sayso_feature_map map;
    for (int i = 0; i < SAYSO_N_FEATURES; i++) {
        map.step[i] = type->step[i];
        map.bias[i] = (int16_t)(type->offset[i] - target->mean[i]);
        map.scale[i] = weighted(target->scale[i], costs->feature_gain[i]);
    }
    costs->kernels->score(voice->records, units, n, &map, out);

    const uint8_t *context = target->phone.context;
    const uint8_t *previous =
        voice->phone_distances + context[SAYSO_CONTEXT_PREVIOUS] * voice->n_phones;
    const uint8_t *next = voice->phone_distances + context[SAYSO_CONTEXT_NEXT] * voice->n_phones;
    const int32_t previous_weight = target->half ? costs->far_phone : costs->near_phone;
    const int32_t next_weight = target->half ? costs->near_phone : costs->far_phone;
    const int32_t *flag_costs = costs->flags[target->half];
    const unsigned flags = (unsigned)sayso_context_flags(context);
    const int last_phone = voice->n_phones - 1;
    for (int i = 0; i < n; i++) {
        const sayso_unit_context spoken = voice->contexts[units[i]];
        const unsigned spoken_flags =
            voice->records[(size_t)units[i] * SAYSO_RECORD_BYTES + SAYSO_RECORD_FLAGS];
        int32_t phones =
            previous_weight * previous[sayso_min(spoken.previous & ~SAYSO_CONTINUES, last_phone)] +
            next_weight * next[sayso_min(spoken.next, last_phone)];
        out[i] += (phones >> 8) + flag_costs[(spoken_flags ^ flags) % SAYSO_N_FLAG_SETS];
    }
    /* Fast speech has less time to be understood, so its units' fit counts up to three times. */
    const int extra_eighths = (int)(16 * sayso_haste(target->phone.word->style.rate));
    for (int i = 0; extra_eighths && i < n; i++) out[i] += out[i] * extra_eighths / 8;
}

typedef struct {
    uint32_t first, count;
} range;

/* Finds the target's leaf, and the smallest subtree around it that has enough units. */
static int descend(const sayso_costs *costs, const sayso_target *target, range *leaf, range *around,
                   uint32_t *leaf_number) {
    const sayso_voice *voice = costs->voice;
    const sayso_unit_type *type = &voice->types[sayso_target_type(target)];
    range nodes = {type->first_node, type->n_nodes};
    *around = *leaf = (range){type->first_member, type->n_members};
    *leaf_number = type->first_node + (uint32_t)sayso_target_type(target);
    while (nodes.count) {
        sayso_node node = voice->nodes[nodes.first];
        if (node.question >= voice->n_questions || node.n_yes_nodes >= nodes.count ||
            node.n_yes_members == 0 || node.n_yes_members >= leaf->count)
            return 0;
        const sayso_question *question = &voice->questions[node.question];
        int value = target->phone.context[question->feature % SAYSO_N_CONTEXT_FEATURES];
        if (question->values[value / 8] >> value % 8 & 1) {
            nodes = (range){nodes.first + 1, node.n_yes_nodes};
            leaf->count = node.n_yes_members;
        } else {
            uint32_t passed = 1u + node.n_yes_nodes;
            nodes = (range){nodes.first + passed, nodes.count - passed};
            *leaf = (range){leaf->first + node.n_yes_members, leaf->count - node.n_yes_members};
            *leaf_number += passed;
        }
        if (leaf->count >= (uint32_t)costs->n_neighbours) *around = *leaf;
    }
    return 1;
}

sayso_status sayso_gather(const sayso_costs *costs, const sayso_target *target, sayso_pool *pool) {
    const sayso_voice *voice = costs->voice;
    range leaf, around;
    if (!descend(costs, target, &leaf, &around, &pool->leaf)) return SAYSO_ERR_DAMAGED;
    if (leaf.count > SAYSO_MAX_POOL) leaf.count = SAYSO_MAX_POOL;

    /* Leaves that lie side by side are close in the tree, so take a window centred on this one. */
    uint32_t count =
        leaf.count > (uint32_t)costs->n_neighbours ? leaf.count : (uint32_t)costs->n_neighbours;
    if (count > around.count) count = around.count;
    uint32_t margin = (count - leaf.count) / 2;
    uint32_t first = leaf.first - around.first > margin ? leaf.first - margin : around.first;
    if (first + count > around.first + around.count) first = around.first + around.count - count;

    uint32_t highest = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t unit = voice->header.member_bytes == 2
                            ? ((const uint16_t *)voice->members)[first + i]
                            : ((const uint32_t *)voice->members)[first + i];
        highest = unit > highest ? unit : highest;
        pool->units[i] = unit;
    }
    if (highest >= voice->header.n_units) return SAYSO_ERR_DAMAGED;
    pool->n_units = (int)count;
    pool->leaf_start = (int)(leaf.first - first);
    pool->leaf_end = pool->leaf_start + (int)leaf.count;
    sayso_target_costs(costs, target, pool->units, pool->n_units, pool->costs);
    const int32_t outside = costs->neighbour_penalty;
    for (int i = 0, n = pool->leaf_start; i < n; i++) pool->costs[i] += outside;
    for (int i = pool->leaf_end; i < (int)count; i++) pool->costs[i] += outside;
    return SAYSO_OK;
}

void sayso_join_init(sayso_join *join, const sayso_costs *costs, int type_before, int type_after) {
    const int16_t *before = costs->voice->types[type_before].join_scale[1];
    const int16_t *after = costs->voice->types[type_after].join_scale[0];
    join->types[0] = type_before;
    join->types[1] = type_after;
    for (int i = 0; i < SAYSO_JOIN_FEATURES; i++)
        join->scale[i] = weighted(sayso_min(before[i], after[i]), costs->edge_gain[i]);
}

void sayso_join_edges(const sayso_join *join, const sayso_voice *voice, int side,
                      const uint32_t *units, int n, sayso_edge *restrict edges) {
    const sayso_unit_type *type = &voice->types[join->types[side]];
    const int point = side ? SAYSO_START : SAYSO_END;
    const int energy = SAYSO_FEATURE_ENERGY + point, f0 = SAYSO_FEATURE_F0 + point;
    /* Local copies, and one 16-bit operation to a line, let compilers keep this in vectors. */
    const uint16_t shift_up = side ? 1 << 12 : 1 << 8;
    int16_t step[SAYSO_JOIN_FEATURES], offset[SAYSO_JOIN_FEATURES], scale[SAYSO_JOIN_FEATURES];
    memcpy(step, type->step + point * SAYSO_N_CEPSTRA, sizeof step);
    memcpy(offset, type->offset + point * SAYSO_N_CEPSTRA, sizeof offset);
    memcpy(scale, join->scale, sizeof scale);
    for (int u = 0; u < n; u++) {
        const uint8_t *restrict record = voice->records + (size_t)units[u] * SAYSO_RECORD_BYTES;
        int16_t *restrict features = edges[u].feature;
        SAYSO_KEEP_LOOP
        for (int i = 0; i < SAYSO_JOIN_FEATURES; i++) {
            const uint16_t code = (uint16_t)(record[i] * shift_up) >> 12;
            const int16_t value = (int16_t)(code * step[i] + offset[i]);
            features[i] = (int16_t)((value * scale[i]) >> 16);
        }
        features[EDGE_ENERGY] =
            (int16_t)((sayso_byte_feature(type, record, energy) * scale[EDGE_ENERGY]) >> 16);
        features[EDGE_F0] =
            (int16_t)((sayso_byte_feature(type, record, f0) * scale[EDGE_F0]) >> 16);
    }
}
