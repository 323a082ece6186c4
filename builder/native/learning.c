#include <math.h>
#include <stddef.h>
#include <string.h>

#include "analysis/vectors.h"
#include "learning.h"

enum { MAX_TERMS = 256 }; /* that are listed at a time */

ALSO_WIDE void sayso_adamw(float *restrict parameter, const float *restrict gradient,
                           float *restrict mean, float *restrict square,
                           const float *restrict anchor, int64_t n, double rate, double decay) {
    const float step = (float)rate, lost = (float)(rate * decay), kept = (float)(1 - rate * decay);
    for (int64_t i = 0; i < n; i++) {
        const float slope = gradient[i] + 1e-12f; /* keeps unused weights out of the denormals */
        mean[i] += (slope - mean[i]) * 0.1f;
        square[i] += (slope * slope - square[i]) * 0.01f;
        parameter[i] = parameter[i] * kept - mean[i] * step / (sqrtf(square[i]) + 1e-7f);
    }
    for (int64_t i = 0; anchor && i < n; i++) parameter[i] += lost * anchor[i];
}

static inline void add_four(const float *factors, const float *const *rows, ptrdiff_t width,
                            float *restrict out) {
    for (ptrdiff_t k = 0; k < width; k++)
        out[k] += (factors[0] * rows[0][k] + factors[1] * rows[1][k]) +
                  (factors[2] * rows[2][k] + factors[3] * rows[3][k]);
}

ALSO_WIDE void sayso_sparse_product(const float *sparse, int n_rows, int n_columns,
                                    int64_t row_stride, int64_t column_stride, const float *dense,
                                    int width, float *out) {
    for (int row = 0; row < n_rows; row++, sparse += row_stride, out += width) {
        memset(out, 0, (size_t)width * sizeof *out);
        for (int column = 0; column < n_columns;) {
            float factors[MAX_TERMS];
            const float *rows[MAX_TERMS];
            int n_terms = 0;
            for (; column < n_columns && n_terms < MAX_TERMS; column++) {
                rows[n_terms] = dense + (int64_t)column * width;
                const float factor = factors[n_terms] = sparse[column * column_stride];
                n_terms += factor != 0;
            }
            for (; n_terms % 4; n_terms++) factors[n_terms] = 0, rows[n_terms] = dense;
            for (int i = 0; i < n_terms; i += 4) add_four(factors + i, rows + i, width, out);
        }
    }
}
