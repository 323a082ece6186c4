/* The SSML parser on its own, for sayso.runtime.markup, which reads a whole document before any of
 * it is spoken. Python keeps the language and the markup alive. */
typedef struct sayso_text_ssml sayso_text_ssml;

/* NULL if there is no memory. No tag is too large for it. */
sayso_text_ssml *sayso_text_ssml_new(const sayso_text_language *language, const char *markup,
                                     size_t size);
void sayso_text_ssml_free(sayso_text_ssml *ssml);

/* Returns 1 and fills `step`, 0 at the end, or SAYSO_ERR_SYNTAX and fills `error`. */
int sayso_text_ssml_next(sayso_text_ssml *ssml, sayso_ssml_step *step, sayso_ssml_error *error);
