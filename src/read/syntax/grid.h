/* A grid is a list of rows of expressions. The rows may differ in length. */
#ifndef GARK_READ_SYNTAX_GRID_H
#define GARK_READ_SYNTAX_GRID_H

#include "method/tableau.h"
#include "read/lex/dialect.h"

/* A cell that the file leaves out holds EXPR_NONE. */
typedef struct {
    Entry *cells;
    int count;
    bool narrow; /* a single space certainly separates two of its entries */
    bool joined; /* `x -y` was taken as one entry */
} CellRow;

typedef struct {
    CellRow *rows;
    int count;
    bool ambiguous; /* its spaces could separate the entries in another way */
} CellGrid;

void grid_clear(CellGrid *grid);

void row_add(CellRow *row, Entry cell);
void row_prepend(CellRow *row, Entry cell);
CellRow *grid_add_row(CellGrid *grid);
CellRow *grid_last_row(const CellGrid *grid);
void grid_drop_row(CellGrid *grid); /* the last */
void grid_prepend_row(CellGrid *grid);

/* Adds a copy of the row, which must belong to another grid. */
void grid_add_copy(CellGrid *grid, const CellRow *row);

/* The address of a cell. The grid grows if necessary. */
Entry *grid_place(CellGrid *grid, int row, int column);

/* A cell outside the grid is EXPR_NONE. */
Entry grid_cell(const CellGrid *grid, int row, int column);

int grid_row_length(const CellGrid *grid, int row); /* 0 outside the grid */
int grid_width(const CellGrid *grid);
long grid_size(const CellGrid *grid);

/* Whether a nonzero entry lies at least `offset` places to the right of the diagonal. */
bool grid_reaches(const CellGrid *grid, int offset);
bool grid_reaches_below(const CellGrid *grid); /* a nonzero entry lies below the diagonal */

bool grid_has_entries(const CellGrid *grid); /* some entry is not zero */

/* Whether the rows have 1, 2, 3, ... entries, apart from final zeros, and the first is not zero. */
bool grid_lacks_first_row(const CellGrid *grid, int stages);

/* Whether the rows are full or triangular, and all use their spaces in the same way. */
bool grid_is_regular(const CellGrid *grid, int columns);

/* Fills an empty grid with a copy that lacks the first `rows` rows and `columns` columns. */
void grid_copy(CellGrid *out, const CellGrid *grid, int rows, int columns);

/* For a grid that holds each entry at its index as written: whether index 0 is used, and so which
   index is the first. */
bool grid_uses_index_zero(const CellGrid *grid, bool matrix);
int grid_first_index(const CellGrid *grid, bool matrix, Dialect dialect);

/* Rearranges the cells, row by row, into rows of `width`. A width of 0 makes one row. */
void grid_reshape(CellGrid *grid, int width);
void grid_transpose(CellGrid *grid);

static inline Entry left_out(void) {
    return (Entry){EXPR_NONE, {0, 0}};
}

static inline bool is_zero_cell(Entry cell) {
    return cell.expression == EXPR_NONE || cell.expression == EXPR_ZERO;
}

/* Sets x to x + y or x - y, without needless zeros. The position of x does not change. */
bool cell_add(Entry *x, ExprKind kind, Entry y, ExprPool *pool, Error *error);

#endif
