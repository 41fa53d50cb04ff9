#include "tree/grammar.h"

#include <stdlib.h>

#include "base/limits.h"
#include "base/memory.h"

static void add_space(Grammar *grammar, int partition, Colours colours) {
    *APPEND(grammar->spaces, grammar->space_count) = (Space){partition, colours};
}

static void add_root(Grammar *grammar, int space, int partition, Colours colours) {
    *APPEND(grammar->roots, grammar->root_count) = (Root){space, partition, colours};
}

/* An edge between any two spaces, whose child may have any colour of its own. */
static void join_spaces(Grammar *grammar, int parent, int child) {
    const Space *above = &grammar->spaces[parent], *below = &grammar->spaces[child];
    *APPEND(grammar->edges, grammar->edge_count) =
        (Edge){parent, child, above->partition, below->partition, below->colours, COLOUR_ANY, 0};
}

static void lay_out_general(Grammar *grammar, const Method *method) {
    for (int q = 0; q < method->count; q++) {
        add_space(grammar, q, (Colours){q, q});
        add_root(grammar, q, q, (Colours){q, q});
    }
    for (int q = 0; q < method->count; q++)
        for (int m = 0; m < method->count; m++)
            join_spaces(grammar, q, m);
}

static bool weights_are_close(const Method *method, int q, int m) {
    const Partition *x = &method->partitions[q], *y = &method->partitions[m];
    return vector_close(x->b, y->b, x->stages, method->tolerance, method->ring) &&
           (!x->bhat || vector_close(x->bhat, y->bhat, x->stages, method->tolerance, method->ring));
}

/* In an additive method all partitions have the same stages. */
static void lay_out_additive(Grammar *grammar, const Method *method, const Tableau *tableau,
                             GrammarOptions options) {
    Colours all = {0, method->count - 1};
    bool shared = true, close = options.merge_close;
    add_space(grammar, 0, all);
    for (int m = 0; m < method->count; m++) {
        *APPEND(grammar->edges, grammar->edge_count) = (Edge){0, 0, m, m, {m, m}, COLOUR_ANY, 0};
        shared &= !method->partitions[m].subscript[0] &&
                  !tableau_block(tableau, "bhat{%d}", method_label(method, m));
        close = close && weights_are_close(method, 0, m);
    }
    shared |= close;
    for (int m = 0; m < (shared ? 1 : method->count); m++)
        add_root(grammar, 0, m, shared ? all : (Colours){m, m});
    grammar->plain &= !shared || method->count == 1;
}

static void lay_out_repeating(Grammar *grammar, const Method *method) {
    int first = method->nonstiff;
    Colours stiff = {first, grammar->colour_count - 1};
    if (method->nonstiff)
        add_space(grammar, 0, (Colours){0, 0});
    add_space(grammar, first, stiff);
    const Edge blocks[] = {{first, first, first, first, stiff, COLOUR_SAME, 0},
                           {first, first, first + 1, first, stiff, COLOUR_BELOW, 0},
                           {first, first, first, first + 1, stiff, COLOUR_ABOVE, 0}};
    for (int k = 0; k < (stiff.last > first ? COUNT_OF(blocks) : 1); k++) {
        Edge *last = k ? &grammar->edges[grammar->edge_count - 1] : NULL;
        if (last && method_coupling(method, last->row, last->column) ==
                        method_coupling(method, blocks[k].row, blocks[k].column))
            last->comparison |= blocks[k].comparison;
        else
            *APPEND(grammar->edges, grammar->edge_count) = blocks[k];
    }
    for (int space = 0; space <= first; space++) {
        add_root(grammar, space, space, grammar->spaces[space].colours);
        if (method->nonstiff)
            join_spaces(grammar, space, 0);
    }
    if (method->nonstiff)
        join_spaces(grammar, 0, 1);
    grammar->plain = false;
}

static Number *row_sums(const Method *method, int row, int column) {
    return vector_of_row_sums(method_block(method, row, column), method->ring);
}

/* Whether explicit time is a leaf of its own. */
static bool needs_time(const Method *method, int q, GrammarOptions options) {
    const Partition *part = &method->partitions[q];
    if (!options.with_time || !part->c_given)
        return false;
    Number *sums = row_sums(method, q, q);
    bool same = vector_close(sums, part->c, part->stages, method->tolerance, method->ring);
    vector_free(sums, part->stages, method->ring);
    return !same || options.keep_row_sums;
}

