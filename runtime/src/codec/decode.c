#include "codec/decode.h"

#include <string.h>

#include "codec/synthesis.h"

_Static_assert(sizeof(sayso_decoder) <= 48 * 1024, "the decoder must fit the synthesiser's budget");

_Static_assert((int)CODEC_FILTERS == CODEC_SYMBOLS, "every symbol must name a filter");

static sayso_status decode_pcm(sayso_bytes payload, sayso_unit_audio *out) {
    if (payload.size < 1) return SAYSO_ERR_DAMAGED;
    const uint8_t *at = payload.data;
    int n_periods = *at++, n_samples = 0;
    if (n_periods < 1 || n_periods > SAYSO_UNIT_PERIODS || payload.size < 1 + 2 * (size_t)n_periods)
        return SAYSO_ERR_DAMAGED;
    for (int p = 0; p < n_periods; p++, at += 2) {
        int length = at[0] | (at[1] & 0x7f) << 8;
        if (length < SAYSO_MIN_PERIOD || length > SAYSO_MAX_PERIOD) return SAYSO_ERR_DAMAGED;
        out->period_samples[p] = (uint16_t)length;
        out->voiced[p] = at[1] >> 7;
        n_samples += length;
    }
    if (n_samples > SAYSO_UNIT_SAMPLES || payload.size != 1 + 2 * (size_t)(n_periods + n_samples))
        return SAYSO_ERR_DAMAGED;
    for (int i = 0; i < n_samples; i++)
        out->samples[i] = (float)(((at[2 * i] | at[2 * i + 1] << 8) ^ 0x8000) - 0x8000);
    out->n_periods = n_periods;
    out->n_samples = n_samples;
    return SAYSO_OK;
}

static int read_symbol(const sayso_decoder *decoder, sayso_bit_reader *reader, int table) {
    return sayso_read_symbol(reader, &decoder->number_tables[table]);
}

static int read_number(const sayso_decoder *decoder, sayso_bit_reader *reader, int table) {
    return sayso_read_number(reader, &decoder->number_tables[table]);
}

static int read_signed(const sayso_decoder *decoder, sayso_bit_reader *reader, int table) {
    return sayso_unfold(read_number(decoder, reader, table));
}

