/* Recognises the arrays of a method that is not a Butcher tableau. As elsewhere, names and shapes
   decide, and sums only by a majority, so that a typo does not change the form. */
#include <ctype.h>
#include <math.h>

#include "read/role/form_search.h"

static double sum_of(const FormSearch *search, const NamedArray *array) {
    double sum = 0;
    for (int i = 0; i < array->value.grid->count; i++)
        sum += row_total(search->reader->constants, &array->value.grid->rows[i]);
    return sum;
}

/* The structure is stated, and the arrays have the names of its blocks. */
static bool read_by_names(const FormSearch *search) {
    const Family *family = search->reader->draft.tableau->family;
    const Draft *draft = &search->reader->draft;
    int form = draft->block_count && draft->blocks->key.spec ? draft->blocks->key.spec->form : -1;
    for (int k = 0; k < search->count; k++) {
        NamedArray *array = search->group->own.items[k];
        Key key;
        if (!named_suffix(&key, family, array->name) || draft_find(draft, key) || array->used ||
            array->value.cause || array->value.kind != VALUE_ARRAY || key_is_derived(array->name) ||
            (form >= 0 && key.spec->form != form))
            continue;
        form = key.spec->form;
        form_add(search, key_name(key).text, array, 0);
    }
    return form >= 0;
}

/* In the modified form, y has the weight that a row of alpha lacks (Gottlieb, Ketcheson and Shu).
 */
static void add_rest_of_rows(const FormSearch *search, CellGrid *alpha) {
    Reader *reader = search->reader;
    for (int i = 0; i < alpha->count; i++) {
        if (!is_zero_cell(grid_cell(alpha, i, 0)) ||
            fabs(row_total(reader->constants, &alpha->rows[i]) - 1) < NODE_TOLERANCE)
            continue;
        Entry rest = {.expression = expr_literal(reader_pool(reader), "1",
                                                 reader->draft.structure_at, reader->error)};
        bool made = rest.expression != EXPR_NONE;
        for (int j = 1; j < alpha->rows[i].count && made; j++)
            made = cell_add(&rest, EXPR_SUBTRACT, alpha->rows[i].cells[j], reader_pool(reader),
                            reader->error);
        if (made)
            *grid_place(alpha, i, 0) = rest;
        draft_guess(&reader->draft, reader->draft.structure_at,
                    "y taken to have the weight that a row of alpha lacks");
    }
}

/* NodePy has a row of zeros for u[0], and the modified form. */
static bool read_shu_osher(const FormSearch *search) {
    NamedArray *arrays[] = {form_find(search, "alpha Alpha", RANK_OF_MATRIX),
                            form_find(search, "beta Beta", RANK_OF_MATRIX)};
    if (!arrays[0] || !arrays[1] || form_find(search, "A", RANK_OF_MATRIX))
        return false;
    form_start(search, &FAMILY_SHU_OSHER, arrays[0], true);
    for (int k = 0; k < 2; k++) {
        DraftBlock *block = form_add(search, k ? "beta" : "alpha", arrays[k], 0);
        if (block && block->grid.count > 1 &&
            !grid_has_entries(&(CellGrid){block->grid.rows, 1, false})) {
            CellGrid rest = {0};
            grid_copy(&rest, &block->grid, 1, 0);
            grid_clear(&block->grid);
            for (int i = 0; i < rest.count; i++)
                while (rest.rows[i].count > rest.count &&
                       is_zero_cell(rest.rows[i].cells[rest.rows[i].count - 1]))
                    rest.rows[i].count--;
            block->grid = rest;
            if (k == 0)
                add_rest_of_rows(search, &block->grid);
        }
    }
    return true;
}

