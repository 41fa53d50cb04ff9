/* What the literals of a table say about its accuracy. docs/mathematics.md gives the reasons. */
#ifndef GARK_NUMBER_ROUNDING_H
#define GARK_NUMBER_ROUNDING_H

#include "number/expression.h"

/* All zero where nothing looks rounded. */
typedef struct {
    int digits;           /* of the longest decimal that looks rounded */
    int places;           /* the most places after the point among those */
    int fraction_digits;  /* of the longest fraction, both parts together, if it looks rounded */
    int longest_fraction; /* the same, whether or not it does */
} Rounding;

/* Looks at the flagged nodes, one flag a node, and at what they depend on. */
Rounding rounding_survey(const ExprPool *pool, const bool *flagged);

/* The digits that the table appears to hold; 0 if it looks exact. */
int rounding_digits(const Rounding *rounding);

/* How far the number meant may lie from this literal or fraction; 0 for any other node. */
WideFloat rounding_radius(const Rounding *rounding, const ExprPool *pool, Expr expression);

/* A residual that is accepted whatever the condition's sensitivity. */
WideFloat rounding_allowance(const Rounding *rounding);

#endif
