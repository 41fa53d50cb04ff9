#include "read/draft.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

void draft_clear(Draft *draft) {
    for (int i = 0; i < draft->block_count; i++)
        grid_clear(&draft->blocks[i].grid);
    free(draft->blocks);
    free(draft->estimates);
    ledger_clear(&draft->ledger);
    text_clear(&draft->notes);
    tableau_free(draft->tableau);
    *draft = (Draft){0};
}

DraftBlock *draft_add(Draft *draft, Key key, Grid *grid, Position at, Error *error) {
    enum { MOST_BLOCKS = (LIMIT_PARTITIONS + 1) * (LIMIT_PARTITIONS + 5) };
    const DraftBlock *twin = draft_find(draft, key);
    if (twin) {
        error_set(error, at, "%s is given twice, first on line %d; a file holds one method",
                  key_name(key).text, twin->at.line);
    } else if (key.subscript[0] > LIMIT_PARTITIONS || key.subscript[1] > LIMIT_PARTITIONS ||
               draft->block_count == MOST_BLOCKS) {
        error_set(error, at, "%s passes the limit of %d partitions", key_name(key).text,
                  LIMIT_PARTITIONS);
    } else {
        DraftBlock *block = APPEND(draft->blocks, draft->block_count);
        *block = (DraftBlock){.key = key, .grid = *grid, .at = at};
        *grid = (Grid){0};
        return block;
    }
    grid_clear(grid);
    return NULL;
}

DraftBlock *draft_add_last_row(Draft *draft, Key key, const DraftBlock *matrix, Error *error) {
    Grid weights = {0};
    grid_add_copy(&weights, &matrix->grid.rows[matrix->grid.count - 1]);
    draft_guess(draft, matrix->at, "the last row of %s taken as %s", key_name(matrix->key).text,
                key_name(key).text);
    DraftBlock *block = draft_add(draft, key, &weights, matrix->at, error);
    if (block)
        block->padded = true;
    return block;
}

void draft_remove(Draft *draft, DraftBlock *block) {
    grid_clear(&block->grid);
    draft->block_count--;
    memmove(block, block + 1, (size_t)(draft->blocks + draft->block_count - block) * sizeof *block);
}

DraftBlock *draft_find(const Draft *draft, Key key) {
    for (int i = draft->block_count - 1; i >= 0; i--)
        if (key_equal(draft->blocks[i].key, key))
            return &draft->blocks[i];
    return NULL;
}

DraftBlock *draft_find_stem(const Draft *draft, Stem stem) {
    for (int i = 0; i < draft->block_count; i++)
        if (draft->blocks[i].key.stem == stem)
            return &draft->blocks[i];
    return NULL;
}

static void add_note(Draft *draft, bool settled, Position at, const char *format, va_list arguments)
    __attribute__((format(printf, 4, 0)));

static void add_note(Draft *draft, bool settled, Position at, const char *format,
                     va_list arguments) {
    Text text = {0};
    text_vprintf(&text, format, arguments);
    const char *note = text_string(&text);
    if (!strstr(text_string(&draft->notes), note)) {
        text_printf(&draft->notes, "%s%s", draft->notes.length ? "; " : "", note);
        if (!settled)
            warnings_add(&draft->tableau->warnings, WARNING_GUESSED, at, "%s (line %d)", note,
                         at.line);
    }
    text_clear(&text);
}

void draft_note(Draft *draft, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(draft, true, (Position){0, 0}, format, arguments);
    va_end(arguments);
}

void draft_choose(Draft *draft, bool settled, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_note(draft, settled, at, format, arguments);
    va_end(arguments);
}

static double estimate_node(const ExprNode *node, const double *estimates) {
    double x = node->left == EXPR_NONE ? 0 : estimates[node->left];
    double y = node->right == EXPR_NONE ? 0 : estimates[node->right];
    switch (node->kind) {
    case EXPR_LITERAL: {
        MPFR_DECL_INIT(value, 53);
        fmpq_get_mpfr(value, &node->value, MPFR_RNDN);
        return mpfr_get_d(value, MPFR_RNDN);
    }
    case EXPR_PI:
        return M_PI;
    case EXPR_NEGATE:
        return -x;
    case EXPR_SQRT:
        return sqrt(x);
    case EXPR_SIN:
        return sin(x);
    case EXPR_COS:
        return cos(x);
    case EXPR_ATAN:
        return atan(x);
    case EXPR_ADD:
        return x + y;
    case EXPR_SUBTRACT:
        return x - y;
    case EXPR_MULTIPLY:
        return x * y;
    case EXPR_DIVIDE:
        return y == 0 ? NAN : x / y;
    case EXPR_POWER:
        return pow(x, y);
    case EXPR_ROOT:
        return y;
    default:
        return x;
    }
}

double draft_estimate(Draft *draft, Expr expression) {
    while (draft->estimate_count <= expression) {
        const ExprNode *node = &draft->tableau->expressions.nodes[draft->estimate_count];
        double *estimate = APPEND(draft->estimates, draft->estimate_count);
        *estimate = estimate_node(node, draft->estimates);
    }
    return expression == EXPR_NONE ? 0 : draft->estimates[expression];
}

double draft_estimate_sum(Draft *draft, const Row *row) {
    double sum = 0;
    for (int j = 0; j < row->count; j++)
        sum += draft_estimate(draft, row->cells[j].expression);
    return sum;
}

bool draft_sums_to(Draft *draft, const DraftBlock *vector, double sum, double tolerance) {
    return vector->grid.count == 1 &&
           fabs(draft_estimate_sum(draft, vector->grid.rows) - sum) < tolerance;
}

bool draft_are_row_sums(Draft *draft, const DraftBlock *vector, const DraftBlock *matrix) {
    int length = grid_width(&vector->grid), votes = 0;
    int shift = matrix->listed ? 0 : length - matrix->grid.count;
    for (int i = 0; i < matrix->grid.count; i++) {
        double node = draft_estimate(draft, grid_cell(&vector->grid, 0, i + shift).expression);
        double sum = draft_estimate_sum(draft, &matrix->grid.rows[i]);
        if (node != 0 || sum != 0)
            votes += fabs(node - sum) < 1e-3 ? 1 : -1;
    }
    return votes > 0;
}
