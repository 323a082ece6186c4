/* A voice: pointers into its file. Opening checks each section's size and the small tables;
 * whatever grows with the voice is checked as it is read. */
#ifndef SAYSO_VOICE_H
#define SAYSO_VOICE_H

#include "bank/bank.h"
#include "target/network.h"
#include "frontend/frontend.h"
#include "lang/load.h"
#include "voice/layout.h"
#include "voice/tuning.h"
#include "voice/units.h"

struct sayso_voice {
    sayso_bytes mapping; /* ours to unmap, if any */
    int allocated;       /* whether this struct is ours to free */
    sayso_voice_header header;
    sayso_voice_info info;
    sayso_language language;
    sayso_network network;
    sayso_tuning tuning;
    uint16_t pause_ms[SAYSO_N_BOUNDARIES];
    int n_phones;
    sayso_units units;
    const uint8_t *phone_distances; /* [phone][phone]; 255 is wholly unlike */
    const sayso_question *questions;
    size_t n_questions;
    const sayso_node *nodes;
    const void *members;        /* unit numbers, leaf after leaf */
    const uint8_t *near_phones; /* of each member, or NULL in trees of version 1 */
    sayso_bytes audio, codec;
    sayso_bank bank;
};

const sayso_language *sayso_voice_language(const sayso_voice *voice);

/* The coded sound of `unit`, or NULL data if the voice is damaged. */
sayso_bytes sayso_voice_audio(const sayso_voice *voice, uint32_t unit);

#endif
