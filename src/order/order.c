#include "order/order.h"

#include <assert.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "order/order_test.h"

static GrammarOptions own_trees(const Tableau *tableau, bool with_time) {
    return (GrammarOptions){.partitions = tableau->partitions, .with_time = with_time};
}

/* Raises order->order until the next order does not hold, or `most` is reached. */
static void raise_order(Order *order, OrderTest *test, bool embedded, int most) {
    assert(order->end == ORDER_DECIDED);
    Residuals stats;
    while (order->order < most && order_test_next(test, &stats, order, embedded)) {
        order->order++;
        order->conditions += stats.conditions;
        order->max_residual = wide_max(order->max_residual, stats.max_accepted);
        order->tolerance = wide_max(order->tolerance, stats.max_tolerance);
        order->excess = wide_max(order->excess, stats.max_excess);
    }
}

/* The largest |residual| gamma that lost digits may explain. A heuristic: it is lower if the table
   shows less sign of rounding, since an optimised exact method can have small true residuals. */
static double near_order_bound(const Tableau *tableau) {
    bool decimals = tableau->rounding.digits > 0;
    for (Expr k = 0; k < tableau->expressions.count; k++)
        decimals |= tableau->expressions.nodes[k].places > 3;
    return decimals ? ROUNDING_SHARE : tableau->rounding.longest_fraction >= 10 ? 1e-6 : 1e-9;
}

static int count_good_digits(const Tableau *tableau, WideFloat residual) {
    WideFloat largest = wide(1);
    for (const Block *block = tableau->blocks; block < tableau->blocks + tableau->block_count;
         block++)
        for (int k = block->first; k < block->first + block->rows * block->columns; k++)
            largest = wide_max(largest, number_abs_wide(&tableau->values[k], tableau->ring));
    return (int)fmin(LIMIT_LITERAL_DIGITS, floor(wide_log10(wide_div(largest, residual))));
}

/* Lost digits show in the residuals up to order 4, and these grow slowly afterwards. So a later
   jump by 1e4 is a true error. No fixed bound would do: those of high-order Gauss methods are tiny.
 */
static void find_near_order(Order *order, OrderTest *test, Residuals *stats, bool embedded,
                            int most) {
    double bound = near_order_bound(test->tableau);
    for (int size = order->order + 1; wide_get_d(stats->max_relative) <= bound;) {
        WideFloat before = wide_max(order->max_residual, order->near_residual);
        if (size > 4 && wide_gt(stats->max_residual, wide_mul_d(before, 1e4)))
            break;
        order->near_order = size;
        order->near_residual = wide_max(order->near_residual, stats->max_residual);
        if (size == most || !order_test_measure(test, stats, ++size, embedded, false))
            break;
    }
}

static bool measure_own_norms(Residuals *stats, const Tableau *tableau, int size) {
    enum { BITS = 128 }; /* a norm is reported to a few digits only */
    Ring *ring = ring_ball(BITS);
    Tableau *balls = tableau_convert(tableau, ring);
    WideFloat squares[2] = {wide(0), wide(0)};
    bool measured = tableau->family->conditions->norm(squares, balls, size);
    WideFloat coupling = wide_max(wide(0), wide_sub(squares[0], squares[1]));
    const WideFloat all[NORM_KINDS] = {squares[0], squares[1], coupling, squares[0]};
    *stats = (Residuals){0};
    for (int k = 0; k < NORM_KINDS; k++)
        stats->squares[k][wide_gt(wide_sqrt(all[k]),
                                  wide_max(tableau->tolerance, wide_pow2(32 - BITS)))] = all[k];
    tableau_free(balls);
    ring_release(ring);
    return measured;
}

/* Returns whether a failed condition occurs with the grammar's number of colours (2 for every N).
 */
static bool describe_next_order(Order *order, OrderTest *test, bool embedded, int most) {
    Residuals stats;
    const Arithmetic *used = order_test_measure(test, &stats, order->order + 1, embedded, false);
    if (!used)
        return false;
    order->next_conditions = stats.conditions;
    order->next_failures = stats.failures;
    order->next_residual = stats.max_residual;
    order->next_relative = stats.max_relative;
    for (; order->worst_count < stats.worst_count; order->worst_count++)
        order->worst[order->worst_count] =
            violation_describe(&stats.worst[order->worst_count], used, embedded);
    bool fails_for_these_colours = wide_is_positive(stats.squares[NORM_TOTAL][true]);
    if (order->end != ORDER_DECIDED)
        return fails_for_these_colours;
    Residuals model;
    if (!test->own || !test->own->norm)
        order->error_norm = residuals_norm(&stats, NORM_TOTAL);
    else if (measure_own_norms(&model, test->tableau, order->order + 1) &&
             wide_is_positive(model.squares[NORM_TOTAL][true]))
        order->error_norm = residuals_norm(&model, NORM_TOTAL);
    find_near_order(order, test, &stats, embedded, most);
    return fails_for_these_colours;
}

