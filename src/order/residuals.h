/* Compares the residuals of all conditions of one order with their tolerances, and collects
   statistics. The terms are those of docs/theory/tolerance.md. */
#ifndef GARK_ORDER_RESIDUALS_H
#define GARK_ORDER_RESIDUALS_H

#include "order/elementary_weights.h"
#include "order/order.h"
#include "order/sensitivity.h"

/* A tableau over an exact ring or over balls, prepared for evaluating its conditions. */
typedef struct {
    const Tableau *tableau;
    const Grammar *grammar; /* NULL for a family's own conditions; so are the next three */
    Method *method;
    ElementaryWeights *weights;
    Sensitivity *sensitivity; /* only where the balls carry the rounding of the literals */
} Arithmetic;

/* Takes over the method; the tableau and the grammar must outlive it. */
void arithmetic_init(Arithmetic *arithmetic, const Tableau *tableau, const Grammar *grammar,
                     Method *method);
void arithmetic_clear(Arithmetic *arithmetic);

typedef struct {
    int size;
    bool embedded;
    bool with_time; /* for a family's own conditions */
    WideFloat allowance;
    WideFloat resolution; /* with `rounded`: 10^-d, for literals of d digits */
    bool rounded;         /* the balls carry the errors of the literals: use the rounding bound */
    bool stop_at_first;   /* stop at the first failure, and compute no norms */
    bool split_norm;      /* compute every norm, not only NORM_TOTAL */
    int jobs;
} Question;

/* A condition that fails. */
typedef struct {
    Tree tree;
    FamilyCondition own; /* for a tree, only its right side is set */
    WideFloat residual;
} Violation;

enum { NORM_TOTAL, NORM_BASE, NORM_COUPLING, NORM_DISTINCT, NORM_KINDS }; /* as in ErrorNorm */

typedef struct {
    long conditions, failures;
    long imprecise; /* accepted, but the precision is too low to be sure */
    long undecided; /* accepted, but the table has too few digits to be sure */
    WideFloat max_residual, max_relative, max_radius; /* of all; the second is |residual| gamma */
    WideFloat max_accepted, max_tolerance;            /* of those accepted */
    WideFloat max_excess;             /* of an accepted residual divided by its rounding bound */
    WideFloat squares[NORM_KINDS][2]; /* sums of tau^2, where conditions hold and where they fail */
    Violation worst[WORST_KEPT];
    int worst_count;
} Residuals;

void residuals_run(Residuals *stats, Arithmetic *arithmetic, Question query);

/* If accepted residuals dominate the norm, it would only measure rounding. The result is then 0 if
   all its conditions hold, and NaN if one fails or is undecided. */
WideFloat residuals_norm(const Residuals *stats, int kind);

FailedCondition violation_describe(const Violation *violation, const Arithmetic *arithmetic,
                                   bool embedded);

#endif
