#include "frontend/hash.h"

#include "runtime/binding/hashes.h"

uint64_t sayso_hash_text(const char *text, size_t size, uint32_t seed) {
    return text_hash(text, size, seed);
}

uint32_t sayso_hash_pair(uint32_t first, uint32_t second) { return pair_hash(first, second); }

uint32_t sayso_hash_slot(uint64_t hash, uint32_t n) { return hash_slot(hash, n); }
