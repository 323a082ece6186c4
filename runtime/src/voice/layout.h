/* The records of a voice file, as they lie on disk. formats/voice.py, which reads this header
 * through cffi, is the writer. Units are numbered in the order of recording, and phone 0 is the
 * pause.
 *
 *   voice            sayso_voice_header. The rate is 8000 to 24000, and a member has 2 or 4 bytes
 *   voice.info       sayso_voice_info. A voice without it reads the first 22 context features
 *   tuning           26 of f32, in the order of tuning.h
 *   tuning.named     sayso_named_setting. Unknown names are passed over
 *   pauses           u16 milliseconds for each kind of boundary, or 0 for the usual length
 *   types            sayso_packed_type
 *   network          see target/network.h
 *   phone_distances  u8 [phone][phone], from 0 for the same phone to 255
 *   tree.questions   sayso_question
 *   tree.nodes       sayso_node
 *   tree.members     unit numbers, leaf after leaf, and in order within each. No leaf is empty, and
 *                    the search looks at the first 1024 of one
 *   tree.near        u8 for each member: the phone before a first half, or after a second
 *   unit.fields      u8 width in bits of each of a record's SAYSO_N_FIELDS fields: at most 7 for a
 *                    cepstrum or a phone, 8 for another feature, and 16 for the size
 *   unit.records     each unit's fields, from the lowest bit of its first byte, in whole bytes.
 *                    SAYSO_RECORD_PADDING more bytes follow the last
 *   codec, audio     see codec/decode.h. The payloads lie end to end
 *   audio.bases      u64 offset of every 32nd payload
 *
 * Trees of version 1 have no `tree.near`. Units of version 1 have no `unit.fields`, and:
 *
 *   types            sayso_unit_type
 *   unit.records     32 bytes a unit. Bytes 0 to 15 have the codes of the start's cepstra in their
 *                    low nibbles and the end's in their high; 16 to 23 the middle's, in all the low
 *                    nibbles and then all the high; 24 to 31 the last eight features
 *   unit.contexts    sayso_unit_context
 *   audio.sizes      u16 size of each payload
 *
 * bank/layout.h has the sections of recorded phrases, and formats/voice.py those that the runtime
 * does not read. */
#ifndef SAYSO_LAYOUT_H
#define SAYSO_LAYOUT_H

#include <stdint.h>

/* A unit is described by 56 acoustic features, at its start, middle and end. */
enum {
    SAYSO_N_CEPSTRA = 16,
    SAYSO_FEATURE_CEPSTRA = 0, /* 16 for the start, then the middle, then the end */
    SAYSO_FEATURE_ENERGY = 48, /* start, middle, end */
    SAYSO_FEATURE_F0 = 51,     /* start, middle, end */
    SAYSO_FEATURE_DURATION = 54,
    SAYSO_FEATURE_FLAGS = 55, /* rides along in the vectors, with a weight of 0 */
    SAYSO_N_FEATURES = 56,
    SAYSO_JOIN_FEATURES = 16 /* what a join compares: the first cepstra, then energy and F0 */
};
/* A record's fields are the codes of those features, and then these. */
enum {
    SAYSO_FIELD_PREVIOUS = 56, /* the phones either side, where it was spoken */
    SAYSO_FIELD_NEXT,
    SAYSO_FIELD_CONTINUES, /* 1 if the next unit follows it in the recording */
    SAYSO_FIELD_SIZE,      /* of its payload */
    SAYSO_N_FIELDS
};
enum { SAYSO_RECORD_PADDING = 16, SAYSO_RECORD_BYTES = 32 /* in version 1 */ };
/* The cepstra are the cosine transform, from its second term, of the levels of triangular bands
 * that are even in log(1 + hz / corner). Costs look no higher than the band that carries words. */
enum { SAYSO_MEL_BANDS = 40, SAYSO_MEL_CORNER_HZ = 700, SAYSO_MEL_TOP_HZ = 8000 };
enum { SAYSO_START, SAYSO_MIDDLE, SAYSO_END };

/* Features are fixed-point numbers, on these scales: cepstra in dB RMS, energy from -100 dB, F0
 * from 45 Hz and duration from 2 ms. A "scale" elsewhere is 2^21 over a standard deviation. */
