#include "bank/bank.h"

int sayso_bank_load(sayso_bank *bank, const sayso_container *file) {
    const sayso_bytes phrases = sayso_container_section(file, "bank.phrases");
    const size_t n_phrases = phrases.size / sizeof *bank->phrases;
    *bank = (sayso_bank){0};
    if (!n_phrases) return 1;
    const sayso_bytes keys = sayso_container_section(file, "bank.keys");
    const sayso_bytes times = sayso_container_section(file, "bank.times");
    const sayso_bytes ends = sayso_container_section(file, "bank.ends");
    if (n_phrases > SAYSO_MAX_BANKED_PHRASES || !keys.size || keys.data[keys.size - 1] ||
        times.size / sizeof *bank->times_ms != keys.size)
        return 0;
    *bank = (sayso_bank){(const sayso_banked_phrase *)phrases.data,
                         (int)n_phrases,
                         (const char *)keys.data,
                         (const uint16_t *)times.data,
                         (const uint32_t *)ends.data,
                         sayso_container_section(file, "bank.codec"),
                         sayso_container_section(file, "bank.audio")};
    for (const sayso_banked_phrase *p = bank->phrases; p < bank->phrases + n_phrases; p++)
        if (p->first_key_byte >= keys.size || !p->n_pieces ||
            (uint64_t)p->first_piece + p->n_pieces > ends.size / sizeof *bank->ends)
            return 0;
    return bank->codec.data && bank->audio.data;
}

sayso_bytes sayso_bank_audio(const sayso_bank *bank, const sayso_banked_phrase *phrase, int piece) {
    const size_t index = phrase->first_piece + (size_t)piece;
    const uint32_t start = index ? bank->ends[index - 1] : 0, end = bank->ends[index];
    if (start > end || end > bank->audio.size) return (sayso_bytes){NULL, 0};
    return (sayso_bytes){bank->audio.data + start, end - start};
}

int sayso_bank_separator(const sayso_word *before, const sayso_word *word) {
    if (before->boundary >= SAYSO_BOUNDARY_SENTENCE) return SAYSO_KEY_STOP;
    if (before->boundary >= SAYSO_BOUNDARY_COMMA) return SAYSO_KEY_COMMA;
    /* Letters that are spelled out on request have a span each, and so stay apart. */
    const int is_joined = word->word_class == SAYSO_CLASS_LETTER
                              ? word->text_start == before->text_start
                              : word->text_start == before->text_end || !*word->spelling;
    return is_joined ? SAYSO_KEY_JOINED : SAYSO_KEY_SPACE;
}

int sayso_bank_ending(const sayso_word *word) {
    if (word->boundary == SAYSO_BOUNDARY_QUESTION) return SAYSO_BANKED_ASKED;
    return word->is_exclaimed ? SAYSO_BANKED_EXCLAIMED : SAYSO_BANKED_PLAIN;
}
