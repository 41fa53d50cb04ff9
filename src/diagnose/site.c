#include "diagnose/site.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "method/formula.h"
#include "method/rewrite.h"

/* The order in which sites are tried. RANK_SHARED is for sources and copies. */
typedef enum {
    RANK_NEVER,
    RANK_FAULTY_ROW,
    RANK_VECTOR,
    RANK_MATRIX,
    RANK_SHARED,
    RANK_ZERO
} SiteRank;

Site site_of_entry(const Tableau *tableau, int entry) {
    return (Site){SITE_ENTRY, entry, tableau->entries[entry].expression};
}

/* The last diagonal of a square matrix that may hold entries: -1 if it is strictly lower
   triangular, 0 if it is lower triangular. With fewer than 3 rows, that shape may be chance. */
static int last_diagonal(const Tableau *tableau, const Block *block) {
    Matrix matrix = tableau_matrix(tableau, block);
    const BlockSpec *spec = family_spec(tableau->family, block->name);
    if (spec && spec->shape != BLOCK_ANY)
        return -(spec->shape == BLOCK_STRICTLY_LOWER);
    if (block->role != ROLE_MATRIX || block->rows != block->columns || block->rows < 3)
        return block->columns;
    int last = -1;
    for (int i = 0; i < matrix.rows; i++)
        for (int j = i; j < matrix.columns; j++)
            if (!number_is_zero(matrix_at(&matrix, i, j), tableau->ring))
                last = j > i ? block->columns : FLINT_MAX(last, 0);
    return last;
}

int sites_faulty_rows(RowFault **faults, const Tableau *tableau) {
    Method *method = method_assemble(tableau, 0);
    *faults = NULL;
    int count = method ? consistency_faults(faults, method) : 0;
    method_free(method);
    return count;
}

bool row_fault_holds_entry(const RowFault *fault, const Tableau *tableau, int entry) {
    const Block *block = tableau_block_of(tableau, entry);
    return strcmp(block->name, fault->block) == 0 &&
           (entry - block->first) / block->columns + 1 == fault->row;
}

static SiteRank *rank_entries(const Tableau *tableau) {
    SiteRank *ranks = NEW(SiteRank, tableau->entry_count);
    for (const Block *b = tableau->blocks; b < tableau->blocks + tableau->block_count; b++) {
        int last = last_diagonal(tableau, b);
        for (int k = 0; b->role != ROLE_DENSE && k < b->rows * b->columns; k++) {
            if (b->role == ROLE_FORMULAS && formula_varies(tableau, b->first + k))
                continue;
            if (b->role != ROLE_MATRIX)
                ranks[b->first + k] = RANK_VECTOR;
            else if (!number_is_zero(&tableau->values[b->first + k], tableau->ring))
                ranks[b->first + k] = RANK_MATRIX;
            else if (k % b->columns - k / b->columns <= last)
                ranks[b->first + k] = RANK_ZERO;
        }
    }
    RowFault *faults;
    int count = sites_faulty_rows(&faults, tableau);
    for (int f = 0; count <= FEW_ROWS && f < count; f++)
        for (int k = 0; k < tableau->entry_count; k++)
            if (ranks[k] == RANK_MATRIX && row_fault_holds_entry(&faults[f], tableau, k))
                ranks[k] = RANK_FAULTY_ROW;
    free(faults);
    return ranks;
}

static bool is_name(const ExprNode *node) {
    return node->kind == EXPR_LET || node->kind == EXPR_PARAM;
}

/* Whether the reader built the entry as b plus or minus an error weight. It then has the position
   of that sum, and not of its first term. */
static bool is_difference(const Tableau *tableau, int entry) {
    const ExprNode *node = &tableau->expressions.nodes[tableau->entries[entry].expression];
    return (node->kind == EXPR_SUBTRACT || node->kind == EXPR_ADD) &&
           position_compare(node->at, tableau->entries[entry].at) == 0;
}

static void list_shared(Site **sites, int *count, const Tableau *tableau, const SiteRank *ranks) {
    const ExprPool *pool = &tableau->expressions;
    int *uses = NEW(int, pool->count), *first = NEW(int, pool->count);
    bool *used = NEW(bool, pool->count);
    for (int k = 0; k < tableau->entry_count; k++) {
        Expr expression = tableau->entries[k].expression;
        if (ranks[k] == RANK_NEVER || number_is_zero(&tableau->values[k], tableau->ring))
            continue;
        used[expression] = true;
        if (uses[expression]++ == 0)
            first[expression] = k;
    }
    expr_mark_sources(used, pool, true);
    /* A program may compute one entry from another, as in e4 = b4 - 0.25. The sums that the reader
       made itself are followers. */
    bool *operand = NEW(bool, pool->count);
    for (int k = 0; k < tableau->entry_count && tableau->notation; k++) {
        const ExprNode *node = &pool->nodes[tableau->entries[k].expression];
        if (tableau->entries[k].at.line && node->right != EXPR_NONE && node->kind != EXPR_DIVIDE) {
            operand[node->right] = true;
            operand[node->left] |= !is_difference(tableau, k);
        }
    }
    expr_mark_sources(operand, pool, true);
    for (Expr k = 0; k < pool->count; k++) {
        bool own_place = is_name(&pool->nodes[k]) || (pool->nodes[k].shared && !uses[k]);
        if (used[k] && !pool->nodes[k].has_x && (own_place || (uses[k] && operand[k])))
            *APPEND(*sites, *count) = (Site){SITE_SOURCE, own_place ? -1 : first[k], k};
    }
    for (Expr k = 0; k < pool->count; k++)
        if (uses[k] > 1 && !is_name(&pool->nodes[k]))
            *APPEND(*sites, *count) = (Site){SITE_COPIES, first[k], k};
    free(operand);
    free(uses);
    free(first);
    free(used);
}

