/* Prices and writes what runtime/src/codec/entropy.c reads. ANS is last in, first out, so a unit
 * is written from its end to its start, onto a stack of bits. */
#include <math.h>
#include <string.h>

#include "encode/encoder.h"

/* The price of a pair that a level cannot code: more than any frame could save by it. */
#define IMPOSSIBLE_BITS 1e5f

static int floor_log2(int x) {
    int n = 0;
    while (x >>= 1) n++;
    return n;
}

/* A large number is a symbol for its top two bits, and then the rest. Filters and fills are names,
 * not sizes, so each is a symbol of its own. */
static int symbol_of(int table, int number, int *n_low) {
    int is_name = (table >= TABLE_FILTER && table < TABLE_LEVEL) || table >= TABLE_FILL;
    *n_low = number < 16 || is_name ? 0 : floor_log2(number) - 1;
    return *n_low ? 2 * (*n_low + 5) + (number >> *n_low & 1) : number;
}

static int symbol_count(const sayso_codec_model *model, int table, int symbol) {
    const uint16_t *cumulative = model->cumulative[table];
    int end = symbol + 1 < CODEC_SYMBOLS ? cumulative[symbol + 1] : 1 << CODEC_SYMBOL_BITS;
    return end - cumulative[symbol];
}

static float share_bits(int count, int total) {
    return count ? log2f((float)total / (float)count) : IMPOSSIBLE_BITS;
}

void sayso_plan_stream(encoder *e) {
    const sayso_codec_model *model = e->decoder.model;
    static const uint16_t SILENT[CODEC_PAIRS] = {CODEC_PAIR_STATES};
    for (int table = 0; table < CODEC_TABLES; table++)
        for (int s = 0; s < CODEC_SYMBOLS; s++)
            e->symbol_bits[table][s] =
                share_bits(symbol_count(model, table, s), 1 << CODEC_SYMBOL_BITS);
    for (int level = 0; level < CODEC_LEVELS; level++) {
        const uint16_t *counts = level ? model->pair_counts[level - 1] : SILENT;
        const float extra[] = {0, 1, 1, 2 + (float)sayso_escape_order(level)}; /* sign and escape */
        for (int a = 0; a <= CODEC_ESCAPE; a++) {
            const uint16_t *row = counts + 4 * a;
            int total = row[0] + row[1] + row[2] + row[3];
            e->pulse_bits[level][CODEC_ESCAPE + 1][a] =
                share_bits(total, CODEC_PAIR_STATES) + extra[a];
            for (int b = 0; b <= CODEC_ESCAPE; b++)
                e->pulse_bits[level][a][b] = share_bits(row[b], total) + extra[b];
        }
        for (int before = 0; before < CODEC_ESCAPE + 2; before++)
            for (int m = PRICED_PULSES - 1; m > CODEC_ESCAPE; m--)
                e->pulse_bits[level][before][m] = sayso_escaped_bits(e, level, before, m);
        int next[CODEC_PAIRS] = {0};
        for (int pair = 1; pair < CODEC_PAIRS; pair++)
            next[pair] = next[pair - 1] + counts[pair - 1];
        if (!level) continue;
        sayso_pair_entry table[CODEC_PAIR_STATES];
        sayso_build_pair_table(counts, table);
        for (int state = 0; state < CODEC_PAIR_STATES; state++)
            e->pair_states[level - 1][next[table[state].pair]++] = (uint16_t)state;
    }
}

float sayso_number_bits(const encoder *e, int table, int number) {
    int n_low, symbol = symbol_of(table, number, &n_low);
    return e->symbol_bits[table][symbol] + (float)n_low;
}

static int escape_prefix(int level, int magnitude) {
    return floor_log2(((magnitude - CODEC_ESCAPE) >> sayso_escape_order(level)) + 1);
}

float sayso_escaped_bits(const encoder *e, int level, int before, int magnitude) {
    return e->pulse_bits[level][before][CODEC_ESCAPE] + 2 * (float)escape_prefix(level, magnitude);
}

static void push(encoder *e, int value, int n_bits) {
    while (n_bits--) e->bit_stack[e->n_stacked++] = value >> n_bits & 1;
}

static int pop(encoder *e, int n_bits) {
    int value = 0;
    for (int i = 0; i < n_bits && e->n_stacked; i++) value |= e->bit_stack[--e->n_stacked] << i;
    return value;
}

static void push_escape(encoder *e, int level, int magnitude) {
    if (magnitude < CODEC_ESCAPE) return;
    int prefix = escape_prefix(level, magnitude), order = (int)sayso_escape_order(level);
    push(e, magnitude - CODEC_ESCAPE - (((1 << prefix) - 1) << order), prefix + order);
    push(e, (1 << prefix) - 1, prefix + 1);
}

