/* A read-only mapping of a whole file: the only part of the runtime that needs an operating
 * system. Where there is none, or SAYSO_NO_FILES is defined, mapping fails with SAYSO_ERR_IO. */
#ifndef SAYSO_MAPPING_H
#define SAYSO_MAPPING_H

#include "base/container.h"

/* `path` is UTF-8 on Windows, and the system's own bytes elsewhere. */
sayso_status sayso_map(const char *path, sayso_bytes *mapping);
void sayso_unmap(sayso_bytes mapping);

#endif
