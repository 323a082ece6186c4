#include "frontend/numbers/table.h"

enum { FIELD_BYTES = 3 }; /* of the count, and of each offset */

static size_t field(const uint8_t *data, int index) {
    const uint8_t *p = data + FIELD_BYTES * index;
    return p[0] | (size_t)p[1] << 8 | (size_t)p[2] << 16;
}

static size_t shared_bytes(sayso_bytes key, const uint8_t *text, size_t size) {
    size_t n = 0;
    while (n < key.size && n < size && key.data[n] == text[n]) n++;
    return n;
}

sayso_table sayso_table_open(sayso_bytes section) {
    size_t n_entries = section.size < FIELD_BYTES ? 0 : field(section.data, 0);
    if (FIELD_BYTES * (n_entries + 2) > section.size) n_entries = 0;
    return (sayso_table){section, (int)n_entries};
}

sayso_table_entry sayso_table_at(const sayso_table *table, int index) {
    const sayso_table_entry none = {{NULL, 0}, {NULL, 0}};
    if (index < 0 || index >= table->n_entries) return none;
    const uint8_t *data = table->section.data;
    size_t start = field(data, index + 1), end = field(data, index + 2);
    if (start >= end || end > table->section.size || data[start] >= end - start) return none;
    size_t value = start + 1 + data[start];
    return (sayso_table_entry){{data + start + 1, data[start]}, {data + value, end - value}};
}

int sayso_table_floor(const sayso_table *table, const uint8_t *key, size_t size) {
    int low = 0, high = table->n_entries;
    while (low < high) {
        int middle = (low + high) / 2;
        sayso_bytes other = sayso_table_at(table, middle).key;
        size_t n = shared_bytes(other, key, size);
        if (n == other.size || (n < size && other.data[n] < key[n])) low = middle + 1;
        else high = middle;
    }
    return low - 1;
}

sayso_bytes sayso_table_find(const sayso_table *table, const uint8_t *key, size_t size) {
    sayso_table_entry entry = sayso_table_at(table, sayso_table_floor(table, key, size));
    int is_same = entry.key.size == size && shared_bytes(entry.key, key, size) == size;
    return is_same ? entry.value : (sayso_bytes){NULL, 0};
}

sayso_table_entry sayso_table_longest(const sayso_table *table, const uint8_t *text, size_t size) {
    while (size) {
        sayso_table_entry entry = sayso_table_at(table, sayso_table_floor(table, text, size));
        size_t n = shared_bytes(entry.key, text, size);
        if (n == entry.key.size) return entry;
        /* Any key that the text starts with sorts before this one, so within what they share. */
        size = n < size ? n : size - 1;
    }
    return sayso_table_at(table, -1);
}
