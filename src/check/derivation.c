#include "check/derivation.h"

#include <stdlib.h>

#include "base/limits.h"
#include "base/memory.h"
#include "check/derivation_text.h"
#include "check/rewrite.h"
#include "order/conditions.h"

/* An order with more than this is the last: the next has several times as much. */
enum { MANY_CONDITIONS = 800, MANY_TERMS = 20000 };

static Expr plain_fraction(ExprPool *pool, int index, Error *error) {
    char numerator[16];
    snprintf(numerator, sizeof numerator, "%d", 3019 + index * (index + 611));
    Expr above = expr_literal(pool, numerator, (Position){0}, error);
    Expr below = expr_literal(pool, "7919", (Position){0}, error);
    return above == EXPR_NONE || below == EXPR_NONE
               ? EXPR_NONE
               : expr_operation(pool, EXPR_DIVIDE, above, below, (Position){0}, error);
}

/* A default that is rounded, transcendental or algebraic says nothing of the open table, so each
   parameter is defined anew as a fraction. Later ones go first: they may depend on earlier ones. */
static bool forget_defaults(Tableau *tableau, Error *error) {
    ExprPool *pool = &tableau->expressions;
    int count = pool->count, parameters = 0;
    Expr *renewed = NEW(Expr, count);
    bool made = true;
    for (Expr k = 0; made && k < count; k++) {
        if (pool->nodes[k].kind != EXPR_PARAM)
            continue;
        Expr value = plain_fraction(pool, parameters++, error);
        renewed[k] =
            expr_define(pool, EXPR_PARAM, pool->nodes[k].text, value, pool->nodes[k].at, error);
        made = value != EXPR_NONE && renewed[k] != EXPR_NONE;
        pool->nodes[k].kind = EXPR_LET;
    }
    for (Expr k = count - 1; made && k >= 0; k--)
        made = !renewed[k] || rewrite_name(tableau, k, renewed[k]);
    free(renewed);
    return made && tableau_evaluate(tableau, error);
}

static Tableau *open_parameters(const Tableau *tableau, Error *error) {
    Tableau *plain = tableau_copy(tableau);
    Tableau *open =
        tableau_open(forget_defaults(plain, error) ? plain : tableau, EXPR_PARAM, error);
    tableau_free(plain);
    return open;
}

static void system_of_tableau(System *system, const Tableau *open, WideFloat tolerance) {
    system_init(system, open->ring, tolerance);
    for (int k = 0; k < open->entry_count; k++)
        if (tableau_block_of(open, k))
            system_keep_defined(system, &open->values[k]);
}

/* Adds the conditions of one order. False if the next order would cost too much. */
static bool add_order(System *system, const Tableau *open, int order, bool embedded) {
    SchemeOptions options = {.partitions = open->partitions, .with_time = !embedded};
    Conditions conditions;
    Error ignored;
    if (!conditions_init(&conditions, open, order, order, embedded, options, &ignored))
        system->state = SYSTEM_UNDECIDED;
    long terms = 0;
    for (int k = 0; k < conditions.count; k++) {
        terms += equation_terms(&conditions.items[k].residual, open->ring);
        system_add(system, &conditions.items[k].residual);
    }
    bool affordable = conditions.count <= MANY_CONDITIONS && terms <= MANY_TERMS;
    conditions_clear(&conditions);
    /* The first weight of an explicit method occurs in no later condition. */
    system->solve_for_first = order == 1;
    system_simplify(system);
    /* Most likely there is no solution; but we could not show it, and will not with more equations.
     */
    bool lost = system->unwieldy && system->rest.count > symbolic_variable_count(open->ring);
    return affordable && !lost && order < LIMIT_VERTICES;
}

static void derive(DerivedOrders *out, const Tableau *open, WideFloat tolerance, bool embedded) {
    System system;
    system_of_tableau(&system, open, tolerance);
    bool affordable = true;
    for (int order = 1; affordable && system.state == SYSTEM_OPEN; order++) {
        affordable = add_order(&system, open, order, embedded);
        if (system.state == SYSTEM_UNDECIDED)
            break;
        DerivedOrder *derived = APPEND(out->orders, out->count);
        derived->order = order;
        system_describe(derived, &system);
    }
    out->complete = system.state == SYSTEM_IMPOSSIBLE;
    system_clear(&system);
}

Derivation *derivation_run(const Tableau *tableau, Error *error) {
    StringList parameters = {0};
    for (Expr k = 0; k < tableau->expressions.count; k++)
        if (tableau->expressions.nodes[k].kind == EXPR_PARAM)
            string_list_add(&parameters, memory_string(tableau->expressions.nodes[k].text));
    Derivation *derivation = NEW(Derivation, 1);
    derivation->parameters = parameters;
    if (parameters.count == 0)
        return derivation;
    Tableau *open = open_parameters(tableau, error);
    if (!open) {
        derivation_free(derivation);
        return NULL;
    }
    derivation->every_n = tableau->partitions == 0 && structure_is_repeating(tableau->structure);
    derivation->tolerance = open->tolerance;
    derivation->has_embedded = tableau_has_role(tableau, ROLE_EMBEDDED);

    System domain;
    system_of_tableau(&domain, open, derivation->tolerance);
    derivation->nonzero = system_describe_domain(&domain);
    system_clear(&domain);

    derive(&derivation->main, open, derivation->tolerance, false);
    if (derivation->has_embedded)
        derive(&derivation->embedded, open, derivation->tolerance, true);
    tableau_free(open);
    return derivation;
}

static void derived_orders_clear(DerivedOrders *derived) {
    for (int k = 0; k < derived->count; k++) {
        string_list_clear(&derived->orders[k].equations);
        string_list_clear(&derived->orders[k].solutions);
        string_list_clear(&derived->orders[k].decimals);
    }
    free(derived->orders);
}

void derivation_free(Derivation *derivation) {
    if (!derivation)
        return;
    string_list_clear(&derivation->parameters);
    free(derivation->nonzero);
    derived_orders_clear(&derivation->main);
    derived_orders_clear(&derivation->embedded);
    free(derivation);
}
