#include "read/role/role.h"

#include <math.h>
#include <stdlib.h>

#include "read/syntax/vocabulary.h"

static void add_vector(RoleSearch *search, NamedArray *array, const CellRow *row, int skipped,
                       int rank, bool borrowed) {
    Vector *vector = APPEND(search->vectors, search->vector_count);
    *vector = (Vector){array, .rank = rank, .borrowed = borrowed};
    for (int j = skipped; j < row->count; j++)
        row_add(&vector->row, row->cells[j]);
}

/* Two rows or columns of weights may stand in one array. */
static void add_vectors(RoleSearch *search, NamedArray *array, bool borrowed) {
    const Value *value = &array->value;
    if (value->kind != VALUE_ARRAY || (array->used && !borrowed) ||
        search->vector_count >= 2 * LIMIT_GROUP_ARRAYS ||
        grid_size(value->grid) > 2L * LIMIT_STAGES + 4)
        return;
    int base = value->raw && !grid_uses_index_zero(value->grid, value->nested) ? search->base : 0;
    /* Beside a whole matrix, constants such as e1 and e3 count from 1 in any language. */
    if (array->source == SOURCE_NUMBERED && search->has_whole && value->raw)
        base = !grid_uses_index_zero(value->grid, value->nested);
    CellGrid cells = {0};
    grid_copy(&cells, value->grid, value->nested ? base : 0, base);
    if (!array_is_matrix(array))
        grid_reshape(&cells, 0);
    else if (cells.count > 2 && grid_width(&cells) == 2)
        grid_transpose(&cells);
    bool weights =
        cells.count == 1 || (cells.count == 2 && array->source == SOURCE_VARIABLE &&
                             (!array->meaning.has_stem || array_has_stem(array, STEM_B) ||
                              (grid_width(&cells) > 2 && !array_has_stem(array, STEM_A))));
    for (int i = 0; weights && i < cells.count; i++)
        add_vector(search, array, &cells.rows[i], 0, cells.count == 2 ? i + 1 : 0, borrowed);
    grid_clear(&cells);
}

/* Indices count from 0 if any is 0, though one in a vector of Fortran or MATLAB may be for an extra
   stage. Otherwise they count from 1, except in C and Python beside a whole A. */
static int first_index(const Reader *reader, const Group *group) {
    bool whole = false;
    for (int k = 0; k < group->own.count; k++) {
        const NamedArray *array = group->own.items[k];
        if (array->value.kind != VALUE_ARRAY || array->meaning.foreign ||
            !(array->meaning.has_stem || array_is_matrix(array)) || array_has_stem(array, STEM_D))
            continue;
        bool decides = array->value.nested || dialect_first_index(reader->dialect) == 0 ||
                       !reader_in_program(reader);
        /* If rows 0 and 1 are empty, column 0 can only hold the nodes. */
        decides &= !array->value.nested || grid_row_length(array->value.grid, 0) ||
                   grid_row_length(array->value.grid, 1);
        if (array->value.raw && decides &&
            array->member_count > (array->source == SOURCE_NUMBERED && !array->value.nested) &&
            grid_uses_index_zero(array->value.grid, array->value.nested))
            return 0;
        whole |= !array->value.raw && array_is_matrix(array) && array->source == SOURCE_VARIABLE;
    }
    return whole ? dialect_first_index(reader->dialect) : 1;
}

static void open_search(RoleSearch *search, Reader *reader, const Group *group) {
    *search = (RoleSearch){reader, group, .base = first_index(reader, group)};
    bool hats = false;
    for (int k = 0; k < group->own.count; k++) {
        NamedArray *array = group->own.items[k];
        char half = array->meaning.half;
        if (array_may_be_matrix(array) && array_has_stem(array, STEM_A) &&
            (array_is_matrix(array) || array->value.nested || array->value.blank))
            search->halves[(half & 127) / 32] |= 1U << (half & 31);
        search->matrix_count += array_may_be_matrix(array);
        search->has_whole |= array_may_be_matrix(array) && array_has_stem(array, STEM_A) &&
                             array->source == SOURCE_VARIABLE;
        hats |= array_has_stem(array, STEM_A) && half == '^';
    }
    for (int k = 0; k < group->own.count + group->borrowed.count; k++) {
        NamedArray *array = k < group->own.count ? group->own.items[k]
                                                 : group->borrowed.items[k - group->own.count];
        if (hats && array_has_stem(array, STEM_BHAT) &&
            !array->meaning.half) { /* the weights of Ahat */
            array->meaning.key = key_make(STEM_B, '^', NO_PARTITION);
            array->meaning.half = '^';
        }
        array->meaning.marked &= !(hats && array->meaning.half == '^');
        add_vectors(search, array, k >= group->own.count);
    }
    for (int k = 0; k < group->constant_count && search->gamma_count < 2; k++) {
        const Variable *constant = &reader->variables.items[group->constants[k]];
        if (constant->value.kind == VALUE_NUMBER &&
            word_in(constant->name->text, "gamma gam diag diagonal"))
            *APPEND(search->gammas, search->gamma_count) = constant;
    }
}

