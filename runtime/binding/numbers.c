#include "frontend/numbers/names.h"
#include "runtime/binding/numbers.h"

size_t sayso_numbers_name(const void *section, size_t section_size, const char *text, size_t size,
                          char *name, int *is_emoji) {
    sayso_table names = sayso_table_open((sayso_bytes){section, section_size});
    return sayso_name_find(&names, text, text + size, name, is_emoji);
}
