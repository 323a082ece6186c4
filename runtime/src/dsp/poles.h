/* The all-pole filters of dsp.h. */
#include "dsp/dsp.h"
#include "dsp/vector.h"

/* The first half of a symmetric polynomial, from every other root; row 1 is the constant term.
 * Roots are taken far apart, which keeps the terms small enough for a float. */
HELPER void multiply_out(const vector *roots, vector poly[SAYSO_POLES / 2 + 2]) {
    poly[0] = all(0), poly[1] = all(1);
    UNROLLED
    for (int i = 1; i <= SAYSO_POLES / 2; i++) {
        const vector root = roots[2 * (5 * i % (SAYSO_POLES / 2))];
        poly[i + 1] = multiply_add(root, poly[i], poly[i - 1] + poly[i - 1]);
        UNROLLED
        for (int k = i; k > 1; k--) poly[k] += multiply_add(root, poly[k - 1], poly[k - 2]);
    }
}

LOOP void design_poles(sayso_pole_filters *filters, const float *sets,
                       const float places[SAYSO_BATCH], int n) {
    for (int first = 0; first < n; first += LANES) {
        vector roots[SAYSO_POLES], a[SAYSO_POLES], h[LANES];
        const float last_place = places[(first + LANES < n ? first + LANES : n) - 1];
        UNROLLED
        for (int k = 0; k < SAYSO_POLES; k++) roots[k] = all(0);
        for (int set = (int)places[first]; (float)(set - 1) < last_place; set++) {
            const vector distance = magnitude(load(places + first) - (float)set);
            const vector weight = if_less(distance, all(1), 2 * distance - 2, all(0));
            const float *cosines = sets + set * SAYSO_POLES;
            UNROLLED
            for (int k = 0; k < SAYSO_POLES; k++)
                roots[k] = multiply_add(weight, all(cosines[k]), roots[k]);
        }
        vector even[SAYSO_POLES / 2 + 2], odd[SAYSO_POLES / 2 + 2];
        multiply_out(roots, even);
        multiply_out(roots + 1, odd);
        UNROLLED
        for (int k = 0; k < SAYSO_POLES / 2; k++) {
            const vector sum = even[k + 2] + even[k + 1], difference = odd[k + 2] - odd[k + 1];
            const int mirror = SAYSO_POLES - 1 - k;
            store(filters->predictor[k] + first, a[k] = -0.5f * (sum + difference));
            store(filters->predictor[mirror] + first, a[mirror] = -0.5f * (sum - difference));
        }
        UNROLLED
        for (int i = 0; i < LANES; i++) {
            h[i] = all(!i);
            UNROLLED
            for (int j = 0; j < i; j++) h[i] = multiply_add(a[i - 1 - j], h[j], h[i]);
            store(filters->response[i] + first, h[i]);
        }
    }
}

/* A vector at a time, each straight from its inputs and the outputs before it. One sample at a
 * time would wait for a multiplication and an addition for each. */
LOOP void all_pole(float *x, int n, const sayso_pole_filters *filters, int which) {
    enum { N_SUMS = LANES == 1 ? 1 : 4 };
    const float(*predictor)[SAYSO_BATCH] = filters->predictor;
    vector response = all(0);
    UNROLLED
    for (int i = 0; i < LANES; i++) LANE(response, i) = filters->response[i][which];
    /* What each sample adds to the vector, from SAYSO_POLES before it to its own last. */
    vector columns[SAYSO_POLES + LANES], *own = columns + SAYSO_POLES;
    UNROLLED
    for (int j = 0; j < LANES; j++) own[j] = moved_up(response, j);
    UNROLLED
    for (int k = 0; k < SAYSO_POLES; k++) {
        vector sum = own[0] * predictor[k][which];
        UNROLLED
        for (int j = 1; j < LANES; j++) {
            if (k + j < SAYSO_POLES) sum = multiply_add(own[j], all(predictor[k + j][which]), sum);
        }
        own[-1 - k] = sum;
    }

    const vector beyond = load(x + n);
    vector energy = all(0), last = load(x - LANES); /* memory would give it back too late */
    for (float *at = x; at < x + n; at += LANES) {
        vector sums[N_SUMS];
        UNROLLED
        for (int j = 0; j < LANES; j++) {
            if (j < N_SUMS) sums[j] = own[j] * at[j];
            else sums[j % N_SUMS] = multiply_add(own[j], all(at[j]), sums[j % N_SUMS]);
        }
        UNROLLED
        for (int k = 0; k < SAYSO_POLES; k++) {
            const int lane = k - (SAYSO_POLES - LANES);
            const vector past = lane < 0 ? all(at[k - SAYSO_POLES]) : all_of_lane(last, lane);
            sums[k % N_SUMS] = multiply_add(columns[k], past, sums[k % N_SUMS]);
        }
        UNROLLED
        for (int half = N_SUMS / 2; half; half /= 2) {
            UNROLLED
            for (int j = 0; j < half; j++) sums[j] += sums[j + half];
        }
        store(at, last = sums[0]);
        energy = multiply_add(sums[0], sums[0], energy);
    }
    store(x + n, beyond);
    if (total(energy) < (float)SAYSO_MAX_SAMPLE * SAYSO_MAX_SAMPLE) return;
    for (int i = 0; i < n; i++) x[i] = fabsf(x[i]) < SAYSO_MAX_SAMPLE ? x[i] : 0;
}
