#include "probe/series.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

static void add_block(Tableau *tableau, const char *stem, int q, int m) {
    char name[BLOCK_NAME_SIZE];
    snprintf(name, sizeof name,
             tableau->partitions == 1 ? "%s"
             : m                      ? "%s{%d,%d}"
                                      : "%s{%d}",
             stem, q, m);
    tableau_add_block(tableau, name, 1, 1);
}

static void init_grammar(SeriesTrees *trees, int partitions, bool with_time) {
    Tableau *tableau = tableau_new();
    tableau->family = partitions > 1 ? &FAMILY_GARK : &FAMILY_RK;
    tableau->partitions = partitions;
    for (int q = 1; q <= partitions; q++) {
        for (int m = 1; m <= partitions; m++)
            add_block(tableau, "A", q, m);
        add_block(tableau, "b", q, 0);
        add_block(tableau, "c", q, 0);
    }
    Ring *ring = ring_rational();
    tableau_set_values(tableau, ring, vector_new(tableau->entry_count, ring));
    ring_release(ring);
    *trees = (SeriesTrees){.tableau = tableau};
    grammar_init(&trees->grammar, tableau,
                 (GrammarOptions){partitions, with_time, .keep_row_sums = true});
    trees->method = grammar_assemble(&trees->grammar, tableau);
    forest_init(&trees->forest, &trees->grammar);
}

void series_trees_init(SeriesTrees *trees, int partitions, bool with_time, int size) {
    init_grammar(trees, partitions, with_time);
    bool grown = forest_grow(&trees->forest, size);
    for (int root = 0; grown && root < trees->grammar.root_count; root++) {
        const int *trunks = &trees->forest.trunk_start[size][trees->grammar.roots[root].space];
        for (int trunk = trunks[0]; trunk < trunks[1]; trunk++) {
            APPEND(trees->items, trees->count)->root = root;
            trees->items[trees->count - 1].trunk = trunk;
        }
    }
}

void series_trees_clear(SeriesTrees *trees) {
    free(trees->items);
    forest_clear(&trees->forest);
    grammar_clear(&trees->grammar);
    method_free(trees->method);
    tableau_free(trees->tableau);
}

double series_count_trees(int partitions, bool with_time, int size) {
    SeriesTrees trees;
    init_grammar(&trees, partitions, with_time);
    double count = grammar_count_conditions(&trees.grammar, size);
    series_trees_clear(&trees);
    return count;
}

static Tree tree_at(const SeriesTrees *trees, int k) {
    Tree tree;
    forest_tree(&tree, &trees->forest, trees->items[k].root, trees->items[k].trunk);
    return tree;
}

ProbedTree series_tree(const SeriesTrees *trees, int k) {
    const Grammar *grammar = &trees->grammar;
    Tree tree = tree_at(trees, k);
    ProbedTree out = {tree_size(&tree), {-1}, {trees->items[k].root + 1}, .timed = false};
    for (int v = 1; v < out.size; v++) {
        const Vertex *vertex = &tree.vertices[v];
        int edge = vertex->size > 1 ? vertex->kind : grammar->leaves[vertex->kind].edge;
        out.colours[v] = edge < 0 ? 0 : grammar->edges[edge].column + 1;
        out.timed |= edge < 0;
        for (out.parents[v] = v - 1; tree_skip(&tree.vertices[out.parents[v]]) <= vertex;)
            out.parents[v]--;
    }
    return out;
}

/* The first of the weights of one order, or NULL if they were not measured. */
static const Number *weights_of(const Tableau *tableau, ConditionQuery query) {
    const Block *block = tableau_block(tableau, "%s",
                                       query.embedded    ? "bhat"
                                       : query.with_time ? "c"
                                                         : "b");
    double before = 0;
    for (int size = 1; block && size < query.order && before < block->columns; size++)
        before += series_count_trees(tableau->partitions, query.with_time, size);
    return block && before < block->columns ? tableau->values + block->first + (int)before : NULL;
}

enum { LETTER_TREE, LETTER_PARTITIONS, LETTER_WITH_TIME, LETTER_EMBEDDED };

/* A probe stops before it measures the trees with explicit time of the order that fails. */
static void visit_trees(const Tableau *tableau, ConditionQuery query, ConditionVisitor visit,
                        void *state) {
    query.with_time = query.with_time && !query.embedded && weights_of(tableau, query);
    const Number *weights = weights_of(tableau, query);
    SeriesTrees trees;
    series_trees_init(&trees, tableau->partitions, query.with_time, query.order);
    Number *residual = vector_new(1, tableau->ring);
    bool proceed = weights != NULL;
    for (int k = 0; k < trees.count && proceed; k++) {
        Tree tree = tree_at(&trees, k);
        const Trunk *trunk = &trees.forest.trunks[trees.items[k].trunk];
        FamilyCondition condition = {query.order,
                                     {k, tableau->partitions, query.with_time, query.embedded},
                                     {1, trunk->density},
                                     tree_is_coupling(&tree, &trees.grammar, trees.method),
                                     .symmetry = trunk->symmetry};
        number_scale(residual, &weights[k], 1, trunk->density, tableau->ring);
        number_add_fraction(residual, -1, trunk->density, tableau->ring);
        proceed = visit(state, &condition, residual);
    }
    vector_free(residual, 1, tableau->ring);
    series_trees_clear(&trees);
}

static double count_trees(const Tableau *tableau, ConditionQuery query) {
    return weights_of(tableau, query)
               ? series_count_trees(tableau->partitions, query.with_time, query.order)
               : INFINITY;
}

static void print_tree(Text *out, const FamilyCondition *condition) {
    const int *letters = condition->letters;
    SeriesTrees trees;
    series_trees_init(&trees, letters[LETTER_PARTITIONS], letters[LETTER_WITH_TIME],
                      condition->order);
    Tree tree = tree_at(&trees, letters[LETTER_TREE]);
    tree_print(out, &tree, &trees.grammar, trees.method, letters[LETTER_EMBEDDED]);
    series_trees_clear(&trees);
}

const Family FAMILY_SERIES = {
    .name = "b-series",
    .blocks = "b",
    .layout = "gamma times the elementary weight of each tree",
    .weights_only = true,
    .conditions = &(const ConditionSet){visit_trees, count_trees, print_tree, .has_time = true},
};
