#include "base/container.h"

#include <string.h>

#include "base/container_layout.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Sayso reads voices in place, which needs a little-endian processor"
#endif

typedef sayso_file_header header;
typedef sayso_section_entry entry;

static uint32_t crc32(const uint8_t *data, size_t size) {
    uint32_t crc = 0xffffffffu;
    for (size_t i = 0; i < size; i++) {
        crc ^= data[i];
        for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xedb88320u : 0);
    }
    return ~crc;
}

sayso_status sayso_container_open(sayso_container *container, const void *data, size_t size) {
    if (!data || (uintptr_t)data % 8) return SAYSO_ERR_ARGUMENT;
    if (size < sizeof SAYSO_MAGIC || memcmp(data, SAYSO_MAGIC, sizeof SAYSO_MAGIC))
        return SAYSO_ERR_NOT_VOICE;
    if (size < sizeof(header)) return SAYSO_ERR_TRUNCATED;
    const header *head = data;
    if (head->version > SAYSO_FORMAT_VERSION) return SAYSO_ERR_VERSION;
    if (head->version == 0 || head->n_sections > SAYSO_MAX_SECTIONS) return SAYSO_ERR_DAMAGED;
    const entry *table = (const entry *)(head + 1);
    size_t table_bytes = head->n_sections * sizeof(entry);
    if (size < head->file_bytes || size < sizeof(header) + table_bytes) return SAYSO_ERR_TRUNCATED;
    if (crc32((const uint8_t *)table, table_bytes) != head->table_crc) return SAYSO_ERR_DAMAGED;
    for (uint32_t i = 0; i < head->n_sections; i++) {
        const entry *e = &table[i];
        if (e->offset % SAYSO_SECTION_ALIGNMENT || e->offset > head->file_bytes ||
            e->size > head->file_bytes - e->offset || e->name[sizeof e->name - 1])
            return SAYSO_ERR_DAMAGED;
    }
    container->data = data;
    container->n_sections = head->n_sections;
    return SAYSO_OK;
}

sayso_bytes sayso_container_section(const sayso_container *container, const char *name) {
    const entry *table = (const entry *)(container->data + sizeof(header));
    for (uint32_t i = 0; i < container->n_sections; i++)
        if (!strcmp(table[i].name, name))
            return (sayso_bytes){container->data + table[i].offset, (size_t)table[i].size};
    return (sayso_bytes){NULL, 0};
}
