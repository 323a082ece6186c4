#include <stdint.h>

#include "add_rows.h"

void sayso_add_rows(const float *values, int64_t n_rows, int n_columns, const int32_t *groups,
                    double *sums) {
    for (int64_t row = 0; row < n_rows; row++, values += n_columns) {
        double *own = sums + (int64_t)groups[row] * n_columns;
        for (int column = 0; column < n_columns; column++) own[column] += values[column];
    }
}
