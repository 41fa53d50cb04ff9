#include "check/derivation_system.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "check/derivation_ideal.h"

enum {
    MAX_EXPANDED_TERMS = 200000, /* that one substitution may produce */

    MAX_GROEBNER_EQUATIONS = 40,
    MAX_NONLINEAR_VALUE = 12, /* terms */
    MAX_ROUNDS = 8,
    MAX_UNKNOWN = 2,        /* equations whose redundancy could not be decided, before giving up */
    ROUNDING_MARGIN = 1000, /* how far elimination may have magnified a table's rounding */
    ROOT_BITS = 512
};

void system_init(System *system, const Ring *ring, WideFloat tolerance) {
    int count = symbolic_variable_count(ring);
    *system = (System){.ring = ring,
                       .tolerance = tolerance,
                       .solved = NEW(bool, count),
                       .values = vector_new(count, ring)};
}

void system_clear(System *system) {
    free(system->solved);
    vector_free(system->values, symbolic_variable_count(system->ring), system->ring);
    list_clear(&system->rest, system->ring);
    list_clear(&system->nonzero, system->ring);
}

static bool list_holds(const NumberList *list, const Number *x, const Ring *ring) {
    for (int k = 0; k < list->count; k++)
        if (number_equal(&list->items[k], x, ring))
            return true;
    return false;
}

/* Moves one item into `out`, keeping the order of the others. */
static void list_take(Number *out, NumberList *list, int index, const Ring *ring) {
    number_swap(out, &list->items[index]);
    for (int k = index; k + 1 < list->count; k++)
        number_swap(&list->items[k], &list->items[k + 1]);
    number_clear(&list->items[--list->count], ring);
}

static void conclude(System *system, SystemState state) {
    if (system->state == SYSTEM_OPEN)
        system->state = state;
}

/* An upper bound: a power k of a sum of n terms has (n + k - 1 choose k). */
static double expanded_terms(const Number *x, int variable, const Number *value, const Ring *ring) {
    Number coefficient;
    number_init(&coefficient, ring);
    double n = (double)equation_terms(value, ring), of_power = 1, total = 0;
    for (int k = 1; k <= symbolic_degree(x, variable, ring); k++) {
        symbolic_coefficient(&coefficient, x, variable, k, ring);
        of_power *= (n + k - 1) / k;
        total += of_power * (double)equation_terms(&coefficient, ring);
    }
    number_clear(&coefficient, ring);
    return total;
}

static void substitute(Number *x, int variable, System *system) {
    const Ring *ring = system->ring;
    if (system->state != SYSTEM_OPEN || symbolic_degree(x, variable, ring) < 1)
        return;
    if (expanded_terms(x, variable, &system->values[variable], ring) > MAX_EXPANDED_TERMS)
        conclude(system, SYSTEM_UNDECIDED);
    else
        symbolic_substitute(x, x, variable, &system->values[variable], ring);
}

static void substitute_solved(Number *x, System *system) {
    for (int v = 0; v < symbolic_variable_count(system->ring); v++)
        if (system->solved[v])
            substitute(x, v, system);
    if (wide_is_positive(system->tolerance))
        equation_chop(x, system->tolerance, system->ring);
}

static void add_nonzero(System *system, Number *x) {
    const Ring *ring = system->ring;
    substitute_solved(x, system);
    if (number_is_zero(x, ring))
        conclude(system, SYSTEM_IMPOSSIBLE);
    if (system->state != SYSTEM_OPEN || symbolic_total_degree(x, ring) == 0)
        return;
    NumberList factors = {0};
    equation_factors(&factors, x, ring);
    for (int k = 0; k < factors.count; k++)
        if (!list_holds(&system->nonzero, &factors.items[k], ring))
            number_set(list_append(&system->nonzero, ring), &factors.items[k], ring);
    list_clear(&factors, ring);
}

void system_keep_defined(System *system, const Number *entry) {
    Number denominator;
    number_init(&denominator, system->ring);
    symbolic_denominator(&denominator, entry, system->ring);
    add_nonzero(system, &denominator);
    number_clear(&denominator, system->ring);
}

