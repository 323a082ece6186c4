/* The accents of Latin letters, for what has no language's own tables: English and IPA. */
#ifndef SAYSO_LATIN_H
#define SAYSO_LATIN_H

#include <stdint.h>

/* Writes a small letter as its base and combining marks, and returns how many: from 1 to 3. */
int sayso_latin_decompose(uint32_t code, uint32_t *codes);

#endif
