/* Writes a layout into the draft, and says what was chosen. */
#include <math.h>

#include "read/role/role.h"

static void warn_of_doubts(Reader *reader, const Doubts *doubts) {
    Draft *draft = &reader->draft;
    const Token *const *at = doubts->at;
    if (at[DOUBT_INTEGER_DIVISION])
        draft_guess(draft, at[DOUBT_INTEGER_DIVISION]->at,
                    "a division of integers, which %s rounds down, taken as a fraction",
                    dialect_name(reader->dialect));
    if (at[DOUBT_CONVERSION])
        draft_guess(draft, at[DOUBT_CONVERSION]->at,
                    "%.40s taken as a conversion that keeps the value", at[DOUBT_CONVERSION]->text);
    if (at[DOUBT_BRANCH])
        draft_guess(draft, at[DOUBT_BRANCH]->at,
                    "%.40s depends on a branch, and its last value is taken",
                    at[DOUBT_BRANCH]->text);
}

void roles_use(Reader *reader, NamedArray *array) {
    if (!array)
        return;
    array->used = true;
    warn_of_doubts(reader, &array->doubts);
    for (int k = 0; k < array->member_count; k++) {
        const Variable *variable = &reader->variables.items[array->members[k]];
        Warnings *warnings = &reader->draft.tableau->warnings;
        if (variable->change)
            warnings_add(warnings, WARNING_UNREAD, variable->change->at,
                         "not used: a change of %s (line %d)", array->name,
                         variable->change->at.line)
                ->partial = true;
        if (variable->overwritten.line)
            warnings_add(warnings, WARNING_UNREAD, variable->overwritten,
                         "not used: an entry of %s that is assigned again (line %d)", array->name,
                         variable->overwritten.line);
    }
}

static void add_block(Reader *reader, Key key, CellGrid *grid, const NamedArray *array) {
    DraftBlock *block = draft_add(&reader->draft, key, grid, array->at, reader->error);
    if (!block)
        return;
    block->padded = true;
    block->zeroed =
        array->value.raw && array->source == SOURCE_VARIABLE && reader_in_program(reader);
}

static void add_vector(Reader *reader, Stem stem, int partition, const Vector *vector) {
    CellGrid grid = {0};
    if (!vector->array || (!vector->row.count && stem != STEM_B))
        return;
    grid_add_copy(&grid, &vector->row);
    if (!grid.rows[0].count)
        row_add(grid.rows, left_out());
    add_block(reader, key_make(stem, 0, partition), &grid, vector->array);
}

/* Sets bhat = b - e. Codes differ in the sign of e, which matters only if bhat has the higher
   order: then it is b + e. */
static void subtract_from_weights(Layout *layout, Reader *reader) {
    CellRow *row = &layout->embedded.row;
    IntendedOrder sums[2];
    for (int k = 0; k < 2; k++)
        sums[k] = intended_order(reader->constants, layout, &layout->weights.row, row, 2 * k - 1);
    bool plus = intended_orders_compare(sums[1], sums[0]) > 0;
    for (int j = 0; j < FLINT_MAX(layout->weights.row.count, row->count); j++) {
        Entry weight = j < layout->weights.row.count ? layout->weights.row.cells[j] : left_out();
        if (j == row->count)
            row_add(row, left_out());
        Position at = is_zero_cell(row->cells[j]) ? weight.at : row->cells[j].at;
        cell_add(&weight, plus ? EXPR_ADD : EXPR_SUBTRACT, row->cells[j], reader_pool(reader),
                 reader->error);
        row->cells[j] = (Entry){weight.expression, at};
    }
    draft_note(&reader->draft, "bhat taken as b %s the error weights", plus ? "plus" : "minus");
}

/* Says which array has a role, unless its name does. */
static void note_role(Reader *reader, const NamedArray *array, bool clear, bool certain,
                      const char *role) {
    if (!clear)
        draft_choose(&reader->draft, certain, array->at, "%.40s taken as %s",
                     *array->name ? array->name : "an array with no name", role);
}

static bool is_called(const NamedArray *array, Stem stem) {
    return array_has_stem(array, stem) && array->meaning.standard;
}