static void close_search(RoleSearch *search) {
    for (int k = 0; k < search->vector_count; k++)
        free(search->vectors[k].row.cells);
    free(search->vectors);
    free((void *)search->gammas);
}

/* Names alone suffice if they are those of a tableau. Otherwise the numbers must show a method. */
static bool is_convincing(const Layout *layout, const RoleSearch *search, bool first) {
    Constants *constants = search->reader->constants;
    if (layout->score == -INFINITY)
        return false;
    const NamedArray *matrix = layout->matrix;
    bool named = array_has_stem(matrix, STEM_A),
         near = fabs(row_total(constants, &layout->weights.row) - 1) < 0.5;
    if (matrix->source == SOURCE_STAGES)
        return layout->order > 1 || layout->agreement > 0 || near ||
               layout->weights.array->advances;
    bool lone_half = matrix->meaning.half && search->matrix_count < 2;
    if (layout->weights.of_matrix &&
        (!first || lone_half ||
         (search->group->tagged && layout->order < 2 && layout->agreement < 1)))
        return false;
    /* The rows of a matrix for dense output sum to the weights of the method beside it. */
    if (layout->weights.borrowed && !matrix->meaning.standard && layout->intended < 2)
        return false;
    if (named && layout->weights_prior >= 9 && (layout->stages > 1 || near))
        return array_is_matrix(matrix) || matrix->meaning.standard || near;
    if (layout->intended > 2 ||
        (layout->agreement > !matrix->meaning.has_stem && (near || layout->weights_prior >= 7)))
        return true;
    return layout->order >
               (named && (matrix->meaning.standard || !layout->weights.of_matrix) ? 0
                : matrix->meaning.has_stem || layout->stages > 2 || !grid_reaches(&layout->A, 0)
                    ? 1
                    : 2) ||
           (matrix->meaning.has_stem && layout->weights_prior >= 7 && layout->stages > 2 &&
            !grid_reaches(&layout->A, 1));
}

static double points_for_name(const NamedArray *matrix) {
    return !matrix->meaning.has_stem ? 0
           : !array_has_stem(matrix, STEM_A)
               ? 2
               : 4 + (matrix->source == SOURCE_VARIABLE) + !matrix->meaning.marked;
}

static bool may_try(const RoleSearch *search, const NamedArray *array) {
    return !array->used && !(array->helper && search->has_whole) && array_may_be_matrix(array) &&
           !array->value.cause;
}

static void find_best(Layout *best, const RoleSearch *search, bool first) {
    *best = (Layout){.score = -INFINITY};
    for (int k = 0; k < FLINT_MIN(search->group->own.count, LIMIT_GROUP_ARRAYS); k++) {
        NamedArray *matrix = search->group->own.items[k];
        Layout layout = {0};
        if (!may_try(search, matrix))
            continue;
        layout_find(&layout, search, matrix, 0);
        layout.score += points_for_name(matrix);
        bool better = layout.score > best->score && is_convincing(&layout, search, first);
        layout_clear(better ? best : &layout);
        if (better)
            *best = layout;
    }
}

/* The implicit half of Ascher, Ruuth and Spiteri's methods may be stored without its empty first
   stage. */
static void add_first_stage(Layout *layout) {
    CellRow *rows[] = {&layout->nodes.row, &layout->weights.row, &layout->embedded.row};
    for (int i = 0; i < layout->A.count; i++)
        row_prepend(&layout->A.rows[i], left_out());
    grid_prepend_row(&layout->A);
    for (int k = 0; k < COUNT_OF(rows); k++)
        if (rows[k]->count)
            row_prepend(rows[k], left_out());
    layout->stages++;
    layout_note(layout, false, "an empty first stage added to the implicit half");
}

