/* A C header whose function builds the coupling table of MRIStep, in SUNDIALS. */
#include "emit/formats.h"

/* Writes all powers of W or G, each with the hat row after its last. */
static bool write_coupling(Text *out, const Listing *listing, char letter, int powers) {
    const Tableau *tableau = listing->tableau;
    int s = tableau_named(tableau, "c").columns;
    Matrix all = {powers * (s + 1), s, vector_new(powers * (s + 1) * s, tableau->ring)};
    bool given = false;
    for (int k = 0; k < 2 * powers; k++) {
        const Block *block = tableau_block(tableau, "%c%d%s", letter, k / 2, k % 2 ? "hat" : "");
        given |= block != NULL;
        if (block)
            vector_set(matrix_at(&all, k / 2 * (s + 1) + k % 2 * s, 0),
                       tableau->values + block->first, block->rows * s, tableau->ring);
    }
    if (given)
        sundials_write_array(out, listing, (char[]){letter, '\0'}, all);
    vector_free(all.entries, all.rows * s, tableau->ring);
    return given;
}

void mristep_write_function(Text *out, const Listing *listing) {
    const Tableau *tableau = listing->tableau;
    Matrix c = tableau_named(tableau, "c");
    int powers = 1, s = c.columns;
    for (const Block *block = tableau->blocks; block < tableau->blocks + tableau->block_count;
         block++)
        if (block->role != ROLE_NODES)
            powers = FLINT_MAX(powers, block->name[1] - '0' + 1);
    text_append(out, "\n// NULL if memory runs out. Release it with MRIStepCoupling_Free.\n");
    text_printf(out, "static inline MRIStepCoupling %s_coupling(void) {\n", listing->prefix);
    text_append(
        out,
        "    // SUNDIALS has embedded rows, and stage restarts, from version 7.2 on.\n"
        "    const int embedded = 100 * SUNDIALS_VERSION_MAJOR + SUNDIALS_VERSION_MINOR >= 702;\n");
    sundials_write_array(out, listing, "c", c);
    bool given[] = {write_coupling(out, listing, 'W', powers),
                    write_coupling(out, listing, 'G', powers)};
    text_printf(out, "    MRIStepCoupling table = MRIStepCoupling_Alloc(%d, %d, MRISTEP_%s);\n",
                powers, s,
                tableau->family == &FAMILY_MRI_SR ? "SR"
                : !given[1]                       ? "EXPLICIT"
                : !given[0]                       ? "IMPLICIT"
                                                  : "IMEX");
    text_printf(out,
                "    if (!table)\n        return table;\n"
                "    table->q = %d;\n    table->p = embedded ? %d : 0;\n"
                "    for (int j = 0; j < %d; j++) {\n        table->c[j] = c[j];\n"
                "        for (int k = 0; k < %d; k++)\n"
                "            for (int i = 0; i < %d + embedded; i++) {\n",
                listing->order, FLINT_MAX(0, listing->embedded_order), s, powers, s);
    for (int k = 0; k < 2; k++)
        if (given[k])
            text_printf(out, "                table->%c[k][i][j] = %c[(k * %d + i) * %d + j];\n",
                        "WG"[k], "WG"[k], s + 1, s);
    text_append(out, "            }\n    }\n    return table;\n}\n");
}
