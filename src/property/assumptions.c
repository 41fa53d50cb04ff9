#include "property/assumptions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

enum { MAX_DEGREE = 64, MANY_ENTRIES = 2000, WEAK_ORDER_PRODUCTS = 3000000 };

/* A block with the partitions of its rows and of its columns. */
typedef struct {
    const Coupling *coupling;
    const Partition *rows, *columns;
} Pair;

/* Copies of a ball count as the same, so that every ring gives the same number of equations. */
static bool same_nodes(const Partition *x, const Partition *y, const Ring *ring) {
    for (int i = 0; i < x->stages; i++)
        if (ring_kind(ring) == RING_BALL ? !arb_equal(&x->c[i].ball, &y->c[i].ball)
                                         : !number_equal(&x->c[i], &y->c[i], ring))
            return false;
    return true;
}

/* The first partition with the weights and nodes of partition q, where the structure repeats. */
static const Partition *first_like(const Method *method, int q) {
    const Partition *own = &method->partitions[q];
    for (int m = method->nonstiff; structure_is_repeating(method->structure) && m < q; m++)
        if (same_nodes(&method->partitions[m], own, method->ring))
            return &method->partitions[m];
    return own;
}

static int distinct_pairs(Pair **pairs, const Method *method) {
    const Partition *like[LIMIT_PARTITIONS + 1];
    for (int q = 0; q < method->count; q++)
        like[q] = first_like(method, q);
    int count = 0;
    *pairs = NEW(Pair, method->count * method->count);
    for (int q = 0; q < method->count; q++)
        for (int m = 0; m < method->count; m++) {
            Pair pair = {method_coupling(method, q, m), like[q], like[m]};
            int k = 0;
            while (k < count && memcmp(&(*pairs)[k], &pair, sizeof pair) != 0)
                k++;
            if (k == count)
                (*pairs)[count++] = pair;
        }
    return count;
}

static Number *node_powers(const Partition *partition, int exponent, const Ring *ring) {
    Number *powers = vector_ones(partition->stages, ring);
    for (int i = 0; exponent > 0 && i < partition->stages; i++)
        number_pow(&powers[i], &partition->c[i], (unsigned long)exponent, ring);
    return powers;
}

/* Gives `count` new zeros at the end of the list. */
static Number *append_zeros(NumberList *list, int count, const Ring *ring) {
    for (int i = 0; i < count; i++)
        list_append(list, ring);
    return list->items + list->count - count;
}

static void append_b(NumberList *out, const Partition *partition, int k, const Ring *ring) {
    Number *powers = node_powers(partition, k - 1, ring);
    Number *residual = list_append(out, ring), right;
    number_init(&right, ring);
    number_set_fraction(&right, 1, (unsigned long)k, ring);
    vector_dot(residual, partition->b, powers, partition->stages, ring);
    number_sub(residual, residual, &right, ring);
    number_clear(&right, ring);
    vector_free(powers, partition->stages, ring);
}

static void append_c(NumberList *out, const Pair *pair, int k, const Ring *ring) {
    int rows = pair->rows->stages;
    Number *powers = node_powers(pair->columns, k - 1, ring);
    Number *right = node_powers(pair->rows, k, ring);
    Number *residuals = append_zeros(out, rows, ring);
    matrix_apply(residuals, &pair->coupling->matrix, powers, ring);
    for (int i = 0; i < rows; i++) {
        number_scale(&right[i], &right[i], 1, (unsigned long)k, ring);
        number_sub(&residuals[i], &residuals[i], &right[i], ring);
    }
    vector_free(powers, pair->columns->stages, ring);
    vector_free(right, rows, ring);
}

static void append_d(NumberList *out, const Pair *pair, int k, const Ring *ring) {
    int rows = pair->rows->stages, columns = pair->columns->stages;
    Number *weighted = node_powers(pair->rows, k - 1, ring);
    Number *right = node_powers(pair->columns, k, ring);
    Number *residuals = append_zeros(out, columns, ring);
    vector_product(weighted, weighted, pair->rows->b, rows, ring);
    vector_product(right, right, pair->columns->b, columns, ring);
    matrix_apply_transposed(residuals, &pair->coupling->matrix, weighted, ring);
    for (int j = 0; j < columns; j++) {
        number_sub(&right[j], &pair->columns->b[j], &right[j], ring);
        number_scale(&right[j], &right[j], 1, (unsigned long)k, ring);
        number_sub(&residuals[j], &residuals[j], &right[j], ring);
    }
    vector_free(weighted, rows, ring);
    vector_free(right, columns, ring);
}

