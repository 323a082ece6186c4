#include "voice/units.h"

#include "base/numbers.h"

enum { N_CEPSTRAL = SAYSO_FEATURE_ENERGY, MAX_PHONE_BITS = 7, MAX_SIZE_BITS = 16 };

static void describe_version_1(sayso_field *fields) {
    for (int k = 0; k < SAYSO_N_CEPSTRA; k++) {
        sayso_field *at_point = fields + k;
        at_point[SAYSO_N_CEPSTRA * SAYSO_START] = (sayso_field){(uint16_t)(8 * k), 4};
        at_point[SAYSO_N_CEPSTRA * SAYSO_END] = (sayso_field){(uint16_t)(8 * k + 4), 4};
        at_point[SAYSO_N_CEPSTRA * SAYSO_MIDDLE] =
            (sayso_field){(uint16_t)(8 * (16 + k % 8) + k / 8 * 4), 4};
    }
    for (int i = N_CEPSTRAL; i < SAYSO_N_FEATURES; i++)
        fields[i] = (sayso_field){(uint16_t)(8 * (SAYSO_RECORD_BYTES + i - SAYSO_N_FEATURES)), 8};
}

static int most_bits(int field) {
    if (field < N_CEPSTRAL) return 7; /* so that a point's cepstra fit in one window */
    if (field < SAYSO_N_FEATURES) return 8;
    if (field == SAYSO_FIELD_CONTINUES) return 1;
    return field == SAYSO_FIELD_SIZE ? MAX_SIZE_BITS : MAX_PHONE_BITS;
}

/* Returns the size of a record, or 0 if a field is too wide. */
static size_t describe_version_2(sayso_field *fields, const uint8_t *widths) {
    int n_bits = 0;
    for (int i = 0; i < SAYSO_N_FIELDS; n_bits += widths[i++]) {
        if (widths[i] > most_bits(i)) return 0;
        fields[i] = (sayso_field){(uint16_t)n_bits, widths[i]};
    }
    return (size_t)(n_bits + 7) / 8;
}

static void place(sayso_group *group, int i, int window, sayso_field field) {
    const int byte = field.first_bit / 8 - window;
    group->bytes[i][0] = (uint8_t)byte;
    group->bytes[i][1] = (uint8_t)((byte + 1) % SAYSO_GROUP_BYTES);
    group->up[i] = (uint16_t)(256 >> field.first_bit % 8);
    group->mask[i] = (uint16_t)((1 << field.n_bits) - 1);
}

/* No window starts after `latest_window`, so that none runs past the last record. */
static void make_groups(sayso_units *units, int latest_window) {
    sayso_records *records = &units->records;
    const sayso_field *fields = units->fields;
    for (int i = 0; i < SAYSO_FEATURE_FLAGS; i++) {
        sayso_group *group = &records->groups[i / SAYSO_GROUP_SIZE];
        if (i % SAYSO_GROUP_SIZE == 0)
            group->window = (uint16_t)sayso_min(fields[i].first_bit / 8, latest_window);
        place(group, i % SAYSO_GROUP_SIZE, group->window, fields[i]);
    }
    for (int side = 0; side < 2; side++) {
        const int point = side ? SAYSO_START : SAYSO_END;
        sayso_group *edge = &records->edges[side];
        *edge = records->groups[point];
        edge->last_window = records->groups[SAYSO_N_GROUPS - 1].window;
        place(edge, SAYSO_EDGE_CEPSTRA, edge->last_window, fields[SAYSO_FEATURE_ENERGY + point]);
        place(edge, SAYSO_EDGE_CEPSTRA + 1, edge->last_window, fields[SAYSO_FEATURE_F0 + point]);
    }
}

int sayso_units_load(sayso_units *units, const sayso_container *file, int version, uint32_t n_units,
                     int n_types) {
    sayso_records *records = &units->records;
    const uint64_t n_bases = ((uint64_t)n_units + SAYSO_UNITS_PER_BASE - 1) / SAYSO_UNITS_PER_BASE;
    memset(units, 0, sizeof *units);
    units->audio_bases = sayso_array_section(file, "audio.bases", n_bases, sizeof(uint64_t));
    if (version < 2) {
        records->stride = SAYSO_RECORD_BYTES;
        records->data = sayso_array_section(file, "unit.records", n_units, records->stride);
        units->types = sayso_array_section(file, "types", (uint64_t)n_types, sizeof *units->types);
        units->contexts =
            sayso_array_section(file, "unit.contexts", n_units, sizeof *units->contexts);
        units->audio_sizes = sayso_array_section(file, "audio.sizes", n_units, sizeof(uint16_t));
        describe_version_1(units->fields);
        make_groups(units, SAYSO_RECORD_BYTES - SAYSO_GROUP_BYTES);
        return units->audio_bases && records->data && units->types && units->contexts &&
               units->audio_sizes;
    }
    const uint8_t *widths = sayso_array_section(file, "unit.fields", SAYSO_N_FIELDS, 1);
    if (!widths || !(records->stride = describe_version_2(units->fields, widths))) return 0;
    const uint64_t n_bytes = (uint64_t)n_units * records->stride + SAYSO_RECORD_PADDING;
    records->data = sayso_array_section(file, "unit.records", n_bytes, 1);
    units->packed_types =
        sayso_array_section(file, "types", (uint64_t)n_types, sizeof *units->packed_types);
    make_groups(units, (int)records->stride);
    return units->audio_bases && records->data && units->packed_types;
}