static bool find_order(Order *order, OrderTest *test, bool embedded, int most) {
    *order = (Order){.exact = tableau_may_be_exact(test->tableau), .error_norm = wide(NAN)};
    order->tolerance = wide_max(test->tableau->stated_tolerance, wide(0));
    raise_order(order, test, embedded, most);
    /* Order 0 has no conditions, so it does not show that a rounded table is exact. */
    order->exact &= order->order > 0 || !test->tableau->rounding.digits;
    if (!order->exact)
        order->tolerance = wide_max(order->tolerance, tableau_allowance(test->tableau));
    bool fails_for_these_colours = order->order < most && order->end != ORDER_TREE_LIMIT &&
                                   describe_next_order(order, test, embedded, most);
    WideFloat residual = wide_max(order->max_residual, order->near_residual);
    if (wide_is_positive(residual))
        order->good_digits = count_good_digits(test->tableau, residual);
    return fails_for_these_colours;
}

/* Whether a given c differs from the row sums, even by less than the tolerance. */
static bool nodes_differ(const Tableau *tableau) {
    Tableau strict = *tableau;
    strict.tolerance = wide(0);
    Grammar grammar;
    grammar_init(&grammar, &strict, own_trees(tableau, true));
    bool differ = grammar_has_time(&grammar);
    grammar_clear(&grammar);
    return differ;
}

static void find_time_order(OrderResult *result, const Tableau *tableau, int jobs) {
    const Order *main = &result->main;
    result->time = (Order){.order = main->order, .end = main->end, .exact = main->exact};
    if (!tableau_has_role(tableau, ROLE_NODES))
        return;
    OrderTest test;
    order_test_init(&test, tableau, own_trees(tableau, true), jobs);
    if (test.with_time) {
        find_order(&result->time, &test, false, result->main.order);
        if (result->time.order == result->main.order)
            result->time.end = result->main.end;
    } else if (result->time.exact && wide_is_positive(tableau->tolerance) && !test.own) {
        result->time.exact = !nodes_differ(tableau);
    }
    order_test_clear(&test);
}

static int order_for_two(const Tableau *tableau, const Order *every, int jobs) {
    OrderTest test;
    order_test_init(&test, tableau, (GrammarOptions){.partitions = 2}, jobs);
    Order order = {.order = every->order, .exact = every->exact};
    raise_order(&order, &test, false, INT_MAX);
    order_test_clear(&test);
    return order.order;
}

bool order_analyse(OrderResult *result, const Tableau *tableau, int jobs, Error *error) {
    *result = (OrderResult){.has_embedded = tableau_has_role(tableau, ROLE_EMBEDDED)};
    if (ring_kind(tableau->ring) == RING_SYMBOLIC)
        return FAIL(error, "the order of a tableau with open parameters is not a number");
    OrderTest test;
    order_test_init(&test, tableau, own_trees(tableau, false), jobs);
    bool fails_for_two = find_order(&result->main, &test, false, INT_MAX);
    if (result->has_embedded)
        find_order(&result->embedded, &test, true, INT_MAX);
    result->bits = test.bits;
    order_test_clear(&test);
    find_time_order(result, tableau, jobs);
    if (tableau_is_for_every_n(tableau))
        result->order_for_two =
            fails_for_two ? result->main.order : order_for_two(tableau, &result->main, jobs);
    return true;
}

void order_result_clear(OrderResult *result) {
    Order *orders[] = {&result->main, &result->embedded, &result->time};
    for (int k = 0; k < 3; k++)
        for (int j = 0; j < orders[k]->worst_count; j++)
            free(orders[k]->worst[j].formula);
    *result = (OrderResult){0};
}

int order_up_to(const Tableau *tableau, int most, bool embedded, bool with_time, bool *exact) {
    OrderTest test;
    order_test_init(&test, tableau, own_trees(tableau, with_time), 0);
    Order order = {.exact = tableau_may_be_exact(tableau)};
    if (!embedded || tableau_has_role(tableau, ROLE_EMBEDDED))
        raise_order(&order, &test, embedded, most);
    order_test_clear(&test);
    if (exact)
        *exact = order.exact;
    return order.order;
}

bool order_reaches(const Tableau *tableau, int order, bool embedded, bool *exact) {
    return order_up_to(tableau, order, embedded, !embedded, exact) == order;
}

static bool measure_norms(Residuals *stats, const Tableau *tableau, GrammarOptions options,
                          int size, bool embedded, int jobs) {
    if (tableau->family->conditions && tableau->family->conditions->norm)
        return measure_own_norms(stats, tableau, size);
    OrderTest test;
    order_test_init(&test, tableau, options, jobs);
    bool measured = order_test_measure(&test, stats, size, embedded, true) != NULL;
    order_test_clear(&test);
    return measured;
}

ErrorNorm order_error_norm(const Tableau *tableau, int size, bool embedded, int jobs) {
    Residuals stats;
    GrammarOptions options = {.partitions = tableau_partitions(tableau)};
    if (!measure_norms(&stats, tableau, options, size, embedded, jobs))
        return ERROR_NORM_UNKNOWN;
    ErrorNorm norm = {residuals_norm(&stats, NORM_TOTAL), residuals_norm(&stats, NORM_BASE),
                      residuals_norm(&stats, NORM_COUPLING), residuals_norm(&stats, NORM_DISTINCT)};
    options.merge_close = true;
    if (!tableau->family->conditions && grammar_merges_more(tableau, options))
        norm.distinct = measure_norms(&stats, tableau, options, size, embedded, jobs)
                            ? residuals_norm(&stats, NORM_DISTINCT)
                            : wide(NAN);
    return norm;
}
