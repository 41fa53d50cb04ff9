/* Finds the fractions p/q that look like approximations (docs/theory/tolerance.md). In an exact
   table the denominators share factors, since the rows sum to simple numbers. The denominator of an
   approximation shares few. */
#ifndef GARK_EXPR_FRACTION_H
#define GARK_EXPR_FRACTION_H

#include "base/limits.h"
#include "expr/expression.h"

/* The digits of p and q together; 0 if the node is not a fraction of two integers. */
int fraction_digit_count(const ExprPool *pool, const ExprNode *node);
double fraction_modulus(const ExprPool *pool, const ExprNode *node); /* |p/q|, or likewise 0 */

/* Zeroed memory means that there are none. */
typedef struct {
    bool most; /* most candidates look like approximations, so the others count too */
    int count; /* of the literals q of those that look like approximations */
    Expr denominators[LIMIT_COMPARED_DENOMINATORS];
} Approximations;

/* Examines the nodes whose flag in `used` is set. */
Approximations fraction_find_approximations(const ExprPool *pool, const bool *used);

/* Returns q if the node is a fraction p/q that counts as an approximation, and otherwise NULL. */
const fmpz *fraction_approximate_denominator(const Approximations *found, const ExprPool *pool,
                                             const ExprNode *node);

#endif