const sayso_unit_type *sayso_type(const sayso_units *units, int type,
                                  sayso_unit_type *restrict room) {
    if (units->types) return &units->types[type];
    const sayso_packed_type *restrict packed = &units->packed_types[type];
    for (int i = 0; i < N_CEPSTRAL; i++)
        room->offset[i] = (int16_t)((packed->offset[i] - SAYSO_ZERO_CEPSTRUM) * SAYSO_OFFSET_UNIT);
    for (int i = N_CEPSTRAL; i < SAYSO_N_FEATURES; i++)
        room->offset[i] = (int16_t)(packed->offset[i] * SAYSO_OFFSET_UNIT);
    for (int i = 0; i < SAYSO_N_FEATURES; i++)
        room->step[i] = (int16_t)(packed->step[i] * SAYSO_STEP_UNIT);
    for (int side = 0; side < 2; side++) {
        SAYSO_KEEP_LOOP
        for (int i = 0; i < SAYSO_JOIN_FEATURES; i++)
            room->join_scale[side][i] =
                (int16_t)(packed->join_scale[side][i] * SAYSO_JOIN_SCALE_UNIT);
    }
    return room;
}

void sayso_unit_features(const sayso_units *units, int type, uint32_t unit,
                         int16_t features[restrict SAYSO_N_FEATURES]) {
    sayso_unit_type room;
    const sayso_unit_type *own = sayso_type(units, type, &room);
    const uint8_t *record = units->records.data + unit * units->records.stride;
    for (int g = 0; g < SAYSO_N_GROUPS; g++) {
        const sayso_group *group = &units->records.groups[g];
        const int first = g * SAYSO_GROUP_SIZE;
        const int n = sayso_min(SAYSO_GROUP_SIZE, SAYSO_N_FEATURES - first);
        uint16_t words[SAYSO_GROUP_SIZE];
        for (int i = 0; i < SAYSO_GROUP_SIZE; i++)
            memcpy(&words[i], record + group->window + group->bytes[i][0], sizeof *words);
        for (ptrdiff_t i = 0; i < n; i++) {
            const uint16_t code = (uint16_t)(words[i] * group->up[i]) >> 8 & group->mask[i];
            features[first + i] = (int16_t)(own->offset[first + i] + code * own->step[first + i]);
        }
    }
    features[SAYSO_FEATURE_FLAGS] = 0;
}

float sayso_mean_cepstrum(const sayso_units *units, const sayso_unit_type *type, int feature) {
    const int highest_code = (1 << units->fields[feature].n_bits) - 1;
    return type->offset[feature] + 0.5f * (float)highest_code * type->step[feature];
}

float sayso_steps_in_deviation(const sayso_units *units, int feature) {
    return 100.0f / SAYSO_STEP_PERCENT[units->fields[feature].n_bits];
}

static uint32_t payload_size(const sayso_units *units, uint32_t unit) {
    if (units->audio_sizes) return units->audio_sizes[unit];
    const sayso_field field = units->fields[SAYSO_FIELD_SIZE];
    uint32_t word;
    memcpy(&word, units->records.data + unit * units->records.stride + field.first_bit / 8,
           sizeof word);
    return word >> field.first_bit % 8 & ((1u << field.n_bits) - 1);
}

sayso_bytes sayso_unit_payload(const sayso_units *units, sayso_bytes audio, uint32_t unit) {
    const uint64_t base = units->audio_bases[unit / SAYSO_UNITS_PER_BASE];
    const uint32_t size = payload_size(units, unit);
    uint32_t skipped = 0;
    for (uint32_t i = unit - unit % SAYSO_UNITS_PER_BASE; i < unit; i++)
        skipped += payload_size(units, i);
    if (base > audio.size || skipped + size > audio.size - base) return (sayso_bytes){NULL, 0};
    return (sayso_bytes){audio.data + base + skipped, size};
}