/* Whether most rows sum to c^power/power. */
static bool has_row_sums(const FormSearch *search, const NamedArray *matrix,
                         const NamedArray *nodes, int power) {
    CellGrid A = form_cells(search, matrix), c = form_cells(search, nodes);
    int votes = 0, shift = matrix->value.raw ? 0 : grid_width(&c) - A.count;
    for (int i = 0; i < A.count && (shift == 0 || shift == 1); i++)
        votes += row_sum_vote(pow(row_value(search->reader->constants, c.rows, i + shift), power) /
                                  power,
                              row_total(search->reader->constants, &A.rows[i]));
    grid_clear(&A);
    grid_clear(&c);
    return votes > 0;
}

static NamedArray *find_matrix(const FormSearch *search, const NamedArray *nodes, int power) {
    for (int k = 0; k < search->count; k++) {
        NamedArray *array = search->group->own.items[k];
        if (form_is_free(array) && array_is_matrix(array) &&
            has_row_sums(search, array, nodes, power))
            return array;
    }
    return NULL;
}

/* The first vector called b, with any marks, that has this sum. One with a hat comes last. */
static NamedArray *find_weights(const FormSearch *search, double sum) {
    for (int k = 0; k < 2 * search->count; k++) {
        NamedArray *array = search->group->own.items[k % search->count];
        bool weights = array_has_stem(array, STEM_B) || array_has_stem(array, STEM_BHAT) ||
                       tolower((unsigned char)array->name[0]) == 'b';
        if (form_is_free(array) && weights && !array_is_matrix(array) &&
            (k >= search->count || !strstr(array->name, "hat")) &&
            fabs(sum_of(search, array) - sum) < SUM_TOLERANCE)
            return array;
    }
    return NULL;
}

static bool read_nystrom(const FormSearch *search) {
    NamedArray *c = form_find(search, "c C nodes", RANK_OF_VECTOR), *b = find_weights(search, 0.5);
    NamedArray *A = c && b && find_weights(search, 1) ? find_matrix(search, c, 2) : NULL;
    if (!A)
        return false;
    form_start(search, &FAMILY_NYSTROM, A, true);
    form_add(search, "c", c, 0);
    form_add(search, "A", A, 0);
    form_add(search, "Aprime", find_matrix(search, c, 1), 0);
    for (int k = 0; k < 4; k++)
        form_add(search, (const char *[]){"b", "bprime", "bhat", "bprimehat"}[k],
                 find_weights(search, k % 2 ? 1 : 0.5), 0);
    return true;
}

static bool has_matrix(const FormSearch *search) {
    for (int k = 0; k < search->count; k++)
        if (array_is_matrix(search->group->own.items[k]) &&
            !search->group->own.items[k]->meaning.foreign)
            return true;
    return false;
}

/* The A of a 2N method are negative, or nearly all are. Its first, which is 0, may be left out. */
static bool read_low_storage(const FormSearch *search) {
    NamedArray *A = form_find(search, "A a alpha", RANK_OF_VECTOR),
               *B = form_find(search, "B b beta", RANK_OF_VECTOR);
    if (!A || !B || has_matrix(search))
        return false;
    CellGrid grid = form_cells(search, A);
    int length = grid_width(&grid), stages = form_length(search, B), negative = 0;
    for (int j = 0; j < length; j++)
        negative += row_value(search->reader->constants, grid.rows, j) < 0;
    bool fits = length == stages - (row_value(search->reader->constants, grid.rows, 0) != 0);
    grid_clear(&grid);
    if (!fits || stages < 3 || 2 * negative < stages - 1)
        return false;
    form_start(search, &FAMILY_2N, A, true);
    NamedArray *arrays[] = {A, form_find(search, "C c", RANK_OF_VECTOR)};
    for (int k = 0; k < 2; k++) {
        DraftBlock *block = form_add(search, k ? "c" : "A", arrays[k], 0);
        if (block && grid_width(&block->grid) == stages - 1)
            row_prepend(block->grid.rows, left_out());
    }
    form_add(search, "B", B, 0);
    return true;
}

