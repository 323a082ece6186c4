/* Opening and speaking together, under libFuzzer: make fuzz-engine. */
#include "damage.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    damage_script script = {0};
    uint32_t hash;
    memcpy(&script, data, size < sizeof script ? size : sizeof script);
    run_damaged(&script, &hash);
    return 0;
}
