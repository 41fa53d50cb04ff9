/* The rules that generate the trees of a method. The weight of a coloured tree (Sandu and Günther,
   2015) depends only on the block at each edge. So trees are built from the distinct blocks, and a
   repeating structure has the same few for every N. A Grammar holds no numbers. It is valid for
   every Method that grammar_assemble returns for it, over any ring. */
#ifndef GARK_TREE_GRAMMAR_H
#define GARK_TREE_GRAMMAR_H

#include "method/method.h"

/* How the colour of a child may compare with its parent's. */
enum { COLOUR_BELOW = 1, COLOUR_SAME = 2, COLOUR_ABOVE = 4, COLOUR_ANY = 7 };

/* Colours are the partitions of the method for N, counted from 0. */
typedef struct {
    int first, last;
} Colours;

/* Partitions that share their stage vectors. */
typedef struct {
    int partition; /* one of them, in the assembled Method */
    Colours colours;
} Space;

typedef struct {
    int parent, child; /* spaces */
    int row, column;   /* its matrix is method_block(method, row, column) */
    Colours colours;   /* that the child may have */
    int comparison;    /* COLOUR_ flags */
    int leaf;          /* its leaf, which replaces it if the child has no children */
} Edge;

/* The row sums of one or more edges, where these are equal; or explicit time, the given c. */
typedef struct {
    int space;
    int edge;      /* one of those edges; -1 for time */
    bool is_nodes; /* equal to c, so formulas call it that */
} Leaf;

typedef struct {
    int space;
    int partition; /* whose weights it takes */
    Colours colours;
} Root;

typedef struct {
    int assembled_for; /* the argument to method_assemble */
    int colour_count;
    bool restricted; /* only trees that occur with colour_count colours count */
    bool plain;      /* each tree stands for exactly one coloured tree */
    Space *spaces;
    Edge *edges;
    Leaf *leaves;
    Root *roots;
    int space_count, edge_count, leaf_count, root_count;
} Grammar;

typedef struct {
    int partitions;     /* N for a repeating structure; 0 for the trees of every N, coloured by 2 */
    bool with_time;     /* add a leaf for each given c that is not the row sums of its A{q,q} */
    bool keep_row_sums; /* do not merge equal row sums, as the caller will change them */
    bool merge_close;   /* also merge row sums, and weights, that agree within the tolerance */
} GrammarOptions;

/* The tableau must not have exact flows. */
void grammar_init(Grammar *grammar, const Tableau *tableau, GrammarOptions options);

/* Whether options.merge_close leaves fewer conditions. */
bool grammar_merges_more(const Tableau *tableau, GrammarOptions options);

void grammar_clear(Grammar *grammar);
Method *grammar_assemble(const Grammar *grammar, const Tableau *tableau);

bool grammar_has_time(const Grammar *grammar);

/* Whether the edge may join a parent and a child of these colours. */
bool edge_joins(const Edge *edge, int parent, int child);

int grammar_stages(const Grammar *grammar, const Method *method, int space);
void grammar_leaf_vector(Number *out, const Grammar *grammar, const Method *method, int leaf);

#endif