void assumption_equations(NumberList *out, const Method *method, Assumption assumption,
                          int degree) {
    if (assumption == ASSUMPTION_B) {
        for (int q = 0; q < method->count; q++)
            if (first_like(method, q) == &method->partitions[q])
                append_b(out, &method->partitions[q], degree, method->ring);
        return;
    }
    Pair *pairs;
    int count = distinct_pairs(&pairs, method);
    for (int k = 0; k < count; k++)
        (assumption == ASSUMPTION_C ? append_c : append_d)(out, &pairs[k], degree, method->ring);
    free(pairs);
}

static bool may_vanish(const Number *x, const Method *method) {
    if (ring_kind(method->ring) != RING_BALL)
        return number_vanishes(x, method->tolerance, method->ring);
    return wide_le(wide_abs(ball_midpoint(&x->ball)),
                   wide_max(wide_mul_d(ball_radius(&x->ball), 2), method->tolerance));
}

static bool all_vanish(const NumberList *list, const Method *method) {
    for (int k = 0; k < list->count; k++)
        if (!may_vanish(&list->items[k], method))
            return false;
    return true;
}

static bool degree_holds(const Method *method, Assumption assumption, int degree) {
    NumberList residuals = {0};
    assumption_equations(&residuals, method, assumption, degree);
    bool holds = all_vanish(&residuals, method);
    list_clear(&residuals, method->ring);
    return holds;
}

static int most_stages(const Method *method) {
    int most = 0;
    for (int q = 0; q < method->count; q++)
        if (method->partitions[q].stages > most)
            most = method->partitions[q].stages;
    return most;
}

/* Each equation says that a quadrature rule on s nodes is exact for x^(k-1). None is exact for
   x^(2s) too unless its interval is empty, and then it is exact for every power. */
static int assumption_degree(const Method *method, Assumption assumption, int most) {
    int bound = 2 * most_stages(method), degree = 0;
    while (degree < most && degree_holds(method, assumption, degree + 1))
        if (++degree > bound)
            return assumption == ASSUMPTION_B ? bound : DEGREE_UNBOUNDED;
    return degree;
}

/* Lowers each degree to that which holds. */
static void lower_degrees(int degrees[3], const Tableau *tableau, const char *block,
                          WideFloat tolerance) {
    Method *method = block[0] ? method_of_block(tableau, block) : method_assemble(tableau, 0);
    method->tolerance = tolerance;
    for (Assumption a = ASSUMPTION_B; a <= ASSUMPTION_D; a++)
        degrees[a] = assumption_degree(method, a, FLINT_MIN(degrees[a], MAX_DEGREE));
    method_free(method);
}

/* A rounded table's one tolerance follows from its largest entries, and would swamp the small rows;
   in balls each equation gets its own. For a large exact table, balls refute cheaply the first
   degree that fails, which is the costliest. */
void assumption_degrees(int degrees[3], const Tableau *tableau, const char *block) {
    Error ignored;
    bool decimals = tableau->rounding.digits > 0 && wide_is_negative(tableau->stated_tolerance);
    bool large = ring_is_exact(tableau->ring) && tableau->entry_count > MANY_ENTRIES;
    Tableau *balls =
        decimals || large ? tableau_enclose(tableau, tableau->bits, decimals, &ignored) : NULL;
    for (Assumption a = ASSUMPTION_B; a <= ASSUMPTION_D; a++)
        degrees[a] = MAX_DEGREE;
    if (balls)
        lower_degrees(degrees, balls, block,
                      decimals ? tableau_allowance(tableau) : tableau->tolerance);
    if (!balls || !decimals)
        lower_degrees(degrees, tableau, block, tableau->tolerance);
    tableau_free(balls);
}

static WideFloat vector_size(const Number *x, int length, const Ring *ring) {
    WideFloat sum = wide(0);
    for (int i = 0; i < length; i++)
        sum = wide_add(sum, number_abs_wide(&x[i], ring));
    return sum;
}

/* How far b A^j tau moves, to first order, when every entry moves by 1, where left[i] = |b A^i|
   and right[i] = |A^i tau|. These products may grow or shrink fast, so no fixed bound will do. */
