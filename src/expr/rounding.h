/* Which literals count as rounded, and their possible errors. See docs/theory/tolerance.md. */
#ifndef GARK_EXPR_ROUNDING_H
#define GARK_EXPR_ROUNDING_H

#include "expr/fraction.h"

/* A decimal this long may be a printed double, with an error of several units in its last place. */
enum { PRINTED_DOUBLE_DIGITS = 15 };

/* By default (all zero), all literals are as accurate as the longest: a shorter decimal is read as
   if it ended in zeros, and a shorter fraction is exact. */
typedef struct {
    /* For the second attempt: a literal gets the error that its own digits suggest, if that is at
       most own_limit. It is one unit in the last place of a decimal, and about 10/q^2 for p/q. */
    WideFloat own_limit;

    bool strict;     /* the allowance is for at most one lost digit */
    int good_digits; /* if not 0, no decimal or fraction is more accurate than this */
} RoundingRule;

/* If no literal counts as rounded, `digits`, `places` and `fraction_digits` are zero. */
typedef struct {
    RoundingRule rule;
    int digits;                    /* significant digits of the longest rounded decimal */
    int places;                    /* the most digits after the point in a rounded decimal */
    int fraction_digits;           /* longest_fraction if that is a long fraction, else 0 */
    int longest_fraction;          /* the most digits in a numerator and denominator together */
    bool own_digits;               /* rule.own_limit increases the error of some literal */
    Approximations approximations; /* the fractions that rule.own_limit may apply to */
} Rounding;

/* Examines the flagged nodes and all that they depend on. There is a flag for each node. */
Rounding rounding_survey(const ExprPool *pool, const bool *flagged, RoundingRule rule);

/* The number d of digits to which the table is given; 0 if it counts as exact. */
int rounding_digits(const Rounding *rounding);

/* The possible error of a literal or a fraction; 0 for any other node. */
WideFloat rounding_radius(const Rounding *rounding, const ExprPool *pool, Expr expression);

/* The allowance: a residual that is accepted even if it exceeds the rounding bound. */
WideFloat rounding_allowance(const Rounding *rounding);

#endif
