/* A splitting over a base method. Each sub-step takes one step of it, of length alpha h, from the
   result of all earlier sub-steps; one of length zero is left out. */
#include <assert.h>
#include <stdlib.h>

#include "base/memory.h"
#include "method/assembly.h"
#include "method/complex.h"

typedef struct {
    int partition, first; /* its first stage there */
    const Number *length;
} Substep;

static Substep *list_substeps(int *count, Method *method, const Tableau *tableau, int stages) {
    Matrix alpha = tableau_matrix(tableau, tableau_block(tableau, "alpha"));
    Substep *steps = NEW(Substep, alpha.rows * alpha.columns);
    *count = 0;
    for (int i = 0; i < alpha.rows; i++) {
        for (int q = 0; q < alpha.columns; q++) {
            Partition *part = &method->partitions[q];
            int entry = (int)(matrix_at(&alpha, i, q) - tableau->values);
            const ExprNode *node = &tableau->expressions.nodes[tableau->entries[entry].expression];
            /* Only a literal zero counts, so that every ring gives the same stages. A partition
               keeps at least one sub-step. */
            bool absent = node->kind == EXPR_LITERAL && fmpq_is_zero(&node->value) &&
                          number_is_zero(&tableau->values[entry], tableau->ring);
            if (absent && (part->stages || i + 1 < alpha.rows))
                continue;
            steps[(*count)++] = (Substep){q, part->stages, &tableau->values[entry]};
            part->stages += stages;
        }
    }
    return steps;
}

static void scale_into(Number *out, const Number *x, const Substep *step, const Method *base) {
    for (int j = 0; j < base->stages; j++)
        number_mul(&out[step->first + j], &x[j], step->length, base->ring);
}

static void write_substep(Method *method, const Substep *steps, int index, const Method *base) {
    const Substep *step = &steps[index];
    const Partition *rule = &base->partitions[0];
    Partition *part = &method->partitions[step->partition];
    scale_into(part->b, rule->b, step, base);
    if (rule->bhat)
        scale_into(part->bhat, rule->bhat, step, base);
    if (rule->c_given)
        scale_into(part->c, rule->c, step, base);
    for (int i = 0; i < base->stages; i++) {
        for (int k = 0; k <= index; k++) {
            const Matrix *block = method_block(method, step->partition, steps[k].partition);
            scale_into(matrix_at(block, step->first + i, 0),
                       k < index ? rule->b : matrix_at(method_block(base, 0, 0), i, 0), &steps[k],
                       base);
            if (rule->c_given && k < index && steps[k].partition == step->partition)
                number_add(&part->c[step->first + i], &part->c[step->first + i], steps[k].length,
                           base->ring);
        }
    }
}

static Method *method_of_splitting(const Tableau *tableau, const Method *base) {
    const Partition *rule = &base->partitions[0];
    Method *method = method_new(tableau, tableau_block(tableau, "alpha")->columns, false);
    int count = 0;
    Substep *steps = list_substeps(&count, method, tableau, base->stages);
    for (int q = 0; q < method->count; q++) {
        Partition *part = &method->partitions[q];
        part->b = vector_new(part->stages, method->ring);
        part->bhat = rule->bhat ? vector_new(part->stages, method->ring) : NULL;
        part->c = rule->c_given ? vector_new(part->stages, method->ring) : NULL;
        snprintf(part->subscript, sizeof part->subscript, "{%d}", (q + 1) % 1000);
        for (int m = 0; m < method->count; m++) {
            char name[BLOCK_NAME_SIZE];
            family_matrix_name(name, &FAMILY_GARK, q + 1, m + 1);
            method_add_coupling(method, q, m, name);
        }
    }
    for (int k = 0; k < count; k++)
        write_substep(method, steps, k, base);
    free(steps);
    return method_finish(method);
}

static Method *assemble(const Tableau *tableau, int partitions) {
    (void)partitions;
    Method *base = method_of_block(tableau, "A");
    assert(base);
    Method *method = method_of_splitting(tableau, base);
    method_free(base);
    return method;
}

const Family FAMILY_SPLITTING = {
    .name = "splitting",
    .blocks = "alpha A b",
    .blocks_in_words = "alpha, and perhaps A and b",
    .layout = "each row of alpha is one sweep over the operators, left to right",
    .matrices = {"A", "A", "A"},
    .built_in = "I",
    .derived_stages = true,
    .prepare = complex_separate,
    .problem = "alpha = <sweeps>\n",
    .assemble = assemble,
    .without_weights = &FAMILY_FLOWS,
};
