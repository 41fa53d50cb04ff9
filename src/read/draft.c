#include "read/draft.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

#include "base/memory.h"

void draft_clear(Draft *draft) {
    for (DraftBlock *block = draft->blocks; block != draft_end(draft); block++)
        grid_clear(&block->grid);
    free(draft->blocks);
    text_clear(&draft->notes);
    tableau_free(draft->tableau);
    *draft = (Draft){0};
}

DraftBlock *draft_add(Draft *draft, Key key, CellGrid *grid, Position at, Error *error) {
    const DraftBlock *twin = draft_find(draft, key);
    if (twin) {
        error_set(error, at, "%s is given twice, first on line %d", key_name(key).text,
                  twin->at.line);
    } else if (key.subscript[0] > LIMIT_PARTITIONS || key.subscript[1] > LIMIT_PARTITIONS ||
               draft->block_count == LIMIT_DRAFT_BLOCKS) {
        error_set(error, at, "%s exceeds the limit of %d partitions", key_name(key).text,
                  LIMIT_PARTITIONS);
    } else {
        DraftBlock *block = APPEND(draft->blocks, draft->block_count);
        *block = (DraftBlock){.key = key, .grid = *grid, .at = at};
        *grid = (CellGrid){0};
        return block;
    }
    grid_clear(grid);
    return NULL;
}

void draft_remove(Draft *draft, DraftBlock *block) {
    assert(block >= draft->blocks && block < draft_end(draft));
    grid_clear(&block->grid);
    draft->block_count--;
    memmove(block, block + 1, (size_t)(draft_end(draft) - block) * sizeof *block);
}

DraftBlock *draft_find(const Draft *draft, Key key) {
    for (int i = draft->block_count - 1; i >= 0; i--)
        if (key_equal(draft->blocks[i].key, key))
            return &draft->blocks[i];
    return NULL;
}

DraftBlock *draft_plain(const Draft *draft, Stem stem) {
    return draft_find(draft, key_plain(stem));
}

DraftBlock *draft_find_stem(const Draft *draft, Stem stem) {
    for (DraftBlock *block = draft->blocks; block != draft_end(draft); block++)
        if (block->key.stem == stem)
            return block;
    return NULL;
}

void draft_choose(Draft *draft, bool certain, Position at, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    const char *note = text_string(&text);
    if (!strstr(text_string(&draft->notes), note)) {
        text_printf(&draft->notes, "%s%s", draft->notes.length ? "; " : "", note);
        if (!certain)
            warnings_add(&draft->tableau->warnings, WARNING_GUESSED, at, "%s (line %d)", note,
                         at.line);
    }
    text_clear(&text);
}

double draft_cell(Draft *draft, const CellGrid *grid, int row, int column) {
    return constants_estimate(draft->constants, grid_cell(grid, row, column).expression);
}

double draft_row_sum(Draft *draft, const CellGrid *grid, int row) {
    return grid_row_length(grid, row) ? row_total(draft->constants, &grid->rows[row]) : 0;
}

bool draft_are_row_sums(Draft *draft, const DraftBlock *vector, const DraftBlock *matrix) {
    int length = grid_width(&vector->grid), votes = 0;
    int shift = matrix->listed ? 0 : length - matrix->grid.count;
    for (int i = 0; i < matrix->grid.count; i++)
        votes += row_sum_vote(draft_cell(draft, &vector->grid, 0, i + shift),
                              draft_row_sum(draft, &matrix->grid, i));
    return votes > 0;
}

int row_sum_vote(double node, double sum) {
    return node == 0 && sum == 0 ? 0 : fabs(node - sum) < NODE_TOLERANCE ? 1 : -1;
}

void draft_copy_block(Tableau *tableau, const DraftBlock *source, int rows, int columns) {
    assert(source->grid.count <= rows && grid_width(&source->grid) <= columns);
    const Block *block = tableau_add_block(tableau, key_name(source->key).text, rows, columns);
    for (int i = 0; i < source->grid.count; i++)
        for (int j = 0; j < source->grid.rows[i].count; j++)
            if (source->grid.rows[i].cells[j].expression != EXPR_NONE)
                tableau->entries[block->first + i * columns + j] = source->grid.rows[i].cells[j];
}
