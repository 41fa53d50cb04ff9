/* The arrays of a Rosenbrock method in code, as KPP, PETSc and RODAS lay them out. */
#include <math.h>

#include "read/role/form_search.h"

static const Variable *find_constant(const FormSearch *search, const char *words) {
    for (int k = 0; k < search->group->constant_count; k++) {
        const Variable *constant = &search->reader->variables.items[search->group->constants[k]];
        if (constant->value.kind == VALUE_NUMBER && form_name_ends_in(constant->name->text, words))
            return constant;
    }
    return NULL;
}

static void add_entry(const FormSearch *search, const char *name, Entry entry) {
    CellGrid grid = {0};
    row_add(grid_add_row(&grid), entry);
    form_add_cells(search, name, &grid, entry.at);
}

static DraftBlock *find_block(const FormSearch *search, const char *name) {
    Key key;
    return named_key(&key, search->reader->draft.tableau->family, name)
               ? draft_find(&search->reader->draft, key)
               : NULL;
}

/* The embedded weights are b minus the error weights. */
static void add_differences(const FormSearch *search, const char *name, const NamedArray *b,
                            NamedArray *errors) {
    CellGrid grid = form_cells(search, b), other = form_cells(search, errors);
    bool made = true;
    for (int j = 0; j < grid_width(&other) && made; j++) {
        Entry *cell = grid_place(&grid, 0, j), error = grid_cell(&other, 0, j);
        made = cell_add(cell, EXPR_SUBTRACT, error, reader_pool(search->reader),
                        search->reader->error);
        cell->at = error.at.line ? error.at : cell->at;
    }
    if (made && form_add_cells(search, name, &grid, errors->at)) {
        draft_note(&search->reader->draft, "%.40s taken as the error weights", errors->name);
        roles_use(search->reader, errors);
    }
    grid_clear(&grid);
    grid_clear(&other);
}

static void add_weights(const FormSearch *search, const char *name, const char *hat,
                        NamedArray *b) {
    NamedArray *errors = form_find(search, "E e err btilde", RANK_OF_VECTOR);
    form_add(search, name, b, 0);
    if (!form_add(search, hat, form_find(search, "bhat b_hat mhat m_hat b2 bembed", RANK_OF_VECTOR),
                  0) &&
        errors)
        add_differences(search, hat, b, errors);
}

static bool has_diagonal(const FormSearch *search, const NamedArray *matrix) {
    CellGrid grid = form_cells(search, matrix);
    bool found = false;
    for (int i = 0; i < grid.count; i++)
        found |= !is_zero_cell(grid_cell(&grid, i, i));
    grid_clear(&grid);
    return found;
}

/* The sum of the weights b = m (I/gamma - scale C)^-1. */
static double transformed_sum(Draft *draft, const CellGrid *C, const CellGrid *m, double gamma,
                              double scale) {
    int stages = FLINT_MIN(grid_width(m), LIMIT_NAMED_STAGES),
        shift = FLINT_MAX(stages - C->count, 0);
    double x[LIMIT_NAMED_STAGES], sum = 0;
    for (int i = 0; i < stages; i++) {
        x[i] = gamma;
        for (int j = 0; j < i; j++)
            x[i] += gamma * scale * draft_cell(draft, C, i - shift, j) * x[j];
        sum += scale * draft_cell(draft, m, 0, i) * x[i];
    }
    return sum;
}

/* Kaps and Wanner solve for u/gamma, so their a, C and m are gamma times those of Hairer and
 * Wanner. */
static void undo_scaling(const FormSearch *search, Entry gamma) {
    Reader *reader = search->reader;
    Draft *draft = &reader->draft;
    const DraftBlock *C = find_block(search, "C"), *m = find_block(search, "m");
    double g = constants_estimate(reader->constants, gamma.expression);
    if (!C || !m || reader->emitted)
        return;
    double usual = fabs(transformed_sum(draft, &C->grid, &m->grid, g, 1) - 1);
    double scaled = fabs(transformed_sum(draft, &C->grid, &m->grid, g, 1 / g) - 1);
    if (!(scaled < NODE_TOLERANCE && scaled < usual / 2)) {
        if (!(usual < SUM_TOLERANCE))
            draft_guess(draft, m->at,
                        "taken in the form of Hairer and Wanner, though the weights do not fit it");
        return;
    }
    for (DraftBlock *block = draft->blocks; block != draft_end(draft); block++)
        for (int i = 0; i < block->grid.count; i++)
            form_scale_row(search, &block->grid.rows[i], EXPR_DIVIDE, gamma);
    draft_guess(draft, m->at, "a, C and m taken as gamma times the usual ones");
}

/* The nodes and the row sums of Gamma serve explicit time, which is not tested. They stay unread.
 */
bool form_read_rosenbrock(const FormSearch *search) {
    NamedArray *A = form_find(search, "A a Alpha alpha", RANK_OF_MATRIX),
               *Gamma = form_find(search, "Gamma gamma GAMMA", RANK_OF_MATRIX);
    NamedArray *b = form_find(search, "m M", RANK_OF_VECTOR);
    bool flat = b && !A;
    b = b ? b : form_find(search, "b B", RANK_OF_VECTOR);
    A = flat ? form_find(search, "A a", RANK_OF_VECTOR) : A;
    NamedArray *C = form_find(search, "C c", flat ? RANK_OF_VECTOR : RANK_OF_MATRIX),
               *sums = form_find(search, "Gamma gamma", RANK_OF_VECTOR);
    const Variable *gamma = find_constant(search, "gamma Gamma GAMMA gam");
    bool bare = Gamma && !has_diagonal(search, Gamma);
    if (!A || !b || !(Gamma ? !bare || gamma : C && (gamma || sums)))
        return false;
    int stages = form_length(search, b);
    form_start(search, &FAMILY_ROSENBROCK, A, true);
    form_add(search, Gamma ? "A" : "a", A, stages);
    DraftBlock *block = form_add(search, Gamma ? "Gamma" : "C", Gamma ? Gamma : C, stages);
    if (bare && block) {
        if (!block->listed && grid_lacks_first_row(&block->grid, stages))
            grid_prepend_row(&block->grid);
        for (int i = 0; i < stages; i++)
            *grid_place(&block->grid, i, i) = gamma->value.number;
        draft_note(&search->reader->draft, "%.40s taken as the diagonal of Gamma",
                   gamma->name->text);
    }
    add_weights(search, Gamma ? "b" : "m", Gamma ? "bhat" : "mhat", b);
    if (!Gamma) {
        Entry diagonal = gamma ? gamma->value.number : array_first_entry(sums);
        undo_scaling(search, diagonal);
        add_entry(search, "gamma", diagonal);
    }
    return true;
}
