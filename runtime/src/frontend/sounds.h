/* Pronunciations, and the forms in which lists and users write them. */
#ifndef SAYSO_SOUNDS_H
#define SAYSO_SOUNDS_H

#include "frontend/language.h"

#define SAYSO_MAX_SOUNDS 96

/* A pronunciation, which may be too long for one sayso_word. */
typedef struct sayso_sounds {
    int n;
    uint8_t phones[SAYSO_MAX_SOUNDS], stress[SAYSO_MAX_SOUNDS];
} sayso_sounds;

/* Appends a sound, unless there is no room or no such phone. */
void sayso_sounds_add(sayso_sounds *sounds, const sayso_language *language, int phone, int stress);
/* Appends the sounds of a list's value, and returns where they end. */
const char *sayso_sounds_add_coded(sayso_sounds *sounds, const sayso_language *language,
                                   const char *value);
/* Appends the entry `key` of the list of sounds. Returns 0 if there is none. */
int sayso_sounds_add_listed(sayso_sounds *sounds, const sayso_language *language, const char *key);
/* Reads "HH AH0 L OW1" or "h ə ˈl oʊ". Returns 0 unless it is 1 to SAYSO_MAX_SOUNDS phones of the
 * language. */
int sayso_sounds_parse(sayso_sounds *sounds, const sayso_language *language, const char *text,
                       size_t size);
/* Leaves exactly one primary stress among the vowels from `first` on. */
void sayso_sounds_settle_stress(sayso_sounds *sounds, int first);

#endif
