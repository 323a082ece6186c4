/* "lang.numbers" and "lang.names" on their own, for checking them apart from a language. */

/* As sayso_name_find. */
size_t sayso_numbers_name(const void *section, size_t section_size, const char *text, size_t size,
                          char *name, int *is_emoji);
