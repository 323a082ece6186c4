/* What a voice stores of its units, whichever version they are laid out in. */
#ifndef SAYSO_UNITS_H
#define SAYSO_UNITS_H

#include <string.h>

#include "base/container.h"
#include "kernels/kernels.h"

/* The first four fields of either kind of type. */
typedef struct sayso_tree {
    uint32_t first_node, n_nodes, first_member, n_members;
} sayso_tree;

typedef struct sayso_field {
    uint16_t first_bit;
    uint16_t n_bits;
} sayso_field;

typedef struct sayso_units {
    sayso_records records;
    sayso_field fields[SAYSO_N_FIELDS];
    const sayso_packed_type *packed_types; /* from version 2 */
    const sayso_unit_type *types;          /* this and the next two in version 1 */
    const sayso_unit_context *contexts;
    const uint16_t *audio_sizes;
    const uint64_t *audio_bases;
} sayso_units;

/* Where a unit was spoken. In a damaged voice the phones may be any byte. */
typedef struct sayso_unit_tags {
    unsigned flags, previous, next;
    unsigned continues; /* the next unit follows this one in the recording */
} sayso_unit_tags;

/* The section called `name` if it holds exactly `count` items, or else NULL. */
static inline const void *sayso_array_section(const sayso_container *file, const char *name,
                                              uint64_t count, size_t item_bytes) {
    const sayso_bytes section = sayso_container_section(file, name);
    return section.size == count * item_bytes ? section.data : NULL;
}

/* Returns whether the sections are whole. */
int sayso_units_load(sayso_units *units, const sayso_container *file, int version, uint32_t n_units,
                     int n_types);

static inline sayso_unit_tags sayso_tags(const sayso_units *units, uint32_t unit) {
    const uint8_t *record = units->records.data + unit * units->records.stride;
    if (units->contexts) {
        const sayso_unit_context context = units->contexts[unit];
        return (sayso_unit_tags){record[SAYSO_RECORD_BYTES - 1], context.previous % SAYSO_CONTINUES,
                                 context.next, context.previous / SAYSO_CONTINUES};
    }
    /* The four lie side by side, and one word holds them. */
    const sayso_field *fields = units->fields;
    uint32_t word;
    memcpy(&word, record + fields[SAYSO_FEATURE_FLAGS].first_bit / 8, sizeof word);
    unsigned values[4];
    word >>= fields[SAYSO_FEATURE_FLAGS].first_bit % 8;
    for (int i = 0; i < 4; i++) {
        values[i] = word & ((1u << fields[SAYSO_FEATURE_FLAGS + i].n_bits) - 1);
        word >>= fields[SAYSO_FEATURE_FLAGS + i].n_bits;
    }
    return (sayso_unit_tags){values[0], values[1], values[2], values[3]};
}

static inline sayso_tree sayso_type_tree(const sayso_units *units, int type) {
    sayso_tree tree;
    memcpy(&tree, units->types ? (const void *)&units->types[type] : &units->packed_types[type],
           sizeof tree);
    return tree;
}

/* A type's steps, offsets and join scales, which may have been unpacked into `room`. */
const sayso_unit_type *sayso_type(const sayso_units *units, int type, sayso_unit_type *room);

/* A unit's acoustic features as it was recorded. That for the flags is 0. */
void sayso_unit_features(const sayso_units *units, int type, uint32_t unit,
                         int16_t features[SAYSO_N_FEATURES]);

/* The mean of one cepstral feature over a type's recordings, and its standard deviation as a
 * multiple of the type's step. */
float sayso_mean_cepstrum(const sayso_units *units, const sayso_unit_type *type, int feature);
float sayso_steps_in_deviation(const sayso_units *units, int feature);

/* Where a unit's coded sound lies in `audio`, or NULL data if the voice is damaged. */
sayso_bytes sayso_unit_payload(const sayso_units *units, sayso_bytes audio, uint32_t unit);

#endif
