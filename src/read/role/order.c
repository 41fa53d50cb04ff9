/* Rough orders, which only serve to compare layouts. */
#include <math.h>
#include <stdlib.h>

#include "read/role/role.h"

enum { HIGHEST = 12, HIGHEST_IF_LARGE = 2 };

/* The first two conditions allow for a table of four digits. The later ones are stricter, since the
   error constants of a good pair are small. */
static bool holds(double ratio, int order) {
    return fabs(ratio - 1) < (order <= 2 ? NODE_TOLERANCE : 1e-5);
}

static double dot(const double *x, const double *y, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++)
        sum += x[i] * y[i];
    return sum;
}

/* Row k of `powers` is c^k, and row k of `tall` is A^k 1. */
typedef struct {
    int stages, highest;
    double *b, *powers, *tall;
} RoughTable;

static RoughTable rough_table(Constants *constants, const CellGrid *A, const CellRow *b,
                              const CellRow *error, int sign) {
    int s = A->count, highest = s > LIMIT_LAYOUT_STAGES ? HIGHEST_IF_LARGE : HIGHEST;
    double *work = NEW(double, (2 * highest + 1) * s + 1);
    RoughTable table = {s, highest, work, work + s, work + (highest + 1) * s};
    for (int i = 0; i < s; i++) {
        table.b[i] = row_value(constants, b, i) + sign * row_value(constants, error, i);
        table.powers[i] = table.tall[i] = 1;
    }
    for (int k = 1; k < highest; k++)
        for (int i = 0; i < s; i++) {
            for (int j = 0; j < FLINT_MIN(s, A->rows[i].count); j++)
                table.tall[k * s + i] +=
                    row_value(constants, &A->rows[i], j) * table.tall[(k - 1) * s + j];
            table.powers[k * s + i] = table.powers[(k - 1) * s + i] * table.tall[s + i];
        }
    return table;
}

static int count_conditions(const RoughTable *table) {
    int s = table->stages, k = 0;
    for (double factorial = 1; k < table->highest; factorial *= ++k + 1)
        if (!holds((k + 1) * dot(table->b, table->powers + k * s, s), k + 1) ||
            !holds(factorial * dot(table->b, table->tall + k * s, s), k + 1))
            break;
    return k;
}

/* The order of the quadrature rule, with node `moved` displaced by `shift`. */
static int quadrature_order(const RoughTable *table, const double *c, int moved, double shift) {
    int k = 0;
    for (; k < table->highest; k++) {
        double sum = 0;
        for (int i = 0; i < table->stages; i++)
            sum += table->b[i] * pow(c[i] + (i == moved) * shift, k);
        if (!holds((k + 1) * sum, k + 1))
            break;
    }
    return k;
}

/* A typo in one weight equals the defect of their sum. */
static void correct_weight(RoughTable *table, double defect) {
    int best = 0, most = 0;
    for (int j = 0; j < table->stages; j++) {
        table->b[j] += defect;
        int order = count_conditions(table);
        table->b[j] -= defect;
        best = order > most ? j : best;
        most = FLINT_MAX(most, order);
    }
    table->b[best] += defect;
}

int rough_order(Constants *constants, const CellGrid *A, const CellRow *b) {
    RoughTable table = rough_table(constants, A, b, NULL, 0);
    int order = count_conditions(&table);
    free(table.b);
    return order;
}

/* A typo in A moves one row sum. The given node undoes that, and so does the defect of b.c = 1/2.
   The latter gains one condition by construction, so it counts only if it gains two, and only with
   more than three stages, below which that happens by chance. */
IntendedOrder intended_order(Constants *constants, const Layout *layout, const CellRow *b,
                             const CellRow *error, int sign) {
    RoughTable table = rough_table(constants, &layout->A, b, error, sign);
    int s = table.stages;
    double defect = 1 - dot(table.b, table.powers, s), *sums = table.powers + s;
    IntendedOrder result = {.wrong_weight = !holds(1 - defect, 1)};
    if (fabs(defect) > COPY_TOLERANCE && s <= LIMIT_LAYOUT_STAGES)
        correct_weight(&table, defect);
    result.order = count_conditions(&table);
    int plain = result.quadrature = quadrature_order(&table, sums, 0, 0);
    for (int i = 0; i < s && s <= LIMIT_LAYOUT_STAGES && !result.wrong_weight; i++) {
        const CellRow *nodes = &layout->nodes.row;
        bool given = i < nodes->count && nodes->cells[i].expression != EXPR_NONE;
        double shift = given ? row_value(constants, nodes, i) - sums[i]
                             : (0.5 - dot(table.b, sums, s)) / table.b[i];
        if (fabs(shift) > COPY_TOLERANCE && isfinite(shift) && (given || s > 3)) {
            int moved = quadrature_order(&table, sums, i, shift);
            result.wrong_matrix |= given ? moved >= plain : moved > plain + 1;
            result.quadrature =
                FLINT_MAX(result.quadrature, given || moved > plain + 1 ? moved : 0);
        }
    }
    free(table.b);
    return result;
}

int intended_orders_compare(IntendedOrder x, IntendedOrder y) {
    return x.wrong_matrix || y.wrong_matrix || x.order == y.order ? x.quadrature - y.quadrature
                                                                  : x.order - y.order;
}

int intended_order_shown(IntendedOrder x) {
    int order = x.wrong_matrix ? x.quadrature : x.order;
    return order > 2 ? order : x.wrong_weight ? 0 : x.order;
}
