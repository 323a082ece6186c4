/* What the builder and the runtime must agree on in a compiled dictionary. Python reads this
 * header through cffi. Stored languages depend on every value. A sound is 4 * phone + stress,
 * with stress 3 for a consonant.
 *
 * "lang.dictionary" is u32: its kind, whether stress is marked, the count of letters, and their
 * sorted code points. English has none: its letters are a to z and the apostrophe.
 *
 * "lang.guesser" is letter-to-sound, which sees the letters around, the last sounds, the last
 * chunk, the vowels and stress so far, and the letters left, each as an embedding. In order, it
 * holds:
 *
 *   i32  counts of phones, chunks and choices; three multipliers; from version 2, the widths of an
 *        embedding and of both layers; the offset of the choices of no letter, of each letter, and
 *        of their end; the biases of both layers and of each choice
 *   u16  each choice's chunk; each chunk's two sounds
 *   i8   the embeddings, then the three layers' weights, a row for each output
 *
 * "lang.lexicon" holds no spellings: a word's hash gives a bucket of about 32 words and a
 * fingerprint. Common words are listed in full, so that ordinary text seldom runs the network.
 * Outside English, a long word that letter-to-sound is sure of has no entry. The section is u32
 * bucket count, hash seed and bits per sound; u32 bit offsets of the buckets and of their end;
 * the bits, lowest first; and zeros as padding. An entry is the gap from the last fingerprint,
 * in a Rice code, and one of:
 *
 *   0    The network's first choices are right.
 *   1 0  Some are not. For each: the letters skipped (Rice, 2 bits), the right choice's rank (Elias
 *        gamma), and whether more follow.
 *   1 1  Listed in full: more bits of hash, the count, and the sounds. English has a word cluster
 *        before the count, and a count of 0 means "spell it".
 *
 * The widths of the fields are below. */
#ifndef SAYSO_DICTIONARY_FORMAT_H
#define SAYSO_DICTIONARY_FORMAT_H

#define SAYSO_MAX_LETTERS 46 /* of English; a longer run of letters is read in parts */

/* A phone's flags. */
enum { SAYSO_VOWEL = 1, SAYSO_VOICED = 2, SAYSO_SIBILANT = 4, SAYSO_ALVEOLAR_STOP = 8 };

typedef enum sayso_dictionary_kind {
    SAYSO_DICTIONARY_NONE,
    SAYSO_DICTIONARY_PHONES,
    SAYSO_DICTIONARY_STRESS /* its phones are its own letters, for spelling rules to read */
} sayso_dictionary_kind;

/* The letter-to-sound network. */
enum {
    SAYSO_LTS_BEFORE = 7, /* letters seen; fewer after, where their sounds are known too */
    SAYSO_LTS_AFTER = 5,
    SAYSO_LTS_HISTORY = 4, /* sounds seen */
    SAYSO_LTS_INPUTS = SAYSO_LTS_BEFORE + 1 + SAYSO_LTS_AFTER + SAYSO_LTS_HISTORY + 3,
    SAYSO_LTS_COUNTS = 16, /* rows for the stress so far, and for the letters left */
    /* The widths of version 1, and the most that version 2 may have. */
    SAYSO_LTS_EMBEDDING = 16,
    SAYSO_LTS_HIDDEN_1 = 256,
    SAYSO_LTS_HIDDEN_2 = 160,
    SAYSO_LTS_MAX_CHOICES = 96, /* for one letter */
    SAYSO_LTS_SHIFT = 24,       /* multipliers are in units of 2^-24 */
    SAYSO_LTS_TOP_ACTIVATION = 255,
    SAYSO_LTS_BIT = 256, /* costs are in these parts of a bit */
    SAYSO_LTS_MAX_ALPHABET = 400,
    SAYSO_LTS_MAX_LETTERS = 128 /* of a word */
};

/* The stored lexicon's fields. */
enum {
    SAYSO_ENTRY_PRINT_BITS = 15, /* an unknown word passes for a known one 32 times in 2^15 */
    SAYSO_ENTRY_RICE_BITS = 9,
    SAYSO_ENTRY_CHECK_BITS = 10, /* more, for a listed word: a mistake would say another word */
    SAYSO_ENTRY_CLUSTER_BITS = 6,
    SAYSO_ENTRY_LENGTH_BITS = 6,
    SAYSO_ENTRY_LONG_LENGTH_BITS = 7, /* in place of both, where there is a "lang.dictionary" */
    SAYSO_ENTRY_PADDING_BYTES = 8
};

#endif
