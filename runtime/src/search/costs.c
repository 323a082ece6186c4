#include "search/costs.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"

enum { EDGE_ENERGY = SAYSO_EDGE_CEPSTRA, EDGE_F0 };

static int16_t gain(float weight) { return (int16_t)(256 * sqrtf(weight)); }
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
    costs->n_shortlisted = (int)tuning->shortlist;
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
        costs->edge_gain[feature] = gain(join * (feature < EDGE_ENERGY    ? tuning->join_spectrum
                                                 : feature == EDGE_ENERGY ? tuning->join_energy
                                                                          : tuning->join_f0));
}

static int16_t weighted(int16_t scale, int16_t gain) {
    return (int16_t)sayso_clamp((scale * gain) >> 8, 0, INT16_MAX);
}

static void map_features(sayso_feature_map *restrict map, int first, int n,
                         const sayso_unit_type *type, const sayso_target *target,
                         const int16_t *gains) {
    SAYSO_KEEP_LOOP
    for (ptrdiff_t i = 0; i < n; i++) {
        map->step[i] = type->step[first + i];
        map->bias[i] = (int16_t)(type->offset[first + i] - target->mean[first + i]);
        map->scale[i] = weighted(target->scale[first + i], gains[first + i]);
    }
}

sayso_status sayso_scorer_init(sayso_scorer *scorer, const sayso_costs *costs,
                               const sayso_target *target) {
    sayso_unit_type room;
    const sayso_unit_type *type =
        sayso_type(&costs->voice->units, sayso_target_type(target), &room);
    sayso_feature_map *last = &scorer->maps[SAYSO_N_GROUPS - 1];
    scorer->costs = costs;
    scorer->target = target;
    for (int point = SAYSO_START; point <= SAYSO_END; point++)
        map_features(&scorer->maps[point], point * SAYSO_N_CEPSTRA, SAYSO_N_CEPSTRA, type, target,
                     costs->feature_gain);
    memset(last, 0, sizeof *last);
    map_features(last, SAYSO_FEATURE_ENERGY, SAYSO_N_FEATURES - SAYSO_FEATURE_ENERGY, type, target,
                 costs->feature_gain);
    return sayso_find_pool(&scorer->pool, costs->voice, target, costs->n_neighbours,
                           costs->n_shortlisted);
}

/* The penalties for having been spoken in another context. */
static void score_contexts(const sayso_costs *costs, const sayso_target *target,
                           const uint32_t *units, int n, int32_t *restrict out) {
    const sayso_voice *voice = costs->voice;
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
        const sayso_unit_tags spoken = sayso_tags(&voice->units, units[i]);
        const int32_t phones =
            previous_weight * previous[sayso_min((int)spoken.previous, last_phone)] +
            next_weight * next[sayso_min((int)spoken.next, last_phone)];
        out[i] = (phones >> 8) + flag_costs[(spoken.flags ^ flags) % SAYSO_N_FLAG_SETS];
    }
    /* A rise is heard only as long as there is voice. This outweighs the join to the pause. */
    for (int i = 0; target->needs_voice && i < n; i++)
        if (!(sayso_tags(&voice->units, units[i]).flags & SAYSO_FLAG_VOICED_END))
            out[i] += 200 * SAYSO_COST_ONE;
}

/* All of the target cost but the neighbour penalty. */
static void score(const sayso_scorer *scorer, sayso_batch *batch) {
    const sayso_costs *costs = scorer->costs;
    const int n = batch->n;
    for (int i = n; i < sayso_whole_blocks(n); i++)
        batch->units[i] = batch->units[0], batch->costs[i] = 0;
    const sayso_records *records = &costs->voice->units.records;
    for (int i = 0; i < n; i++) { /* they lie far apart, and each may span two lines of cache */
        const uint8_t *record = records->data + batch->units[i] * records->stride;
        SAYSO_FETCH_EARLY(record);
        SAYSO_FETCH_EARLY(record + records->stride - 1);
    }
    score_contexts(costs, scorer->target, batch->units, n, batch->costs);
    costs->kernels->score(records, scorer->maps, batch->units, n, batch->costs);
    /* Fast speech has less time to be understood, so its units' fit counts up to three times. */
    const int extra_eighths = (int)(16 * sayso_haste(scorer->target->phone.word->style.rate));
    for (int i = 0; extra_eighths && i < n; i++)
        batch->costs[i] += batch->costs[i] * extra_eighths / 8;
}

