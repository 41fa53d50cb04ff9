#include "probe/weights.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "probe/series.h"

/* Heuristics. Above NOISY, rounding can soon grow to PROBE_DIFFERENT. The rounding of a weight is
   at most ACCURACY_OVER_NOISE times the largest difference that was seen. */
static const double NOISY = 1e-6, ACCURACY_OVER_NOISE = 10;

static double difference(double x, double y) {
    return isfinite(x - y) ? fabs(x - y) / fmax(1, fabs(x)) : INFINITY;
}

/* The largest of each over the trees of one size. */
typedef struct {
    int trees;
    double spread, estimate_spread; /* between the settings */
    double residual, estimate;
} SizeSummary;

/* A time that lacks h or t gives two different weights, and both are wrong. */
static bool shows_wrong_time(const ProbedTree *tree) {
    double x = tree->outcomes[0].weight, y = tree->outcomes[1].weight;
    return tree->timed && fmin(difference(x, y), fmin(fabs(x - 1), fabs(y - 1))) > PROBE_DIFFERENT;
}

static SizeSummary summarise(const ProbeRecord *record, int size) {
    SizeSummary out = {0};
    double time_spread = 0;
    bool wrong_time = false;
    for (int k = 0; k < record->tree_count; k++) {
        const ProbedTree *tree = &record->trees[k];
        const TreeOutcome *x = tree->outcomes, *y = x + 1;
        double spread = difference(x->weight, y->weight);
        wrong_time |= tree->size <= size && shows_wrong_time(tree);
        if (tree->size == size && tree->timed)
            time_spread = fmax(time_spread, spread);
        if (tree->size != size || tree->timed)
            continue;
        out.trees++;
        out.spread = fmax(out.spread, spread);
        out.residual = fmax(out.residual, fabs(x->weight - 1));
        out.estimate = fmax(out.estimate, fabs(x->estimate));
        out.estimate_spread = fmax(out.estimate_spread, difference(x->estimate, y->estimate));
    }
    if (!wrong_time)
        out.spread = fmax(out.spread, time_spread);
    return out;
}

static bool check_agreement(const SizeSummary *found, int size, Error *error) {
    return found->spread <= PROBE_DIFFERENT ||
           FAIL(
               error,
               "the step has no B-series, or its iteration does not converge: a weight of order %d "
               "changes by %.1g with h and the scale of y. If it solves equations, tighten their "
               "tolerance and allow more Newton iterations. Otherwise look for a missing h, a "
               "limit on "
               "h or on y, or a wrong Jacobian",
               size, found->spread);
}

/* Many small substeps leave an error that is tiny, but far above that of the lower orders. It must
   not pass for rounding. */
static bool may_be_error(const SizeSummary *found, int size, double before) {
    return size > PROBE_LEAST_SIZE && found->residual > 1e3 * before && found->residual <= NOISY;
}

bool series_judge(MeasuredSeries *series, const ProbeRecord *record, Error *error) {
    *series = (MeasuredSeries){record, .noise = DBL_EPSILON};
    double residual = 0, estimate = 0, estimate_spread = 0;
    for (int size = 1; size <= LIMIT_VERTICES; size++) {
        SizeSummary found = summarise(record, size);
        bool drowned =
            size > PROBE_LEAST_SIZE && series->noise > NOISY && found.spread > PROBE_DIFFERENT;
        if (!found.trees || drowned)
            break;
        if (!check_agreement(&found, size, error))
            return false;
        series->noise = fmax(series->noise, found.spread);
        if (may_be_error(&found, size, fmax(series->noise, residual)))
            break;
        series->size = size;
        residual = fmax(residual, found.residual);
        estimate = fmax(estimate, found.estimate);
        estimate_spread = fmax(estimate_spread, found.estimate_spread);
    }
    series->has_estimate = estimate_spread <= PROBE_DIFFERENT && estimate > PROBE_DIFFERENT;
    if (series->has_estimate)
        series->noise = fmax(series->noise, estimate_spread);
    return true;
}

