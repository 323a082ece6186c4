/* The libFuzzer target of `make fuzz-text`. Add what it finds to test_text.c. */
#include "text_harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static english e;
    if (!e.file) open_english(&e);
    sayso_reader *reader = malloc(sizeof *reader);
    exercise(&e, reader, data, size);
    free(reader);
    return 0;
}
