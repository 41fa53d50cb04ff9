/* The searches for correct values in the wrong place. */
#include "diagnose/search.h"

#include <stdlib.h>

#include "base/memory.h"

static const double SWAP_COST = 1.5, SHIFT_COST = 3; /* on the scale of TypoMatch */

static void exchange(Tableau *copy, int first, int second) {
    Entry kept = copy->entries[first];
    copy->entries[first] = copy->entries[second];
    copy->entries[second] = kept;
}

/* Swaps b and bhat. With an operation, it replaces bhat by b - bhat or b + bhat instead, because
   codes often store the difference of the two weights, with either sign. */
static void try_weights(TypoSearch *search, const ExprKind *operation, const char *description) {
    Tableau *copy = tableau_copy(search->tableau);
    for (const Block *b = copy->blocks; b < copy->blocks + copy->block_count; b++) {
        const Block *bhat = b->role == ROLE_WEIGHTS ? tableau_embedded_block(copy, b) : NULL;
        for (int j = 0; bhat && j < b->columns; j++) {
            Entry *entry = &copy->entries[bhat->first + j];
            if (operation)
                entry->expression = expr_operation(&copy->expressions, *operation,
                                                   copy->entries[b->first + j].expression,
                                                   entry->expression, entry->at, &(Error){0});
            else
                exchange(copy, b->first + j, bhat->first + j);
            if (entry->expression == EXPR_NONE) {
                tableau_free(copy);
                return;
            }
        }
    }
    correction_try_rearranged(search, copy, memory_string(description), SWAP_COST);
}

static bool can_transpose(const Block *block) {
    return (block->role == ROLE_MATRIX || block->role == ROLE_FRACTIONS) &&
           block->rows == block->columns && block->rows > 1;
}

/* One block, or with NULL every square matrix. */
static void try_transposed(TypoSearch *search, const Block *only) {
    const Tableau *tableau = search->tableau;
    Tableau *copy = tableau_copy(tableau);
    for (const Block *b = tableau->blocks; b < tableau->blocks + tableau->block_count; b++)
        for (int i = 0; (only ? b == only : can_transpose(b)) && i < b->rows; i++)
            for (int j = 0; j < i; j++)
                exchange(copy, b->first + i * b->columns + j, b->first + j * b->columns + i);
    char *description = string_printf("%s is transposed", only ? only->name : "every matrix");
    correction_try_rearranged(search, copy, description, SWAP_COST);
}

void search_swaps(TypoSearch *search) {
    const Tableau *tableau = search->tableau;
    if (tableau_has_role(tableau, ROLE_EMBEDDED))
        try_weights(search, NULL, "b and bhat are swapped");
    if (search->target.orders[1].wanted && search->target.orders[1].reached == 0) {
        try_weights(search, &(ExprKind){EXPR_SUBTRACT}, "bhat holds the error weights b - bhat");
        try_weights(search, &(ExprKind){EXPR_ADD}, "bhat holds the error weights bhat - b");
    }
    int squares = 0;
    for (const Block *b = tableau->blocks; b < tableau->blocks + tableau->block_count; b++)
        if (can_transpose(b) && squares++ < LIMIT_TYPO_TRANSPOSED_BLOCKS)
            try_transposed(search, b);
    if (squares > 1)
        try_transposed(search, NULL);
}

/* Whether the sample passes with these values. The lead condition is tested first. */
static bool sample_passes(Sample *sample, const Site *sites, const Number *values, int count) {
    bool passes = sample_move(sample, sites, values, count);
    for (int k = -1; passes && k < sample->count; k++) {
        int index = k < 0 ? sample->lead : k;
        passes = !wide_gt(wide_abs(sample_wide_residual(sample, index)),
                          sample_threshold(sample, index));
    }
    return passes;
}

static void try_exchange_with_next(TypoSearch *search, int entry) {
    Sample *sample = &search->sample;
    Site sites[] = {site_of_entry(sample->tableau, entry),
                    site_of_entry(sample->tableau, entry + 1)};
    Number *values = vector_copy(&sample->written[entry], 2, sample->ring);
    number_swap(&values[0], &values[1]);
    if (sample_passes(sample, sites, values, 2))
        correction_try_values(search, sites, values, 2);
    vector_free(values, 2, sample->ring);
}

/* Moves the `length` entries from `first` to the end of their row by one place, and fills the gap
   with zero. So step = 1 inserts a zero, and step = -1 removes one. */
static void try_shift(TypoSearch *search, int first, int length, int step) {
    Sample *sample = &search->sample;
    Site *sites = NEW(Site, length);
    Number *values = vector_new(length, sample->ring);
    for (int j = 0; j < length; j++)
        sites[j] = site_of_entry(search->tableau, first + j);
    vector_set(values + (step > 0), sample->written + first + (step < 0), length - 1, sample->ring);
    if (sample_passes(sample, sites, values, length)) {
        Tableau *copy = tableau_copy(search->tableau);
        for (int j = 0; j < length; j++)
            copy->entries[first + j].expression =
                j - step < 0 || j - step == length ? EXPR_ZERO : sites[j - step].expression;
        Text text = {0};
        text_append(&text, step > 0 ? "a zero is missing before " : "there is a zero too many at ");
        tableau_print_entry_name(&text, search->tableau, first);
        correction_try_rearranged(search, copy, text_take(&text), SHIFT_COST);
    }
    vector_free(values, length, sample->ring);
    free(sites);
}

void search_shifted_rows(TypoSearch *search) {
    const Tableau *tableau = search->tableau;
    const Ring *ring = tableau->ring;
    double limit = search->sample.work + LIMIT_TYPO_SHIFT_WORK;
    for (const Block *b = tableau->blocks; b < tableau->blocks + tableau->block_count; b++)
        for (int k = 0; k < b->rows * b->columns && search->sample.work < limit; k++) {
            int entry = b->first + k, length = b->columns - k % b->columns;
            const Number *x = &tableau->values[entry];
            if (length == 1)
                continue;
            if (!number_equal(x, x + 1, ring))
                try_exchange_with_next(search, entry);
            if (!number_is_zero(x, ring) && number_is_zero(x + length - 1, ring))
                try_shift(search, entry, length, 1);
            if (number_is_zero(x, ring) && !number_is_zero(x + 1, ring))
                try_shift(search, entry, length, -1);
        }
}
