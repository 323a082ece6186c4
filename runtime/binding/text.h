/* The front end on its own, for sayso.runtime.language. Python keeps the file's bytes alive. */
typedef struct sayso_text_language sayso_text_language;
typedef struct sayso_text_frontend sayso_text_frontend;

sayso_status sayso_text_language_new(const void *data, size_t size, sayso_text_language **language);
const char *sayso_text_language_tag(const sayso_text_language *language);
void sayso_text_language_free(sayso_text_language *language);

sayso_status sayso_text_lexicon_new(const sayso_text_language *language, const char *text,
                                    size_t size, sayso_lexicon **lexicon, size_t *bad_line,
                                    const char **cause);
/* These mirror frontend/lexicon_line.h. */
int sayso_text_heads_keys(const char *cell, size_t size);
int sayso_text_heads_values(const char *cell, size_t size);

/* What the stored dictionary makes of one folded word, from its entry or else by a guess. */
typedef struct sayso_text_entry {
    int is_known, is_spelled, cluster, n_sounds;
    uint8_t phones[96], stress[96];
} sayso_text_entry;

/* The language must have a dictionary. An English word has at most SAYSO_MAX_LETTERS letters. */
void sayso_text_look_up(const sayso_text_language *language, const char *word, int size,
                        sayso_text_entry *entry);

/* NULL if there is no memory. */
sayso_text_frontend *sayso_text_frontend_new(const sayso_text_language *language,
                                             const sayso_lexicon *lexicon);
void sayso_text_frontend_free(sayso_text_frontend *frontend);

/* These mirror frontend/frontend.h. */
sayso_status sayso_text_feed(sayso_text_frontend *frontend, const char *text, size_t size);
sayso_status sayso_text_substitute(sayso_text_frontend *frontend, const char *alias, size_t size,
                                   size_t source_size);
sayso_status sayso_text_phonemes(sayso_text_frontend *frontend, const char *text, size_t text_size,
                                 const char *phones, size_t phones_size);
sayso_status sayso_text_pause(sayso_text_frontend *frontend, sayso_break strength, int ms);
sayso_status sayso_text_option_set(sayso_text_frontend *frontend, sayso_text_option option,
                                   int value);
sayso_status sayso_text_say_as(sayso_text_frontend *frontend, sayso_reading reading);
void sayso_text_reset(sayso_text_frontend *frontend);
void sayso_text_finish(sayso_text_frontend *frontend);
uint64_t sayso_text_n_skipped(const sayso_text_frontend *frontend);

/* Fills `words` and returns how many; fewer than `capacity` means that the input is used up. */
size_t sayso_text_pull(sayso_text_frontend *frontend, sayso_word *words, size_t capacity);

/* For training: what the homograph and break models see of a word. Unused features are 0. */
typedef struct sayso_text_context {
    sayso_word word;
    uint32_t homograph[40], phrase_break[40];
} sayso_text_context;

/* Reads all of `text`, with no predicted breaks, and returns how many words it kept. */
size_t sayso_text_contexts(sayso_text_frontend *frontend, const char *text, size_t size,
                           sayso_text_context *contexts, size_t capacity);
