#include "lang/load.h"

#include "base/features.h"
#include "frontend/chars.h"
#include "lang/en/module.h"
#include "lang/general/module.h"

/* The parts that a language may have, and the newest version of each that this code reads. */
static const struct {
    char name[20], version;
} PARTS[] = {{"lang.phoneset", '1'},   {"lang.phones", '2'},  {"lang.lists", '1'},
             {"lang.spelling", '1'},   {"lang.guesser", '2'}, {"lang.lexicon", '1'},
             {"lang.dictionary", '1'}, {"lang.numbers", '1'}, {"lang.names", '1'},
             {"lang.homographs", '1'}, {"lang.breaks", '1'}};

typedef struct description {
    int is_general, phone_name_bytes;
} description;

static int equals(sayso_span text, const char *wanted) {
    size_t size = (size_t)span_size(text);
    return strlen(wanted) == size && !memcmp(text.start, wanted, size);
}

static int can_read_part(sayso_span name, sayso_span version) {
    for (size_t i = 0; i < sizeof PARTS / sizeof *PARTS; i++)
        if (equals(name, PARTS[i].name))
            return span_size(version) == 1 && *version.start <= PARTS[i].version;
    return 0;
}

/* A key that is neither of the first two, nor a part, is one that a reader may do without. */
static sayso_status read_line(sayso_language *language, description *found, sayso_span key,
                              sayso_span value) {
    if (equals(key, "tag")) {
        if (span_size(value) >= SAYSO_TAG_BYTES) return SAYSO_ERR_DAMAGED;
        memset(language->tag, 0, sizeof language->tag);
        memcpy(language->tag, value.start, (size_t)span_size(value));
    } else if (equals(key, "module")) {
        found->is_general = equals(value, "general");
        if (!found->is_general && !equals(value, "english")) return SAYSO_ERR_VERSION;
    } else if (span_size(key) > 5 && !memcmp(key.start, "lang.", 5)) {
        if (!can_read_part(key, value)) return SAYSO_ERR_VERSION;
        if (equals(key, "lang.phones") && equals(value, "2"))
            found->phone_name_bytes = sizeof(sayso_phone_record) - 1;
        if (equals(key, "lang.guesser")) language->lts.stores_widths = equals(value, "2");
    }
    return SAYSO_OK;
}

static sayso_status read_info(sayso_language *language, description *found, sayso_bytes info) {
    sayso_status status = SAYSO_OK;
    for (size_t at = 0; at < info.size && !status;) {
        const char *line = (const char *)info.data + at, *end = memchr(line, '\n', info.size - at);
        const char *blank = end ? memchr(line, ' ', (size_t)(end - line)) : NULL;
        if (!blank) return SAYSO_ERR_DAMAGED;
        status =
            read_line(language, found, (sayso_span){line, blank}, (sayso_span){blank + 1, end});
        at += (size_t)(end - line) + 1;
    }
    return status;
}

typedef int module_loader(sayso_language *language, const sayso_container *container);

static module_loader *find_module(int is_general) {
    if (is_general) return SAYSO_HAS_OTHER_LANGUAGES ? sayso_general_load : NULL;
    return SAYSO_HAS_ENGLISH ? sayso_english_load : NULL;
}

sayso_status sayso_language_load(sayso_language *language, const sayso_container *container) {
    /* A language that does not describe itself is from version 1, which had only English. */
    *language = (sayso_language){.tag = "en-US"};
    description found = {.phone_name_bytes = sizeof(sayso_phone_record_1) - 1};
    sayso_status status =
        read_info(language, &found, sayso_container_section(container, "lang.info"));
    if (status) return status;
    module_loader *load_module = find_module(found.is_general);
    if (!load_module) return SAYSO_ERR_LEFT_OUT;
    language->phone_set = sayso_container_section(container, "lang.phoneset");
    language->names = sayso_table_open(sayso_container_section(container, "lang.names"));
    int whole = sayso_phones_load(language, sayso_container_section(container, "lang.phones"),
                                  found.phone_name_bytes) &&
                sayso_lists_load(language, sayso_container_section(container, "lang.lists")) &&
                load_module(language, container);
    return whole ? SAYSO_OK : SAYSO_ERR_DAMAGED;
}
