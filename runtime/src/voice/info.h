/* What a voice says of itself: its dimensions, its parts' versions, and the context it reads. */
#ifndef SAYSO_INFO_H
#define SAYSO_INFO_H

#include "base/container.h"
#include "voice/layout.h"

/* An empty `section` is that of version 1. Fails with VERSION if the voice needs something that
 * this library lacks, or with DAMAGED. */
sayso_status sayso_info_load(sayso_voice_info *info, sayso_bytes section, int n_phones);

#endif
