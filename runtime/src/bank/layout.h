/* The bank: names and phrases that a voice plays as they were recorded. These sections are
 * optional, and builder/bank/ is their writer. They share nothing with the units, so that no
 * change to those can harm a phrase.
 *
 *   bank.phrases  sayso_banked_phrase
 *   bank.keys     each phrase's words as the front end spells them, with a SAYSO_KEY byte wherever
 *                 two words are apart, and a NUL at the end
 *   bank.times    u16 for each byte of the keys: the millisecond of the recording that it starts at
 *   bank.codec    as the voice's `codec`, with one unit type
 *   bank.audio    the payloads of the recordings' pieces, each coded as a unit, end to end
 *   bank.ends     u32 offset of the end of each payload */
#ifndef SAYSO_BANK_LAYOUT_H
#define SAYSO_BANK_LAYOUT_H

#include <stdint.h>

enum {
    SAYSO_MAX_BANKED_PHRASES = 4096,
    SAYSO_MAX_BANKED_WORDS = 60,  /* in one phrase */
    SAYSO_BANKED_PIECE_MS = 120,  /* the longest, which even a small build has room for */
    SAYSO_BANKED_MARGIN_MS = 40   /* of the recording, kept either side of the speech */
};

/* What parts two words. A text matches a key that parts them as much as it does, or more. */
enum { SAYSO_KEY_JOINED, SAYSO_KEY_SPACE, SAYSO_KEY_COMMA, SAYSO_KEY_STOP };

/* Chooses between recordings of the same words. */
enum { SAYSO_BANKED_PLAIN, SAYSO_BANKED_ASKED, SAYSO_BANKED_EXCLAIMED };

typedef struct sayso_banked_phrase {
    uint32_t first_key_byte, first_piece;
    uint16_t n_pieces, ending;
} sayso_banked_phrase;

#endif
