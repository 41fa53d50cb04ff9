#include "method/complex.h"

#include <stdlib.h>

#include "base/memory.h"

typedef struct {
    Expr real, imaginary;
} ComplexExpr;

typedef struct {
    ExprPool *pool;
    Position at;
    Error *error;
    bool failed;
} ComplexBuilder;

/* Leaves out needless zeros. */
static Expr combine(ComplexBuilder *builder, Expr x, ExprKind kind, Expr y) {
    if (kind == EXPR_MULTIPLY ? x == EXPR_ZERO || y == EXPR_ZERO
                              : kind == EXPR_DIVIDE && x == EXPR_ZERO)
        return EXPR_ZERO;
    if (kind != EXPR_DIVIDE && y == EXPR_ZERO)
        return x;
    if (kind == EXPR_ADD && x == EXPR_ZERO)
        return y;
    Expr out =
        kind == EXPR_SUBTRACT && x == EXPR_ZERO
            ? expr_operation(builder->pool, EXPR_NEGATE, y, EXPR_NONE, builder->at, builder->error)
            : expr_operation(builder->pool, kind, x, y, builder->at, builder->error);
    builder->failed |= out == EXPR_NONE;
    return out == EXPR_NONE ? EXPR_ZERO : out;
}

static Expr product(ComplexBuilder *builder, Expr x, Expr y) {
    const ExprNode *nodes = builder->pool->nodes;
    for (int k = 0; k < 2; k++)
        if (nodes[k ? x : y].kind == EXPR_LITERAL && fmpq_is_one(&nodes[k ? x : y].value))
            return k ? y : x;
    return combine(builder, x, EXPR_MULTIPLY, y);
}

static ComplexExpr multiply(ComplexBuilder *builder, ComplexExpr x, ComplexExpr y) {
    Expr terms[] = {product(builder, x.real, y.real), product(builder, x.imaginary, y.imaginary),
                    product(builder, x.real, y.imaginary), product(builder, x.imaginary, y.real)};
    Expr real = combine(builder, terms[0], EXPR_SUBTRACT, terms[1]);
    return (ComplexExpr){real, combine(builder, terms[2], EXPR_ADD, terms[3])};
}

static ComplexExpr by_parts(ComplexBuilder *builder, ComplexExpr x, ExprKind kind, ComplexExpr y) {
    Expr real = combine(builder, x.real, kind, y.real);
    return (ComplexExpr){real, combine(builder, x.imaginary, kind, y.imaginary)};
}

static ComplexExpr divide(ComplexBuilder *builder, ComplexExpr x, ComplexExpr y) {
    if (y.imaginary != EXPR_ZERO) {
        ComplexExpr conjugate = {y.real, combine(builder, EXPR_ZERO, EXPR_SUBTRACT, y.imaginary)};
        x = multiply(builder, x, conjugate);
        y = multiply(builder, y, conjugate);
    }
    return by_parts(builder, x, EXPR_DIVIDE, (ComplexExpr){y.real, y.real});
}

