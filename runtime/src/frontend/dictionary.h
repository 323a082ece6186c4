/* The stored lexicon. */
#ifndef SAYSO_DICTIONARY_H
#define SAYSO_DICTIONARY_H

#include "frontend/sounds.h"

typedef enum sayso_entry_kind {
    SAYSO_ENTRY_UNKNOWN,
    SAYSO_ENTRY_GUESSED,   /* letter-to-sound has it right */
    SAYSO_ENTRY_CORRECTED, /* letter-to-sound has it right, given hints */
    SAYSO_ENTRY_LISTED,
    SAYSO_ENTRY_SPELLED /* said as its letters: "fbi" */
} sayso_entry_kind;

typedef struct sayso_entry {
    uint8_t kind;    /* a sayso_entry_kind */
    uint8_t cluster; /* words of a cluster stand in like places; 0 for all but common words */
    uint32_t bit;    /* where its phones or hints are */
} sayso_entry;

/* The dictionary keeps fingerprints, not spellings, so about one unknown word in a
 * thousand passes for known. It is then guessed much as it would have been. Outside English,
 * long words that letter-to-sound is sure of have no entry, unless the builder's text had them. */
int sayso_dictionary_load(sayso_language *language, sayso_bytes section);
sayso_entry sayso_dictionary_find(const sayso_language *language, const char *word, int size);
void sayso_dictionary_sounds(const sayso_language *language, sayso_entry entry, const char *word,
                             int size, sayso_sounds *sounds);

#endif
