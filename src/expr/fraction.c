#include "expr/fraction.h"

#include <stdlib.h>

#include "base/memory.h"

enum {
    LEAST_DENOMINATOR = 1000, /* of an approximation; with a smaller q, 1/q^2 exceeds 1e-6 */
    MULTIPLE_BITS = 5 /* denominators that differ by a factor of so few bits count as equal */
};

/* Whether the expression is 1 or -1, possibly through a name. */
static bool is_unit(const ExprPool *pool, Expr expression) {
    const ExprNode *node = &pool->nodes[expression];
    while (node->kind == EXPR_LET || node->kind == EXPR_NEGATE)
        node = &pool->nodes[node->left];
    return node->kind == EXPR_LITERAL && fmpq_is_one(&node->value);
}

/* The literal of a nonzero integer, or NULL. The integer may have a sign, or a factor such as 1.0
   that sets its type in a program. */
static const ExprNode *integer_literal(const ExprPool *pool, Expr expression) {
    const ExprNode *node = &pool->nodes[expression];
    if (node->kind == EXPR_NEGATE)
        return integer_literal(pool, node->left);
    if (node->kind == EXPR_MULTIPLY && is_unit(pool, node->right))
        return integer_literal(pool, node->left);
    if (node->kind == EXPR_MULTIPLY && is_unit(pool, node->left))
        return integer_literal(pool, node->right);
    return node->kind == EXPR_LITERAL && fmpz_is_one(fmpq_denref(&node->value)) && node->digits > 0
               ? node
               : NULL;
}

static int integer_digits(const ExprNode *literal) {
    return literal->digits - literal->places;
}

/* The literal q of p/q; NULL unless both are integers. */
static const ExprNode *denominator_of(const ExprPool *pool, const ExprNode *node) {
    return node->kind == EXPR_DIVIDE && integer_literal(pool, node->left)
               ? integer_literal(pool, node->right)
               : NULL;
}

int fraction_digit_count(const ExprPool *pool, const ExprNode *node) {
    const ExprNode *denominator = denominator_of(pool, node);
    return denominator
               ? integer_digits(integer_literal(pool, node->left)) + integer_digits(denominator)
               : 0;
}

double fraction_modulus(const ExprPool *pool, const ExprNode *node) {
    const ExprNode *denominator = denominator_of(pool, node);
    return denominator ? fmpq_get_d(&integer_literal(pool, node->left)->value) /
                             fmpq_get_d(&denominator->value)
                       : 0;
}

/* A denominator whose prime factors are at most 13, such as 2000 or 7560, is taken as exact. That
   is the case if and only if q divides 30030^bits(q). */
static bool may_approximate(const fmpz *q) {
    fmpz_t rest;
    fmpz_init_set_ui(rest, 2 * 3 * 5 * 7 * 11 * 13);
    fmpz_powm_ui(rest, rest, fmpz_bits(q), q);
    bool smooth = fmpz_is_zero(rest);
    fmpz_clear(rest);
    return !smooth && fmpz_cmp_ui(q, LEAST_DENOMINATOR) >= 0;
}

/* Whether the factors that q shares with the others make up less than half of its digits. Others of
   more than `longest_bits` are ignored. So are small multiples and divisors of q, since x, 1 - x
   and x/2 come from one approximation. */
static bool is_unshared(const fmpz *q, const fmpz *const *others, int count,
                        flint_bitcnt_t longest_bits) {
    fmpz_t product, common;
    fmpz_init_set_ui(product, 1);
    fmpz_init(common);
    for (int k = 0; k < count; k++) {
        fmpz_gcd(common, q, others[k]);
        if (fmpz_bits(others[k]) > longest_bits ||
            FLINT_MAX(fmpz_bits(q), fmpz_bits(others[k])) <= fmpz_bits(common) + MULTIPLE_BITS)
            continue;
        fmpz_mul(product, product, common);
        fmpz_gcd(product, product, q);
    }
    bool unshared = 2 * fmpz_bits(product) < fmpz_bits(q);
    fmpz_clear(common);
    fmpz_clear(product);
    return unshared;
}

static bool is_candidate(const ExprPool *pool, Expr expression) {
    const ExprNode *denominator = denominator_of(pool, &pool->nodes[expression]);
    return denominator && may_approximate(fmpq_numref(&denominator->value));
}

/* A table that contains p/q + r/s*sqrt(5) with such denominators is taken as exact. */
static bool combines_fractions_with_roots(const ExprPool *pool, const bool *used) {
    bool *has_root = NEW(bool, pool->count), found = false;
    for (Expr k = 0; k < pool->count && !found; k++) {
        const ExprNode *node = &pool->nodes[k];
        has_root[k] = node->kind == EXPR_SQRT || node->kind == EXPR_ROOT ||
                      (node->left != EXPR_NONE && has_root[node->left]) ||
                      (node->right != EXPR_NONE && has_root[node->right]);
        if (used[k] && has_root[k] && node->right != EXPR_NONE && node->kind != EXPR_ROOT)
            found = is_candidate(pool, node->left) || is_candidate(pool, node->right);
    }
    free(has_root);
    return found;
}

/* Lists the distinct literals that are denominators, and returns their number. */
static int list_denominators(Expr *literals, const ExprPool *pool, const bool *used) {
    bool *listed = NEW(bool, pool->count);
    int count = 0;
    for (Expr k = 0; k < pool->count && count < LIMIT_COMPARED_DENOMINATORS; k++) {
        const ExprNode *denominator = used[k] ? denominator_of(pool, &pool->nodes[k]) : NULL;
        if (denominator && !listed[denominator - pool->nodes]) {
            listed[denominator - pool->nodes] = true;
            literals[count++] = (Expr)(denominator - pool->nodes);
        }
    }
    free(listed);
    return count;
}

/* The exact sum of two approximations shares the factors of both. So if any denominator is
   unshared, each q is compared only with those of at most 3/2 times its length. */
Approximations fraction_find_approximations(const ExprPool *pool, const bool *used) {
    Expr literals[LIMIT_COMPARED_DENOMINATORS];
    const fmpz *values[LIMIT_COMPARED_DENOMINATORS];
    int count = list_denominators(literals, pool, used), candidates = 0, unshared = 0;
    for (int k = 0; k < count; k++)
        values[k] = fmpq_numref(&pool->nodes[literals[k]].value);
    Approximations found = {0};
    for (int k = 0; k < count; k++) {
        if (!may_approximate(values[k]))
            continue;
        candidates++;
        if (is_unshared(values[k], values, count, 3 * fmpz_bits(values[k]) / 2)) {
            found.denominators[found.count++] = literals[k];
            unshared += is_unshared(values[k], values, count, UWORD_MAX);
        }
    }
    found.most = unshared > 2 && 2 * unshared > candidates; /* one or two may be typos */
    return unshared && !combines_fractions_with_roots(pool, used) ? found : (Approximations){0};
}

const fmpz *fraction_approximate_denominator(const Approximations *found, const ExprPool *pool,
                                             const ExprNode *node) {
    const ExprNode *denominator = found->count ? denominator_of(pool, node) : NULL;
    if (!denominator)
        return NULL;
    bool approximate = found->most && may_approximate(fmpq_numref(&denominator->value));
    for (int k = 0; k < found->count && !approximate; k++)
        approximate = denominator == &pool->nodes[found->denominators[k]];
    return approximate ? fmpq_numref(&denominator->value) : NULL;
}