static ComplexExpr separate_node(ComplexBuilder *builder, Expr k, const ComplexExpr *parts,
                                 Expr one) {
    const ComplexExpr zero = {EXPR_ZERO, EXPR_ZERO};
    ExprNode node = builder->pool->nodes[k];
    if (expr_is_built_in(&node, "I"))
        return (ComplexExpr){EXPR_ZERO, one};
    ComplexExpr x = node.left == EXPR_NONE ? zero : parts[node.left];
    ComplexExpr y = node.right == EXPR_NONE ? zero : parts[node.right];
    if ((node.left == EXPR_NONE || x.real == node.left) &&
        (node.right == EXPR_NONE || y.real == node.right) && x.imaginary == EXPR_ZERO &&
        y.imaginary == EXPR_ZERO)
        return (ComplexExpr){k, EXPR_ZERO};
    builder->at = node.at;
    if (node.kind == EXPR_LET)
        return x;
    if (node.kind == EXPR_NEGATE)
        return by_parts(builder, zero, EXPR_SUBTRACT, x);
    if (node.kind == EXPR_ADD || node.kind == EXPR_SUBTRACT)
        return by_parts(builder, x, node.kind, y);
    if (node.kind == EXPR_MULTIPLY || node.kind == EXPR_DIVIDE)
        return (node.kind == EXPR_MULTIPLY ? multiply : divide)(builder, x, y);
    int power = node.kind == EXPR_POWER && y.real == node.right
                    ? expr_small_integer(builder->pool, node.right, LIMIT_SYMBOLIC_DEGREE)
                    : -1;
    if (power < 0)
        builder->failed = !FAIL_AT(
            builder->error, node.at,
            "I may appear only in sums, products, quotients and whole powers, and not in a param");
    ComplexExpr out = {one, EXPR_ZERO};
    for (; power > 0; power--)
        out = multiply(builder, out, x);
    return out;
}

static void add_imaginary_block(Tableau *tableau, const ComplexExpr *parts) {
    Block real = tableau->blocks[0];
    char name[2 * BLOCK_NAME_SIZE];
    snprintf(name, sizeof name, "Im %s", real.name);
    Block *block = tableau_add_block(tableau, name, real.rows, real.columns);
    block->role = ROLE_IMAGINARY;
    for (int k = 0; k < real.rows * real.columns; k++) {
        Entry *entry = &tableau->entries[real.first + k];
        tableau->entries[block->first + k] = (Entry){parts[entry->expression].imaginary, entry->at};
        entry->expression = parts[entry->expression].real;
    }
}

bool complex_separate(Tableau *tableau, Error *error) {
    ExprPool *pool = &tableau->expressions;
    Expr unit = expr_find(pool, "I");
    if (unit == EXPR_NONE || !expr_is_built_in(&pool->nodes[unit], "I"))
        return true;
    int count = pool->count;
    ComplexBuilder builder = {pool, .error = error};
    ComplexExpr *parts = NEW(ComplexExpr, count);
    Expr one = expr_literal(pool, "1", builder.at, error);
    builder.failed = one == EXPR_NONE;
    for (Expr k = 0; k < count && !builder.failed; k++)
        parts[k] = separate_node(&builder, k, parts, one);
    bool complex = false;
    for (int k = 0; k < tableau->entry_count && !builder.failed; k++) {
        const Entry *entry = &tableau->entries[k];
        complex |= parts[entry->expression].real != entry->expression ||
                   parts[entry->expression].imaginary != EXPR_ZERO;
        if (complex && (tableau->block_count > 1 || !tableau_block_of(tableau, k)) &&
            parts[entry->expression].imaginary != EXPR_ZERO)
            builder.failed =
                !FAIL_AT(error, entry->at, "only the fractions of exact flows may be complex");
    }
    if (complex && !builder.failed)
        add_imaginary_block(tableau, parts);
    free(parts);
    return !builder.failed;
}

void complex_join(Tableau *tableau) {
    if (!tableau_has_role(tableau, ROLE_IMAGINARY))
        return;
    const Block *real = &tableau->blocks[0], *imaginary = &tableau->blocks[--tableau->block_count];
    Error ignored;
    ComplexBuilder builder = {&tableau->expressions, .error = &ignored};
    Expr unit = expr_find(builder.pool, "I");
    for (int k = 0; k < real->rows * real->columns; k++) {
        Expr *entry = &tableau->entries[real->first + k].expression;
        Expr part = tableau->entries[imaginary->first + k].expression;
        bool negative = builder.pool->nodes[part].kind == EXPR_NEGATE;
        part = product(&builder, negative ? builder.pool->nodes[part].left : part, unit);
        *entry = combine(&builder, *entry, negative ? EXPR_SUBTRACT : EXPR_ADD, part);
    }
}