/* A factor in one variable loses its repeated roots, and becomes 1 if it has no real one. */
static void simplify_factor(Number *factor, const Ring *ring) {
    int variable = equation_sole_variable(factor, ring);
    if (variable < 0 || symbolic_degree(factor, variable, ring) < 2)
        return;
    const Ring *base = symbolic_base(ring);
    Ring *reals = ring_real(64);
    Poly p = {0};
    NumberList roots = {0};
    equation_get_poly(&p, factor, variable, ring);
    poly_squarefree_part(&p, &p, base);
    if (equation_real_roots(&roots, reals, &p, base) && roots.count == 0)
        number_set_si(factor, 1, ring);
    else
        equation_set_poly(factor, &p, variable, ring);
    list_clear(&roots, reals);
    poly_clear(&p, base);
    ring_release(reals);
}

/* Keeps each factor that can vanish, once. */
static void drop_idle_factors(Number *x, const System *system) {
    const Ring *ring = system->ring;
    NumberList factors = {0};
    equation_factors(&factors, x, ring);
    number_set_si(x, 1, ring);
    for (Number *factor = factors.items; factor < factors.items + factors.count; factor++) {
        if (list_holds(&system->nonzero, factor, ring) || equation_is_positive(factor, ring))
            continue;
        simplify_factor(factor, ring);
        number_mul(x, x, factor, ring);
    }
    list_clear(&factors, ring);
    equation_normalise(x, ring);
}

static void conclude_from_constant(System *system, const Number *x) {
    const Ring *base = symbolic_base(system->ring);
    Number constant;
    number_init(&constant, base);
    symbolic_get_constant(&constant, x, system->ring);
    bool close = number_vanishes(&constant, wide_mul_d(system->tolerance, ROUNDING_MARGIN), base);
    conclude(system, close ? SYSTEM_UNDECIDED : SYSTEM_IMPOSSIBLE);
    number_clear(&constant, base);
}

/* Rounded equations keep their scale, which the tolerance refers to. */
static bool is_known(const System *system, const Number *x) {
    if (wide_is_zero(system->tolerance))
        return list_holds(&system->rest, x, system->ring);
    Number difference;
    number_init(&difference, system->ring);
    bool known = false;
    for (int k = 0; !known && k < system->rest.count; k++) {
        number_sub(&difference, x, &system->rest.items[k], system->ring);
        equation_chop(&difference, system->tolerance, system->ring);
        known = number_is_zero(&difference, system->ring);
    }
    number_clear(&difference, system->ring);
    return known;
}

void system_add(System *system, const Number *residual) {
    const Ring *ring = system->ring;
    Number x;
    number_init(&x, ring);
    symbolic_numerator(&x, residual, ring);
    substitute_solved(&x, system);
    if (system->state == SYSTEM_OPEN && !number_is_zero(&x, ring)) {
        if (wide_is_zero(system->tolerance))
            drop_idle_factors(&x, system);
        if (symbolic_total_degree(&x, ring) == 0)
            conclude_from_constant(system, &x);
        else if (!is_known(system, &x))
            number_swap(list_append(&system->rest, ring), &x);
    }
    number_clear(&x, ring);
}

static void assign(System *system, int variable, const Number *value) {
    const Ring *ring = system->ring;
    number_set(&system->values[variable], value, ring);
    for (int v = 0; v < symbolic_variable_count(ring); v++)
        if (system->solved[v])
            substitute(&system->values[v], variable, system);
    system->solved[variable] = true;
    NumberList rest = system->rest, nonzero = system->nonzero;
    system->rest = system->nonzero = (NumberList){0};
    for (int k = 0; k < nonzero.count; k++)
        add_nonzero(system, &nonzero.items[k]);
    for (int k = 0; k < rest.count; k++)
        system_add(system, &rest.items[k]);
    list_clear(&rest, ring);
    list_clear(&nonzero, ring);
}

/* A variable that occurs only as a constant times itself, or -1. */
static int linear_variable(const Number *x, const System *system) {
    const Ring *ring = system->ring;
    Number slope;
    number_init(&slope, ring);
    int found = -1;
    for (int v = 0; v < symbolic_variable_count(ring); v++) {
        if (symbolic_degree(x, v, ring) != 1 || (found >= 0 && system->solve_for_first))
            continue;
        symbolic_coefficient(&slope, x, v, 1, ring);
        if (symbolic_total_degree(&slope, ring) == 0)
            found = v;
    }
    number_clear(&slope, ring);
    return found;
}

