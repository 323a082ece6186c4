/* Adds each row of `values` to the row of `sums` that `groups` gives for it. */
void sayso_add_rows(const float *values, int64_t n_rows, int n_columns, const int32_t *groups,
                    double *sums);
