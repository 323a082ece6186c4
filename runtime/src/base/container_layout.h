/* The start of a voice or language file, as it lies on disk: the header, then an entry for each
 * section. Names are padded with NULs, and the checksums are CRC-32. See docs/voice-format.md. */
#ifndef SAYSO_CONTAINER_LAYOUT_H
#define SAYSO_CONTAINER_LAYOUT_H

#include <stdint.h>

enum { SAYSO_FORMAT_VERSION = 2, SAYSO_MAX_SECTIONS = 64, SAYSO_SECTION_ALIGNMENT = 32 };

static const char SAYSO_MAGIC[8] = {'S', 'A', 'Y', 'S', 'O', '\r', '\n', 0x1a};

typedef struct sayso_file_header {
    char magic[8];
    uint32_t version, n_sections;
    uint64_t file_bytes;
    uint32_t table_crc, reserved;
} sayso_file_header;

typedef struct sayso_section_entry {
    char name[20];
    uint32_t crc;
    uint64_t offset, size;
} sayso_section_entry;

#endif