int sites_list(Site **sites, const Tableau *tableau) {
    SiteRank *ranks = rank_entries(tableau);
    int count = 0;
    *sites = NULL;
    for (SiteRank rank = RANK_FAULTY_ROW; rank <= RANK_ZERO; rank++) {
        if (rank == RANK_SHARED)
            list_shared(sites, &count, tableau, ranks);
        for (int k = 0; k < tableau->entry_count; k++)
            if (ranks[k] == rank)
                *APPEND(*sites, count) = site_of_entry(tableau, k);
    }
    free(ranks);
    return count;
}

Expr site_written(const Site *site, const Tableau *tableau) {
    const ExprNode *node = &tableau->expressions.nodes[site->expression];
    return site->kind == SITE_SOURCE && is_name(node) ? node->left : site->expression;
}

int site_end(const Site *site, const Tableau *tableau) {
    return site->kind == SITE_COPIES ? tableau->entry_count : site->entry + 1;
}

bool site_covers(const Site *site, const Tableau *tableau, int entry) {
    if (site->kind != SITE_COPIES)
        return entry == site->entry;
    return tableau->entries[entry].expression == site->expression &&
           tableau_block_of(tableau, entry);
}

/* Whether the expression is the sum, from the left, of the entries that are not zero. */
static bool sums_entries(const ExprPool *pool, Expr sum, const Entry *row, int count) {
    for (int j = count - 1; j >= 0; j--) {
        if (row[j].expression == EXPR_ZERO)
            continue;
        if (row[j].expression == sum)
            return true;
        if (pool->nodes[sum].kind != EXPR_ADD || pool->nodes[sum].right != row[j].expression)
            return false;
        sum = pool->nodes[sum].left;
    }
    return false;
}

/* A node that the reader computed has no position. */
static int follower_in(const Block *other, const Tableau *tableau, const Block *block, int entry) {
    const ExprPool *pool = &tableau->expressions;
    int row = (entry - block->first) / block->columns;
    if (block->role == ROLE_MATRIX && other->role == ROLE_NODES && other->columns == block->rows) {
        Entry node = tableau->entries[other->first + row];
        const Entry *terms = &tableau->entries[block->first + row * block->columns];
        return !node.at.line && sums_entries(pool, node.expression, terms, block->columns)
                   ? other->first + row
                   : -1;
    }
    if (block->role != ROLE_WEIGHTS || other->role != ROLE_EMBEDDED ||
        other->columns != block->columns)
        return -1;
    int twin = other->first + entry - block->first;
    return is_difference(tableau, twin) && pool->nodes[tableau->entries[twin].expression].left ==
                                               tableau->entries[entry].expression
               ? twin
               : -1;
}

int site_follower(const Site *site, const Tableau *tableau, int entry) {
    const Block *block = tableau->notation ? tableau_block_of(tableau, entry) : NULL;
    for (int b = 0; block && b < tableau->block_count; b++) {
        int follower = follower_in(&tableau->blocks[b], tableau, block, entry);
        if (follower >= 0 && !site_covers(site, tableau, follower))
            return follower;
    }
    return -1;
}

bool site_shares_its_place(const Site *site, const Tableau *tableau) {
    if (site->kind != SITE_ENTRY || !tableau->entries[site->entry].at.line)
        return false;
    for (int k = 0; k < tableau->entry_count; k++)
        if (k != site->entry &&
            position_compare(tableau->entries[k].at, tableau->entries[site->entry].at) == 0)
            return true;
    return false;
}

static bool entry_combine(Tableau *tableau, int index, ExprKind operation, Expr operand) {
    Entry *entry = &tableau->entries[index];
    entry->expression = expr_operation(&tableau->expressions, operation, entry->expression, operand,
                                       entry->at, &(Error){0});
    return entry->expression != EXPR_NONE;
}

bool site_rewrite(Tableau *tableau, const Site *site, Expr replacement, const Tableau *original) {
    if (site->kind == SITE_SOURCE)
        return rewrite_name(tableau, site->expression, replacement);
    for (int k = site->entry; k < site_end(site, original); k++) {
        if (!site_covers(site, original, k))
            continue;
        tableau->entries[k].expression = replacement;
        int follower = site_follower(site, original, k);
        if (follower >= 0 && !(entry_combine(tableau, follower, EXPR_SUBTRACT, site->expression) &&
                               entry_combine(tableau, follower, EXPR_ADD, replacement)))
            return false;
    }
    return true;
}
