#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include "best_path.h"

enum { REPEAT = 255 };

int sayso_best_path(const float *scores, int n_frames, int n_columns, const int32_t *columns,
                    int n_states, const int32_t *first_arc, const int32_t *sources,
                    const float *arc_scores, const uint8_t *exits, int32_t *path) {
    uint8_t *came_by = malloc((size_t)n_frames * (size_t)n_states);
    double *storage = malloc(((size_t)n_states + 1) * sizeof(double));
    if (!came_by || !storage) {
        free(came_by);
        free(storage);
        return -1;
    }
    double *totals = storage + 1;
    totals[-1] = 0;
    for (int s = 0; s < n_states; s++) totals[s] = -INFINITY;
    for (size_t t = 0; t < (size_t)n_frames; t++, scores += n_columns, totals[-1] = -INFINITY)
        for (int s = n_states - 1; s >= 0; s--) { /* arcs point forward, so one row is enough */
            double best = totals[s];
            int way = REPEAT;
            for (int arc = first_arc[s]; arc < first_arc[s + 1]; arc++) {
                double total = totals[sources[arc]] + arc_scores[arc];
                way = total > best ? arc - first_arc[s] : way;
                best = total > best ? total : best;
            }
            totals[s] = best + scores[columns[s]];
            came_by[t * (size_t)n_states + (size_t)s] = (uint8_t)way;
        }
    int state = -1;
    for (int s = 0; s < n_states; s++)
        if (exits[s] && totals[s] > totals[state]) state = s;
    const int found = state >= 0;
    for (int t = n_frames - 1; found && t >= 0; t--) {
        path[t] = state;
        int way = came_by[(size_t)t * (size_t)n_states + (size_t)state];
        if (way != REPEAT) state = sources[first_arc[state] + way];
    }
    free(came_by);
    free(storage);
    return found;
}
