/* The ways in which codes store a matrix. Each is tried with the best vectors for it. */
#include <math.h>
#include <stdlib.h>

#include "read/role/role.h"

typedef struct {
    const RoleSearch *search;
    Layout *best;
    int stages; /* that are required, or 0 */
    Vector extra[3];
    int extra_count;
    bool wide; /* with its column of nodes, the matrix has more columns than rows */
} MatrixSearch;

void layout_clear(Layout *layout) {
    grid_clear(&layout->A);
    free(layout->nodes.row.cells);
    free(layout->weights.row.cells);
    free(layout->embedded.row.cells);
    *layout = (Layout){.score = -INFINITY};
}

void layout_note(Layout *layout, bool certain, const char *text) {
    if (layout->note_count < COUNT_OF(layout->notes)) {
        layout->notes[layout->note_count].text = text;
        layout->notes[layout->note_count++].certain = certain;
    }
}

/* A copy of a layout that has no vectors yet, with one more choice and its cost. */
static Layout vary(const Layout *layout, double cost, bool certain, const char *note) {
    Layout copy = *layout;
    copy.A = (CellGrid){0};
    grid_copy(&copy.A, &layout->A, 0, 0);
    copy.score -= cost;
    if (note)
        layout_note(&copy, certain, note);
    return copy;
}

/* Takes over the layout. */
static void offer(MatrixSearch *search, Layout layout) {
    layout.stages = layout.A.count;
    layout_choose_vectors(&layout, search->search, search->extra, search->extra_count);
    if (layout.score > search->best->score &&
        (!search->stages || layout.stages == search->stages)) {
        layout_clear(search->best);
        *search->best = layout;
    } else {
        layout_clear(&layout);
    }
}

/* OrdinaryDiffEq.jl lists a singly diagonally implicit method without its diagonal, gamma. Its
   first stage is explicit if a21 is gamma or is left out. */
static void try_gamma(MatrixSearch *search, const Layout *lower, const Variable *constant) {
    Constants *constants = search->search->reader->constants;
    Entry gamma = constant->value.number, second = grid_cell(&lower->A, 1, 0);
    bool explicit_start =
        second.expression == EXPR_NONE || constants_estimate(constants, second.expression) ==
                                              constants_estimate(constants, gamma.expression);
    for (int first = explicit_start; first >= (second.expression == EXPR_NONE); first--) {
        Layout layout =
            vary(lower, 1, false,
                 first ? "gamma taken as the diagonal of A after an explicit first stage"
                       : "gamma taken as the diagonal of A");
        if (second.expression == EXPR_NONE)
            *grid_place(&layout.A, 1, 0) = gamma;
        for (int i = first; i < layout.A.count; i++)
            *grid_place(&layout.A, i, i) = gamma;
        layout.gamma = constant;
        offer(search, layout);
    }
}

static void try_diagonals(MatrixSearch *search, Layout lower) {
    const RoleSearch *roles = search->search;
    int s = lower.A.count;
    bool open = s > 1 && !grid_reaches(&lower.A, 0) && lower.matrix->source != SOURCE_STAGES;
    for (const Vector *vector = roles->vectors;
         open && vector != ADVANCE(roles->vectors, roles->vector_count); vector++)
        if (vector->array->meaning.diagonal && vector->row.count == s &&
            !vector->array->value.cause) {
            /* Only the word is a clear name: gamma may also be the nodes. */
            Layout layout = vary(&lower, strstr(vector->array->name, "iag") ? -4 : -1, false,
                                 "the diagonal of A taken from an array of its own");
            for (int i = 0; i < s; i++)
                *grid_place(&layout.A, i, i) = vector->row.cells[i];
            layout.diagonal = vector->array;
            offer(search, layout);
        }
    for (int k = 0; open && k < roles->gamma_count; k++)
        try_gamma(search, &lower, roles->gammas[k]);
    offer(search, lower);
}

