/* A table of byte strings sorted by key, the form of "lang.numbers" and "lang.names": a count,
 * the offset of each entry and of the end, all of three bytes and little-endian, and then the
 * entries. An entry is its key's size in a byte, the key, and the value. Every read is bounded,
 * so a damaged table gives wrong entries or none. */
#ifndef SAYSO_TABLE_H
#define SAYSO_TABLE_H

#include "base/container.h"

typedef struct sayso_table {
    sayso_bytes section;
    int n_entries;
} sayso_table;

typedef struct sayso_table_entry {
    sayso_bytes key, value;
} sayso_table_entry;

/* A section that is missing, or too short for its index, gives an empty table. */
sayso_table sayso_table_open(sayso_bytes section);

/* Key and value are {NULL, 0} if there is no such entry. */
sayso_table_entry sayso_table_at(const sayso_table *table, int index);

/* The index of the last entry whose key is not after `key`, or -1. */
int sayso_table_floor(const sayso_table *table, const uint8_t *key, size_t size);

/* The value of `key`, or {NULL, 0}. */
sayso_bytes sayso_table_find(const sayso_table *table, const uint8_t *key, size_t size);

/* The entry with the longest key that `text` starts with. */
sayso_table_entry sayso_table_longest(const sayso_table *table, const uint8_t *text, size_t size);

#endif
