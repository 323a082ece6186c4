#include "frontend/language.h"

#include "frontend/chars.h"
#include "frontend/hash.h"

enum { MAX_PROBES = 255 };

int sayso_lists_load(sayso_language *language, sayso_bytes section) {
    if (section.size < 4) return 0;
    language->n_list_slots = *(const uint32_t *)section.data;
    uint64_t table_size = 4 + 2 * (uint64_t)language->n_list_slots;
    if (!language->n_list_slots || table_size >= section.size) return 0;
    language->list_slots = (const uint16_t *)(section.data + 4);
    language->list_entries.data = section.data + table_size;
    language->list_entries.size = section.size - (size_t)table_size;
    /* The last NUL ends every string, wherever it starts. */
    return language->list_entries.size <= UINT16_MAX && !section.data[section.size - 1];
}

int sayso_phones_load(sayso_language *language, sayso_bytes section, int name_bytes) {
    size_t n_phones = section.size / (size_t)(name_bytes + 1);
    language->phone_name_bytes = name_bytes;
    if (n_phones < 2 || n_phones > SAYSO_MAX_PHONE_SET) return 0;
    language->n_phones = (int)n_phones;
    language->phones = section.data;
    return 1;
}

const char *sayso_language_tag(const sayso_language *language) { return language->tag; }

int sayso_language_n_phones(const sayso_language *language) { return language->n_phones; }

const char *sayso_language_phone_name(const sayso_language *language, int phone) {
    if (phone < 0 || phone >= language->n_phones) return "";
    const char *name = (const char *)language->phones + phone * (language->phone_name_bytes + 1);
    return name[language->phone_name_bytes - 1] ? "" : name;
}

int sayso_language_phone_flags(const sayso_language *language, int phone) {
    return language->phones[phone * (language->phone_name_bytes + 1) + language->phone_name_bytes];
}

const char *sayso_list_find(const sayso_language *language, sayso_list list, const char *key,
                            const char *end) {
    size_t size = (size_t)(end - key);
    uint32_t slot = hash_slot(text_hash(key, size, list), language->n_list_slots);
    for (int probe = 0; probe < MAX_PROBES && language->list_slots[slot]; probe++) {
        size_t offset = language->list_slots[slot];
        if (offset + size + 2 < language->list_entries.size) {
            const uint8_t *entry = language->list_entries.data + offset;
            if (entry[0] == list && !entry[1 + size] && !memcmp(entry + 1, key, size))
                return (const char *)entry + size + 2;
        }
        if (++slot == language->n_list_slots) slot = 0;
    }
    return NULL;
}

const char *sayso_list_find_lower(const sayso_language *language, sayso_list list, const char *key,
                                  const char *end) {
    char lower[SAYSO_MAX_LETTERS];
    size_t size = (size_t)(end - key);
    if (!size || size > sizeof lower) return NULL;
    for (size_t i = 0; i < size; i++) lower[i] = to_lower(key[i]);
    return sayso_list_find(language, list, lower, lower + size);
}