static void note_roles(const Layout *layout, const RoleSearch *search) {
    Reader *reader = search->reader;
    const NamedArray *matrix = layout->matrix, *nodes = layout->nodes.array,
                     *b = layout->weights.array, *bhat = layout->embedded.array;
    bool confirmed = layout->agreement > 0 && layout->order > 0;
    note_role(reader, matrix, is_called(matrix, STEM_A),
              array_has_stem(matrix, STEM_A) || confirmed, "the matrix");
    if (nodes && nodes != matrix)
        note_role(reader, nodes, is_called(nodes, STEM_C), !array_has_stem(nodes, STEM_B),
                  "the nodes");
    bool peers = bhat && bhat != b && array_has_stem(bhat, STEM_B) && array_has_stem(b, STEM_B) &&
                 !bhat->meaning.half && !layout->differences;
    if (layout->last_row)
        draft_guess(&reader->draft, matrix->at, "the last row of %.40s taken as its weights",
                    *matrix->name ? matrix->name : "the matrix");
    else if (!layout->weights.of_matrix)
        note_role(reader, b, is_called(b, STEM_B) && !peers,
                  !peers &&
                      (array_has_stem(b, STEM_B) || (confirmed && array_has_stem(b, STEM_ALPHA))),
                  "the weights");
    bool stated = reader->draft.sundials || reader->draft.tableau->claimed_embedded_order;
    if (bhat && bhat != matrix && bhat != b)
        note_role(reader, bhat,
                  is_called(bhat, layout->differences ? STEM_ERROR : STEM_BHAT) ||
                      (layout->differences && bhat->meaning.key.part == '~'),
                  array_has_stem(bhat, STEM_D)
                      ? stated
                      : layout->embedded_prior >= 8 &&
                            (layout->differences || !array_has_stem(bhat, STEM_ERROR)),
                  layout->differences ? "the error weights" : "bhat");
    if (*matrix->meaning.tag && *b->meaning.tag &&
        strcmp(matrix->meaning.tag, b->meaning.tag) != 0 && matrix->meaning.standard &&
        b->meaning.standard)
        draft_guess(&reader->draft, b->at, "%.40s and %.40s taken as parts of one method",
                    matrix->name, b->name);
    if (bhat && bhat == b && b != matrix)
        draft_guess(&reader->draft, b->at, "the two rows of %.40s taken as b and bhat",
                    *b->name ? b->name : "one array");
}

/* The signs that a table with the usual names is something else. */
static void check_shape(const Layout *layout, Reader *reader) {
    const Vector *rows[] = {&layout->weights, &layout->embedded};
    for (int k = 0; k < 2; k++)
        if (rows[k]->array && !(k && layout->differences) &&
            fabs(row_total(reader->constants, &rows[k]->row) - 0.5) < 1e-6)
            draft_guess(
                &reader->draft, rows[k]->array->at,
                "%s taken as Runge-Kutta weights, though its sum is 1/2, as in a Nyström method",
                k ? "bhat" : "b");
    if (grid_reaches(&layout->A, 1) && !grid_reaches_below(&layout->A) && layout->agreement <= 0)
        draft_guess(&reader->draft, layout->matrix->at,
                    "the rows of A taken as the stages, though A is upper triangular");
}

/* Error weights beside bhat repeat it, unless they differ from b - bhat by more than a sign. */
static void use_repeated_differences(const Layout *layout, const RoleSearch *search) {
    Constants *constants = search->reader->constants;
    const CellRow *b = &layout->weights.row, *bhat = &layout->embedded.row;
    for (const Vector *vector = search->vectors;
         bhat->count && vector != ADVANCE(search->vectors, search->vector_count); vector++) {
        bool plus = !vector->array->used && vector->row.count >= bhat->count - 1, minus = plus;
        for (int j = 0; (plus || minus) && j < FLINT_MAX(vector->row.count, bhat->count); j++) {
            double given = row_value(constants, &vector->row, j),
                   expected = row_value(constants, b, j) - row_value(constants, bhat, j);
            plus &= fabs(given - expected) < COPY_TOLERANCE;
            minus &= fabs(given + expected) < COPY_TOLERANCE;
        }
        vector->array->used |= plus || minus;
    }
}

static void prepare(Layout *layout, const RoleSearch *search) {
    Reader *reader = search->reader;
    const NamedArray *matrix = layout->matrix;
    if (matrix->source == SOURCE_STAGES)
        draft_note(&reader->draft, "stage formulas");
    else if (matrix->value.raw)
        draft_note(&reader->draft, "entry by entry, counted from %d", search->base);
    else if (matrix->source == SOURCE_NUMBERED)
        draft_note(&reader->draft, "the numbered arrays taken as the rows of A");
    else if (!matrix->member_count)
        draft_choose(&reader->draft, layout->nodes.array || reader->draft.sundials, matrix->at,
                     "one stage and no A: taken as explicit");
    for (int k = 0; k < layout->note_count; k++)
        draft_choose(&reader->draft, layout->notes[k].certain,
                     layout->gamma && layout->notes[k].text[0] == 'g' ? layout->gamma->at
                                                                      : matrix->at,
                     "%s", layout->notes[k].text);
    if (matrix->source != SOURCE_STAGES) {
        note_roles(layout, search);
        check_shape(layout, reader);
    }
    NamedArray *arrays[] = {layout->matrix, layout->nodes.array, layout->weights.array,
                            layout->embedded.array, layout->diagonal};
    for (int k = 0; k < COUNT_OF(arrays); k++)
        roles_use(reader, k && arrays[k] == layout->matrix ? NULL : arrays[k]);
    if (layout->embedded.array && layout->differences)
        subtract_from_weights(layout, reader);
    use_repeated_differences(layout, search);
    /* Zeros beyond the last stage are padding. */
    for (int i = 0; i < layout->A.count; i++)
        layout->A.rows[i].count = FLINT_MIN(layout->A.rows[i].count, layout->stages);
}