enum { SAYSO_PER_DB = 256, SAYSO_PER_F0_OCTAVE = 7680, SAYSO_PER_DURATION_OCTAVE = 4096 };

typedef struct sayso_voice_header {
    uint32_t sample_rate, n_units, member_bytes;
    uint32_t median_f0; /* on the features' scale */
} sayso_voice_header;

/* The parts of a voice that have versions of their own. A new part goes last. */
enum {
    SAYSO_PART_UNITS,
    SAYSO_PART_TREES,
    SAYSO_PART_NETWORK,
    SAYSO_PART_CODEC,
    SAYSO_N_PARTS,
    SAYSO_MAX_PARTS = 16,
    SAYSO_MAX_CONTEXT_FEATURES = 64
};

/* The version of each that is written, and the latest that can be read. */
static const uint8_t SAYSO_PART_VERSIONS[SAYSO_MAX_PARTS] = {2, 2, 1, 1};

/* From version 2, what a reader must know to speak the voice. */
typedef struct sayso_voice_info {
    uint16_t n_phones, n_cepstra, n_features, n_outputs;
    uint8_t versions[SAYSO_MAX_PARTS];            /* 0 for a part that the voice lacks */
    uint8_t n_values[SAYSO_MAX_CONTEXT_FEATURES]; /* of each context feature; 0 if it is not read */
} sayso_voice_info;

/* A tuning setting that the `tuning` section has no place for. */
typedef struct sayso_named_setting {
    char name[28];
    float value;
} sayso_named_setting;

/* One half of one phone. Its number is 2 * phone + half. */
typedef struct sayso_unit_type {
    uint32_t first_node, n_nodes, first_member, n_members;
    int16_t offset[SAYSO_N_FEATURES], step[SAYSO_N_FEATURES]; /* feature = offset + code * step */
    int16_t join_scale[2][SAYSO_JOIN_FEATURES];               /* at the start, and at the end */
} sayso_unit_type;

/* The same in bytes, each of which counts in the unit below. */
typedef struct sayso_packed_type {
    uint32_t first_node, n_nodes, first_member, n_members;
    uint8_t offset[SAYSO_N_FEATURES], step[SAYSO_N_FEATURES];
    uint8_t join_scale[2][SAYSO_JOIN_FEATURES];
} sayso_packed_type;

enum { SAYSO_OFFSET_UNIT = 128, SAYSO_STEP_UNIT = 8, SAYSO_JOIN_SCALE_UNIT = 128 };
enum { SAYSO_ZERO_CEPSTRUM = 128 }; /* the byte for a cepstrum's offset of 0 */

/* A cepstrum's codes are centred on its type's mean. By their width in bits, this is their step as
 * a percentage of its standard deviation: near that with the least error for a normal variable. */
static const uint8_t SAYSO_STEP_PERCENT[8] = {100, 160, 100, 59, 38, 19, 10, 6};

typedef struct sayso_question {
    uint8_t feature;
    uint8_t values[16]; /* a bit for each value that answers yes */
} sayso_question;

/* Trees store their inner nodes in preorder, yes first. A subtree with no nodes is a leaf. */
typedef struct sayso_node {
    uint16_t question, n_yes_nodes;
    uint32_t n_yes_members;
} sayso_node;

/* Where a unit was spoken, in version 1. */
typedef struct sayso_unit_context {
    uint8_t previous; /* a phone; with SAYSO_CONTINUES if the next unit follows in the recording */
    uint8_t next;
} sayso_unit_context;

enum { SAYSO_CONTINUES = 0x80 };
enum {
    SAYSO_FLAG_STRESSED = 1, /* a stressed vowel, or a consonant just before one */
    SAYSO_FLAG_WEAK_WORD = 2,
    SAYSO_FLAG_WORD_START = 4,
    SAYSO_FLAG_WORD_END = 8,
    SAYSO_N_FLAG_SETS = 16, /* of those above, which a target has too */
    SAYSO_FLAG_VOICED_START = 16,
    SAYSO_FLAG_VOICED_END = 32
};

enum { SAYSO_UNITS_PER_BASE = 32 }; /* units between absolute offsets into the audio */

#endif
