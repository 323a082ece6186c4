#include "codec/decode.h"

#include <string.h>

#include "base/numbers.h"

_Static_assert((int)CODEC_FILTERS == CODEC_SYMBOLS, "every symbol must name a filter");

/* Leaves out the periods for which this build has no room. */
static void fit_room(sayso_unit_audio *unit) {
    const int n_recorded = unit->n_samples;
    while (unit->n_samples > SAYSO_UNIT_ROOM)
        unit->n_samples -= unit->period_samples[--unit->n_periods];
    unit->n_left_out = n_recorded - unit->n_samples;
}

static sayso_status decode_pcm(sayso_bytes payload, sayso_unit_audio *out) {
    if (payload.size < 1) return SAYSO_ERR_DAMAGED;
    const uint8_t *at = payload.data;
    int n_periods = *at++, n_samples = 0;
    if (n_periods < 1 || n_periods > SAYSO_UNIT_PERIODS || payload.size < 1 + 2 * (size_t)n_periods)
        return SAYSO_ERR_DAMAGED;
    for (int p = 0; p < n_periods; p++, at += 2) {
        int length = at[0] | (at[1] & 0x7f) << 8;
        if (length < SAYSO_MIN_PERIOD || length > SAYSO_PERIOD_ROOM) return SAYSO_ERR_DAMAGED;
        out->period_samples[p] = (uint16_t)length;
        out->voiced[p] = at[1] >> 7;
        n_samples += length;
    }
    if (n_samples > SAYSO_UNIT_SAMPLES || payload.size != 1 + 2 * (size_t)(n_periods + n_samples))
        return SAYSO_ERR_DAMAGED;
    out->n_periods = n_periods;
    out->n_samples = n_samples;
    fit_room(out);
    for (ptrdiff_t i = 0; i < out->n_samples; i++)
        out->samples[i] = (float)(((at[2 * i] | at[2 * i + 1] << 8) ^ 0x8000) - 0x8000);
    return SAYSO_OK;
}

static inline int read_symbol(const sayso_decoder *decoder, sayso_bit_reader *reader, int table) {
    return sayso_read_symbol(reader, &decoder->number_tables[table]);
}

static inline int read_number(const sayso_decoder *decoder, sayso_bit_reader *reader, int table) {
    return sayso_read_number(reader, &decoder->number_tables[table]);
}

static inline int read_signed(const sayso_decoder *decoder, sayso_bit_reader *reader, int table) {
    return sayso_unfold(read_number(decoder, reader, table));
}

static sayso_status read_periods(const sayso_decoder *decoder, sayso_bit_reader *reader,
                                 sayso_unit_audio *out) {
    const sayso_codec_model *model = decoder->model;
    int lengths[2] = {model->typical_period[0], model->typical_period[1]}, seen[2] = {0, 0};
    out->n_periods = 1 + read_number(decoder, reader, TABLE_COUNT);
    out->n_samples = 0;
    if (out->n_periods > SAYSO_UNIT_PERIODS) return SAYSO_ERR_DAMAGED;
    for (int p = 0, voiced = 2; p < out->n_periods; p++) {
        voiced = read_number(decoder, reader, TABLE_VOICED + voiced);
        if (voiced > 1) return SAYSO_ERR_DAMAGED;
        int length = lengths[voiced] +=
            read_signed(decoder, reader, TABLE_PERIOD + voiced + 2 * seen[voiced]);
        if (length < SAYSO_MIN_PERIOD || length > SAYSO_PERIOD_ROOM) return SAYSO_ERR_DAMAGED;
        seen[voiced] = 1;
        out->voiced[p] = (uint8_t)voiced;
        out->period_samples[p] = (uint16_t)length;
        out->n_samples += length;
    }
    return out->n_samples > SAYSO_UNIT_SAMPLES ? SAYSO_ERR_DAMAGED : SAYSO_OK;
}