static void add_dense_output(const RoleSearch *search) {
    for (int k = 0; k < search->group->own.count; k++) {
        NamedArray *array = search->group->own.items[k];
        CellGrid grid = {0};
        if (!array_has_stem(array, STEM_BDENSE) || !array->meaning.standard ||
            array->value.kind != VALUE_ARRAY || array->value.cause || array->value.raw)
            continue;
        grid_copy(&grid, array->value.grid, 0, 0);
        draft_add(&search->reader->draft, key_plain(STEM_BDENSE), &grid, array->at,
                  search->reader->error);
        roles_use(search->reader, array);
    }
}

void layout_write(Layout *layout, const RoleSearch *search) {
    Reader *reader = search->reader;
    prepare(layout, search);
    reader->draft.weights_name = layout->weights.of_matrix ? NULL : layout->weights.array->name;
    add_block(reader, key_plain(STEM_A), &layout->A, layout->matrix);
    add_vector(reader, STEM_B, NO_PARTITION, &layout->weights);
    add_vector(reader, STEM_BHAT, NO_PARTITION, &layout->embedded);
    add_vector(reader, STEM_C, NO_PARTITION, &layout->nodes);
    add_dense_output(search);
}

/* The half that is explicit, by its name or else by its shape, comes first. So does A before At. */
static bool comes_first(const Layout *x, const Layout *y) {
    char half = x->matrix->meaning.half, other = y->matrix->meaning.half;
    if (half != other && (half == 'E' || other == 'E' || half == 'I' || other == 'I'))
        return half == 'E' || other == 'I';
    if (half != other && (!half || !other) && strchr("t~^", half ? half : other))
        return !half;
    return !grid_reaches(&x->A, 0);
}

void layout_write_pair(Layout halves[2], const RoleSearch *search) {
    Reader *reader = search->reader;
    int first = !comes_first(&halves[0], &halves[1]);
    Layout *pair[2] = {&halves[first], &halves[!first]};
    bool named = strchr("EI", pair[0]->matrix->meaning.half) && pair[0]->matrix->meaning.half &&
                 pair[1]->matrix->meaning.half;
    bool own_weights = pair[0]->weights.array != pair[1]->weights.array && !pair[0]->last_row &&
                       !pair[1]->last_row && pair[0]->order && pair[1]->order;
    draft_choose(&reader->draft, reader->draft.structure_at.line || named || own_weights,
                 pair[1]->matrix->at,
                 "%.40s and %.40s taken as A{1} and A{2} of an additive method",
                 pair[0]->matrix->name, pair[1]->matrix->name);
    bool borrows = pair[0]->last_row && pair[1]->matrix->meaning.half == 't'; /* as in PETSc */
    if (borrows) {
        pair[0]->weights.row.count = 0;
        for (int j = 0; j < pair[1]->weights.row.count; j++)
            row_add(&pair[0]->weights.row, pair[1]->weights.row.cells[j]);
        pair[0]->weights.array = pair[1]->weights.array;
        pair[0]->last_row = false;
    }
    if (!pair[0]->embedded.array != !pair[1]->embedded.array)
        pair[0]->embedded.array = pair[1]->embedded.array = NULL;
    for (int m = 0; m < 2; m++) {
        prepare(pair[m], search);
        add_block(reader, key_make(STEM_A, 0, m + 1), &pair[m]->A, pair[m]->matrix);
    }
    for (Stem stem = STEM_B; stem <= STEM_C; stem++) {
        const Vector *vectors[2];
        for (int m = 0; m < 2; m++)
            vectors[m] = stem == STEM_B   ? &pair[m]->weights
                         : stem == STEM_C ? &pair[m]->nodes
                                          : &pair[m]->embedded;
        bool shared = vectors[0]->array == vectors[1]->array &&
                      vectors[0]->row.count == vectors[1]->row.count &&
                      !(stem == STEM_BHAT && pair[0]->differences);
        for (int m = 0; m < 2 - shared; m++)
            add_vector(reader, stem, shared ? NO_PARTITION : m + 1, vectors[m]);
    }
    add_dense_output(search);
}
