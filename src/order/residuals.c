#include "order/residuals.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/jobs.h"
#include "base/memory.h"

/* The allowance is at most ALLOWANCE_SHARE / gamma, which is below the true residual 5e-6 / gamma
   of the 10-stage Gauss method. It is also at most ALLOWANCE_OVER_RADIUS times the residual's
   radius, so that a rounded bhat gives no tolerance to the conditions on an exact b. */
static const double ALLOWANCE_SHARE = 1e-6, ALLOWANCE_OVER_RADIUS = 1e7;

/* The slices do not depend on the threads, so neither do the sums. Few trees need no threads. */
enum { SLICES = 8, SLICED_FROM = 4000 };

void arithmetic_init(Arithmetic *arithmetic, const Tableau *tableau, const Grammar *grammar,
                     Method *method) {
    ElementaryWeights *weights = grammar ? weights_new(grammar, method) : NULL;
    *arithmetic = (Arithmetic){tableau, grammar, method, weights, NULL};
}

void arithmetic_clear(Arithmetic *arithmetic) {
    sensitivity_free(arithmetic->sensitivity);
    weights_free(arithmetic->weights);
    method_free(arithmetic->method);
    *arithmetic = (Arithmetic){0};
}

typedef struct {
    Residuals stats;
    const Arithmetic *arithmetic;
    const Question *query;
    atomic_bool *stop;
} ResidualPass;

/* Inserts into the sorted list of the worst; returns NULL if the residual is too small for it. Of
   two that are equal up to rounding (1e-12), the earlier stays first. */
static Violation *insert_worst(Residuals *stats, WideFloat residual) {
    int place = stats->worst_count;
    while (place > 0 && wide_gt(wide_abs(residual),
                                wide_mul_d(wide_abs(stats->worst[place - 1].residual), 1 + 1e-12)))
        place--;
    if (place == WORST_KEPT)
        return NULL;
    stats->worst_count += stats->worst_count < WORST_KEPT;
    for (int k = stats->worst_count - 1; k > place; k--)
        stats->worst[k] = stats->worst[k - 1];
    return &stats->worst[place];
}

/* This is costly for a tree. The radius of the residual is a cheap upper bound on it. */
static WideFloat rounding_bound(const ResidualPass *pass, const Visit *visit) {
    if (!visit->walk)
        return ball_radius(visit->residual);
    Tree tree;
    visit_tree(&tree, visit);
    return sensitivity_of_tree(pass->arithmetic->sensitivity, &tree, pass->query->embedded);
}

/* Returns whether a residual of this size exceeds both the allowance and the rounding bound. That
   bound is computed only if it decides, or if the residual is the largest accepted so far. */
static bool fails_rounded(ResidualPass *pass, const Visit *visit, WideFloat size, WideFloat radius,
                          WideFloat *tolerance) {
    Residuals *stats = &pass->stats;
    *tolerance = wide_min(*tolerance, wide(ALLOWANCE_SHARE / visit->density));
    *tolerance = wide_min(*tolerance, wide_mul_d(radius, ALLOWANCE_OVER_RADIUS));
    if (!wide_le(size, *tolerance) && !wide_gt(size, radius))
        *tolerance = wide_max(*tolerance, rounding_bound(pass, visit));
    if (wide_gt(size, *tolerance))
        return true;
    /* With a tolerance above 1% of 1/gamma, a condition can hold by chance. Rounding errors seldom
       add up to a third of their bound, so such a residual may be a true error unless it is small.
     */
    stats->undecided += wide_get_d(wide_mul_d(*tolerance, visit->density)) > 0.01 ||
                        (wide_gt(size, wide_div_d(*tolerance, 3)) &&
                         wide_get_d(wide_mul_d(size, visit->density)) > ROUNDING_SHARE);
    WideFloat least = pass->query->resolution;
    if (wide_gt(size, wide_max(stats->max_accepted, least)))
        radius = wide_min(radius, rounding_bound(pass, visit));
    stats->max_excess = wide_max(stats->max_excess, wide_div(size, wide_max(radius, least)));
    return false;
}

static void add_to_norms(ResidualPass *pass, const Visit *visit, const FamilyCondition *own,
                         WideFloat residual, bool fails) {
    double once = 1 / (visit->symmetry * visit->symmetry), total = once;
    double base = own && own->coupling ? 0 : once;
    const Grammar *grammar = pass->arithmetic->grammar;
    bool split = grammar && pass->query->split_norm && grammar->colour_count > 1;
    if ((grammar && !grammar->plain) || split) {
        Tree tree;
        visit_tree(&tree, visit);
        total = tree_multiplicity(&tree, grammar, split ? &base : NULL);
    }
    /* Both multiplicities are rounded, so a relative difference below 1e-9 stands for zero. */
    double coupling = (split || own) && total - base > 1e-9 * total ? total - base : 0;
    double multiplicities[NORM_KINDS] = {total, base, coupling, once};
    for (int k = 0; k < (pass->query->split_norm ? NORM_KINDS : 1); k++) {
        WideFloat *sum = &pass->stats.squares[k][fails];
        *sum = wide_add(*sum, wide_mul_d(wide_mul(residual, residual), multiplicities[k]));
    }
}

WideFloat residuals_norm(const Residuals *stats, int kind) {
    WideFloat holding = stats->squares[kind][false], failing = stats->squares[kind][true];
    if (wide_gt(failing, holding))
        return wide_sqrt(wide_add(failing, holding));
    return wide(wide_is_zero(failing) && !stats->undecided ? 0 : NAN);
}

