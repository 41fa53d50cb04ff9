/* A family of methods: what `structure = NAME` stands for. Each is one table in method/family/, and
   the rest of the program asks that table. docs/extending.md shows how to add one. */
#ifndef GARK_METHOD_FAMILY_H
#define GARK_METHOD_FAMILY_H

#include "base/limits.h"
#include "ring/number.h"

typedef struct Tableau Tableau;
typedef struct Method Method;

enum { BLOCK_NAME_SIZE = 24 };

/* The right side of an order condition, numerator/density. Residuals are measured against
   1/density, so the numerator may be zero. */
typedef struct {
    long numerator;
    uint64_t density;
} RightSide;

void right_side_print(Text *out, RightSide right); /* "1/6", "1", "0" */

/* An order condition that a family states itself. */
typedef struct {
    int order;
    int letters[LIMIT_VERTICES]; /* which one it is, in a code of the family's choice */
    RightSide right;
    bool coupling; /* it involves more than one partition */
    double
        symmetry; /* sigma, if the conditions are those of trees and give the error norm; else 0 */
} FamilyCondition;

/* The conditions of one order. */
typedef struct {
    int order;
    bool embedded, with_time;
} ConditionQuery;

/* The residual is the left side minus the right. Gives false to stop. */
typedef bool (*ConditionVisitor)(void *state, const FamilyCondition *condition,
                                 const Number *residual);

/* The order conditions of a family for which those of the coloured trees do not serve. */
typedef struct {
    /* Visits those of one order, with residuals in the tableau's ring, whichever that is. */
    void (*visit)(const Tableau *tableau, ConditionQuery query, ConditionVisitor visit,
                  void *state);
    double (*count)(const Tableau *tableau,
                    ConditionQuery query);                      /* a bound; infinite if unknown */
    void (*print)(Text *out, const FamilyCondition *condition); /* the left side */

    /* For the error norm: a GARK method that has the same error coefficients on the trees of up to
       `order` vertices, or NULL if it would be too large. It is over the tableau's ring, whichever
       that is, and its irrational coefficients may be rounded. The function is NULL if
       the conditions have a `symmetry`. */
    Method *(*error_model)(const Tableau *tableau, int order);

    int products;  /* for one condition, as a multiple of the number of entries */
    bool has_time; /* explicit time adds conditions, which query.with_time asks for */
} ConditionSet;

typedef struct Family {
    const char *name;

    /* The names of its blocks, separated by spaces; # stands for any number. Wherever b may stand,
       bhat, c and bdense may stand with the same subscript. */
    const char *blocks;
    const char *blocks_in_words; /* for messages */
    const char *layout;          /* what the blocks mean, for comments in emitted code */

    /* The block that becomes A{q,m} where m < q, m = q and m > q. The letters q and m stand for the
       numbers of the partitions. */
    const char *matrices[3];

    bool plain;          /* it is a Runge-Kutta method, and so its own base method */
    bool additive;       /* all partitions have the same stage values */
    bool repeating;      /* the same blocks serve any number N of partitions */
    bool own_stages;     /* each partition has its own number of stages */
    bool assigns_stages; /* a line `stage-partition` gives each stage to one partition */
    bool derived_stages; /* the stages of the assembled method are not those of the blocks */
    bool weights_only;   /* it has no coefficients, so only its order can be found */

    /* The GARK form for N partitions. It is NULL for a family without stages, which needs the next
       two instead. */
    Method *(*assemble)(const Tableau *tableau, int partitions);

    /* NULL for the conditions of the assembled method's coloured trees. */
    const ConditionSet *conditions;

    /* A new vector r for which the stability function is exp(r1 z1 + ... + rN zN). NULL where it is
       that of the assembled method. */
    Number *(*stability_exponent)(const Tableau *tableau);

    /* The family of a file that has this structure but no weights b. NULL if they must be given. */
    const struct Family *without_weights;

    /* What `garkfit --structure` designs: the body of a problem file, with the placeholders of
       design/problem/template.c. It has `problem_partitions` partitions, or any number if 0. */
    const char *problem;
    int problem_partitions;
} Family;

extern const Family FAMILY_RK, FAMILY_ARK, FAMILY_GARK, FAMILY_ADI, FAMILY_PARALLEL_ADI, FAMILY_LDU,
    FAMILY_SPLITTING, FAMILY_FLOWS, FAMILY_FSRK;

/* Those that a file can name, ended by NULL. Where the structure is left out, the first that fits
   the blocks is taken. */
extern const Family *const FAMILIES[];

/* "rk, ark, ... and fsrk", with `conjunction` before the last. */
void families_print(Text *out, const char *conjunction);

bool family_has_block(const Family *family, const char *name);

/* The name of the block that becomes A{q,m}, where 0 is the non-stiff partition. `name` has
   BLOCK_NAME_SIZE bytes. */
void family_matrix_name(char *name, const Family *family, int q, int m);

#endif
