/* The loops of training for which NumPy would pass over its arrays many times. */

/* One step of AdamW for `n` parameters, which decay toward `anchor`, or toward 0 if that is NULL.
 * `mean` and `square` are the running means of the gradient and of its square. */
void sayso_adamw(float *parameter, const float *gradient, float *mean, float *square,
                 const float *anchor, int64_t n, double rate, double decay);

/* out = sparse * dense, passing over the zeros. An element of `sparse` lies at row * row_stride +
 * column * column_stride. `width` is that of `dense` and `out`. */
void sayso_sparse_product(const float *sparse, int n_rows, int n_columns, int64_t row_stride,
                          int64_t column_stride, const float *dense, int width, float *out);
