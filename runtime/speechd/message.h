/* Each kind of message, as SSML that is sure to be read. The caller frees what these return. */
#ifndef SAYSO_SPEECHD_MESSAGE_H
#define SAYSO_SPEECHD_MESSAGE_H

#include "sayso.h"

/* The server sends text as SSML, and passes on whatever a client says is SSML. A screen reader must
 * not fall silent over a fault in it, so of bad markup the text and the marks are kept. */
char *message_from_text(const char *markup, const sayso_voice *voice);

/* One character, or "space". */
char *message_from_character(const char *character);

/* As in "control_alt_delete" and "shift_kp-enter". Sound icons are named in the same way. */
char *message_from_key(const char *key);

#endif
