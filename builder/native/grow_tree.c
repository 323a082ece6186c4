/* Only the smaller child of a split adds up its rows. The larger gets its sums by subtraction, so
 * that a lopsided tree takes no longer than a balanced one, and the recursion stays shallow. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/vectors.h"
#include "grow_tree.h"

enum { FACTORS_A_LOG = 16 }; /* few enough that their product cannot overflow */

static const double VARIANCE_FLOOR = 0.1; /* stops a few alike rows from looking like a fine split */
static const double TIE = 1e-6;           /* of questions that part the rows alike, the first wins */

typedef struct {
    const uint8_t *answers;
    const double *data;
    int n_questions, n_columns, n_terms, min_leaf, n_nodes;
    int32_t *rows;
    sayso_grown_node *nodes;
    double *terms; /* room for those of one row: each x, each x^2, and 1 */
} tree;

/* The questions that may still split a node. `sums` has the terms of all its rows added up, and
 * then those of the rows that answer yes to each question. */
typedef struct {
    int n_open;
    double *sums;
    int32_t *open;
} tally;

ALSO_WIDE static void add_rows(const tree *t, const int32_t *rows, int n_rows, tally *into) {
    const int n_terms = t->n_terms;
    double *restrict terms = t->terms;
    for (int i = 0; i < n_rows; i++) {
        const double *x = t->data + (size_t)rows[i] * (size_t)t->n_columns;
        const uint8_t *answers = t->answers + (size_t)rows[i] * (size_t)t->n_questions;
        for (int c = 0; c < t->n_columns; c++) terms[c] = x[c], terms[t->n_columns + c] = x[c] * x[c];
        terms[n_terms - 1] = 1;
        for (int k = -1; k < into->n_open; k++) {
            if (k >= 0 && !answers[into->open[k]]) continue;
            double *restrict sums = into->sums + (k + 1) * n_terms;
            for (int c = 0; c < n_terms; c++) sums[c] += terms[c];
        }
    }
}

/* Returns 0 if memory runs out. `sums` is the block to free. */
static int count(const tree *t, const int32_t *rows, int n_rows, int n_open, tally *made) {
    const size_t n_sums = (size_t)(n_open + 1) * (size_t)t->n_terms;
    made->n_open = n_open;
    made->sums = calloc(n_sums + (size_t)n_open, sizeof(double));
    if (!made->sums) return 0;
    int32_t *open = (int32_t *)(made->sums + n_sums);
    for (int k = 0; k < n_open; k++) open[k] = made->open ? made->open[k] : k;
    made->open = open;
    add_rows(t, rows, n_rows, made);
    return 1;
}

/* Minus twice the log likelihood under one diagonal Gaussian, but for a constant. */
static double spread(const tree *t, const double *sums) {
    const double n_rows = sums[t->n_terms - 1], share = 1 / n_rows;
    double total = 0, product = 1;
    for (int c = 0; c < t->n_columns; c++) {
        const double mean = sums[c] * share;
        product *= sums[t->n_columns + c] * share - mean * mean + VARIANCE_FLOOR;
        if (c % FACTORS_A_LOG == FACTORS_A_LOG - 1) total += log(product), product = 1;
    }
    return n_rows * (total + log(product));
}

/* Also closes the questions that would leave too few rows, as they would in any child. */
static int best_question(const tree *t, tally *own, int n_rows) {
    const int n_terms = t->n_terms;
    int best = -1, n_kept = 0;
    double least = INFINITY, *no = t->terms;
    for (int k = 0; k < own->n_open; k++) {
        const double *yes = own->sums + (k + 1) * n_terms, n_yes = yes[n_terms - 1];
        if (n_yes < t->min_leaf || n_rows - n_yes < t->min_leaf) continue;
        for (int c = 0; c < n_terms; c++) no[c] = own->sums[c] - yes[c];
        const double total = spread(t, yes) + spread(t, no);
        if (total < least - TIE) least = total, best = own->open[k];
        own->open[n_kept++] = own->open[k];
        memmove(own->sums + n_kept * n_terms, yes, (size_t)n_terms * sizeof *yes);
    }
    own->n_open = n_kept;
    return best;
}

static int put_yeses_first(const tree *t, int32_t *rows, int n_rows, int question) {
    int n_yes = 0;
    for (int i = 0; i < n_rows; i++) {
        const int32_t row = rows[i];
        if (!t->answers[(size_t)row * (size_t)t->n_questions + (size_t)question]) continue;
        rows[i] = rows[n_yes];
        rows[n_yes++] = row;
    }
    return n_yes;
}

static int grow(tree *t, int first, int n_rows, tally *own) {
    for (;;) {
        const int question = best_question(t, own, n_rows);
        t->nodes[t->n_nodes++] = (sayso_grown_node){first, n_rows, question};
        if (question < 0) return 1;
        const int n_yes = put_yeses_first(t, t->rows + first, n_rows, question);
        const int yes_is_smaller = 2 * n_yes <= n_rows;
        const int small_first = yes_is_smaller ? first : first + n_yes;
        const int n_small = yes_is_smaller ? n_yes : n_rows - n_yes;
        first += yes_is_smaller ? n_yes : 0, n_rows -= n_small;
        if (n_rows < 2 * t->min_leaf) own->n_open = 0; /* both are leaves, and need no sums */
        tally small = {.open = own->open};
        if (!count(t, t->rows + small_first, n_small, own->n_open, &small)) return 0;
        for (int i = 0; i < (own->n_open + 1) * t->n_terms; i++) own->sums[i] -= small.sums[i];
        const int has_grown = grow(t, small_first, n_small, &small);
        free(small.sums);
        if (!has_grown) return 0;
    }
}

int sayso_grow_tree(const uint8_t *answers, int n_questions, const double *data, int n_columns,
                    int32_t *rows, int n_rows, int min_leaf, sayso_grown_node *nodes) {
    const int n_terms = 2 * n_columns + 1;
    double *terms = malloc((size_t)n_terms * sizeof *terms);
    tree t = {answers, data, n_questions, n_columns, n_terms, min_leaf, 0, rows, nodes, terms};
    tally all = {0};
    const int has_grown =
        terms && count(&t, rows, n_rows, n_questions, &all) && grow(&t, 0, n_rows, &all);
    free(all.sums);
    free(terms);
    return has_grown ? t.n_nodes : -1;
}
