/* The hashes of frontend/hash.h, for sayso.builder.language.hashing. */
uint64_t sayso_hash_text(const char *text, size_t size, uint32_t seed);
uint32_t sayso_hash_pair(uint32_t first, uint32_t second);
uint32_t sayso_hash_slot(uint64_t hash, uint32_t n);
