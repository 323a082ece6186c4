/* A maximum-likelihood decision tree, for builder/model/tree.py. */

typedef struct {
    int32_t first, n_rows; /* its stretch of `rows` */
    int32_t question;      /* or -1 in a leaf */
} sayso_grown_node;

/* `answers` is [row][question], each 0 or 1, and `data` is [row][column], with variances of 1.
 * `rows` lists the rows, and is reordered so that each node's are together, the yeses first.
 * `nodes` has room for 2 * (n_rows / min_leaf) + 1, and is filled in no useful order.
 * Returns how many there are, or -1 if memory runs out. */
int sayso_grow_tree(const uint8_t *answers, int n_questions, const double *data, int n_columns,
                    int32_t *rows, int n_rows, int min_leaf, sayso_grown_node *nodes);
