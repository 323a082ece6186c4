/* The best path through a left-to-right graph of HMM states.
 *
 * `scores` is [frame][column], and state s emits with column `columns[s]`. Any state may repeat.
 * The arcs into s are those from first_arc[s] up to first_arc[s + 1], at most 255; one whose
 * source is -1 starts a path. A path ends in a state whose `exits` is set.
 * Fills `path` with a state a frame. Returns 1, 0 if there is no path, or -1 for no memory. */
int sayso_best_path(const float *scores, int n_frames, int n_columns, const int32_t *columns,
                    int n_states, const int32_t *first_arc, const int32_t *sources,
                    const float *arc_scores, const uint8_t *exits, int32_t *path);