/* Tests and counts one condition; `own` is NULL for a tree. Returns false to stop. */
static bool record(ResidualPass *pass, const Visit *visit, const FamilyCondition *own) {
    Residuals *stats = &pass->stats;
    const Question *query = pass->query;
    WideFloat residual = ball_midpoint(visit->residual), radius = ball_radius(visit->residual);
    WideFloat size = wide_abs(residual), tolerance = query->allowance;
    bool fails = query->rounded ? fails_rounded(pass, visit, size, radius, &tolerance)
                 : wide_is_positive(tolerance) ? wide_gt(wide_sub(size, radius), tolerance)
                                               : !arb_contains_zero(visit->residual);
    stats->conditions++;
    stats->failures += fails;
    stats->max_residual = wide_max(stats->max_residual, size);
    stats->max_relative = wide_max(stats->max_relative, wide_mul_d(size, visit->density));
    stats->max_radius = wide_max(stats->max_radius, radius);
    if (!fails) {
        stats->imprecise += !query->rounded && !wide_le(wide_add(size, radius), tolerance);
        stats->max_accepted = wide_max(stats->max_accepted, size);
        stats->max_tolerance = wide_max(stats->max_tolerance, tolerance);
    }
    bool noise = !query->rounded && !fails && arb_contains_zero(visit->residual);
    if (visit->symmetry > 0 && !query->stop_at_first && !noise)
        add_to_norms(pass, visit, own, residual, fails);
    Violation *violation = fails ? insert_worst(stats, residual) : NULL;
    if (violation) {
        *violation = (Violation){.own.right = {1, visit->density}, .residual = residual};
        if (own)
            violation->own = *own;
        else
            visit_tree(&violation->tree, visit);
    }
    if (fails && query->stop_at_first)
        atomic_store(pass->stop, true);
    return !atomic_load(pass->stop);
}

static bool record_tree(void *state, const Visit *visit) {
    return record(state, visit, NULL);
}

static bool record_own(void *state, const FamilyCondition *condition, const Number *value) {
    ResidualPass *pass = state;
    arb_t ball;
    arb_init(ball);
    number_get_arb(ball, value, FLINT_BITS, pass->arithmetic->tableau->ring);
    bool proceed = record(pass, &(Visit){ball, condition->right.density, condition->symmetry, NULL},
                          condition);
    arb_clear(ball);
    return proceed;
}

static void merge(Residuals *sum, const Residuals *part) {
    sum->conditions += part->conditions;
    sum->failures += part->failures;
    sum->imprecise += part->imprecise;
    sum->undecided += part->undecided;
    sum->max_accepted = wide_max(sum->max_accepted, part->max_accepted);
    sum->max_tolerance = wide_max(sum->max_tolerance, part->max_tolerance);
    sum->max_residual = wide_max(sum->max_residual, part->max_residual);
    sum->max_relative = wide_max(sum->max_relative, part->max_relative);
    sum->max_radius = wide_max(sum->max_radius, part->max_radius);
    sum->max_excess = wide_max(sum->max_excess, part->max_excess);
    for (int k = 0; k < NORM_KINDS; k++)
        for (int fails = 0; fails < 2; fails++)
            sum->squares[k][fails] = wide_add(sum->squares[k][fails], part->squares[k][fails]);
    for (int k = 0; k < part->worst_count; k++) {
        Violation *place = insert_worst(sum, part->worst[k].residual);
        if (place)
            *place = part->worst[k];
    }
}

/* Shared by the threads, each of which takes the next free slice. */
typedef struct {
    ResidualPass empty;
    Residuals *parts;
    int count;
    atomic_int next;
} ResidualSlices;

static void run_slices(void *context) {
    ResidualSlices *slices = context;
    for (int slice = slices->next++; slice < slices->count; slice = slices->next++) {
        ResidualPass pass = slices->empty;
        WeightsPart part = {pass.query->size, pass.query->embedded, slice, slices->count};
        if (!atomic_load(pass.stop))
            weights_run(pass.arithmetic->weights, part, record_tree, &pass);
        slices->parts[slice] = pass.stats;
    }
}

void residuals_run(Residuals *stats, Arithmetic *arithmetic, Question query) {
    atomic_bool stop = false;
    ResidualPass pass = {.arithmetic = arithmetic, .query = &query, .stop = &stop};
    if (!arithmetic->grammar) {
        arithmetic->tableau->family->conditions->visit(
            arithmetic->tableau, (ConditionQuery){query.size, query.embedded, query.with_time},
            record_own, &pass);
        *stats = pass.stats;
        return;
    }
    if (query.rounded && !arithmetic->sensitivity)
        arithmetic->sensitivity = sensitivity_new(arithmetic->grammar, arithmetic->method);
    weights_prepare(arithmetic->weights, query.size);
    if (grammar_count_conditions(arithmetic->grammar, query.size) < SLICED_FROM) {
        run_slices(&(ResidualSlices){pass, stats, 1, 0});
        return;
    }
    Residuals *parts = NEW(Residuals, SLICES);
    jobs_run(jobs_count(query.jobs, SLICES), run_slices, &(ResidualSlices){pass, parts, SLICES, 0});
    *stats = (Residuals){0};
    for (int slice = 0; slice < SLICES; slice++)
        merge(stats, &parts[slice]);
    free(parts);
}

FailedCondition violation_describe(const Violation *violation, const Arithmetic *arithmetic,
                                   bool embedded) {
    bool coupling = violation->own.coupling;
    Text formula = {0};
    if (arithmetic->grammar) {
        tree_print(&formula, &violation->tree, arithmetic->grammar, arithmetic->method, embedded);
        coupling = tree_is_coupling(&violation->tree, arithmetic->grammar, arithmetic->method);
    } else {
        arithmetic->tableau->family->conditions->print(&formula, &violation->own);
    }
    return (FailedCondition){text_take(&formula), violation->own.right, violation->residual,
                             coupling};
}
