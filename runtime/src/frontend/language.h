/* A language: views of the "lang." sections. See docs/language-format.md.
 * Loading checks only their sizes, so every value read from them is bounded where it is used. */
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
    sayso_module module;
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