/* A hash that does not depend on the order of the children. It mixes as SplitMix64 does. */
static uint64_t tree_key(const ProbedTree *tree) {
    uint64_t keys[LIMIT_VERTICES] = {0};
    for (int v = tree->size - 1; v >= 0; v--) {
        uint64_t x = keys[v] + (uint64_t)(tree->colours[v] + 1) * UINT64_C(0x9E3779B97F4A7C15);
        x = (x ^ x >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
        x = (x ^ x >> 27) * UINT64_C(0x94D049BB133111EB);
        keys[v] = x ^ x >> 31;
        if (v)
            keys[tree->parents[v]] += keys[v];
    }
    return keys[0];
}

typedef struct {
    uint64_t key;
    const ProbedTree *tree;
} KeyedTree;

static int compare_keys(const void *first, const void *second) {
    const KeyedTree *x = first, *y = second;
    return (x->key > y->key) - (x->key < y->key);
}

static double weight_of(const ProbedTree *tree, int sign) {
    return tree->outcomes->weight + (sign ? sign * tree->outcomes->estimate : 0);
}

static Expr literal_of(ExprPool *pool, double x, Error *error) {
    const Position nowhere = {0, 0};
    char text[32];
    snprintf(text, sizeof text, "%.17g", fabs(x));
    Expr literal = expr_literal(pool, text, nowhere, error);
    return literal != EXPR_NONE && x < 0
               ? expr_operation(pool, EXPR_NEGATE, literal, EXPR_NONE, nowhere, error)
               : literal;
}

static bool add_weights(Tableau *tableau, const char *name, int sign, int last,
                        const KeyedTree *index, int count, Error *error) {
    bool with_time = name[0] == 'c', done = true;
    Block *block = tableau_add_block(tableau, name, 1, 0);
    for (int size = 1; size <= last && done; size++) {
        SeriesTrees trees;
        done = series_count_trees(tableau->partitions, with_time, size) <= count;
        series_trees_init(&trees, tableau->partitions, with_time, done ? size : 1);
        for (int k = 0; k < trees.count && done; k++) {
            ProbedTree tree = series_tree(&trees, k);
            const KeyedTree *found = bsearch(&(KeyedTree){tree_key(&tree), NULL}, index,
                                             (size_t)count, sizeof *index, compare_keys);
            Expr weight =
                found ? literal_of(&tableau->expressions, weight_of(found->tree, sign), error)
                      : EXPR_NONE;
            tableau_add_constant(tableau, weight, (Position){0, 0});
            block->columns++;
            done = weight != EXPR_NONE;
        }
        done = (done && trees.count) ||
               FAIL(error, "the probe's record lacks a tree of order %d", size);
        series_trees_clear(&trees);
    }
    return done;
}

Tableau *series_tableau(const MeasuredSeries *series, int sign, Error *error) {
    const ProbeRecord *record = series->record;
    int count = record->tree_count, size = FLINT_MAX(1, series->size), timed_size = 1;
    KeyedTree *index = NEW(KeyedTree, count);
    for (int k = 0; k < count; k++) {
        const ProbedTree *tree = &record->trees[k];
        index[k] = (KeyedTree){tree_key(tree), tree};
        if (tree->timed && tree->size <= size)
            timed_size = FLINT_MAX(timed_size, tree->size);
    }
    qsort(index, (size_t)count, sizeof *index, compare_keys);
    Tableau *tableau = tableau_new();
    for (int k = 0; k < count && !tableau->defect; k++)
        if (record->trees[k].size <= size && shows_wrong_time(&record->trees[k]))
            tableau->defect = string_printf(
                "a weight of order %d with explicit time is %.6g for t = %g and h = %g, but %.6g "
                "for t = %g "
                "and h = %g: some time is not t + c h",
                record->trees[k].size, record->trees[k].outcomes[0].weight, PROBE_START[0],
                PROBE_STEP[0], record->trees[k].outcomes[1].weight, PROBE_START[1], PROBE_STEP[1]);
    tableau->family = &FAMILY_SERIES;
    tableau->partitions = record->partitions;
    tableau->expressions.measured = ACCURACY_OVER_NOISE * series->noise;
    if (!add_weights(tableau, "b", 0, size, index, count, error) ||
        !add_weights(tableau, "c", 0, timed_size, index, count, error) ||
        (series->has_estimate && !add_weights(tableau, "bhat", sign, size, index, count, error))) {
        tableau_free(tableau);
        tableau = NULL;
    }
    free(index);
    return tableau;
}