/* By degree, then by length. */
static long complexity(const Number *x, const Ring *ring) {
    return symbolic_total_degree(x, ring) * (long)MAX_EXPANDED_TERMS + equation_terms(x, ring);
}

/* A long nonlinear value makes the other equations far longer. */
static bool is_worth_substituting(const Number *x, const Ring *ring) {
    return symbolic_total_degree(x, ring) == 1 || equation_variable_count(x, ring) <= 2 ||
           equation_terms(x, ring) <= MAX_NONLINEAR_VALUE;
}

static bool eliminate_one(System *system) {
    const Ring *ring = system->ring;
    const Number *best = NULL;
    for (const Number *x = system->rest.items; x < system->rest.items + system->rest.count; x++)
        if ((!best || complexity(x, ring) < complexity(best, ring)) &&
            is_worth_substituting(x, ring) && linear_variable(x, system) >= 0)
            best = x;
    if (!best)
        return false;
    int variable = linear_variable(best, system);
    Number *work = vector_new(2, ring);
    equation_split_linear(&work[0], &work[1], best, variable, ring);
    number_div(&work[0], &work[0], &work[1], ring);
    assign(system, variable, &work[0]);
    vector_free(work, 2, ring);
    return true;
}

static void multiply_nonzero(Number *out, const System *system) {
    number_set_si(out, 1, system->ring);
    for (int k = 0; k < system->nonzero.count; k++)
        number_mul(out, out, &system->nonzero.items[k], system->ring);
}

/* Adds the elements of the triangular basis that are simple to solve. False if none is new. */
static bool add_solvable_consequences(System *system) {
    const Ring *ring = system->ring;
    int known = system->rest.count;
    system->unwieldy = known > MAX_GROEBNER_EQUATIONS;
    if (known == 0 || known + system->nonzero.count < 2 || system->unwieldy)
        return false;
    Number *nonzero = vector_new(1, ring);
    multiply_nonzero(nonzero, system);
    NumberList basis = {0};
    system->unwieldy = !ideal_consequences(&basis, &system->rest, nonzero, ring);
    for (Number *x = basis.items; x < basis.items + basis.count; x++) {
        drop_idle_factors(x, system);
        int variables = equation_variable_count(x, ring);
        if (variables < 2 || symbolic_total_degree(x, ring) == 1 ||
            (variables == 2 && linear_variable(x, system) >= 0))
            system_add(system, x);
    }
    list_clear(&basis, ring);
    vector_free(nonzero, 1, ring);
    return system->rest.count > known;
}

/* Equations in one variable count as the simplest, since they are the ones that we can solve. */
static bool is_simpler(const Number *x, const Number *y, const Ring *ring) {
    bool x_sole = equation_sole_variable(x, ring) >= 0;
    bool y_sole = equation_sole_variable(y, ring) >= 0;
    return x_sole != y_sole ? x_sole : complexity(x, ring) < complexity(y, ring);
}

/* Sorts the equations, then tries to do without each, from the hardest down. */
static void drop_redundant(System *system) {
    const Ring *ring = system->ring;
    NumberList *rest = &system->rest;
    if (rest->count < 2)
        return;
    for (int k = 1; k < rest->count; k++)
        for (Number *x = &rest->items[k]; x > rest->items && is_simpler(x, x - 1, ring); x--)
            number_swap(x, x - 1);
    Number *work = vector_new(2, ring), *nonzero = &work[0], *candidate = &work[1];
    multiply_nonzero(nonzero, system);
    for (int k = rest->count - 1, unknown = 0; k >= 0 && unknown < MAX_UNKNOWN; k--) {
        list_take(candidate, rest, k, ring);
        Membership membership = ideal_membership(rest, nonzero, candidate, ring);
        unknown += membership == MEMBER_UNKNOWN;
        if (membership == MEMBER_YES)
            continue;
        number_swap(list_append(rest, ring), candidate);
        for (int j = rest->count - 1; j > k; j--)
            number_swap(&rest->items[j], &rest->items[j - 1]);
    }
    vector_free(work, 2, ring);
}

