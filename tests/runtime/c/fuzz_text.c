/* The libFuzzer target of `make fuzz-text`. Add what it finds to test_text.c. */
#include "text_harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static english e;
    if (!e.file) open_english(&e);
    sayso_frontend *frontend = malloc(sizeof *frontend);
    exercise(&e, frontend, data, size);
    free(frontend);
    return 0;
}
