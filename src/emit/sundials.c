/* A C header whose functions build the Butcher tables of ARKODE, in SUNDIALS. */
#include "emit/escape.h"
#include "emit/formats.h"
#include "emit/literal.h"
#include "report/line.h"

/* Whether a(i, j) = 0 for all j >= i + diagonal. */
static bool vanishes_from(const Matrix *matrix, int diagonal, const Ring *ring) {
    for (int i = 0; i + diagonal < matrix->rows; i++)
        if (!vector_is_zero(matrix_at(matrix, i, i + diagonal), matrix->columns - i - diagonal,
                            ring))
            return false;
    return true;
}

static bool is_explicit(const Method *method, int q) {
    return vanishes_from(method_block(method, q, q), 0, method->ring);
}

/* Two partitions have the same stage values if A{1,m} = A{2,m} for both m. */
static bool is_additive_pair(const Method *method) {
    int stages = method->partitions[0].stages;
    bool additive = method->count == 2 && method->partitions[1].stages == stages;
    for (int m = 0; additive && m < 2; m++)
        additive =
            vector_close(method_block(method, 0, m)->entries, method_block(method, 1, m)->entries,
                         stages * stages, wide(0), method->ring);
    return additive;
}

/* SUNDIALS 7 evaluates an explicit first stage at the start of the step, whatever its node is.
   Returns the name of a block for which that changes the method, or NULL. */
static const char *find_ignored_node(const Listing *listing) {
    const Method *method = listing->method;
    for (int q = 0; q < method->count; q++) {
        const Number *corner = method_block(method, q, q)->entries;
        if (vector_is_zero(corner, 1, method->ring) &&
            !vector_close(method->partitions[q].c, corner, 1, listing->tableau->tolerance,
                          method->ring))
            return method_coupling(method, q, q)->name;
    }
    return NULL;
}

#define IGNORED_NODE                                                                               \
    "the first stage of %s is explicit, but its node c1 is not 0; ARKODE may take that stage at "  \
    "the start of the step, which can lower the order"

static bool is_multirate(const Listing *listing) {
    return listing->tableau->family == &FAMILY_MRI || listing->tableau->family == &FAMILY_MRI_SR;
}

static bool check_arkode(const Listing *listing, Error *error) {
    const Method *method = listing->method;
    if (listing->options.type == REAL_FLOAT128)
        return FAIL(error, "sunrealtype is float, double or long double, as SUNDIALS was built; "
                           "the tables suit all three without --type");
    if (listing->order < 1)
        return FAIL(error, "ARKODE refuses a method of order 0");
    if (is_multirate(listing))
        return listing_fits(listing, error);
    if (!method || (method->count > 1 && !is_additive_pair(method)))
        return FAIL(error,
                    "ARKODE takes one Butcher table, or an additive pair that shares its stages; "
                    "this %s method is neither (--emit c takes any)",
                    listing->tableau->family->name);
    for (int q = 0; q < method->count; q++)
        if (!vanishes_from(method_block(method, q, q), 1, method->ring))
            return FAIL(error, "ARKODE solves one stage at a time, but %s is not lower triangular",
                        method_coupling(method, q, q)->name);
    if (method->count == 2 && is_explicit(method, 0) == is_explicit(method, 1))
        return FAIL(error, "ARKODE needs one explicit and one implicit table, but both are %s",
                    is_explicit(method, 0) ? "explicit" : "implicit");
    return listing_fits(listing, error);
}

static void write_sunreal(Text *out, const Listing *listing, const Number *x) {
    text_append(out, "SUN_RCONST(");
    literal_print(out, x, REAL_LONG_DOUBLE, listing->tableau->ring);
    text_append(out, ")");
}

static const CodeSyntax SYNTAX = {"//", 0, "", write_sunreal};

void sundials_write_array(Text *out, const Listing *listing, const char *name, Matrix values) {
    text_printf(out, "    sunrealtype %s[%d] = {\n", name, values.rows * values.columns);
    listing_write_rows(out, &SYNTAX, listing, &(ListedArray){.values = values}, "        ",
                       ",\n            ", ",\n");
    text_append(out, "    };\n");
}

/* ARKODE refuses embedded weights of order 0. */
static void write_table_function(Text *out, const Listing *listing, int q) {
    const Method *method = listing->method;
    const Partition *partition = &method->partitions[q];
    bool embedded = listing->embedded_order > 0;
    const char *kind = method->count == 1 ? "" : is_explicit(method, q) ? "explicit_" : "implicit_";
    text_append(out, "\n// NULL if memory runs out. Release it with ARKodeButcherTable_Free.\n");
    text_printf(out, "static inline ARKodeButcherTable %s_%stable(void) {\n", listing->prefix,
                kind);
    sundials_write_array(out, listing, "c", (Matrix){1, partition->stages, partition->c});
    sundials_write_array(out, listing, "A", *method_block(method, q, q));
    sundials_write_array(out, listing, "b", (Matrix){1, partition->stages, partition->b});
    if (embedded)
        sundials_write_array(out, listing, "bhat", (Matrix){1, partition->stages, partition->bhat});
    text_printf(out, "    return ARKodeButcherTable_Create(%d, %d, %d, c, A, b, %s);\n}\n",
                partition->stages, listing->order, embedded ? listing->embedded_order : 0,
                embedded ? "bhat" : "NULL");
}

bool emit_sundials(Text *out, const Listing *listing, Error *error) {
    if (!check_arkode(listing, error))
        return false;
    const char *block = is_multirate(listing) ? NULL : find_ignored_node(listing);
    if (block && !listing->options.force)
        return FAIL(error, IGNORED_NODE "; --force overrides", block);
    comment_verdict(out, "//", listing);
    if (block) {
        Text warning = {0};
        report_line(&warning, "WARNING", "written by force: " IGNORED_NODE, block);
        quote_comment(out, "//", warning.bytes);
        text_clear(&warning);
    }
    comment_tolerance(out, "//", REAL_LONG_DOUBLE, listing);
    c_write_guard(out, listing, "sundials_h");
    /* Some releases of arkode_butcher.h use FILE without declaring it. */
    text_printf(out, "#include <stdio.h>\n\n#include <arkode/arkode_%s.h>\n\n",
                is_multirate(listing) ? "mristep" : "butcher");
    c_write_constant(out, listing, "order", listing->order);
    if (listing->embedded_order >= 0)
        c_write_constant(out, listing, "embedded_order", listing->embedded_order);
    if (is_multirate(listing))
        mristep_write_function(out, listing);
    for (int q = 0; listing->method && q < listing->method->count; q++)
        write_table_function(out, listing, q);
    text_append(out, "\n#endif\n");
    return true;
}