static sayso_status read_envelopes(const sayso_decoder *decoder, sayso_bit_reader *reader,
                                   const sayso_codec_type *type, int n_samples,
                                   sayso_envelopes *out) {
    const sayso_codec_model *model = decoder->model;
    float spectrum[CODEC_ORDER];
    for (int k = 0; k < CODEC_ORDER; k++) spectrum[k] = (float)type->spectrum[k] / 256;
    int detail = read_number(decoder, reader, TABLE_DETAIL);
    if (detail >= CODEC_DETAILS) return SAYSO_ERR_DAMAGED;
    out->n_sets = sayso_count_sets(model, detail, n_samples);
    for (int set = 0; set < out->n_sets; set++) {
        int indices[CODEC_ORDER], table = TABLE_SPECTRUM + (set ? CODEC_ORDER / 2 : 0);
        for (int c = 0; c < CODEC_ORDER; c++)
            indices[c] = read_signed(decoder, reader, table + c / 2);
        sayso_next_envelope(model, indices, spectrum, out->cosines[set]);
    }
    return SAYSO_OK;
}

static sayso_status read_frames(const sayso_decoder *decoder, sayso_bit_reader *reader,
                                const sayso_codec_type *type, sayso_frame *frames, int n_frames) {
    int step = type->step, level = CODEC_LEVELS + frames[0].voiced;
    for (int f = 0; f < n_frames; f++) {
        int context = sayso_frame_context(frames, f);
        step += read_signed(decoder, reader, TABLE_STEP + context);
        int filter = frames[f].lag ? read_symbol(decoder, reader, TABLE_FILTER + context - 3) : 0;
        level = read_number(decoder, reader, TABLE_LEVEL + level);
        if (step < 0 || step >= CODEC_STEPS || level >= CODEC_LEVELS) return SAYSO_ERR_DAMAGED;
        frames[f].step = (uint8_t)step;
        frames[f].filter = (uint8_t)filter;
        frames[f].level = (uint8_t)level;
        int fill = read_symbol(decoder, reader, sayso_fill_table(&frames[f]));
        if (fill >= CODEC_FILLS) return SAYSO_ERR_DAMAGED;
        frames[f].fill = (uint8_t)fill;
    }
    return SAYSO_OK;
}

static const sayso_pair_entry *pair_table(sayso_decoder *decoder, int level) {
    const int slot = (level - 1) % CODEC_PAIR_TABLES;
    if (decoder->pair_levels[slot] != level)
        sayso_build_pair_table(decoder->model->pair_counts[level - 1], decoder->pair_tables[slot]);
    decoder->pair_levels[slot] = (uint8_t)level;
    return decoder->pair_tables[slot];
}

/* The search has pushed the tables out of the nearest cache, and look-ups wait on each other. */
static void fetch_pair_tables(const sayso_decoder *decoder, int n_frames) {
    unsigned levels = 0;
    for (int f = 0; f < n_frames; f++) levels |= 1u << decoder->plan.frames[f].level;
    for (levels >>= 1; levels && CODEC_PAIR_TABLES > 1; levels &= levels - 1) {
        const sayso_pair_entry *table =
            decoder->pair_tables[sayso_floor_log2(levels & (0u - levels))];
        for (int state = 0; state < CODEC_PAIR_STATES; state += 16)
            SAYSO_FETCH_EARLY(table + state);
    }
}

static void read_pulses(sayso_decoder *decoder, sayso_bit_reader *reader, int n_frames,
                        sayso_unit_audio *out) {
    const int head_table = TABLE_HEAD + CODEC_HEAD * decoder->plan.frames[0].voiced;
    fetch_pair_tables(decoder, n_frames);
    memset(out->samples, 0, (size_t)(out->n_samples + SAYSO_OVERRUN) * sizeof *out->samples);
    for (int n = 0; n < CODEC_HEAD; n++)
        out->samples[n] = CODEC_HEAD_STEP * (float)read_signed(decoder, reader, head_table + n);
    sayso_bit_reader pulse_reader = *reader; /* a copy, so that `reader` can stay in registers */
    sayso_begin_pulses(&pulse_reader);
    for (int f = 0; f < n_frames; f++) {
        const sayso_frame *frame = &decoder->plan.frames[f];
        const int skip = f ? 0 : CODEC_HEAD;
        if (frame->level)
            sayso_read_pulses(decoder->dsp, &pulse_reader, pair_table(decoder, frame->level),
                              frame->level, frame->length - skip,
                              out->samples + frame->start + skip);
    }
}

