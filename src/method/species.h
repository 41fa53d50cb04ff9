/* The order conditions of a method whose stages are not those of a GARK tableau.

   A step is built from a few linear operators, such as A, or the integral over a fast solve. Each
   maps the slopes at the stages to the stage values and the solution. A tree has an operator at
   each vertex, which acts on the product of the children's values. In the exact solution an
   operator is an integral, so a tree's exact value is 1/density (Hairer, Nørsett and Wanner, II.2
   and II.14). */
#ifndef GARK_METHOD_SPECIES_H
#define GARK_METHOD_SPECIES_H

#include "method/method.h"

enum {
    OPERATOR_LEAF = 1,      /* it has no children */
    OPERATOR_ALONE = 2,     /* it has no siblings */
    OPERATOR_NOT_ALONE = 4, /* it has siblings */
    OPERATOR_FORKED = 8,    /* it has two children or more */
    OPERATOR_VANISHES = 16, /* its exact value is 0 */
    OPERATOR_LATE = 32      /* at the root, its condition belongs to the next order */
};

typedef struct {
    const char *name;               /* in a formula */
    const char *weights, *embedded; /* the same at the root */
    int integrals;                  /* in the exact solution; the order that it adds */
    int colour;                     /* a tree of several colours is a coupling condition */
    unsigned rules;
} TreeOperator;

/* A polynomial for each stage, and then one for the solution. Its variable is the time within the
   stage. A complex number has two terms. */
typedef struct {
    int rows, terms;
    Number *entries;
} StageValues;

static inline Number *stage_value(const StageValues *values, int row) {
    return values->entries + (size_t)row * (size_t)values->terms;
}

typedef struct Species {
    const TreeOperator *operators;
    unsigned branches, roots; /* a bit for each operator that may stand there */

    /* The rest is not needed to count the trees. */
    const Ring *ring;
    int rows;
    int degree; /* if not 0, an operator raises the degree by 1, or to this */
    bool complex;
    bool embedded; /* the solution is the embedded one */
    int variant;   /* FamilyCondition.variant */

    /* Adds to `out`, which is zero. With `only_last`, the other rows may be left out. */
    void (*apply)(StageValues *out, const struct Species *species, int index, const StageValues *in,
                  bool only_last);
    const void *data;
} Species;

/* Returns false if the visitor stopped it. A complex condition is visited as two. */
bool species_visit(const Species *species, int order, ConditionVisitor visit, void *state);

/* Some number above LIMIT_STORED_CONDITIONS if there are more. */
double species_count(const Species *species, int order);

void species_print(Text *out, const FamilyCondition *condition, const TreeOperator *operators);

/* For `apply`: adds A in to the rows from `row` on, where `in` starts at row `column`. The values
   have one term. */
void stage_values_add(StageValues *out, int row, Matrix A, const StageValues *in, int column,
                      const Ring *ring);

/* The stages of one partition, and the operator that takes their slopes. */
typedef struct {
    int index, first, stages;
    const char *name; /* of its diagonal block */
} SpeciesPart;

/* The GARK form of a species whose values have one term. It is not yet finished, so that the caller
   can add nodes. `embedded` may be NULL. */
Method *species_assemble(const Tableau *tableau, const Species *species, const Species *embedded,
                         const SpeciesPart *parts, int count);

#endif
