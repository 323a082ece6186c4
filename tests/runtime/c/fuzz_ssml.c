/* The libFuzzer target of `make fuzz-ssml`. Add what it finds to test_ssml.c. */
#include "ssml_harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static sayso_voice *voice;
    if (!voice) CHECK(sayso_voice_open("runtime/data/default.voice", &voice) == SAYSO_OK);
    check_any_markup(voice, (const char *)data, size);
    return 0;
}
