/* With pruning off, the search finds what trying every path finds. */
#include <string.h>

#include "check.h"
#include "search/prices.h"
#include "synth/synth.h"

enum { MAX_PATHS = 20000000 };

static sayso_choice chosen[SAYSO_SEARCH_LAG];
static sayso_batch pools[SAYSO_SEARCH_LAG];
static int32_t joins[SAYSO_SEARCH_LAG][SAYSO_MAX_BEAM][SAYSO_MAX_BEAM];
static int n_columns;

static int32_t join_cost(const sayso_costs *costs, int column, uint32_t before, uint32_t after) {
    if (after == before + 1 && sayso_tags(&costs->voice->units, before).continues) return 0;
    sayso_join join;
    sayso_edge end[SAYSO_UNIT_BLOCK], start[SAYSO_UNIT_BLOCK];
    sayso_join_init(&join, costs, sayso_target_type(&chosen[column - 1].target),
                    sayso_target_type(&chosen[column].target));
    sayso_join_edges(&join, costs, 0, &before, 1, end);
    sayso_join_edges(&join, costs, 1, &after, 1, start);
    int64_t squares = 0;
    for (int i = 0; i < SAYSO_JOIN_FEATURES; i++)
        squares += (end->feature[i] - start->feature[i]) * (end->feature[i] - start->feature[i]);
    return (int32_t)(squares >> SAYSO_COST_SHIFT) + costs->join_penalty;
}

static int32_t cheapest(int column, int before) {
    if (column == n_columns) return 0;
    int32_t best = INT32_MAX;
    for (int i = 0; i < pools[column].n; i++) {
        int32_t cost = pools[column].costs[i] + (column ? joins[column][before][i] : 0) +
                       cheapest(column + 1, i);
        if (cost < best) best = cost;
    }
    return best;
}

static int32_t search(sayso_synth *synth, const char *text, int beam) {
    CHECK(!sayso_tune(synth, "beam", (float)beam));
    CHECK(!sayso_feed(synth, text, strlen(text)));
    sayso_finish(synth);
    int32_t total = 0;
    sayso_choice choice;
    for (n_columns = 0; sayso_selector_next(&synth->selector, &choice) == 1;) {
        CHECK(n_columns < SAYSO_SEARCH_LAG);
        const sayso_choice *before = n_columns ? &chosen[n_columns - 1] : NULL;
        const sayso_price price =
            sayso_price_choice(&synth->selector.costs, before, &choice, NULL, 0);
        total += price.target + price.join;
        chosen[n_columns++] = choice;
    }
    sayso_stop(synth);
    return total;
}

/* Fills the lattice, and returns whether it is small enough to walk. */
static int make_lattice(const sayso_costs *costs) {
    double n_paths = 1;
    for (int c = 0; c < n_columns; c++) {
        sayso_scorer scorer;
        CHECK(!sayso_scorer_init(&scorer, costs, &chosen[c].target));
        CHECK(!sayso_score_pool(&scorer, 0, &pools[c]));
        if (scorer.pool.n_units > SAYSO_MAX_BEAM || (n_paths *= pools[c].n) > MAX_PATHS) return 0;
        for (int a = 0; c && a < pools[c - 1].n; a++)
            for (int b = 0; b < pools[c].n; b++)
                joins[c][a][b] = join_cost(costs, c, pools[c - 1].units[a], pools[c].units[b]);
    }
    return 1;
}

int main(void) {
    static const char *const WORDS[] = {"hi",   "oh",   "go",   "tea",   "shoe",   "cat",   "dog",
                                        "fish", "book", "jam",  "thumb", "voice",  "rouge", "young",
                                        "milk", "plum", "desk", "jump",  "twelve", "sixth"};
    sayso_voice *voice;
    sayso_synth *synth;
    CHECK(!sayso_voice_open("runtime/data/default.voice", &voice));
    CHECK(!sayso_synth_new(voice, &synth));
    CHECK(!sayso_tune(synth, "neighbours", 0));
    CHECK(!sayso_tune(synth, "candidates", SAYSO_MAX_CANDIDATES));
    int n_compared = 0, n_greedy_misses = 0;
    for (size_t i = 0; i < sizeof WORDS / sizeof *WORDS; i++) {
        const int32_t greedy = search(synth, WORDS[i], 1);
        const int32_t found = search(synth, WORDS[i], SAYSO_MAX_BEAM);
        if (!make_lattice(&synth->selector.costs)) continue;
        CHECK(found == cheapest(0, 0));
        n_compared++;
        n_greedy_misses += greedy > found;
    }
    CHECK(n_compared >= 10);
    CHECK(n_greedy_misses >= 3); /* so the lattices were not trivial */
    sayso_synth_free(synth);
    sayso_voice_close(voice);
    return 0;
}