/* Whether every rounded equation in this variable alone nearly vanishes at the point. */
static bool fits_all(const System *system, int variable, const Number *point, const Ring *reals) {
    const Ring *ring = system->ring;
    int count = symbolic_variable_count(ring);
    Number *values = vector_new(count + 1, reals), *result = &values[count];
    number_set(&values[variable], point, reals);
    bool fits = true;
    for (const Number *x = system->rest.items; x < system->rest.items + system->rest.count; x++)
        if (fits && equation_sole_variable(x, ring) == variable)
            fits = symbolic_evaluate(result, x, values, reals, ring) &&
                   number_vanishes(result, wide_mul_d(system->tolerance, ROUNDING_MARGIN), reals);
    vector_free(values, count + 1, reals);
    return fits;
}

/* The product of (variable - r) over the points r that fit. Rounding may have split a double root
   or lifted it off the axis, so turning points are tried first. */
static void common_rounded_roots(Number *out, const System *system, const Number *x, int variable) {
    const Ring *ring = system->ring, *base = symbolic_base(ring);
    Ring *reals = ring_real(ROOT_BITS);
    Poly p = {0}, slope = {0};
    NumberList points = {0}, kept = {0};
    equation_get_poly(&p, x, variable, ring);
    poly_derivative(&slope, &p, base);
    equation_real_roots(&points, reals, &slope, base);
    equation_real_roots(&points, reals, &p, base);
    Number *work = vector_new(2, ring);
    number_set_si(out, 1, ring);
    for (const Number *point = points.items; point < points.items + points.count; point++) {
        bool wanted = fits_all(system, variable, point, reals);
        for (int k = 0; wanted && k < kept.count; k++)
            wanted = !number_close(point, &kept.items[k], wide_sqrt(system->tolerance), reals);
        if (!wanted)
            continue;
        number_set(list_append(&kept, reals), point, reals);
        symbolic_set_variable(&work[0], variable, ring);
        number_convert(&work[1], ring, point, reals);
        number_sub(&work[0], &work[0], &work[1], ring);
        number_mul(out, out, &work[0], ring);
    }
    vector_free(work, 2, ring);
    list_clear(&points, reals);
    list_clear(&kept, reals);
    poly_clear(&p, base);
    poly_clear(&slope, base);
    ring_release(reals);
}

/* Rounded equations have no exact common roots, so those in one variable are merged numerically. */
static void merge_rounded(System *system, int variable) {
    const Ring *ring = system->ring;
    NumberList *rest = &system->rest;
    const Number *simplest = NULL;
    for (const Number *x = rest->items; x < rest->items + rest->count; x++)
        if (equation_sole_variable(x, ring) == variable &&
            (!simplest || is_simpler(x, simplest, ring)))
            simplest = x;
    if (!simplest)
        return;
    Number *work = vector_new(2, ring), *merged = &work[0], *dropped = &work[1];
    common_rounded_roots(merged, system, simplest, variable);
    for (int k = rest->count - 1; k >= 0; k--)
        if (equation_sole_variable(&rest->items[k], ring) == variable)
            list_take(dropped, rest, k, ring);
    if (symbolic_total_degree(merged, ring) == 0)
        conclude(system, SYSTEM_IMPOSSIBLE);
    system_add(system, merged);
    vector_free(work, 2, ring);
}

static void eliminate_all(System *system) {
    while (system->state == SYSTEM_OPEN && eliminate_one(system))
        continue;
}

void system_simplify(System *system) {
    eliminate_all(system);
    if (wide_is_positive(system->tolerance)) {
        for (int v = 0; v < symbolic_variable_count(system->ring); v++) {
            merge_rounded(system, v);
            eliminate_all(system);
        }
        return;
    }
    for (int round = 0; round < MAX_ROUNDS && system->state == SYSTEM_OPEN; round++) {
        if (!add_solvable_consequences(system))
            break;
        eliminate_all(system);
    }
    if (system->state == SYSTEM_OPEN && !system->unwieldy)
        drop_redundant(system);
}
