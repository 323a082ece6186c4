/* One layer of the residual blocks in Kokoro's vocoder. fast_vocoder.py compiles and calls it.
 * Signals are [time][channel], and the channels are a multiple of 64. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#ifdef __AVX512BF16__
#include <immintrin.h>
#endif

enum { LANES = 16, ROWS = 6, VECTORS = 4, WIDTH = LANES * VECTORS, TILE = 2 * ROWS };
enum { MAX_PRODUCTS = 48, MAX_CHANNELS = 256 };
typedef float vector __attribute__((vector_size(4 * LANES), aligned(4)));

/* ROWS rows of out = a * b. The steps are from one row to the next. */
#define MULTIPLY(name, add_product)                                                              \
    static void name(float *out, size_t out_step, const float *a, size_t a_step, const float *b, \
                     size_t b_step, int depth, int n_channels) {                                 \
        for (int c = 0; c < n_channels; c += WIDTH) {                                            \
            vector sums[ROWS][VECTORS] = {0};                                                    \
            for (int k = 0; k < depth; k++)                                                      \
                for (int r = 0; r < ROWS; r++)                                                   \
                    for (int v = 0; v < VECTORS; v++)                                            \
                        sums[r][v] = add_product(sums[r][v], a[r * a_step + k],                  \
                                                 ((const vector *)(b + k * b_step + c))[v]);     \
            for (int r = 0; r < ROWS; r++)                                                       \
                for (int v = 0; v < VECTORS; v++)                                                \
                    ((vector *)(out + r * out_step + c))[v] = sums[r][v];                        \
        }                                                                                        \
    }
#define ADD_PRODUCT(sum, a, b) ((sum) + (a) * (b))
MULTIPLY(multiply, ADD_PRODUCT)

/* Mixing the channels is most of the work. With bfloat16, two numbers share each float. */
#ifdef __AVX512BF16__
const int PACKED = 2;
#define ADD_PAIRS(sum, a, b) _mm512_dpbf16_ps(sum, (__m512bh)_mm512_set1_ps(a), (__m512bh)(b))
MULTIPLY(mix, ADD_PAIRS)
static void pack(float *out, const float *in, int n) {
    for (int i = 0; i < n; i += 2 * LANES)
        *(vector *)(out + i / 2) =
            (vector)_mm512_cvtne2ps_pbh(_mm512_loadu_ps(in + i + LANES), _mm512_loadu_ps(in + i));
}
#else
const int PACKED = 1;
MULTIPLY(mix, ADD_PRODUCT)
static void pack(float *out, const float *in, int n) { memcpy(out, in, (size_t)n * sizeof *in); }
#endif

/* Each channel's sum and sum of squares. */
void moments(const float *x, int n_frames, int n_channels, double *sums, double *squares) {
    for (int t = 0; t < n_frames; t++, x += n_channels)
        for (int c = 0; c < n_channels; c++) sums[c] += x[c], squares[c] += (double)x[c] * x[c];
}

/* out = v + 1 - cos v, with v = x * scale + offset. The series is that of 2 sin^2(v / 2). */
void snake(float *restrict out, const float *x, int n_frames, int n_channels, const float *scale,
           const float *offset) {
    for (int t = 0; t < n_frames; t++, x += n_channels, out += n_channels)
        for (int c = 0; c < n_channels; c++) {
            const float v = x[c] * scale[c] + offset[c];
            const float h = v / 2 - 3.14159265f * __builtin_rintf(v * 0.159154943f), q = h * h;
            const float sine =
                h * (1 + q * (-1 / 6.f + q * (1 / 120.f + q * (-1 / 5040.f + q * (1 / 362880.f)))));
            out[c] = v + 2 * sine * sine;
        }
}

/* Overlap-save: out += inverse * (mixing * (forward * block)) + bias, for each block of `size`
 * frames that lie `dilation` apart. `in` starts with the left margin, and has TILE blocks of zeros
 * after its end. Both transforms have rows of zeros up to a multiple of ROWS. */
int convolve(float *out, const float *in, int n_frames, int n_channels, int dilation, int size,
             int n_valid, int n_products, const float *forward, const float *mixing,
             const float *inverse, const float *bias) {
    const size_t n = (size_t)n_channels, n_packed = n / (size_t)PACKED;
    float *before = aligned_alloc(64, 2 * MAX_PRODUCTS * TILE * n * sizeof(float));
    if (!before) return 0;
    float *after = before + MAX_PRODUCTS * TILE * n;
    _Alignas(64) float rows[ROWS * MAX_CHANNELS];
    const int hop = n_valid * dilation, n_blocks = (n_frames + hop - 1) / hop * dilation;
    for (int first = 0; first < n_blocks; first += TILE) {
        int starts[TILE];
        for (int b = 0; b < TILE; b++) {
            starts[b] = (first + b) / dilation * hop + (first + b) % dilation;
            for (int p = 0; p < n_products; p += ROWS) {
                multiply(rows, n, forward + p * size, (size_t)size, in + (size_t)starts[b] * n,
                         (size_t)dilation * n, size, n_channels);
                for (int r = 0; r < ROWS; r++)
                    pack(before + ((p + r) * TILE + b) * n_packed, rows + r * n, n_channels);
            }
        }
        for (int p = 0; p < n_products; p++)
            for (int b = 0; b < TILE; b += ROWS)
                mix(after + (b * MAX_PRODUCTS + p) * n, MAX_PRODUCTS * n,
                    before + (p * TILE + b) * n_packed, n_packed, mixing + p * n_packed * n, n,
                    (int)n_packed, n_channels);
        for (int b = 0; b < TILE; b++)
            for (int i = 0; i < n_valid; i += ROWS) {
                multiply(rows, n, inverse + i * n_products, (size_t)n_products,
                         after + b * MAX_PRODUCTS * n, n, n_products, n_channels);
                for (int r = 0; r < ROWS && i + r < n_valid; r++) {
                    const int t = starts[b] + (i + r) * dilation;
                    if (t >= n_frames) break;
                    for (size_t c = 0; c < n; c++) out[t * n + c] += rows[r * n + c] + bias[c];
                }
            }
    }
    free(before);
    return 1;
}
