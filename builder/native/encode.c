/* Codes runs of units, one unit after another. */
#include <math.h>
#include <string.h>

#include "encode/encoder.h"

_Static_assert(LANES == CODEC_TAPS + 1, "the tally has a row for each lane");

static void load_unit(encoder *e, const sayso_codec_runs *runs, int u, int period, int sample) {
    sayso_unit_audio *unit = &e->unit;
    e->unit_type = runs->unit_types[u];
    unit->n_periods = runs->n_periods[u];
    unit->n_samples = 0;
    for (int p = 0; p < unit->n_periods; p++) {
        unit->n_samples += unit->period_samples[p] = (uint16_t)runs->period_samples[period + p];
        unit->voiced[p] = runs->voiced[period + p] != 0;
    }
    for (int n = 0; n < unit->n_samples; n++) unit->samples[n] = runs->samples[sample + n];
    memset(e->excitation, 0, (size_t)(unit->n_samples + SAYSO_OVERRUN) * sizeof *e->excitation);
    e->n_frames = sayso_plan_frames(e->decoder.model, unit, e->frames);
}

/* Whether the decoder, whose sound is now in `e->unit`, came out far worse than the search did, or
 * both ran away. A pure tone can give a filter so sharp that rounding makes it unstable. */
static int strayed(const encoder *e, const int16_t *samples) {
    float heard = 0, allowed = 0;
    for (int n = 0; n < e->unit.n_samples; n++) {
        float x = samples[n], error = x - e->unit.samples[n], planned = e->missed[HISTORY + n];
        if (!(fabsf(planned) < 65536)) return 1;
        heard += error * error;
        allowed += 8 * planned * planned + 0.01f * x * x + 100;
    }
    return !(heard < allowed);
}

/* The next unit's error carries on from what the listener hears of this one, noise fill included.
 * That is why natural neighbours abut with no click, though each decodes alone. */
static void carry_error(encoder *e, const int16_t *samples) {
    for (int k = 0, n = e->unit.n_samples - CODEC_ORDER; k < CODEC_ORDER; k++, n++)
        e->error[k] = n < 0 ? e->error[CODEC_ORDER + n] : samples[n] - e->unit.samples[n];
    memmove(e->missed, e->missed + e->unit.n_samples, HISTORY * sizeof *e->missed);
    int last = e->unit.n_periods - 1;
    e->last_period = e->unit.voiced[last] ? e->unit.period_samples[last] : 0;
}

/* Returns the samples in the run that starts at unit `u`. */
static int start_run(encoder *e, const sayso_codec_runs *runs, int u, int period) {
    int n_samples = 0;
    do {
        for (int i = 0; i < runs->n_periods[u]; i++) n_samples += runs->period_samples[period++];
    } while (++u < runs->n_units && !runs->starts_run[u]);
    memset(e->error, 0, CODEC_ORDER * sizeof *e->error);
    memset(e->missed, 0, HISTORY * sizeof *e->missed);
    e->last_period = 0;
    return n_samples;
}

static sayso_status code_runs(encoder *e, const sayso_codec_runs *runs, uint8_t *payloads,
                              size_t capacity, int32_t *payload_bytes) {
    static const float FLATNESS[] = {0, 0.1f, 0.3f, 1};
    for (int u = 0, period = 0, sample = 0, first = 0, end = 0; u < runs->n_units; u++) {
        if (sample == end) first = sample, end += start_run(e, runs, u, period);
        if (runs->unit_types[u] >= e->decoder.model->n_types) return SAYSO_ERR_ARGUMENT;
        const int16_t *samples = runs->samples + sample;
        int size = 0;
        for (size_t attempt = 0; attempt < sizeof FLATNESS / sizeof *FLATNESS; attempt++) {
            load_unit(e, runs, u, period, sample);
            sayso_code_envelopes(e, samples, FLATNESS[attempt]);
            sayso_find_masks(e, samples, sample - first, end - sample - e->unit.n_samples);
            for (int f = 0; f < e->n_frames; f++) sayso_code_frame(e, f);
            size = payload_bytes[u] = sayso_write_unit(e, payloads, capacity);
            if (size < 0) return SAYSO_ERR_MEMORY;
            sayso_bytes payload = {payloads, (size_t)size};
            if (sayso_decode(&e->decoder, payload, e->unit_type, &e->unit))
                return SAYSO_ERR_DAMAGED;
            if (!strayed(e, samples)) break;
        }
        if (e->tally) {
            e->tally->first_step[e->unit_type][0] += e->frames[0].step;
            e->tally->first_step[e->unit_type][1]++;
        }
        carry_error(e, samples);
        payloads += size, capacity -= (size_t)size;
        period += e->unit.n_periods, sample += e->unit.n_samples;
    }
    return SAYSO_OK;
}

/* The decoder takes any value in these fields, and the encoder does not. */
static int can_encode(const sayso_codec_model *model) {
    if (!model) return 0;
    int sound = model->spectrum_step && model->sample_rate &&
                model->typical_period[1] <= SAYSO_MAX_PERIOD && abs(model->noise_centibels) <= 1000;
    for (int pair = 0; pair < CODEC_PAIRS; pair++)
        sound &= model->pair_counts[CODEC_LEVELS - 2][pair] > 0;
    return sound;
}

int sayso_encode_runs(const uint8_t *section, size_t section_bytes, const sayso_codec_runs *runs,
                      uint8_t *payloads, size_t capacity, int32_t *payload_bytes,
                      sayso_codec_tally *tally) {
    encoder *e = malloc(sizeof *e);
    if (!e) return SAYSO_ERR_MEMORY;
    sayso_status status = sayso_decoder_init(&e->decoder, (sayso_bytes){section, section_bytes});
    if (status == SAYSO_OK && !can_encode(e->decoder.model)) status = SAYSO_ERR_DAMAGED;
    if (status == SAYSO_OK) {
        e->tally = tally;
        memset(e->sound, 0, CODEC_ORDER * sizeof *e->sound);
        memset(&e->onset, 0, sizeof e->onset); /* so each of its predictors ends in zeros */
        for (int filter = 0; filter < CODEC_FILTERS; filter++)
            for (int t = 0; t <= CODEC_TAPS; t++)
                e->taps[filter][t] =
                    t < CODEC_TAPS ? e->decoder.model->taps[filter][t] / 64.0f : -1;
        sayso_plan_bands(e);
        sayso_plan_fills(e);
        sayso_plan_stream(e);
        status = code_runs(e, runs, payloads, capacity, payload_bytes);
    }
    free(e);
    return status;
}