static sayso_status read_periods(const sayso_decoder *decoder, sayso_bit_reader *reader,
                                 sayso_unit_audio *out) {
    const sayso_codec_model *model = &decoder->model;
    int lengths[2] = {model->typical_period[0], model->typical_period[1]}, seen[2] = {0, 0};
    out->n_periods = 1 + read_number(decoder, reader, TABLE_COUNT);
    out->n_samples = 0;
    if (out->n_periods > SAYSO_UNIT_PERIODS) return SAYSO_ERR_DAMAGED;
    for (int p = 0, voiced = 2; p < out->n_periods; p++) {
        voiced = read_number(decoder, reader, TABLE_VOICED + voiced);
        if (voiced > 1) return SAYSO_ERR_DAMAGED;
        int length = lengths[voiced] +=
            read_signed(decoder, reader, TABLE_PERIOD + voiced + 2 * seen[voiced]);
        if (length < SAYSO_MIN_PERIOD || length > SAYSO_MAX_PERIOD) return SAYSO_ERR_DAMAGED;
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
    const sayso_codec_model *model = &decoder->model;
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

static void read_pulses(const sayso_decoder *decoder, sayso_bit_reader *reader, int n_frames,
                        sayso_unit_audio *out) {
    int head_table = TABLE_HEAD + CODEC_HEAD * decoder->frames[0].voiced;
    int padded = out->n_samples < CODEC_ORDER ? CODEC_ORDER : (out->n_samples + 3) & ~3;
    memset(out->samples, 0, (size_t)padded * sizeof *out->samples);
    for (int n = 0; n < CODEC_HEAD; n++)
        out->samples[n] = CODEC_HEAD_STEP * (float)read_signed(decoder, reader, head_table + n);
    sayso_begin_pulses(reader);
    for (int f = 0; f < n_frames; f++) {
        const sayso_frame *frame = &decoder->frames[f];
        int skip = f ? 0 : CODEC_HEAD;
        if (frame->level)
            sayso_read_pulses(reader, decoder->pair_tables[frame->level - 1], frame->level,
                              frame->length - skip, out->samples + frame->start + skip);
    }
}

/* Voiced frames share one stretch of noise, lined up on their marks, so that it has their pitch. */
static void add_noise(sayso_decoder *decoder, int n_frames, uint32_t seed, float *excitation) {
    const sayso_frame *frames = decoder->frames, *end = frames + n_frames;
    float *noise = decoder->scratch;
    uint32_t seeds[4];
    for (int j = 0; j < 4; j++) seeds[j] = seed = seed * 2654435761u | 1;
    int n_made = 0;
    for (const sayso_frame *frame = frames; frame < end; frame++) {
        int offset = frame->voiced ? CODEC_MAX_LEAD - frame->lead : 0;
        int n_needed = (offset + frame->length + 8) & ~3;
        if (!frame->voiced) n_made = 0;
        sayso_make_noise(seeds, noise + n_made, n_needed - n_made);
        n_made = n_needed > n_made ? n_needed : n_made;
        sayso_fill(frame, noise + offset, excitation);
    }
}

/* In place: pulses become excitation, and then excitation becomes sound. */
static void synthesise(sayso_decoder *decoder, int n_frames, uint32_t seed, sayso_unit_audio *out) {
    const sayso_codec_model *model = &decoder->model;
    float *samples = out->samples, predictor[CODEC_ORDER], first[CODEC_ORDER];
    sayso_onset onset;
    sayso_frame_predictor(&decoder->envelopes, decoder->frames, out->n_samples, predictor);
    sayso_plan_onset(predictor, &onset);

    /* The next period must not repeat the part of the onset that stands in for a past. */
    sayso_excite(model, decoder->frames, samples, decoder->scratch);
    memcpy(first, samples, sizeof first);
    for (int n = 0; n < CODEC_ORDER; n++) samples[n] *= onset.novelty[n];
    for (int f = 1; f < n_frames; f++)
        sayso_excite(model, &decoder->frames[f], samples, decoder->scratch);
    memcpy(samples, first, sizeof first);

    add_noise(decoder, n_frames, seed, samples);
    for (int f = 0; f < n_frames; f++) {
        const sayso_frame *frame = &decoder->frames[f];
        int skip = f ? 0 : CODEC_ORDER;
        if (f)
            sayso_frame_predictor(&decoder->envelopes, frame, out->n_samples, predictor);
        else
            sayso_filter_onset(&onset, samples);
        sayso_filter(predictor, samples + frame->start + skip, frame->length - skip);
    }
}

static sayso_status decode_lpc(sayso_decoder *decoder, sayso_bytes payload, int unit_type,
                               sayso_unit_audio *out) {
    const sayso_codec_model *model = &decoder->model;
    if (unit_type < 0 || unit_type >= model->n_types) return SAYSO_ERR_DAMAGED;
    const sayso_codec_type *type = &decoder->types[unit_type];
    sayso_bit_reader reader;
    sayso_begin_numbers(&reader, payload);
    uint32_t seed = reader.state;
    if (read_periods(decoder, &reader, out) ||
        read_envelopes(decoder, &reader, type, out->n_samples, &decoder->envelopes))
        return SAYSO_ERR_DAMAGED;
    int n_frames = sayso_plan_frames(model, out, decoder->frames);
    if (read_frames(decoder, &reader, type, decoder->frames, n_frames)) return SAYSO_ERR_DAMAGED;
    read_pulses(decoder, &reader, n_frames, out);
    synthesise(decoder, n_frames, seed, out);
    return SAYSO_OK;
}

sayso_status sayso_decoder_init(sayso_decoder *decoder, sayso_bytes codec_section) {
    sayso_codec_model *model = &decoder->model;
    model->kind = CODEC_PCM;
    if (codec_section.size == 1 && codec_section.data[0] == CODEC_PCM) return SAYSO_OK;
    if (codec_section.size < sizeof *model) return SAYSO_ERR_DAMAGED;
    memcpy(model, codec_section.data, sizeof *model);
    decoder->types = (const sayso_codec_type *)(codec_section.data + sizeof *model);
    int sound = model->kind == CODEC_LPC && model->set_samples > 0 &&
                model->typical_period[0] <= CODEC_MAX_TYPICAL_UNVOICED &&
                codec_section.size == sizeof *model + model->n_types * sizeof *decoder->types;
    for (int t = 0; t < CODEC_TABLES; t++)
        sound &= !sayso_build_number_table(model->cumulative[t], &decoder->number_tables[t]);
    for (int t = 0; t < CODEC_LEVELS - 1; t++)
        sound &= !sayso_build_pair_table(model->pair_counts[t], decoder->pair_tables[t]);
    if (sound) return SAYSO_OK;
    model->kind = CODEC_PCM; /* harmless, should the caller decode all the same */
    return SAYSO_ERR_DAMAGED;
}

sayso_status sayso_decode(sayso_decoder *decoder, sayso_bytes payload, int unit_type,
                          sayso_unit_audio *out) {
    if (decoder->model.kind == CODEC_PCM) return decode_pcm(payload, out);
    return decode_lpc(decoder, payload, unit_type, out);
}
