/* The table of named sections that voices and languages share. See docs/voice-format.md. */
#ifndef SAYSO_CONTAINER_H
#define SAYSO_CONTAINER_H

#include "sayso.h"

typedef struct sayso_bytes {
    const uint8_t *data;
    size_t size;
} sayso_bytes;

typedef struct sayso_container {
    const uint8_t *data;
    uint32_t n_sections;
} sayso_container;

/* Checks the header and that each section lies inside the file. `data` is 8-byte aligned, and so
 * is every section. Reads no section. */
sayso_status sayso_container_open(sayso_container *container, const void *data, size_t size);

/* The section called `name`, or {NULL, 0}. */
sayso_bytes sayso_container_section(const sayso_container *container, const char *name);

#endif
