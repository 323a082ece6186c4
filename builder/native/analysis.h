/* The inner loops of builder/analysis. Those that give an int give -1 if memory runs out. */

/* out[i] is the dot product of row (i * down) % up of `phases`, which is [up][n_taps], with the
 * samples from (i * down) / up on. `n_taps` is a multiple of SAYSO_TAP_BLOCK. */
enum { SAYSO_TAP_BLOCK = 16 };
void sayso_polyphase(const float *samples, const float *phases, int n_taps, int up, int down,
                     float *out, int64_t n_out);

/* Runs the biquad (b0, b1, b2, a1, a2) forward and then backward, in place, so that it delays
 * nothing. Each way starts as if its first sample had always been there. */
void sayso_filter_both_ways(float *samples, int64_t n_samples, const double *biquad);

/* F0 for each of `n_frames` frames, `hop` samples apart and as long as `window`; 0 if unvoiced. */
int sayso_track_f0(const float *samples, int rate_hz, int hop, int n_frames, const float *window,
                   int width, float low_hz, float high_hz, float *f0_hz);

/* The glottal closures, as samples, and how many there are. `f0_hz` has a value every `hop`
 * samples, and some are not 0. `closures` has room for one a sample. */
int sayso_find_closures(const float *samples, int n_samples, int rate_hz, const float *f0_hz,
                        int n_frames, double hop, int32_t *closures);
