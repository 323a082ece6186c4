/* What must hold of the SSML parser for any bytes at all. test_ssml.c and fuzz_ssml.c share it. */
#ifndef SSML_HARNESS_H
#define SSML_HARNESS_H

#include <string.h>

#include "check.h"
#include "frontend/sounds.h"
#include "ssml/ssml.h"
#include "voice/voice.h"

static uint64_t mixed(uint64_t hash, const void *data, size_t size) {
    for (const uint8_t *p = data; size--; p++) hash = (hash ^ *p) * 0x100000001B3;
    return hash;
}

static uint64_t check_step(const sayso_language *language, const sayso_ssml_step *step,
                           const char *markup, size_t size, uint64_t hash) {
    sayso_sounds sounds;
    CHECK(step->start <= step->end && step->end <= size);
    hash = mixed(hash, step->text, step->size);
    if (step->kind == SAYSO_SSML_TEXT) { /* which alone may come in other pieces */
        CHECK(step->size == step->end - step->start);
        CHECK(!memcmp(step->text, markup + step->start, step->size));
        return hash;
    }
    if (step->kind == SAYSO_SSML_PHONEMES)
        CHECK(sayso_sounds_parse(&sounds, language, step->phones, step->phones_size));
    CHECK(step->ms >= -1 && step->ms <= 60000 && step->reading <= SAYSO_READ_DATE_YMD);
    CHECK(step->style.rate >= 0 && step->style.rate <= 6 && step->style.volume <= 4);
    const uint64_t numbers[] = {step->kind, step->start, step->end, (uint64_t)step->ms,
                                step->strength};
    hash = mixed(mixed(hash, numbers, sizeof numbers), &step->style, sizeof step->style);
    return mixed(hash, step->phones, step->phones_size);
}

/* A hash of the steps, or of the error. Each piece is freed once read, for the sanitizer. */
static uint64_t parse_in_pieces(const sayso_language *language, const char *markup, size_t size,
                                size_t piece_size, size_t room_size) {
    sayso_ssml parser;
    sayso_ssml_step step;
    char *room = malloc(room_size);
    sayso_ssml_init(&parser, language, room, room_size);
    uint64_t hash = 1;
    int status = 0;
    for (size_t at = 0; at <= size && !status; at += piece_size) {
        const size_t n = size - at < piece_size ? size - at : piece_size;
        char *piece = memcpy(malloc(n ? n : 1), markup + at, n);
        sayso_ssml_feed(&parser, piece, n);
        while ((status = sayso_ssml_next(&parser, n < piece_size, &step)) > 0)
            hash = check_step(language, &step, markup, size, hash);
        free(piece);
    }
    const sayso_ssml_error *error = &parser.xml.error;
    CHECK((status == SAYSO_ERR_SYNTAX) == (error->message != NULL));
    if (status) {
        CHECK(error->offset <= size && error->line >= 1 && error->column >= 1 && *error->message);
        hash = mixed(error->offset + error->line, error->message, strlen(error->message));
    }
    free(room);
    return hash;
}

static void check_any_markup(const sayso_language *language, const char *markup, size_t size) {
    const size_t room_size = size % 4 ? SAYSO_SSML_ROOM : 1 + size / 4;
    CHECK(parse_in_pieces(language, markup, size, size + 1, room_size) ==
          parse_in_pieces(language, markup, size, 1 + size % 7, room_size));
}

#endif