/* Whether the rows from `rows` on could be dropped, and leave a square matrix. */
static bool is_square(const CellGrid *grid, int rows) {
    for (int i = 0; i < grid->count && rows > 0; i++)
        for (int j = rows; j < grid->rows[i].count; j++)
            if (!is_zero_cell(grid->rows[i].cells[j]))
                return false;
    return rows > 0;
}

/* The last one or two rows may be the weights. */
static void try_rows(MatrixSearch *search, Layout whole) {
    int count = search->extra_count, rows = whole.A.count;
    for (int split = 1; split <= 2 && whole.matrix->source != SOURCE_STAGES; split++) {
        if (!is_square(&whole.A, rows - split) || rows > LIMIT_LAYOUT_STAGES)
            continue;
        Layout layout = vary(&whole, split == 1 ? 0 : 0.5, false,
                             split == 1 ? "the last row of the matrix taken as b"
                                        : "the last two rows of the matrix taken as b and bhat");
        for (int k = 0; k < split; k++) {
            search->extra[count + k] =
                (Vector){whole.matrix, whole.A.rows[rows - split + k], k + 1, .of_matrix = true};
            grid_drop_row(&layout.A);
        }
        search->extra_count = count + split;
        try_diagonals(search, layout);
    }
    search->extra_count = count;
    if (is_square(&whole.A, rows) && (!count || search->wide))
        try_diagonals(search, whole);
    else
        layout_clear(&whole);
}

/* The empty first row may be left out. The others then end before the diagonal, or on it. */
static void try_first_stage(MatrixSearch *search, Layout given) {
    bool diagonal = grid_row_length(&given.A, 0) == 2 &&
                    grid_width(&given.A) == given.A.count + 1 && given.A.count > 1;
    if (!grid_reaches(&given.A, 1 + diagonal) && !is_zero_cell(grid_cell(&given.A, 0, 0))) {
        Layout layout = vary(&given, 0.25, true, "the empty first row of A is left out");
        grid_prepend_row(&layout.A);
        try_rows(search, layout);
    }
    try_rows(search, given);
}

/* A whole Butcher array has the nodes in its first column. If that is column 0, the rows may still
   count from 1. */
static void try_node_column(MatrixSearch *search, const Layout *given, int first_row) {
    Layout layout = vary(given, 1, false, "the first column of the matrix taken as the nodes");
    CellRow nodes = {0};
    grid_clear(&layout.A);
    grid_copy(&layout.A, &given->A, first_row, 1);
    for (int i = first_row; i < given->A.count; i++)
        row_add(&nodes, grid_cell(&given->A, i, 0));
    search->extra[0] = (Vector){given->matrix, nodes, .of_matrix = true};
    search->extra_count = 1;
    search->wide = grid_width(&given->A) > given->A.count - 2 * first_row;
    try_rows(search, layout);
    search->extra_count = 0;
    free(nodes.cells);
}

/* Only a matrix that is not called A may be transposed. If A is, that is a fault, which must
   show. */
static void try_two_indices(MatrixSearch *search, Layout given) {
    bool small =
        given.A.count <= LIMIT_LAYOUT_STAGES && grid_width(&given.A) <= LIMIT_LAYOUT_STAGES;
    bool named = array_has_stem(given.matrix, STEM_A) && given.matrix->meaning.standard;
    bool raw = given.matrix->value.raw;
    if (small && (given.matrix->source == SOURCE_VARIABLE || raw) && grid_width(&given.A) > 1 &&
        given.A.count > 1)
        try_node_column(search, &given, raw && !given.A.rows[0].count && !given.A.rows[1].count);
    if (small && !named && grid_reaches(&given.A, 1) && !grid_reaches_below(&given.A)) {
        Layout layout = vary(&given, 1, false, "the columns of the matrix taken as the stages");
        grid_transpose(&layout.A);
        try_first_stage(search, layout);
    }
    if (given.matrix->source == SOURCE_STAGES ||
        (given.matrix->keyed && given.matrix->padded && !given.matrix->value.raw))
        try_rows(search, given);
    else
        try_first_stage(search, given);
}