sayso_status sayso_score_pool(const sayso_scorer *scorer, int first, sayso_batch *restrict batch) {
    const sayso_pool *pool = &scorer->pool;
    const sayso_voice *voice = scorer->costs->voice;
    const int n = batch->n = sayso_min(pool->n_units - first, SAYSO_BATCH_UNITS);
    const int n_in_run = sayso_clamp((int)pool->run.count - first, 0, n);
    uint32_t highest = 0;
    for (ptrdiff_t i = 0; i < n_in_run; i++)
        batch->units[i] = sayso_member(voice, pool->run.first + (size_t)first + (size_t)i);
    for (int i = n_in_run; i < n; i++)
        batch->units[i] = sayso_member(voice, sayso_pool_place(pool, (uint32_t)(first + i)));
    for (int i = 0; i < n; i++) highest = batch->units[i] > highest ? batch->units[i] : highest;
    if (highest >= voice->header.n_units) return SAYSO_ERR_DAMAGED;
    score(scorer, batch);
    const int32_t outside = scorer->costs->neighbour_penalty;
    const int leaf_first = (int)(pool->leaf.first - pool->run.first) - first;
    const int leaf_end = leaf_first + (int)pool->leaf.count;
    for (int i = 0; i < n; i++) batch->costs[i] += i < leaf_first || i >= leaf_end ? outside : 0;
    return SAYSO_OK;
}

void sayso_score_units(const sayso_scorer *scorer, sayso_batch *batch) {
    const sayso_costs *costs = scorer->costs;
    score(scorer, batch);
    for (int i = 0; i < batch->n; i++)
        batch->costs[i] += sayso_is_in_leaf(&scorer->pool, costs->voice, batch->units[i])
                               ? 0
                               : costs->neighbour_penalty;
}

void sayso_join_init(sayso_join *restrict join, const sayso_costs *costs, int type_before,
                     int type_after) {
    for (int side = 0; side < 2; side++) {
        sayso_unit_type room;
        const sayso_unit_type *type =
            sayso_type(&costs->voice->units, side ? type_after : type_before, &room);
        const int point = side ? SAYSO_START : SAYSO_END;
        sayso_feature_map *map = &join->sides[side];
        memcpy(map->step, type->step + point * SAYSO_N_CEPSTRA, sizeof map->step);
        memcpy(map->bias, type->offset + point * SAYSO_N_CEPSTRA, sizeof map->bias);
        memcpy(map->scale, type->join_scale[!side], sizeof map->scale);
        map->step[EDGE_ENERGY] = type->step[SAYSO_FEATURE_ENERGY + point];
        map->bias[EDGE_ENERGY] = type->offset[SAYSO_FEATURE_ENERGY + point];
        map->step[EDGE_F0] = type->step[SAYSO_FEATURE_F0 + point];
        map->bias[EDGE_F0] = type->offset[SAYSO_FEATURE_F0 + point];
    }
    SAYSO_KEEP_LOOP
    for (int i = 0; i < SAYSO_JOIN_FEATURES; i++) {
        const int16_t least = (int16_t)sayso_min(join->sides[0].scale[i], join->sides[1].scale[i]);
        join->sides[0].scale[i] = join->sides[1].scale[i] = weighted(least, costs->edge_gain[i]);
    }
}

void sayso_join_edges(const sayso_join *join, const sayso_costs *costs, int side,
                      const uint32_t *units, int n, sayso_edge *edges) {
    costs->kernels->edges(&costs->voice->units.records, side, &join->sides[side], units, n, edges);
    for (int i = n; i < sayso_whole_blocks(n); i++) edges[i] = edges[0];
}