static void add_leaves(Grammar *grammar, const Method *method, int space, GrammarOptions options) {
    int q = grammar->spaces[space].partition, first = grammar->leaf_count, count = 0;
    const Partition *part = &method->partitions[q];
    Number **sums = NEW(Number *, grammar->edge_count);
    for (int e = 0; e < grammar->edge_count; e++) {
        Edge *edge = &grammar->edges[e];
        if (edge->parent != space)
            continue;
        sums[count] = row_sums(method, edge->row, edge->column);
        int twin = options.keep_row_sums ? count : 0;
        while (twin < count &&
               !vector_close(sums[twin], sums[count], part->stages,
                             options.merge_close ? method->tolerance : wide(0), method->ring))
            twin++;
        edge->leaf = first + twin;
        if (twin == count) {
            *APPEND(grammar->leaves, grammar->leaf_count) = (Leaf){space, e, false};
            count++;
        } else {
            vector_free(sums[count], part->stages, method->ring);
            grammar->plain = false;
        }
    }
    bool time = needs_time(method, q, options);
    for (int k = 0; k < count; k++) {
        grammar->leaves[first + k].is_nodes =
            !time && (count == 1 || (part->c_given && !options.keep_row_sums)) &&
            vector_close(sums[k], part->c, part->stages, count == 1 ? method->tolerance : wide(0),
                         method->ring);
        vector_free(sums[k], part->stages, method->ring);
    }
    free(sums);
    if (time)
        *APPEND(grammar->leaves, grammar->leaf_count) = (Leaf){space, -1, true};
}

/* Partitions can share a space only if they share their explicit time as well. */
static bool times_differ(const Tableau *tableau, GrammarOptions options) {
    bool own_nodes = false, differ = false;
    for (int label = 0; label <= tableau_partitions(tableau); label++)
        own_nodes |= (label || tableau->family->additive) && tableau_block(tableau, "c{%d}", label);
    if (!options.with_time || !(own_nodes || tableau->family->additive))
        return false;
    Method *method = method_assemble(tableau, options.partitions);
    bool first_needs = needs_time(method, 0, options);
    for (int q = 0; q < method->count; q++)
        differ |= needs_time(method, q, options) && (own_nodes || !first_needs);
    method_free(method);
    return differ;
}

void grammar_init(Grammar *grammar, const Tableau *tableau, GrammarOptions options) {
    bool repeating = tableau->family->repeating;
    bool compact = (repeating || tableau->family->additive) && !times_differ(tableau, options);
    int partitions = options.partitions ? options.partitions : 2;
    *grammar = (Grammar){.plain = true};
    grammar->assembled_for = compact && partitions > 2 ? 2 : partitions;
    Method *method = grammar_assemble(grammar, tableau);
    grammar->colour_count = repeating ? partitions + method->nonstiff : method->count;
    /* A tree needs no more colours than it has vertices. */
    grammar->restricted = compact && repeating && options.partitions && partitions < LIMIT_VERTICES;
    if (!compact)
        lay_out_general(grammar, method);
    else if (repeating)
        lay_out_repeating(grammar, method);
    else
        lay_out_additive(grammar, method, tableau, options);
    for (int space = 0; space < grammar->space_count; space++)
        add_leaves(grammar, method, space, options);
    method_free(method);
}

bool grammar_merges_more(const Tableau *tableau, GrammarOptions options) {
    int kinds[2];
    for (int k = 0; k < 2; k++) {
        Grammar grammar;
        options.merge_close = k;
        grammar_init(&grammar, tableau, options);
        kinds[k] = grammar.leaf_count + grammar.root_count;
        grammar_clear(&grammar);
    }
    return kinds[1] < kinds[0];
}

void grammar_clear(Grammar *grammar) {
    free(grammar->spaces);
    free(grammar->edges);
    free(grammar->leaves);
    free(grammar->roots);
    *grammar = (Grammar){0};
}

Method *grammar_assemble(const Grammar *grammar, const Tableau *tableau) {
    return method_assemble(tableau, grammar->assembled_for);
}

bool grammar_has_time(const Grammar *grammar) {
    for (int k = 0; k < grammar->leaf_count; k++)
        if (grammar->leaves[k].edge < 0)
            return true;
    return false;
}

bool edge_joins(const Edge *edge, int parent, int child) {
    int comparison = child < parent ? COLOUR_BELOW : child > parent ? COLOUR_ABOVE : COLOUR_SAME;
    return edge->comparison & comparison && child >= edge->colours.first &&
           child <= edge->colours.last;
}

int grammar_stages(const Grammar *grammar, const Method *method, int space) {
    return method->partitions[grammar->spaces[space].partition].stages;
}

void grammar_leaf_vector(Number *out, const Grammar *grammar, const Method *method, int leaf) {
    const Leaf *kind = &grammar->leaves[leaf];
    const Partition *part = &method->partitions[grammar->spaces[kind->space].partition];
    if (kind->edge < 0) {
        vector_set(out, part->c, part->stages, method->ring);
    } else {
        const Edge *edge = &grammar->edges[kind->edge];
        matrix_row_sums(out, method_block(method, edge->row, edge->column), method->ring);
    }
}
