/* "lang.numbers" and "lang.names" on their own, for checking them apart from a language. */

/* As sayso_name_find. */
size_t sayso_numbers_name(const void *section, size_t section_size, const char *text, size_t size,
                          char *name, int *is_emoji);

/* Writes what is said for `text`, with what is no number copied and a comma for each pause. Returns
 * the size, which is cut to `capacity`. */
size_t sayso_numbers_read(const void *section, size_t section_size, const char *text, size_t size,
                          sayso_reading reading, char *out, size_t capacity, uint32_t *n_skipped);

/* Writes the words of one rule set for one number. Returns the size, or -1 if it has none. */
int sayso_numbers_apply(const void *section, size_t section_size, int set, int is_negative,
                        uint64_t whole, uint64_t fraction, int n_places, char *out,
                        size_t capacity);

int sayso_numbers_plural(const void *section, size_t section_size, uint64_t whole,
                         uint64_t fraction, int n_places);
