/* Checks the sizes of a draft's blocks, completes short forms, and copies them into the tableau. */
#include <assert.h>

#include "read/structure.h"

typedef struct {
    Draft *draft;
    const Family *family;
    int stages[LIMIT_PARTITIONS + 1];                /* of each group */
    const DraftBlock *weights[LIMIT_PARTITIONS + 1]; /* the block that gave that number */
    bool first_row_added;
    Error *error;
} BlockBuilder;

static int group_of(const BlockBuilder *builder, const DraftBlock *block, int side) {
    return structure_group(builder->family, block->key, side);
}

static const char *entries(long count) {
    return count == 1 ? "entry" : "entries";
}

/* If the weights may be short, the longest block gives the number of stages. */
static int longest_in_group(const BlockBuilder *builder, int group) {
    int longest = 0;
    const Draft *draft = builder->draft;
    for (const DraftBlock *block = draft->blocks; block != draft_end(draft); block++) {
        int length = block->key.stem == STEM_A ? block->grid.count : grid_width(&block->grid);
        if (block->key.stem != STEM_ALPHA && group_of(builder, block, 0) == group)
            longest = FLINT_MAX(longest, length);
    }
    return longest;
}

static bool count_stages(BlockBuilder *builder) {
    const Draft *draft = builder->draft;
    for (const DraftBlock *block = draft->blocks; block != draft_end(draft); block++) {
        int group = group_of(builder, block, 0);
        if (stem_is_vector(block->key.stem) && block->grid.count > 1)
            return FAIL_AT(builder->error, block->at, "%s is a vector, but has %d rows",
                           key_name(block->key).text, block->grid.count);
        if (block->key.stem != STEM_B || builder->weights[group])
            continue;
        builder->weights[group] = block;
        builder->stages[group] =
            block->padded ? longest_in_group(builder, group) : grid_width(&block->grid);
        if (builder->stages[group] == 0)
            return FAIL_AT(builder->error, block->at, "%s is empty", key_name(block->key).text);
        if (builder->stages[group] > LIMIT_STAGES)
            return FAIL_AT(builder->error, block->at, "%d stages exceed the limit of %d",
                           builder->stages[group], LIMIT_STAGES);
    }
    int listed = builder->draft->tableau->stage_count;
    if (builder->family->assigns_stages && listed != builder->stages[1])
        return FAIL_AT(builder->error, builder->draft->stage_partition_at,
                       "stage-partition has %d %s, but the weights give %d stages", listed,
                       entries(listed), builder->stages[1]);
    return true;
}

/* The total includes blocks of zeros, and counts a splitting as its assembled method. */
static bool check_total(const BlockBuilder *builder) {
    const Draft *draft = builder->draft;
    long all = 0, partitions = draft->tableau->partitions, s = builder->stages[1], total = 0;
    for (int q = 0; q <= LIMIT_PARTITIONS; q++)
        all += builder->stages[q];
    const DraftBlock *alpha = draft_find_stem(draft, STEM_ALPHA);
    if (alpha) {
        long stages = alpha->grid.count * (s ? s : 1);
        if (stages > LIMIT_STAGES)
            return FAIL_AT(builder->error, alpha->at, "%ld stages exceed the limit of %d", stages,
                           LIMIT_STAGES);
        total = s ? stages * stages * partitions * partitions : 0;
    } else if (builder->family->own_stages) {
        total = all * all;
    } else if (builder->family->repeating) {
        const char *const *names = builder->family->matrices;
        bool three = strcmp(names[0], names[1]) != 0 && strcmp(names[0], names[2]) != 0;
        total = all * all + s * s * (three ? 2 : 1);
    } else {
        total = s * s * partitions;
    }
    for (const DraftBlock *block = draft->blocks; block != draft_end(draft); block++)
        if (block->key.stem == STEM_BDENSE)
            total += block->grid.count * all;
    return total <= LIMIT_ENTRIES ||
           FAIL_AT(builder->error, draft->blocks[0].at,
                   "the blocks hold %ld entries, which exceeds the limit of %d", total,
                   LIMIT_ENTRIES);
}

static bool check_rows(BlockBuilder *builder, DraftBlock *block) {
    int group = group_of(builder, block, 0), column_group = group_of(builder, block, 1);
    int rows = builder->stages[group];
    assert(builder->weights[group] && builder->weights[column_group]);
    CellGrid *grid = &block->grid;
    KeyName name = key_name(block->key);
    bool stops = block->listed && builder->family->plain && grid->count < rows;
    /* A name such as b21 was probably taken for entry 21. The test only chooses the message. */
    if (stops && grid->count < 10 && rows > 2 * grid->count + 5)
        return FAIL_AT(builder->error, block->at,
                       "an index of a vector is far beyond the rows of A: is it two indices, as in "
                       "b21?");
    if (stops && rows > 1)
        return FAIL_AT(builder->error, block->at,
                       "there are %d stages, but A has no entry in the last: is a row left out, "
                       "and do all blocks count their stages from the same number?",
                       rows);
    if (!block->listed && group == column_group && grid_lacks_first_row(grid, rows)) {
        grid_prepend_row(grid);
        builder->first_row_added = true;
        draft_note(builder->draft, "the empty first row of %s is left out", name.text);
    }
    if (grid->count > rows || (grid->count < rows && !block->listed))
        return FAIL_AT(builder->error, block->at, "%s has %d row%s, but %s gives %d stage%s",
                       name.text, grid->count, grid->count == 1 ? "" : "s",
                       key_name(builder->weights[group]->key).text, rows, rows == 1 ? "" : "s");
    return true;
}

