/* The assembled method as a list of blocks, and as a tableau of structure gark. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "emit/listing.h"
#include "method/complex.h"
#include "read/read.h"

ListedArray *assembled_blocks(int *count, const Method *method, bool with_dense) {
    ListedArray *blocks = NULL;
    *count = 0;
    for (int q = 0; q < method->count; q++) {
        const Partition *partition = &method->partitions[q];
        int label = method_label(method, q), stages = partition->stages;
        for (int m = 0; m < method->count; m++) {
            ListedArray *block = APPEND(blocks, *count);
            snprintf(block->name, sizeof block->name, "A{%d,%d}", label, method_label(method, m));
            block->values = *method_block(method, q, m);
        }
        const char *const roles[] = {"b", "bhat", "c", "bdense"};
        const Matrix parts[] = {{1, stages, partition->b},
                                {partition->bhat != NULL, stages, partition->bhat},
                                {1, stages, partition->c},
                                with_dense ? partition->dense : (Matrix){0}};
        for (int k = 0; k < COUNT_OF(parts); k++)
            if (parts[k].rows > 0) {
                ListedArray *block = APPEND(blocks, *count);
                *block = (ListedArray){.values = parts[k], .is_vector = parts[k].rows == 1};
                snprintf(block->name, sizeof block->name, "%s{%d}", roles[k], label);
            }
    }
    return blocks;
}

static bool add_block(Tableau *out, const char *name, Matrix values, const Ring *ring,
                      Error *error) {
    int first = tableau_add_block(out, name, values.rows, values.columns)->first;
    for (int k = 0; k < values.rows * values.columns; k++) {
        Text text = {0};
        number_print(&text, &values.entries[k], ring);
        Expr expression = read_expression(out, text_string(&text), error);
        text_clear(&text);
        if (expression == EXPR_NONE)
            return false;
        out->entries[first + k].expression = expression;
    }
    return true;
}

/* The other form of a family that has two; the Butcher form of a Runge-Kutta method; or the GARK
   form. */
static bool add_converted(Tableau *out, const Listing *listing, Error *error) {
    const Tableau *source = listing->tableau;
    bool done = true;
    if (source->family->other_form) {
        NamedMatrices other = {0};
        out->family = source->family;
        done = source->family->other_form(&other, source, error);
        for (int k = 0; done && k < other.count; k++)
            done = add_block(out, other.items[k].name, other.items[k].values, source->ring, error);
        named_matrices_clear(&other, source->ring);
        return done;
    }
    bool butcher = source->family->specs && listing->method->count == 1;
    out->family = butcher ? &FAMILY_RK : &FAMILY_GARK;
    int count = 0;
    ListedArray *blocks = assembled_blocks(&count, listing->method, true);
    for (int k = 0; done && k < count; k++) {
        if (butcher)
            *strchr(blocks[k].name, '{') = '\0';
        done = add_block(out, blocks[k].name, blocks[k].values, source->ring, error);
    }
    free(blocks);
    return done;
}

Tableau *listing_tableau(const Listing *listing, Error *error) {
    const Tableau *source = listing->tableau;
    if (!listing->options.assembled) {
        Tableau *copy = tableau_copy(source);
        complex_join(copy);
        return copy;
    }
    Tableau *out = tableau_new();
    /* The printed values may use the file's names. A parameter becomes a constant, because the
       assembled entries do not change with it. */
    ExprPool *pool = &out->expressions;
    expr_pool_clear(pool);
    expr_pool_init_copy(pool, &source->expressions);
    for (ExprNode *node = pool->nodes; node < pool->nodes + pool->count; node++)
        if (node->kind == EXPR_PARAM)
            node->kind = EXPR_LET;
    out->name = memory_string(source->name);
    out->partitions = tableau_partitions(source);
    out->claimed_order = source->claimed_order;
    out->claimed_embedded_order = source->claimed_embedded_order;
    out->stated_tolerance = wide_is_positive(listing->tolerance) ? listing->tolerance : wide(-1);
    if (add_converted(out, listing, error))
        return out;
    tableau_free(out);
    return NULL;
}
