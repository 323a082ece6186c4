/* The hashes that key the language's tables. */
#ifndef SAYSO_HASH_H
#define SAYSO_HASH_H

#include <stddef.h>
#include <stdint.h>

static inline uint64_t text_hash(const char *text, size_t size, uint32_t seed) {
    uint64_t value = 0xCBF29CE484222325u ^ seed;
    for (size_t i = 0; i < size; i++) value = (value ^ (uint8_t)text[i]) * 0x100000001B3u;
    value = (value ^ value >> 32) * 0x9E3779B97F4A7C15u;
    return value ^ value >> 29;
}

static inline uint32_t pair_hash(uint32_t first, uint32_t second) {
    uint32_t value = (first * 0x9E3779B1u + second) * 0x85EBCA6Bu;
    value = (value ^ value >> 15) * 0xC2B2AE35u;
    return value ^ value >> 13;
}

/* A hash brought into [0, n) without dividing. */
static inline uint32_t hash_slot(uint64_t hash, uint32_t n) {
    return (uint32_t)((hash >> 32) * n >> 32);
}

#endif
