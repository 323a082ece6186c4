/* A language: views of the "lang." sections. Loading checks only their sizes, so every value
 * read from them is bounded where it is used, and damage gives wrong words but never a crash.
 *
 *   lang.info        lines of a key, a space and a value: tag, module (english or general), and
 *                    each other section with its version. An unknown module, section or version
 *                    is refused, and other keys are ignored. Without it, the tag is en-US and
 *                    every section is of version 1
 *   lang.phoneset    the phone set, as text
 *   lang.phones      for each phone, a name of 8 bytes (version 1) or 16 (2), and a byte of flags
 *   lang.lists       one hash table: a u32 count of slots, u16 slots with linear probing, and up
 *                    to 64 KB of entries. Each is a byte for its list, the key, a NUL, the value
 *                    and a NUL. A sound there is two bytes: the phone, and its stress plus one
 *   lang.spelling    the spelling rules as text, for editing; they are read from lang.lists
 *   lang.dictionary, lang.guesser, lang.lexicon: see dictionary_format.h
 *   lang.numbers, lang.names: optional; see numbers/table.h and numbers/codes.h
 *   lang.homographs, lang.breaks: English's weights, as sorted u32. Each is 24 bits of a feature's
 *                    hash above a signed byte
 *   build.variants   zlib text of the words with several pronunciations. No voice has it
 *
 * list_numbers.h numbers English's lists, and letter_codes.h those of the general module. */
#ifndef SAYSO_LANGUAGE_H
#define SAYSO_LANGUAGE_H

#include "base/container.h"
#include "frontend/dictionary_format.h"
#include "frontend/list_numbers.h"
#include "frontend/module.h"
#include "frontend/numbers/table.h"
#include "frontend/word.h"

typedef struct sayso_lts {
    const uint32_t *alphabet; /* sorted code points; NULL for a to z and the apostrophe */
    int n_letters, n_phones;
    int stores_widths, n_embedding, n_hidden_1, n_hidden_2;
    uint32_t n_chunks, n_choices;
    int32_t multipliers[3];
    const uint32_t *first_choice;
    const int32_t *bias_1, *bias_2, *choice_bias;
    const uint16_t *choice_chunk, *chunk_sounds;
    const int8_t *embedding, *weights_1, *weights_2, *weights_3;
} sayso_lts;

typedef struct sayso_dictionary {
    sayso_dictionary_kind kind;
    int is_stressed; /* 0 if its source marked no stress */
    uint32_t n_buckets, seed, sound_bits, cluster_bits, length_bits, n_bits;
    const uint32_t *offsets;
    const uint8_t *bits;
} sayso_dictionary;

#define SAYSO_TAG_BYTES 64

typedef struct sayso_language {
    const sayso_module *module;
    char tag[SAYSO_TAG_BYTES];
    int n_phones, phone_name_bytes;
    int default_stress, is_unspaced; /* of the general module */
    sayso_bytes phone_set;           /* as text, with each phone's IPA */
    const uint8_t *phones;
    sayso_lts lts;
    sayso_dictionary dictionary;
    uint32_t n_list_slots;
    const uint16_t *list_slots;
    sayso_bytes list_entries, homograph_weights, break_weights;
    sayso_table names; /* of emoji and symbols */
    sayso_table numbers;
} sayso_language;

/* Each returns 0 if its section is damaged. */
int sayso_phones_load(sayso_language *language, sayso_bytes section, int name_bytes);
int sayso_lists_load(sayso_language *language, sayso_bytes section);

/* In BCP 47. It lasts as long as `language`. */
const char *sayso_language_tag(const sayso_language *language);
int sayso_language_n_phones(const sayso_language *language);
/* Without stress: "AH". The string lasts as long as the container's memory. */
const char *sayso_language_phone_name(const sayso_language *language, int phone);
int sayso_language_phone_flags(const sayso_language *language, int phone);

/* The value of the key [key, end) in `list`, often empty, or NULL if the key is not there. */
const char *sayso_list_find(const sayso_language *language, sayso_list list, const char *key,
                            const char *end);
/* The same with the key put in lower case. */
const char *sayso_list_find_lower(const sayso_language *language, sayso_list list, const char *key,
                                  const char *end);

#endif
