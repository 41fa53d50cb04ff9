/* A method that is known only by its elementary weights. Its blocks hold gamma Phi for each tree:
   `b` and `bhat` for the coloured trees, and `c` for those that may have leaves of explicit time.
   The trees are in the order of SeriesTrees, size after size. No file can name this family. */
#ifndef GARK_PROBE_SERIES_H
#define GARK_PROBE_SERIES_H

#include "probe/record.h"
#include "tree/forest.h"

extern const Family FAMILY_SERIES;

/* The trees of one size. Those of a general method of one stage serve, as it names every block. */
typedef struct {
    Tableau *tableau;
    Method *method;
    Grammar grammar;
    Forest forest;
    struct {
        int root, trunk;
    } * items;
    int count;
} SeriesTrees;

/* The size must be within LIMIT_STORED_CONDITIONS. */
void series_trees_init(SeriesTrees *trees, int partitions, bool with_time, int size);
void series_trees_clear(SeriesTrees *trees);

/* Their number, without making them. */
double series_count_trees(int partitions, bool with_time, int size);

/* Tree k in the form of a probe. */
ProbedTree series_tree(const SeriesTrees *trees, int k);

#endif
