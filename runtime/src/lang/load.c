#include "lang/load.h"

#include "lang/en/module.h"

sayso_status sayso_language_load(sayso_language *language, const sayso_container *container) {
    *language = (sayso_language){0};
    language->names = sayso_table_open(sayso_container_section(container, "lang.names"));
    int whole = sayso_phones_load(language, sayso_container_section(container, "lang.phones")) &&
                sayso_lists_load(language, sayso_container_section(container, "lang.lists")) &&
                sayso_english_load(language, container);
    return whole ? SAYSO_OK : SAYSO_ERR_DAMAGED;
}
