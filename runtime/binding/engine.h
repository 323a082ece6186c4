/* What the builder and the tools need from the engine, beyond the public API. */

/* The contexts of the phones of `words`, pause edges included, as rows of `n_context_features`
 * bytes, with each one's SAYSO_FLAG bits. There must be room for two more rows than phones for each
 * word. Returns the number of rows, or -1 if there is no memory. */
int sayso_engine_contexts(const sayso_word *words, int n_words, uint8_t *contexts, uint8_t *flags);
int sayso_engine_context_n_values(int feature, int n_phones);

typedef struct sayso_engine_choice {
    uint32_t unit, leaf;
    uint32_t rival; /* the unit that the regret is against, or this one if there is none */
    int32_t target_cost, join_cost;
    int32_t regret; /* the cost of doing without this unit here, if asked for */
    uint8_t phone, half, previous, next, flags, is_natural;
    int16_t f0, duration; /* of the target, on the features' scales */
} sayso_engine_choice;

/* Like sayso_pull after sayso_finish, but gives the chosen units and makes no sound. Each batch but
 * the last ends at a pause if one is near; if not, the next batch's first join is not priced. */
int sayso_engine_choose(sayso_synth *synth, sayso_engine_choice *out, int capacity, int regrets);

/* Speaks `text` into nothing, and returns the number of samples or an error. */
int64_t sayso_engine_drain(sayso_synth *synth, const char *text, size_t size, int first_only);

/* The name of the instruction set in use, after switching to the portable one if asked. */
const char *sayso_engine_kernels(sayso_synth *synth, int portable);

/* The tuning's names in their stored order, with spaces between. */
const char *sayso_engine_tuning_fields(void);
/* The names of the settings that a voice does not store. */
const char *sayso_engine_unstored_tuning_fields(void);