static int push_pair(encoder *e, int state, int level, int first, int second) {
    const uint16_t *counts = e->decoder.model->pair_counts[level - 1];
    int pair = 4 * sayso_min(abs(first), CODEC_ESCAPE) + sayso_min(abs(second), CODEC_ESCAPE);
    push_escape(e, level, abs(second));
    push_escape(e, level, abs(first));
    push(e, second < 0, second != 0);
    push(e, first < 0, first != 0);
    int x = state + CODEC_PAIR_STATES, n_bits = 0, offset = 0;
    while (x >> n_bits >= 2 * counts[pair]) n_bits++;
    push(e, x, n_bits);
    for (int p = 0; p < pair; p++) offset += counts[p];
    if (e->tally) e->tally->pairs[level][pair]++;
    return e->pair_states[level - 1][offset + (x >> n_bits) - counts[pair]];
}

static void push_pulses(encoder *e) {
    int state = 0;
    for (int f = e->n_frames - 1; f >= 0; f--) {
        const sayso_frame *frame = &e->frames[f];
        int end = frame->start + frame->length, start = f ? frame->start : CODEC_HEAD;
        for (int n = (end - 1) & ~1; frame->level && n >= start; n -= 2)
            state =
                push_pair(e, state, frame->level, e->pulses[n], n + 1 < end ? e->pulses[n + 1] : 0);
    }
    push(e, state, CODEC_PAIR_BITS);
}

static void push_number(encoder *e, int *state, int table, int number) {
    int n_low, symbol = symbol_of(table, number, &n_low), n_bits = 0;
    int count = symbol_count(e->decoder.model, table, symbol);
    push(e, number, n_low);
    while (*state >> n_bits >= count << (CODEC_STATE_BITS + 1 - CODEC_SYMBOL_BITS)) n_bits++;
    push(e, *state, n_bits);
    int x = *state >> n_bits;
    *state =
        (x / count << CODEC_SYMBOL_BITS) + x % count + e->decoder.model->cumulative[table][symbol];
    if (e->tally) e->tally->symbols[table][symbol]++;
}

static void push_frames(encoder *e, int *state) {
    for (int f = e->n_frames - 1; f >= 0; f--) {
        const sayso_frame *frame = &e->frames[f];
        int context = sayso_frame_context(e->frames, f);
        int level_before = f ? frame[-1].level : CODEC_LEVELS + frame->voiced;
        int step_before = f ? frame[-1].step : e->decoder.types[e->unit_type].step;
        push_number(e, state, sayso_fill_table(frame), frame->fill);
        push_number(e, state, TABLE_LEVEL + level_before, frame->level);
        if (frame->lag) push_number(e, state, TABLE_FILTER + context - 3, frame->filter);
        push_number(e, state, TABLE_STEP + context, fold(frame->step - step_before));
    }
}

static void push_periods(encoder *e, int *state) {
    const sayso_unit_audio *unit = &e->unit;
    for (int p = unit->n_periods - 1; p >= 0; p--) {
        int voiced = unit->voiced[p], like = p - 1;
        while (like >= 0 && unit->voiced[like] != voiced) like--;
        int before =
            like < 0 ? e->decoder.model->typical_period[voiced] : unit->period_samples[like];
        push_number(e, state, TABLE_PERIOD + voiced + 2 * (like >= 0),
                    fold(unit->period_samples[p] - before));
        push_number(e, state, TABLE_VOICED + (p ? unit->voiced[p - 1] : 2), voiced);
    }
    push_number(e, state, TABLE_COUNT, unit->n_periods - 1);
}

int sayso_write_unit(encoder *e, uint8_t *payload, size_t capacity) {
    e->n_stacked = 0;
    push_pulses(e);
    int state = 1 << CODEC_STATE_BITS | pop(e, CODEC_STATE_BITS);
    for (int n = CODEC_HEAD - 1; n >= 0; n--)
        push_number(e, &state, TABLE_HEAD + CODEC_HEAD * e->frames[0].voiced + n,
                    fold(e->pulses[n]));
    push_frames(e, &state);
    for (int set = e->envelopes.n_sets - 1; set >= 0; set--)
        for (int c = CODEC_ORDER - 1; c >= 0; c--)
            push_number(e, &state, TABLE_SPECTRUM + (set ? CODEC_ORDER / 2 : 0) + c / 2,
                        fold(e->spectrum_indices[set][c]));
    push_number(e, &state, TABLE_DETAIL, e->detail);
    push_periods(e, &state);
    push(e, state, CODEC_STATE_BITS);

    int size = 0;
    if ((size_t)e->n_stacked > 8 * capacity) return SAYSO_ERR_MEMORY;
    while (e->n_stacked) payload[size++] = (uint8_t)pop(e, 8);
    while (size > 1 && !payload[size - 1]) size--; /* the reader supplies trailing zeros */
    return size;
}
