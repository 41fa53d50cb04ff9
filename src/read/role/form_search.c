#include "read/role/form_search.h"

#include <ctype.h>

bool form_is_free(const NamedArray *array) {
    return !array->used && !array->value.cause && array->source <= SOURCE_NUMBERED &&
           value_has_entries(&array->value);
}

bool form_name_ends_in(const char *name, const char *words) {
    for (size_t length; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        const char *end = name + strlen(name) - length;
        if (strlen(name) >= length && strncmp(end, words, length) == 0 &&
            (end == name || end[-1] == '_' || isdigit((unsigned char)end[-1]) ||
             (islower((unsigned char)end[-1]) && isupper((unsigned char)*end))))
            return !key_is_derived(name);
    }
    return false;
}

NamedArray *form_find(const FormSearch *search, const char *words, ArrayRank rank) {
    NamedArray *found = NULL;
    for (int k = 0; k < search->count; k++) {
        NamedArray *array = search->group->own.items[k];
        if (form_is_free(array) && form_name_ends_in(array->name, words) &&
            (!rank || array_is_matrix(array) == (rank == RANK_OF_MATRIX)) &&
            (!found ||
             array->source < found->source)) /* the array c, not the constants c2 and c3 */
            found = array;
    }
    return found;
}

CellGrid form_cells(const FormSearch *search, const NamedArray *array) {
    const Value *value = &array->value;
    int base = value->raw ? search->base : 0;
    CellGrid grid = {0};
    grid_copy(&grid, value->grid, value->nested ? base : 0, base);
    if (!array_is_matrix(array))
        grid_reshape(&grid, 0);
    return grid;
}

int form_length(const FormSearch *search, const NamedArray *array) {
    CellGrid grid = form_cells(search, array);
    int length = grid_width(&grid);
    grid_clear(&grid);
    return length;
}

void form_start(const FormSearch *search, const Family *family, const NamedArray *first,
                bool certain) {
    Draft *draft = &search->reader->draft;
    draft->tableau->family = family;
    if (!draft->structure_at.line)
        draft_choose(draft, certain, first->at, "taken as structure %s", family->name);
    draft->structure_at = first->at;
}

DraftBlock *form_add_cells(const FormSearch *search, const char *name, CellGrid *grid,
                           Position at) {
    Draft *draft = &search->reader->draft;
    Key key;
    if (named_key(&key, draft->tableau->family, name) ||
        (!draft->tableau->family->specs && key_parse(&key, name, false)))
        return draft_add(draft, key, grid, at, search->reader->error);
    grid_clear(grid);
    return NULL;
}

/* A flat list holds a matrix of `stages` rows in full, or its triangle below the diagonal. */
static void unflatten(CellGrid *grid, int stages) {
    int size = grid_width(grid);
    if (size == stages * stages) {
        grid_reshape(grid, stages);
    } else if (2 * size == stages * (stages - 1)) {
        CellGrid rows = {0};
        for (int i = 0, k = 0; i < stages; i++)
            for (CellRow *row = grid_add_row(&rows); row->count < i;)
                row_add(row, grid->rows->cells[k++]);
        grid_clear(grid);
        *grid = rows;
    }
}

DraftBlock *form_add(const FormSearch *search, const char *name, NamedArray *array, int stages) {
    if (!array)
        return NULL;
    CellGrid grid = form_cells(search, array);
    if (stages && !array_is_matrix(array))
        unflatten(&grid, stages);
    DraftBlock *block = form_add_cells(search, name, &grid, array->at);
    if (!block)
        return NULL;
    block->listed = array->value.raw;
    if (!form_name_ends_in(array->name, name))
        draft_note(&search->reader->draft, "%.40s taken as %s", array->name, name);
    roles_use(search->reader, array);
    return block;
}

void form_scale_row(const FormSearch *search, CellRow *row, ExprKind kind, Entry factor) {
    for (int j = 0; j < row->count; j++) {
        Entry scaled = row->cells[j];
        if (!is_zero_cell(scaled) &&
            cell_add(&scaled, kind, factor, reader_pool(search->reader), search->reader->error))
            row->cells[j] = scaled;
    }
}
