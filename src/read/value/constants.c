#include "read/value/constants.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "base/limits.h"
#include "base/memory.h"

void constants_clear(Constants *constants) {
    expr_pool_clear(&constants->pool);
    free(constants->estimates);
    free(constants->marks);
}

static double estimate_node(const ExprNode *node, const double *estimates) {
    static double (*const FUNCTIONS[EXPR_ROOT + 1])(double) = {
        [EXPR_SQRT] = sqrt, [EXPR_SIN] = sin, [EXPR_COS] = cos, [EXPR_ATAN] = atan};
    double x = node->left == EXPR_NONE ? 0 : estimates[node->left];
    double y = node->right == EXPR_NONE ? 0 : estimates[node->right];
    switch (node->kind) {
    case EXPR_LITERAL: {
        MPFR_DECL_INIT(value, 53);
        fmpq_get_mpfr(value, &node->value, MPFR_RNDN);
        return mpfr_get_d(value, MPFR_RNDN);
    }
    case EXPR_PI:
        return M_PI;
    case EXPR_NEGATE:
        return -x;
    case EXPR_ADD:
        return x + y;
    case EXPR_SUBTRACT:
        return x - y;
    case EXPR_MULTIPLY:
        return x * y;
    case EXPR_DIVIDE:
        return y == 0 ? NAN : x / y;
    case EXPR_POWER:
        return pow(x, y);
    case EXPR_ROOT:
        return y;
    default:
        return FUNCTIONS[node->kind] ? FUNCTIONS[node->kind](x) : x;
    }
}

double constants_estimate(Constants *constants, Expr expression) {
    assert(expression < constants->pool.count);
    while (constants->estimate_count <= expression) {
        const ExprNode *node = &constants->pool.nodes[constants->estimate_count];
        double *estimate = APPEND(constants->estimates, constants->estimate_count);
        *estimate = estimate_node(node, constants->estimates);
    }
    return expression == EXPR_NONE ? 0 : constants->estimates[expression];
}

Expr constants_share(Constants *constants, Entry constant) {
    Expr shared =
        constant.expression == EXPR_NONE
            ? EXPR_NONE
            : expr_share(&constants->pool, constant.expression, constant.at, &constants->error);
    return shared != EXPR_NONE ? shared : constant.expression;
}

double row_value(Constants *constants, const CellRow *row, int column) {
    return row && column < row->count ? constants_estimate(constants, row->cells[column].expression)
                                      : 0;
}

double row_total(Constants *constants, const CellRow *row) {
    double total = 0;
    for (int j = 0; j < row->count; j++)
        total += row_value(constants, row, j);
    return total;
}

static int compare_expressions(const void *x, const void *y) {
    return *(const Expr *)x - *(const Expr *)y;
}

static void reach(ExprSet *set, Constants *constants, Expr expression) {
    if (expression != EXPR_NONE && !constants->marks[expression]) {
        constants->marks[expression] = true;
        *APPEND(set->items, set->count) = expression;
    }
}

void constants_close_set(ExprSet *set, Constants *constants) {
    ExprSet closed = {0};
    while (constants->mark_count < constants->pool.count)
        *APPEND(constants->marks, constants->mark_count) = false;
    reach(&closed, constants, EXPR_ZERO);
    for (int k = 0; k < set->count && constants->copied <= LIMIT_NODES_COPIED; k++)
        reach(&closed, constants, set->items[k]);
    for (int k = 0; k < closed.count; k++) {
        reach(&closed, constants, constants->pool.nodes[closed.items[k]].left);
        reach(&closed, constants, constants->pool.nodes[closed.items[k]].right);
    }
    for (int k = 0; k < closed.count; k++)
        constants->marks[closed.items[k]] = false;
    assert(closed.items); /* it has EXPR_ZERO */
    qsort(closed.items, (size_t)closed.count, sizeof(Expr), compare_expressions);
    free(set->items);
    *set = closed;
    constants->copied += closed.count;
}

int expr_set_find(const ExprSet *set, Expr expression) {
    const Expr *found =
        bsearch(&expression, set->items, (size_t)set->count, sizeof(Expr), compare_expressions);
    return found ? (int)(found - set->items) : -1;
}

/* A program may use one name for two constants. The second then loses it. */
bool constants_export(Tableau *tableau, const Constants *constants, const ExprSet *set,
                      Error *error) {
    if (constants->copied > LIMIT_NODES_COPIED)
        return FAIL(error, "the methods together exceed the limit of %d operations",
                    LIMIT_NODES_COPIED);
    ExprPool *pool = &tableau->expressions;
    Expr *copies = NEW(Expr, set->count);
    bool done = true;
    for (int k = 0; done && k < set->count; k++) {
        const ExprNode *node = &constants->pool.nodes[set->items[k]];
        Expr left = node->left == EXPR_NONE ? EXPR_NONE : copies[expr_set_find(set, node->left)];
        Expr right = node->right == EXPR_NONE ? EXPR_NONE : copies[expr_set_find(set, node->right)];
        if (node->kind == EXPR_LITERAL)
            copies[k] = expr_literal(pool, node->text, node->at, error);
        else if (node->kind == EXPR_LET && expr_find(pool, node->text) != EXPR_NONE)
            copies[k] = left;
        else if (node->kind == EXPR_LET || node->kind == EXPR_PARAM || node->kind == EXPR_FREE)
            copies[k] = expr_define(pool, node->kind, node->text, left, node->at, error);
        else
            copies[k] = expr_operation(pool, node->kind, left, right, node->at, error);
        if (node->shared && copies[k] != EXPR_NONE)
            copies[k] = expr_share(pool, copies[k], node->at, error);
        done = copies[k] != EXPR_NONE;
    }
    for (int k = 0; done && k < tableau->entry_count; k++)
        tableau->entries[k].expression = copies[expr_set_find(set, tableau->entries[k].expression)];
    free(copies);
    return done;
}