static bool check_columns(const BlockBuilder *builder, const DraftBlock *block, int columns) {
    KeyName name = key_name(block->key);
    KeyName weights = key_name(builder->weights[group_of(builder, block, 1)]->key);
    bool vector = stem_is_vector(block->key.stem);

    for (int i = 0; i < block->grid.count; i++) {
        const CellRow *row = &block->grid.rows[i];
        if (row->count == columns || (row->count < columns && (!vector || block->padded)))
            continue;
        Position at = grid_cell(&block->grid, i, columns).at;
        char which[32] = "";
        if (!vector)
            snprintf(which, sizeof which, "row %d of ", i + 1);
        return FAIL_AT(builder->error, at.line ? at : block->at,
                       "%s%s has %d %s, but %s gives %d stage%s", which, name.text, row->count,
                       entries(row->count), weights.text, columns, columns == 1 ? "" : "s");
    }
    return true;
}

/* The matrix whose row sums these nodes should be, or NULL. */
static const DraftBlock *matrix_of_nodes(const BlockBuilder *builder, Key nodes) {
    const Draft *draft = builder->draft;
    bool shared = nodes.subscript[0] == NO_PARTITION;
    if (shared ? builder->family->assigns_stages : builder->family->repeating)
        return NULL;
    char name[BLOCK_NAME_SIZE];
    int q = shared ? 1 : nodes.subscript[0];
    family_matrix_name(name, builder->family, q, q);
    for (DraftBlock *block = draft->blocks; block != draft_end(draft); block++)
        if (strcmp(key_name(block->key).text, name) == 0)
            return block;
    return NULL;
}

/* Listings often omit nodes that are 0 or 1, and some start with the second node. */
static bool complete_nodes(const BlockBuilder *builder, DraftBlock *nodes, int stages) {
    const DraftBlock *matrix = matrix_of_nodes(builder, nodes->key);
    if (!matrix || nodes->grid.count != 1 || nodes->zeroed)
        return true;
    ExprPool *pool = &builder->draft->constants->pool;
    bool explicit_start = !matrix->grid.count || !matrix->grid.rows[0].count;
    if ((builder->first_row_added || (nodes->listed && explicit_start)) &&
        grid_width(&nodes->grid) < stages && !is_zero_cell(grid_cell(&nodes->grid, 0, 0))) {
        row_prepend(nodes->grid.rows, left_out());
        draft_choose(builder->draft,
                     !nodes->listed || draft_are_row_sums(builder->draft, nodes, matrix), nodes->at,
                     "the nodes start with the second");
    }
    for (int i = 0; i < stages && i < matrix->grid.count && (nodes->padded || i == 0); i++) {
        Entry *node = grid_place(&nodes->grid, 0, i);
        if (node->expression != EXPR_NONE)
            continue;
        node->expression = EXPR_ZERO;
        for (int j = 0; j < matrix->grid.rows[i].count; j++)
            if (!cell_add(node, EXPR_ADD, matrix->grid.rows[i].cells[j], pool, builder->error))
                return false;
        if (node->expression != EXPR_ZERO)
            draft_note(builder->draft, "missing nodes taken as the row sums");
    }
    return true;
}

static bool build_block(BlockBuilder *builder, DraftBlock *block) {
    Stem stem = block->key.stem;
    int rows = block->grid.count, columns = grid_width(&block->grid);
    if (columns == 0 && stem != STEM_A)
        return FAIL_AT(builder->error, block->at, "%s is empty", key_name(block->key).text);
    if (stem != STEM_ALPHA)
        columns = builder->stages[group_of(builder, block, 1)];
    if (stem == STEM_A)
        rows = builder->stages[group_of(builder, block, 0)];
    if ((stem == STEM_C && !complete_nodes(builder, block, columns)) ||
        (stem != STEM_ALPHA && !check_columns(builder, block, columns)))
        return false;
    if (block->grid.ambiguous && !grid_is_regular(&block->grid, columns))
        return FAIL_AT(builder->error, block->at,
                       "the rows of %s have no regular shape that shows where spaces separate "
                       "their entries: put commas between them",
                       key_name(block->key).text);
    draft_copy_block(builder->draft->tableau, block, rows, columns);
    return true;
}

bool build_blocks(Draft *draft, Error *error) {
    BlockBuilder builder = {.draft = draft, .family = draft->tableau->family, .error = error};
    if (!count_stages(&builder) || !check_total(&builder))
        return false;
    for (DraftBlock *block = draft->blocks; block != draft_end(draft); block++)
        if (block->key.stem == STEM_A && !check_rows(&builder, block))
            return false;
    for (DraftBlock *block = draft->blocks; block != draft_end(draft); block++)
        if (!build_block(&builder, block))
            return false;
    return true;
}
