/* The one place where the text front end meets a voice. */
#include "frontend/user_lexicon.h"
#include "voice/voice.h"

sayso_status sayso_lexicon_from_memory(const sayso_voice *voice, const char *text, size_t size,
                                       sayso_lexicon **lexicon, size_t *bad_line) {
    if (lexicon) *lexicon = NULL;
    if (!voice) return SAYSO_ERR_ARGUMENT;
    if (!SAYSO_HAS_LEXICONS) return SAYSO_ERR_LEFT_OUT;
    return sayso_lexicon_compile(sayso_voice_language(voice), text, size, lexicon, bad_line, NULL);
}
