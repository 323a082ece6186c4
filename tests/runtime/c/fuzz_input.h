/* How the fuzzers read an input. tests/fuzz_seeds.py writes their specimens and first inputs. */
#ifndef FUZZ_INPUT_H
#define FUZZ_INPUT_H

#include "frontend/hash.h"
#include "specimen.h"

enum { MAX_SPECIMENS = 64, MAX_HARMS = 3 };

/* Its bytes are: a specimen's number, a count of harms, two options, the harms, and the text. */
typedef struct fuzz_input {
    specimen *specimen;
    int index, n_harms;
    uint8_t options[2];
    harm harms[MAX_HARMS];
    char *text; /* a block of exactly its size */
    size_t size;
    uint32_t lot; /* a hash, to give a slow path a share of the runs that a fuzzer cannot raise */
} fuzz_input;

static specimen specimens[MAX_SPECIMENS];
static int n_specimens;

/* The fuzzer's own part. */
static void try_input(const fuzz_input *input);

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc, (void)argv;
    const char *folder = getenv("FUZZ_SPECIMENS");
    CHECK(folder);
    for (char path[1024]; n_specimens < MAX_SPECIMENS; n_specimens++) {
        snprintf(path, sizeof path, "%s/%d", folder, n_specimens);
        if (!load_specimen(&specimens[n_specimens], path)) break;
    }
    CHECK(n_specimens);
    return 0;
}

/* A fuzzer defines N_FUZZED_HARMS, the kinds of harm that it wants. With 0, inputs hold none. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 4) return 0;
    fuzz_input input = {.index = data[0] % n_specimens, .options = {data[2], data[3]}};
    input.specimen = &specimens[input.index];
    input.n_harms = N_FUZZED_HARMS != 0 ? data[1] % (MAX_HARMS + 1) : 0;
    input.lot = (uint32_t)(text_hash((const char *)data, size, 0) >> 32);
    const size_t text_start = 4 + (size_t)input.n_harms * sizeof(harm);
    if (size < text_start) return 0;
    memcpy(input.harms, data + 4, text_start - 4);
    for (int i = 0; i < input.n_harms; i++)
        if (input.harms[i].kind % N_HARMS + 1 > N_FUZZED_HARMS) input.harms[i].kind = POKE;
    input.size = size - text_start;
    input.text = memcpy(malloc(input.size), data + text_start, input.size);
    harm_specimen(input.specimen, input.harms, input.n_harms);
    try_input(&input);
    heal_specimen(input.specimen, input.harms, input.n_harms);
    free(input.text);
    return 0;
}

#endif