static WideFloat sensitivity(const WideFloat *left, const WideFloat *right, int j) {
    WideFloat sum = wide_add(left[j], right[j]);
    for (int i = 0; i < j; i++)
        sum = wide_add(sum, wide_mul(left[i], right[j - 1 - i]));
    return sum;
}

/* Whether b A^j tau vanishes for all j < s, and so for all j. Each step draws on the budget. */
static bool hidden_from_weights(const Number *tau, const Method *method, long *budget) {
    const Ring *ring = method->ring;
    const Matrix *a = method_block(method, 0, 0);
    int s = a->rows;
    Number *row = vector_copy(method->partitions[0].b, s, ring);
    Number *column = vector_copy(tau, s, ring), *next = vector_new(s, ring);
    WideFloat *left = NEW(WideFloat, s), *right = NEW(WideFloat, s);
    bool hidden = true;
    for (int j = 0; j < s && !vector_is_zero(row, s, ring); j++) {
        left[j] = vector_size(row, s, ring);
        right[j] = vector_size(column, s, ring);
        vector_dot(&next[0], row, tau, s, ring);
        *budget -= (long)s * s * (j + 1); /* exact numbers grow with j */
        hidden = *budget >= 0 &&
                 number_vanishes(&next[0], wide_mul(method->tolerance, sensitivity(left, right, j)),
                                 ring);
        if (!hidden)
            break;
        matrix_apply_transposed(next, a, row, ring);
        vector_set(row, next, s, ring);
        matrix_apply(next, a, column, ring);
        vector_set(column, next, s, ring);
    }
    vector_free(row, s, ring);
    vector_free(column, s, ring);
    vector_free(next, s, ring);
    free(left);
    free(right);
    return hidden;
}

int weak_stage_order(const Method *method) {
    long budget = WEAK_ORDER_PRODUCTS;
    if (wide_get_d(method->tolerance) > COARSE_TOLERANCE)
        return DEGREE_UNKNOWN;
    for (int degree = 1; degree <= 2 * most_stages(method) + 1; degree++) {
        NumberList tau = {0};
        assumption_equations(&tau, method, ASSUMPTION_C, degree);
        bool holds = all_vanish(&tau, method) || hidden_from_weights(tau.items, method, &budget);
        list_clear(&tau, method->ring);
        if (budget < 0 || degree > MAX_DEGREE)
            return DEGREE_UNKNOWN;
        if (!holds)
            return degree - 1;
    }
    return DEGREE_UNBOUNDED;
}

int consistency_faults(RowFault **faults, const Method *method) {
    const Ring *ring = method->ring;
    Pair *pairs;
    int pair_count = distinct_pairs(&pairs, method), count = 0;
    RowFault *found = NULL;
    int height = most_stages(method), flags = method->coupling_count * height;
    bool *listed = NEW(bool, flags);
    for (const Pair *pair = pairs; pair < pairs + pair_count; pair++) {
        Number *sums = vector_of_row_sums(&pair->coupling->matrix, ring);
        for (int i = 0; i < pair->rows->stages; i++) {
            bool *seen = &listed[(pair->coupling - method->couplings) * height + i];
            if (*seen || number_close(&sums[i], &pair->rows->c[i], method->tolerance, ring))
                continue;
            *seen = true;
            RowFault *fault = APPEND(found, count);
            memcpy(fault->block, pair->coupling->name, sizeof fault->block);
            fault->row = i + 1;
            number_sub(&sums[i], &sums[i], &pair->rows->c[i], ring);
            fault->excess = number_get_wide(&sums[i], ring);
            fault->node = number_get_wide(&pair->rows->c[i], ring);
        }
        vector_free(sums, pair->rows->stages, ring);
    }
    free(listed);
    free(pairs);
    *faults = found;
    return count;
}

void row_fault_print(Text *out, const RowFault *fault) {
    WideFloat sum = wide_add(fault->node, fault->excess);
    text_printf(out, "row %d of %s ", fault->row, fault->block);
    if (wide_gt(wide_abs(fault->excess), wide_mul_d(wide_abs(fault->node), 1e-4)))
        text_printf(out, "sums to %s, not %s", wide_format(sum, 'g', 6).text,
                    wide_format(fault->node, 'g', 6).text);
    else
        text_printf(out, "misses its node %s by %s", wide_format(fault->node, 'g', 6).text,
                    wide_format(wide_abs(fault->excess), 'g', 2).text);
}