/* Row i has i + `more` entries. */
static void try_triangle(MatrixSearch *search, const Layout *flat, int more) {
    const CellRow *cells = flat->A.rows;
    Layout layout = vary(flat, 0.5, false, "a flat matrix taken as the lower triangle, row by row");
    grid_clear(&layout.A);
    int k = 0;
    for (int i = 0; k < cells->count; i++) {
        grid_add_row(&layout.A);
        for (int j = 0; j < i + more; j++, k++)
            *grid_place(&layout.A, i, j) = k < cells->count ? cells->cells[k] : left_out();
    }
    /* A low-storage method has a vector A too, whose first entry is 0. */
    if (k == cells->count && (more || !is_zero_cell(cells->cells[0])) &&
        (!more || grid_reaches(&layout.A, 0)))
        try_rows(search, layout);
    else
        layout_clear(&layout);
}

static void try_rectangle(MatrixSearch *search, const Layout *flat, int width) {
    const Reader *reader = search->search->reader;
    for (int by_columns = 0; by_columns < 2; by_columns++) {
        bool usual = by_columns == (reader->dialect == DIALECT_FORTRAN);
        Layout layout = vary(flat, usual ? 0 : 1.5, false, NULL);
        grid_reshape(&layout.A, by_columns ? flat->A.rows[0].count / width : width);
        if (by_columns)
            grid_transpose(&layout.A);
        bool lower = !grid_reaches(&layout.A, 1);
        layout.score += lower ? 1 : 0;
        layout_note(&layout, (lower || reader->draft.sundials) && usual,
                    by_columns ? "a flat matrix taken column by column"
                               : "a flat matrix taken row by row");
        try_first_stage(search, layout);
    }
}

/* deSolve gives only the entries below the diagonal, if no others are needed. */
static void try_subdiagonal(MatrixSearch *search, const Layout *flat) {
    Layout layout =
        vary(flat, 2, false, "a flat matrix taken as the entries just below the diagonal");
    grid_clear(&layout.A);
    grid_add_row(&layout.A);
    for (int i = 1; i < flat->A.rows[0].count; i++)
        *grid_place(&layout.A, i, i - 1) = flat->A.rows[0].cells[i];
    layout.needs_nodes = true;
    offer(search, layout);
}

static void try_flat(MatrixSearch *search, Layout flat) {
    grid_reshape(&flat.A, 0);
    if (flat.matrix->value.raw)
        layout_note(&flat, false, "an array with one index taken as the matrix");
    int count = flat.A.rows[0].count, side = (int)sqrt(count);
    if (side > 1 && (side * side == count || side * (side + 1) == count))
        try_rectangle(search, &flat, side);
    for (int more = 0; more < 2 && count > 1; more++)
        try_triangle(search, &flat, more);
    if (count > 1 && count <= LIMIT_LAYOUT_STAGES && is_zero_cell(flat.A.rows[0].cells[0]))
        try_subdiagonal(search, &flat);
    if (count <= 1)
        try_first_stage(search, flat);
    else
        layout_clear(&flat);
}

void layout_find(Layout *out, const RoleSearch *roles, NamedArray *matrix, int stages) {
    MatrixSearch search = {roles, out, stages, .extra_count = 0};
    const Value *value = &matrix->value;
    int base = value->raw ? grid_uses_index_zero(value->grid, value->nested) ? 0 : roles->base : 0;
    Layout given = {.matrix = matrix};
    *out = (Layout){.score = -INFINITY};
    grid_copy(&given.A, value->grid, value->nested ? base : 0, base);
    if (!given.A.count)
        grid_add_row(&given.A);
    if (given.A.count > LIMIT_STAGES + 2 ||
        (value->nested && grid_width(&given.A) > LIMIT_STAGES + 1))
        layout_clear(&given);
    else if (array_is_matrix(matrix) || (value->nested && given.A.rows[0].count <= 1))
        try_two_indices(&search, given);
    else
        try_flat(&search, given);
}
