#include "search/pool.h"

#include <string.h>

#include "base/numbers.h"

enum { BLOCK = 16 }; /* of near phones that are looked at together */

static uint32_t end_of(sayso_members members) { return members.first + members.count; }

/* Finds the target's leaf, and the smallest subtree around it that has enough units. */
static int descend(sayso_pool *pool, const sayso_voice *voice, const sayso_target *target,
                   uint32_t n_neighbours, sayso_members *around) {
    const sayso_tree tree = sayso_type_tree(&voice->units, sayso_target_type(target));
    sayso_members leaf = *around = (sayso_members){tree.first_member, tree.n_members};
    uint32_t at = tree.first_node, n_nodes = tree.n_nodes;
    pool->leaf_number = at + (uint32_t)sayso_target_type(target);
    while (n_nodes) {
        const sayso_node node = voice->nodes[at];
        if (node.question >= voice->n_questions || node.n_yes_nodes >= n_nodes ||
            node.n_yes_members == 0 || node.n_yes_members >= leaf.count)
            return 0;
        const sayso_question *question = &voice->questions[node.question];
        const int value = target->phone.context[question->feature % SAYSO_N_CONTEXT_FEATURES];
        if (question->values[value / 8] >> value % 8 & 1) {
            at++, n_nodes = node.n_yes_nodes;
            leaf.count = node.n_yes_members;
        } else {
            const uint32_t passed = 1u + node.n_yes_nodes;
            at += passed, n_nodes -= passed;
            leaf =
                (sayso_members){leaf.first + node.n_yes_members, leaf.count - node.n_yes_members};
            pool->leaf_number += passed;
        }
        if (leaf.count >= n_neighbours) *around = leaf;
    }
    if (leaf.count > SAYSO_MAX_POOL) leaf.count = SAYSO_MAX_POOL;
    pool->leaf = leaf;
    return 1;
}

/* Leaves that lie side by side are close in the tree, so take a window centred on this one. */
static sayso_members window(sayso_members leaf, sayso_members within, uint32_t count) {
    if (count < leaf.count) count = leaf.count;
    if (count > within.count) count = within.count;
    const uint32_t margin = (count - leaf.count) / 2;
    uint32_t first = leaf.first - within.first > margin ? leaf.first - margin : within.first;
    if (first + count > end_of(within)) first = end_of(within) - count;
    return (sayso_members){first, count};
}

static int block_has(const uint8_t *phones, uint8_t phone) {
    const uint64_t ones = UINT64_MAX / 255;
    uint64_t words[BLOCK / 8], zeros = 0;
    memcpy(words, phones, sizeof words);
    for (int i = 0; i < BLOCK / 8; i++) {
        const uint64_t differences = words[i] ^ phone * ones;
        zeros |= (differences - ones) & ~differences;
    }
    return (zeros & ones << 7) != 0;
}

/* Appends the places from `first` to `end` that have `phone`, and returns the new count. */
static int note_matches(int16_t *matches, int n, const uint8_t *phones, int first, int end,
                        uint8_t phone) {
    if (end - first == BLOCK && !block_has(phones + first, phone)) return n;
    for (int place = first; place < end; place++) {
        matches[n] = (int16_t)place;
        n += phones[place] == phone;
    }
    return n;
}

/* Cuts the pool's run down to its middle, and the matches that are closest to that. */
static void shortlist(sayso_pool *pool, const uint8_t *near_phones, uint8_t phone, int wanted) {
    const sayso_members all = pool->run, core = window(pool->leaf, all, (uint32_t)wanted / 4);
    const uint32_t origin = pool->leaf.first;
    const uint8_t *phones = near_phones + origin;
    const int first = -(int)(origin - all.first), end = first + (int)all.count;
    const int most = sayso_clamp(wanted - (int)core.count, 0, SAYSO_MAX_MATCHES);
    int left = -(int)(origin - core.first), right = left + (int)core.count, n = 0;
    for (; n < most && (left > first || right < end); left -= BLOCK, right += BLOCK) {
        n = note_matches(pool->matches, n, phones, sayso_max(left - BLOCK, first), left, phone);
        if (n >= most) break;
        n = note_matches(pool->matches, n, phones, right, sayso_min(right + BLOCK, end), phone);
    }
    n = sayso_min(n, most);

    /* The run takes the room that the matches leave, and with it some of them. */
    pool->run = window(pool->leaf, all, (uint32_t)(wanted - n));
    int n_outside = 0;
    for (int i = 0; i < n; i++) {
        pool->matches[n_outside] = pool->matches[i];
        n_outside += origin + (uint32_t)pool->matches[i] - pool->run.first >= pool->run.count;
    }
    pool->n_units = (int)pool->run.count + n_outside;
}

sayso_status sayso_find_pool(sayso_pool *pool, const sayso_voice *voice, const sayso_target *target,
                             int n_neighbours, int n_shortlisted) {
    sayso_members around;
    if (!descend(pool, voice, target, (uint32_t)n_neighbours, &around)) return SAYSO_ERR_DAMAGED;
    pool->run = window(pool->leaf, around, (uint32_t)n_neighbours);
    pool->n_units = (int)pool->run.count;
    const int near = target->half ? SAYSO_CONTEXT_NEXT : SAYSO_CONTEXT_PREVIOUS;
    if (voice->near_phones && pool->n_units > n_shortlisted)
        shortlist(pool, voice->near_phones, target->phone.context[near], n_shortlisted);
    return SAYSO_OK;
}

int sayso_is_in_leaf(const sayso_pool *pool, const sayso_voice *voice, uint32_t unit) {
    /* A leaf's members are in order. */
    uint32_t place = pool->leaf.first;
    for (uint32_t n = pool->leaf.count; n > 1; n -= n / 2)
        place += sayso_member(voice, place + n / 2) <= unit ? n / 2 : 0;
    return sayso_member(voice, place) == unit;
}
