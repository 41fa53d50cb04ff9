/* The expressions of a whole text, which all its methods share, and their approximate values. */
#ifndef GARK_READ_VALUE_CONSTANTS_H
#define GARK_READ_VALUE_CONSTANTS_H

#include "read/syntax/grid.h"

typedef struct {
    ExprPool pool;
    double *estimates; /* of the first nodes of the pool */
    bool *marks;       /* all false between calls */
    int estimate_count, mark_count;
    Error error; /* of the last operation that exceeded a limit */
    long copied; /* nodes of the sets that were closed; at most LIMIT_NODES_COPIED are exported */
} Constants;

void constants_clear(Constants *constants);

/* The value as a double, for telling layouts apart; NaN if it has none. EXPR_NONE is zero. */
double constants_estimate(Constants *constants, Expr expression);
double row_value(Constants *constants, const CellRow *row,
                 int column); /* 0 beyond it, or for NULL */
double row_total(Constants *constants, const CellRow *row);

/* As expr_share, but beyond a limit it returns the expression as it is. */
Expr constants_share(Constants *constants, Entry constant);

/* Some nodes of the pool. */
typedef struct {
    Expr *items;
    int count;
} ExprSet;

/* Adds all that the nodes depend on, and sorts them. */
void constants_close_set(ExprSet *set, Constants *constants);
int expr_set_find(const ExprSet *set, Expr expression); /* -1 if it is absent */

/* Gives the tableau a pool of its own, with the nodes of a closed set that holds its entries. */
bool constants_export(Tableau *tableau, const Constants *constants, const ExprSet *set,
                      Error *error);

#endif