/* Each stage uses only the slope before it: alpha is the subdiagonal of A, and beta is b. */
static bool read_subdiagonal(const FormSearch *search) {
    NamedArray *alpha = form_find(search, "alpha", RANK_OF_VECTOR),
               *beta = form_find(search, "beta", RANK_OF_VECTOR);
    if (!alpha || !beta || has_matrix(search) || fabs(sum_of(search, beta) - 1) > SUM_TOLERANCE)
        return false;
    CellGrid row = form_cells(search, alpha), A = {0};
    int stages = form_length(search, beta), shift = stages - grid_width(&row);
    bool fits = shift == 1 || (shift == 0 && is_zero_cell(grid_cell(&row, 0, 0)));
    for (int i = 1; i < stages && fits; i++)
        *grid_place(&A, i, i - 1) = grid_cell(&row, 0, i - shift);
    grid_clear(&row);
    if (!fits || stages < 2)
        return false;
    draft_guess(&search->reader->draft, alpha->at, "%.40s taken as the subdiagonal of A",
                alpha->name);
    form_add_cells(search, "A", &A, alpha->at);
    roles_use(search->reader, alpha);
    form_add(search, "b", beta, 0);
    return true;
}

/* A composition of order 4 or more has a negative step, and is symmetric but for a typo. */
static bool read_composition(const FormSearch *search) {
    NamedArray *array = NULL;
    int lists = 0;
    for (int k = 0; k < search->count; k++)
        if (search->group->own.items[k]->source == SOURCE_VARIABLE &&
            form_is_free(search->group->own.items[k]) && !lists++)
            array = search->group->own.items[k];
    if (lists != 1 || has_matrix(search) || array->meaning.foreign ||
        array_has_stem(array, STEM_B) || search->group->borrowed.count)
        return false;
    CellGrid grid = form_cells(search, array);
    int length = grid_width(&grid), unequal = 0;
    double least = 0, cubes = 0;
    for (int j = 0; j < length; j++) {
        double x = row_value(search->reader->constants, grid.rows, j);
        unequal += fabs(x - row_value(search->reader->constants, grid.rows, length - 1 - j)) >
                   COPY_TOLERANCE;
        least = fmin(least, x);
        cubes += x * x * x;
    }
    grid_clear(&grid);
    if (length < 3 || unequal > 2 || least == 0 ||
        fabs(sum_of(search, array) - 1) > SUM_TOLERANCE || fabs(cubes) > SUM_TOLERANCE)
        return false;
    form_start(search, &FAMILY_COMPOSITION, array, false);
    form_add(search, "gamma", array, 0);
    return true;
}

bool forms_assign(Reader *reader, const Group *group) {
    FormSearch search = {reader, group, FLINT_MIN(group->own.count, LIMIT_GROUP_ARRAYS), 1};
    for (int k = 0; k < search.count; k++) {
        const Value *value = &group->own.items[k]->value;
        if (form_is_free(group->own.items[k]) && value->raw &&
            grid_uses_index_zero(value->grid, value->nested))
            search.base = 0;
    }
    const Family *stated = reader->draft.structure_at.line ? reader->draft.tableau->family : NULL;
    static const struct {
        const Family *family;
        bool (*read)(const FormSearch *search);
    } FORMS[] = {{NULL, form_read_multirate},
                 {&FAMILY_ROSENBROCK, form_read_rosenbrock},
                 {&FAMILY_SHU_OSHER, read_shu_osher},
                 {&FAMILY_NYSTROM, read_nystrom},
                 {&FAMILY_2N, read_low_storage},
                 {NULL, read_subdiagonal},
                 {&FAMILY_COMPOSITION, read_composition}};
    bool found = false;
    for (int k = 0; k < COUNT_OF(FORMS) && !group->partitioned && !found; k++)
        found = (!stated || stated == FORMS[k].family) && FORMS[k].read(&search);
    return (stated && stated->specs && read_by_names(&search)) || found;
}
