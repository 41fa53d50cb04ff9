#include "read/syntax/grid.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void grid_clear(CellGrid *grid) {
    for (int i = 0; i < grid->count; i++)
        free(grid->rows[i].cells);
    free(grid->rows);
    *grid = (CellGrid){0};
}

void row_add(CellRow *row, Entry cell) {
    *APPEND(row->cells, row->count) = cell;
}

void row_prepend(CellRow *row, Entry cell) {
    row_add(row, cell);
    memmove(row->cells + 1, row->cells, (size_t)(row->count - 1) * sizeof cell);
    row->cells[0] = cell;
}

CellRow *grid_add_row(CellGrid *grid) {
    return APPEND(grid->rows, grid->count);
}

CellRow *grid_last_row(const CellGrid *grid) {
    assert(grid->count > 0);
    return &grid->rows[grid->count - 1];
}

void grid_drop_row(CellGrid *grid) {
    free(grid_last_row(grid)->cells);
    grid->rows[--grid->count] = (CellRow){0};
}

void grid_prepend_row(CellGrid *grid) {
    grid_add_row(grid);
    memmove(grid->rows + 1, grid->rows, (size_t)(grid->count - 1) * sizeof(CellRow));
    grid->rows[0] = (CellRow){0};
}

void grid_add_copy(CellGrid *grid, const CellRow *row) {
    CellRow *copy = grid_add_row(grid);
    *copy = (CellRow){.narrow = row->narrow, .joined = row->joined};
    for (int j = 0; j < row->count; j++)
        row_add(copy, row->cells[j]);
}

Entry *grid_place(CellGrid *grid, int row, int column) {
    assert(row >= 0 && column >= 0);
    while (grid->count <= row)
        grid_add_row(grid);
    while (grid->rows[row].count <= column)
        row_add(&grid->rows[row], left_out());
    return &grid->rows[row].cells[column];
}

Entry grid_cell(const CellGrid *grid, int row, int column) {
    bool inside = column >= 0 && column < grid_row_length(grid, row);
    return inside ? grid->rows[row].cells[column] : left_out();
}

int grid_row_length(const CellGrid *grid, int row) {
    return row >= 0 && row < grid->count ? grid->rows[row].count : 0;
}

int grid_width(const CellGrid *grid) {
    int width = 0;
    for (int i = 0; i < grid->count; i++)
        width = FLINT_MAX(width, grid->rows[i].count);
    return width;
}

long grid_size(const CellGrid *grid) {
    long size = 0;
    for (int i = 0; i < grid->count; i++)
        size += grid->rows[i].count;
    return size;
}

bool grid_reaches(const CellGrid *grid, int offset) {
    for (int i = 0; i < grid->count; i++)
        for (int j = i + offset; j < grid->rows[i].count; j++)
            if (!is_zero_cell(grid->rows[i].cells[j]))
                return true;
    return false;
}

bool grid_reaches_below(const CellGrid *grid) {
    for (int i = 0; i < grid->count; i++)
        for (int j = 0; j < i && j < grid->rows[i].count; j++)
            if (!is_zero_cell(grid->rows[i].cells[j]))
                return true;
    return false;
}

bool grid_has_entries(const CellGrid *grid) {
    return grid_reaches(grid, 0) || grid_reaches_below(grid);
}

void grid_copy(CellGrid *out, const CellGrid *grid, int rows, int columns) {
    out->ambiguous = grid->ambiguous;
    for (int i = rows; i < grid->count; i++) {
        CellRow row = grid->rows[i];
        int skipped = FLINT_MIN(columns, row.count);
        row.cells = skipped ? row.cells + skipped : row.cells;
        row.count -= skipped;
        grid_add_copy(out, &row);
    }
}

bool grid_uses_index_zero(const CellGrid *grid, bool matrix) {
    for (int i = 0; i < grid->count; i++)
        if (grid_cell(grid, i, 0).expression != EXPR_NONE)
            return true;
    return matrix && grid_row_length(grid, 0) > 0;
}

int grid_first_index(const CellGrid *grid, bool matrix, Dialect dialect) {
    return grid_uses_index_zero(grid, matrix) ? 0 : dialect_first_index(dialect);
}

void grid_reshape(CellGrid *grid, int width) {
    CellGrid shaped = {.ambiguous = grid->ambiguous};
    CellRow *row = grid_add_row(&shaped);
    for (int i = 0; i < grid->count; i++)
        for (int j = 0; j < grid->rows[i].count; j++) {
            if (width && row->count == width)
                row = grid_add_row(&shaped);
            row_add(row, grid->rows[i].cells[j]);
        }
    grid_clear(grid);
    *grid = shaped;
}

void grid_transpose(CellGrid *grid) {
    CellGrid turned = {.ambiguous = grid->ambiguous};
    for (int i = 0; i < grid->count; i++)
        for (int j = 0; j < grid->rows[i].count; j++)
            *grid_place(&turned, j, i) = grid->rows[i].cells[j];
    grid_clear(grid);
    *grid = turned;
}

bool cell_add(Entry *x, ExprKind kind, Entry y, ExprPool *pool, Error *error) {
    if (is_zero_cell(y))
        return true;
    Expr left = is_zero_cell(*x) ? EXPR_ZERO : x->expression;
    x->expression = left == EXPR_ZERO && kind == EXPR_ADD
                        ? y.expression
                        : expr_operation(pool, kind, left, y.expression, y.at, error);
    return x->expression != EXPR_NONE;
}

bool grid_lacks_first_row(const CellGrid *grid, int stages) {
    bool lacks = grid->count == stages - 1 && !is_zero_cell(grid_cell(grid, 0, 0));
    for (int i = 0; lacks && i < grid->count; i++)
        lacks = grid->rows[i].count > i;
    return lacks && !grid_reaches(grid, 1);
}

bool grid_is_regular(const CellGrid *grid, int columns) {
    bool full = true, lower = true, strictly_lower = true, narrow = false, joined = false;
    for (int i = 0; i < grid->count; i++) {
        int count = grid->rows[i].count;
        bool blank = i == 0 && count <= 1 && is_zero_cell(grid_cell(grid, 0, 0));
        full &= blank || count == columns || (count == columns - 1 && count == grid_width(grid));
        lower &= blank || count == i + 1;
        strictly_lower &= blank || count == i;
        narrow |= grid->rows[i].narrow;
        joined |= grid->rows[i].joined;
    }
    return (full || lower || strictly_lower) && !(narrow && joined);
}