static sayso_status decode_lpc(sayso_decoder *decoder, sayso_bytes payload, int unit_type,
                               sayso_unit_audio *out) {
    const sayso_codec_model *model = decoder->model;
    if (unit_type < 0 || unit_type >= model->n_types) return SAYSO_ERR_DAMAGED;
    const sayso_codec_type *type = &decoder->types[unit_type];
    sayso_bit_reader reader = sayso_begin_numbers(payload);
    uint32_t seed = reader.state;
    if (read_periods(decoder, &reader, out) ||
        read_envelopes(decoder, &reader, type, out->n_samples, &decoder->plan.envelopes))
        return SAYSO_ERR_DAMAGED;
    int n_frames = sayso_plan_frames(model, out, decoder->plan.frames);
    if (read_frames(decoder, &reader, type, decoder->plan.frames, n_frames))
        return SAYSO_ERR_DAMAGED;
    fit_room(out);
    while (decoder->plan.frames[n_frames - 1].start >= out->n_samples) n_frames--;
    sayso_frame *last = &decoder->plan.frames[n_frames - 1];
    last->length = (int16_t)(out->n_samples - last->start);
    read_pulses(decoder, &reader, n_frames, out);
    decoder->plan.n_frames = n_frames;
    sayso_synthesise(decoder->dsp, model, &decoder->plan, seed, out->n_samples + out->n_left_out,
                     out->samples);
    return SAYSO_OK;
}

SAYSO_FOR_AVX2 static sayso_status decode_lpc_avx2(sayso_decoder *decoder, sayso_bytes payload,
                                                   int unit_type, sayso_unit_audio *out) {
    return decode_lpc(decoder, payload, unit_type, out);
}

sayso_status sayso_decoder_init(sayso_decoder *decoder, sayso_bytes codec_section) {
    const sayso_codec_model *model = (const void *)codec_section.data;
    decoder->dsp = sayso_best_dsp();
    decoder->model = NULL; /* harmless, should the caller decode after a failure */
    if (codec_section.size == 1 && codec_section.data[0] == CODEC_PCM) return SAYSO_OK;
    if (codec_section.size < sizeof *model) return SAYSO_ERR_DAMAGED;
    int sound = model->kind == CODEC_LPC && model->set_samples > 0 &&
                model->typical_period[0] <= CODEC_MAX_TYPICAL_UNVOICED &&
                codec_section.size == sizeof *model + model->n_types * sizeof *decoder->types;
    for (int t = 0; t < CODEC_TABLES; t++)
        sound &= !sayso_build_number_table(model->cumulative[t], &decoder->number_tables[t]);
    for (int t = 0; t < CODEC_LEVELS - 1; t++) {
        int total = 0;
        for (int pair = 0; pair < CODEC_PAIRS; pair++) total += model->pair_counts[t][pair];
        sound &= total == CODEC_PAIR_STATES;
    }
    if (!sound) return SAYSO_ERR_DAMAGED;
    memset(decoder->pair_levels, 0, sizeof decoder->pair_levels);
    decoder->model = model;
    decoder->types = (const sayso_codec_type *)(model + 1);
    return SAYSO_OK;
}

sayso_status sayso_decode(sayso_decoder *decoder, sayso_bytes payload, int unit_type,
                          sayso_unit_audio *out) {
    if (!decoder->model) return decode_pcm(payload, out);
    if (SAYSO_IS_AVX2(decoder->dsp)) return decode_lpc_avx2(decoder, payload, unit_type, out);
    return decode_lpc(decoder, payload, unit_type, out);
}
