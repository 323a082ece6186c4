/* IPA as a voice's own phones, by the symbols that its phone set lists for each. */
#ifndef SAYSO_SSML_IPA_H
#define SAYSO_SSML_IPA_H

#include "frontend/language.h"

/* Writes the phones' names to `names`, as in "T AH0 M EY1 T OW2". Returns 0 if they need more than
 * `room` bytes, or if a symbol has no phone; `unknown`, which has 5 bytes, is then that symbol. */
int sayso_ipa_to_phones(const sayso_language *language, const char *ipa, char *names, size_t room,
                        char *unknown);

#endif