static int compare_row_sums(Constants *constants, const Layout *x, const Layout *y) {
    int votes = 0;
    for (int i = 0; i < x->stages; i++)
        votes +=
            row_sum_vote(row_total(constants, &x->A.rows[i]), row_total(constants, &y->A.rows[i]));
    return votes;
}

/* Two matrices are an additive pair if their names say so; or if one is explicit, the other
   diagonally implicit, and their nodes agree. */
static bool are_pair(Layout halves[2], Constants *constants) {
    const NamedArray *x = halves[0].matrix, *y = halves[1].matrix;
    if (halves[0].score == -INFINITY || halves[1].score == -INFINITY)
        return false;
    bool implicit[2] = {grid_reaches(&halves[0].A, 0), grid_reaches(&halves[1].A, 0)};
    if (implicit[0] != implicit[1] &&
        halves[implicit[1]].stages == halves[implicit[0]].stages - 1 &&
        !halves[implicit[1]].matrix->keyed)
        add_first_stage(&halves[implicit[1]]);
    if (halves[0].stages != halves[1].stages)
        return false;
    if (array_has_stem(x, STEM_A) && array_has_stem(y, STEM_A) &&
        x->meaning.half != y->meaning.half)
        return true;
    return implicit[0] != implicit[1] && !grid_reaches(&halves[implicit[1]].A, 1) &&
           compare_row_sums(constants, &halves[0], &halves[1]) > 0 &&
           (halves[0].order > 0 || halves[1].order > 0);
}

static bool find_pair(Layout halves[2], RoleSearch *search, NamedArray *first) {
    bool found = false;
    search->in_pair = true;
    for (int k = 0; !found && k < FLINT_MIN(search->group->own.count, LIMIT_GROUP_ARRAYS); k++) {
        NamedArray *second = search->group->own.items[k];
        if (second == first || !may_try(search, second) ||
            (second->meaning.has_stem && !array_has_stem(second, STEM_A)) ||
            first->source == SOURCE_STAGES || (second->meaning.vague && !array_is_matrix(second)) ||
            (second->meaning.half == first->meaning.half &&
             (!array_is_matrix(second) ||
              position_compare(array_first_entry(first).at, array_first_entry(second).at) == 0)))
            continue;
        /* The second half keeps its own best layout if that fits, and else must match the first. */
        for (int forced = 0; forced < 2 && !found; forced++) {
            layout_find(&halves[0], search, first, 0);
            layout_find(&halves[1], search, second, forced ? halves[0].stages : 0);
            if (!(found = are_pair(halves, search->reader->constants))) {
                layout_clear(&halves[0]);
                layout_clear(&halves[1]);
            }
        }
    }
    search->in_pair = false;
    return found;
}

/* Half of a pair is not judged alone, and matrices alpha and beta are a Shu-Osher form. */
static bool is_something_else(const Group *group) {
    bool alpha = false, beta = false, named = false;
    for (int k = 0; k < group->own.count; k++) {
        const NamedArray *array = group->own.items[k];
        named |= array_has_stem(array, STEM_A) && array_may_be_matrix(array) && !array->used &&
                 (array_is_matrix(array) || grid_size(array->value.grid) == 1);
        if (!array_is_matrix(array) || array->meaning.foreign || array->used)
            continue;
        if (array->value.cause && array_has_stem(array, STEM_A) && value_has_entries(&array->value))
            return true;
        alpha |= array_has_stem(array, STEM_ALPHA);
        beta |= array_has_stem(array, STEM_BETA);
    }
    return alpha && beta && !named;
}

bool roles_assign(Reader *reader, const Group *group, bool first) {
    RoleSearch search;
    Layout best, halves[2];
    if (is_something_else(group))
        return false;
    open_search(&search, reader, group);
    find_best(&best, &search, first);
    bool found = best.matrix != NULL;
    if (found && find_pair(halves, &search, best.matrix)) {
        layout_write_pair(halves, &search);
        layout_clear(&halves[0]);
        layout_clear(&halves[1]);
    } else if (found) {
        layout_write(&best, &search);
    }
    layout_clear(&best);
    close_search(&search);
    return found;
}
