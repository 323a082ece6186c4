#include "text/language.h"

#include "text/chars.h"
#include "text/hash.h"
#include "text/pronounce.h"

enum { NAME_BYTES = 8, PHONE_BYTES = NAME_BYTES + 1, MAX_PROBES = 255, END_OF_SOUNDS = 0xFF };

static int load_lists(sayso_language *language, sayso_bytes section) {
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

sayso_status sayso_language_load(sayso_language *language, const sayso_container *container) {
    sayso_bytes phones = sayso_container_section(container, "lang.phones");
    size_t n_phones = phones.size / PHONE_BYTES;
    if (n_phones < 2 || n_phones > SAYSO_MAX_PHONE_SET) return SAYSO_ERR_DAMAGED;
    language->n_phones = (int)n_phones;
    language->phones = phones.data;
    language->homograph_weights = sayso_container_section(container, "lang.homographs");
    language->break_weights = sayso_container_section(container, "lang.breaks");
    int whole = load_lists(language, sayso_container_section(container, "lang.lists")) &&
                sayso_guesser_load(language, sayso_container_section(container, "lang.guesser")) &&
                sayso_dictionary_load(language, sayso_container_section(container, "lang.lexicon"));
    return whole ? SAYSO_OK : SAYSO_ERR_DAMAGED;
}

int sayso_language_n_phones(const sayso_language *language) { return language->n_phones; }

const char *sayso_language_phone_name(const sayso_language *language, int phone) {
    if (phone < 0 || phone >= language->n_phones) return "";
    const char *name = (const char *)language->phones + phone * PHONE_BYTES;
    return name[NAME_BYTES - 1] ? "" : name;
}

int sayso_language_phone_flags(const sayso_language *language, int phone) {
    return language->phones[phone * PHONE_BYTES + NAME_BYTES];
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

void sayso_sounds_add(sayso_sounds *sounds, const sayso_language *language, int phone, int stress) {
    if (phone <= 0 || phone >= language->n_phones || sounds->n == SAYSO_MAX_SOUNDS) return;
    int vowel = sayso_language_phone_flags(language, phone) & SAYSO_VOWEL;
    sounds->phones[sounds->n] = (uint8_t)phone;
    sounds->stress[sounds->n++] = (uint8_t)(vowel ? stress % SAYSO_CONSONANT : SAYSO_CONSONANT);
}

const char *sayso_sounds_add_coded(sayso_sounds *sounds, const sayso_language *language,
                                   const char *value) {
    for (; *value && (uint8_t)*value != END_OF_SOUNDS && value[1]; value += 2)
        sayso_sounds_add(sounds, language, (uint8_t)value[0], (uint8_t)value[1] - 1);
    return value + (*value != 0);
}

int sayso_sounds_add_listed(sayso_sounds *sounds, const sayso_language *language, const char *key) {
    const char *value = sayso_list_find(language, SAYSO_LIST_SOUNDS, key, key + strlen(key));
    if (value) sayso_sounds_add_coded(sounds, language, value);
    return value != NULL;
}

/* The phone called [name, name + size), or 0. Case counts only where a set relies on it. */
static int find_phone(const sayso_language *language, const char *name, size_t size) {
    int found = 0;
    for (int phone = 1; phone < language->n_phones; phone++) {
        const char *own = sayso_language_phone_name(language, phone);
        size_t i = 0;
        while (i < size && own[i] && to_lower(own[i]) == to_lower(name[i])) i++;
        if (i == size && !own[i] && (!found || !memcmp(own, name, size))) found = phone;
    }
    return found;
}

int sayso_sounds_parse(sayso_sounds *sounds, const sayso_language *language, const char *text,
                       size_t size) {
    static const char separators[] = " \t\r\n,;";
    int marked = 0;
    sounds->n = 0;
    for (size_t at = 0, end; at < size; at = end + 1) {
        for (end = at; end < size && !is_one_of(text[end], separators);) end++;
        if (end == at) continue;
        int has_stress = is_one_of(text[end - 1], "012");
        int phone = find_phone(language, text + at, end - at - (size_t)has_stress);
        if (!phone || sounds->n == SAYSO_MAX_SOUNDS) return 0;
        if (has_stress && !(sayso_language_phone_flags(language, phone) & SAYSO_VOWEL)) return 0;
        sayso_sounds_add(sounds, language, phone, has_stress ? text[end - 1] - '0' : 0);
        marked |= has_stress;
    }
    if (!marked) sayso_sounds_settle_stress(sounds, 0);
    return sounds->n > 0;
}
