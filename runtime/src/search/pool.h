/* The units that a target may take: those of its leaf, and others that lie near it in the tree. */
#ifndef SAYSO_POOL_H
#define SAYSO_POOL_H

#include "target/target.h"

enum { SAYSO_MAX_MATCHES = 96 };

/* Some of a voice's members, which are unit numbers, leaf after leaf. */
typedef struct sayso_members {
    uint32_t first, count;
} sayso_members;

/* A run of members about the leaf, then any from further off that match the target's near phone:
 * the one on the side that this half touches. A unit that does not is seldom chosen, and then it is
 * one that the tree puts close. */
typedef struct sayso_pool {
    uint32_t leaf_number; /* counted over all the trees */
    sayso_members leaf, run;
    int n_units;                             /* at least 1, and at most SAYSO_MAX_POOL */
    int16_t matches[SAYSO_MAX_MATCHES + 16]; /* places among the members, from the leaf's first */
} sayso_pool;

/* Looks at `n_neighbours` units and, if the voice's trees allow, keeps about `n_shortlisted` of
 * them. Fails with SAYSO_ERR_DAMAGED. */
sayso_status sayso_find_pool(sayso_pool *pool, const sayso_voice *voice, const sayso_target *target,
                             int n_neighbours, int n_shortlisted);

static inline uint32_t sayso_member(const sayso_voice *voice, size_t place) {
    return voice->header.member_bytes == 2 ? ((const uint16_t *)voice->members)[place]
                                           : ((const uint32_t *)voice->members)[place];
}

/* The place among the members of the pool's unit number `i`. */
static inline uint32_t sayso_pool_place(const sayso_pool *pool, uint32_t i) {
    return i < pool->run.count ? pool->run.first + i
                               : pool->leaf.first + (uint32_t)pool->matches[i - pool->run.count];
}

int sayso_is_in_leaf(const sayso_pool *pool, const sayso_voice *voice, uint32_t unit);

#endif
