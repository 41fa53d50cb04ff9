/* The couplings of a multirate infinitesimal method in code. */
#include "read/role/form_search.h"

/* How the forcing of stage i, integrated over the fast solve, relates to the nodes. */
typedef enum { FORCING_STEP, FORCING_NODE, FORCING_ONE, FORCING_COUNT } Forcing;

static NamedArray *find_coupling(const FormSearch *search, char letter, int power) {
    return form_find(search, (char[]){letter, (char)('0' + power), 0}, RANK_OF_MATRIX);
}

static Forcing forcing_of(const FormSearch *search, char letter, const CellRow *c) {
    Constants *constants = search->reader->constants;
    double sums[LIMIT_NAMED_STAGES] = {0};
    int stages = FLINT_MIN(c->count, LIMIT_NAMED_STAGES), votes[FORCING_COUNT] = {0};
    for (int power = 0; power < COUPLING_POWERS; power++) {
        const NamedArray *array = find_coupling(search, letter, power);
        for (int i = 0; array && i < FLINT_MIN(stages, array->value.grid->count); i++)
            sums[i] += row_total(constants, &array->value.grid->rows[i]) / (power + 1);
    }
    for (int i = 1; i < stages; i++) {
        double node = row_value(constants, c, i);
        votes[FORCING_STEP] += row_sum_vote(node - row_value(constants, c, i - 1), sums[i]);
        votes[FORCING_NODE] += row_sum_vote(node, sums[i]);
        votes[FORCING_ONE] += row_sum_vote(1, sums[i]);
    }
    Forcing best = FORCING_STEP;
    for (Forcing other = FORCING_NODE; other < FORCING_COUNT; other++)
        best = votes[other] > votes[best] ? other : best;
    return votes[best] >= 0 ? best : FORCING_COUNT;
}

/* SUNDIALS' couplings count from 0, and have the embedded row after the last stage. Its MERK tables
   lack the factor c[i]^(k+1) in row i of Wk. */
bool form_read_multirate(const FormSearch *search) {
    NamedArray *nodes = form_find(search, "c", RANK_OF_VECTOR),
               *first = find_coupling(search, 'W', 0);
    first = first ? first : find_coupling(search, 'G', 0);
    if (!nodes || !first || !first->value.raw || search->base != 0)
        return false;
    CellGrid c = form_cells(search, nodes);
    int stages = grid_width(&c);
    Forcing forcing = stages ? forcing_of(search, *first->name, c.rows) : FORCING_COUNT;
    const Family *family = forcing == FORCING_STEP ? &FAMILY_MRI : &FAMILY_MRI_SR;
    for (int k = 0; k < search->count; k++) { /* no part may be lost */
        const NamedArray *array = search->group->own.items[k];
        if (named_key(&(Key){0}, &FAMILY_MRI, array->name) &&
            (array->value.cause || !named_key(&(Key){0}, family, array->name)))
            forcing = FORCING_COUNT;
    }
    if (forcing != FORCING_COUNT) {
        form_start(search, family, first, true);
        form_add(search, "c", nodes, 0);
    }
    for (int k = 0; k < 2 * COUPLING_POWERS && forcing != FORCING_COUNT; k++) {
        int power = k % COUPLING_POWERS;
        NamedArray *array = find_coupling(search, "WG"[k / COUPLING_POWERS], power);
        if (!array)
            continue;
        DraftBlock *block = form_add(search, array->name, array, 0);
        for (int i = 0; block && forcing == FORCING_ONE && i < FLINT_MIN(stages, block->grid.count);
             i++)
            for (int factors = 0; factors <= power; factors++)
                form_scale_row(search, &block->grid.rows[i], EXPR_MULTIPLY, grid_cell(&c, 0, i));
        if (!block || block->grid.count != stages + 1)
            continue;
        CellGrid hat = {0}, rows = {0};
        grid_copy(&hat, &block->grid, stages, 0);
        grid_copy(&rows, &(CellGrid){block->grid.rows, stages, false}, 0, 0);
        grid_clear(&block->grid);
        block->grid = rows;
        char name[BLOCK_NAME_SIZE];
        snprintf(name, sizeof name, "%.2shat", array->name);
        if ((block = form_add_cells(search, name, &hat, array->at)))
            block->listed = true;
    }
    if (forcing == FORCING_ONE)
        draft_note(&search->reader->draft, "row i of each Wk multiplied by c[i]^(k+1)");
    grid_clear(&c);
    return forcing != FORCING_COUNT;
}
