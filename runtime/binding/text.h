/* The reader on its own, for sayso.language. Python keeps the file's bytes alive. */
typedef struct sayso_text_language sayso_text_language;
typedef struct sayso_text_reader sayso_text_reader;

sayso_status sayso_text_language_new(const void *data, size_t size, sayso_text_language **language);
void sayso_text_language_free(sayso_text_language *language);

/* NULL if there is no memory. */
sayso_text_reader *sayso_text_reader_new(const sayso_text_language *language,
                                         const sayso_lexicon *lexicon);
void sayso_text_reader_free(sayso_text_reader *reader);

/* These mirror text/reader.h. */
sayso_status sayso_text_feed(sayso_text_reader *reader, const char *text, size_t size);
void sayso_text_finish(sayso_text_reader *reader);
uint64_t sayso_text_n_skipped(const sayso_text_reader *reader);

/* Fills `words` and returns how many; fewer than `capacity` means that the input is used up. */
size_t sayso_text_pull(sayso_text_reader *reader, sayso_word *words, size_t capacity);
