#include "check/recognition.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"

/* A near match must agree in at least twice as many entries as it differs in. */
enum { DIFFERING_ENTRIES = 2, ENTRIES_FOR_EACH = 3 };

typedef struct {
    const Tableau *tableau, *known;
    Recognition found;
    int differing, nonzero; /* entries of the matrices and weights; the second of `known` */
} CatalogueMatch;

static bool defines_method(const Block *block) {
    return block->role != ROLE_EMBEDDED && block->role != ROLE_NODES && block->role != ROLE_DENSE;
}

/* Equal within the tolerance of the less accurate table. */
static bool entries_agree(const Tableau *x, int i, const Tableau *y, int j) {
    enum { LOST_BITS = 16 };
    long bits = FLINT_MAX(x->bits, y->bits);
    Ring *ring = ring_real(bits);
    Number *pair = vector_new(2, ring);
    number_convert(&pair[0], ring, &x->values[i], x->ring);
    number_convert(&pair[1], ring, &y->values[j], y->ring);
    WideFloat tolerance =
        wide_max(wide_max(x->tolerance, y->tolerance), wide_pow2(LOST_BITS - bits));
    bool agree = number_close(&pair[0], &pair[1], tolerance, ring);
    vector_free(pair, 2, ring);
    ring_release(ring);
    return agree;
}

/* Whether the first rows of a block use only its first columns. */
static bool ends_at(const Tableau *tableau, const Block *block, int rows, int columns) {
    Matrix matrix = tableau_matrix(tableau, block);
    for (int i = 0; i < rows && columns < block->columns; i++)
        if (!vector_is_zero(matrix_at(&matrix, i, columns), block->columns - columns,
                            tableau->ring))
            return false;
    return true;
}

/* One table may have last stages that b does not use, such as the stage of an error estimate. */
static bool compare_blocks(CatalogueMatch *match, const Block *own, const Block *other) {
    const Tableau *tableau = match->tableau, *known = match->known;
    int rows = FLINT_MIN(own->rows, other->rows), columns = FLINT_MIN(own->columns, other->columns);
    bool defining = defines_method(own);
    if (((own->role == ROLE_FRACTIONS || tableau->family->specs) &&
         (own->rows != other->rows || own->columns != other->columns)) ||
        (defining &&
         !(ends_at(tableau, own, rows, columns) && ends_at(known, other, rows, columns))))
        return false;
    for (int k = 0; k < rows * columns && match->differing <= DIFFERING_ENTRIES; k++) {
        int i = own->first + k / columns * own->columns + k % columns;
        int j = other->first + k / columns * other->columns + k % columns;
        match->nonzero += defining && !number_is_zero(&known->values[j], known->ring);
        if (entries_agree(tableau, i, known, j))
            continue;
        Text name = {0}, value = {0};
        tableau_print_entry_name(&name, tableau, i);
        if (ring_kind(known->ring) == RING_RATIONAL && !known->rounding.digits)
            number_print(&value, &known->values[j], known->ring);
        else
            number_print_decimal(&value, &known->values[j],
                                 FLINT_MAX(PRINTED_DOUBLE_DIGITS, tableau->rounding.digits),
                                 known->ring);
        string_list_add(&match->found.entries, text_take(&name));
        string_list_add(&match->found.values, text_take(&value));
        match->differing += defining;
    }
    return match->differing <= DIFFERING_ENTRIES;
}

static int count_defining_blocks(const Tableau *tableau) {
    int count = 0;
    for (int k = 0; k < tableau->block_count; k++)
        count += defines_method(&tableau->blocks[k]);
    return count;
}

static const Block *counterpart(const CatalogueMatch *match, const Block *block) {
    const char *hat = strstr(block->name, "hat");
    if (match->found.exchanged && block->role == ROLE_WEIGHTS)
        return tableau_embedded_block(match->known, block);
    if (match->found.exchanged && hat)
        return tableau_block(match->known, "%.*s%s", (int)(hat - block->name), block->name,
                             hat + strlen("hat"));
    return tableau_block(match->known, "%s", block->name);
}

/* The sign of a measured error estimate is not known, so its bhat is not compared. */
static bool compare_tableaux(CatalogueMatch *match) {
    const Tableau *tableau = match->tableau, *known = match->known;
    if (tableau->stage_count != known->stage_count || tableau->ratio ||
        (match->found.exchanged && !tableau_has_role(tableau, ROLE_WEIGHTS)) ||
        count_defining_blocks(tableau) != count_defining_blocks(known))
        return false;
    for (int k = 0; k < tableau->stage_count; k++)
        if (tableau->stage_partition[k] != known->stage_partition[k])
            return false;
    for (int k = 0; k < tableau->block_count; k++) {
        const Block *block = &tableau->blocks[k], *other = counterpart(match, block);
        if (block->role == ROLE_DENSE ||
            (block->role == ROLE_EMBEDDED && tableau_is_measured(tableau)))
            continue;
        if (other ? !compare_blocks(match, block, other) : defines_method(block))
            return false;
    }
    return match->differing * ENTRIES_FOR_EACH <= match->nonzero;
}

static void recognition_clear(Recognition *recognition) {
    free(recognition->name);
    free(recognition->key);
    string_list_clear(&recognition->entries);
    string_list_clear(&recognition->values);
}

static bool is_better(const CatalogueMatch *x, const CatalogueMatch *y) {
    if (!y->known || x->differing != y->differing)
        return !y->known || x->differing < y->differing;
    return x->found.entries.count < y->found.entries.count;
}

Recognition *recognition_run(const Tableau *tableau, Catalogue *catalogue) {
    CatalogueMatch best = {0};
    for (int k = 0; k < 2 * catalogue_count(catalogue); k++) {
        CatalogueMatch match = {tableau, catalogue_method(catalogue, k / 2, tableau->family),
                                .found.exchanged = k % 2};
        if (!match.known || !compare_tableaux(&match) || !is_better(&match, &best)) {
            recognition_clear(&match.found);
            continue;
        }
        recognition_clear(&best.found);
        best = match;
        best.found.key = utf8_string(catalogue->keys.items[k / 2]);
        best.found.name = memory_string(best.known->name ? best.known->name : best.found.key);
    }
    return best.known ? memory_copy(&best.found, sizeof best.found) : NULL;
}

void recognition_free(Recognition *recognition) {
    if (recognition)
        recognition_clear(recognition);
    free(recognition);
}
