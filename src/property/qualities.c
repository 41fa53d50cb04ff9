#include "property/qualities.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "property/monotonicity.h"
#include "property/properties.h"
#include "property/requirements.h"

static int stage_order(const Tableau *tableau, const char *block) {
    Degrees degrees = assumption_degrees(tableau, block);
    int least = FLINT_MIN(degrees.of[ASSUMPTION_B], degrees.of[ASSUMPTION_C]);
    for (Assumption a = ASSUMPTION_B; a <= ASSUMPTION_C; a++)
        if (degrees.of[a] == least && degrees.decided[a])
            return least;
    return DEGREE_UNKNOWN;
}

static bool is_start(const Method *method, int q, int i) {
    for (int m = 0; m < method->count; m++) {
        const Matrix *block = method_block(method, q, m);
        if (!vector_is_zero(matrix_at(block, i, 0), block->columns, method->ring))
            return false;
    }
    return true;
}

/* Each part of f is evaluated at the start of the step, and at its solution one step later. */
static bool is_first_same_as_last(const Method *method) {
    Number one;
    number_init(&one, method->ring);
    number_set_si(&one, 1, method->ring);
    bool holds = true;
    for (int q = 0; holds && q < method->count; q++) {
        const Partition *partition = &method->partitions[q];
        bool first = false, last = false;
        for (int i = 0; i < partition->stages; i++) {
            const Number *node = &partition->c[i];
            first |=
                number_vanishes(node, method->tolerance, method->ring) && is_start(method, q, i);
            last |= number_close(node, &one, method->tolerance, method->ring) &&
                    stage_is_solution(method, partition->first + i);
        }
        holds = first && last;
    }
    number_clear(&one, method->ring);
    return holds;
}

static bool has_any_weight(const Partition *partition, int i, const Ring *ring) {
    for (int k = 0; k < partition->dense.rows; k++)
        if (!number_is_zero(matrix_at(&partition->dense, k, i), ring))
            return true;
    return !number_is_zero(&partition->b[i], ring) ||
           (partition->bhat && !number_is_zero(&partition->bhat[i], ring));
}

static void find_unused(Qualities *qualities, const Method *method) {
    bool *needed = NEW(bool, method->stages);
    for (const Partition *p = method->partitions; p < method->partitions + method->count; p++)
        for (int i = 0; i < p->stages; i++)
            needed[p->first + i] = has_any_weight(p, i, method->ring);
    stages_mark_needed(needed, method);
    for (int stage = 0; stage < method->stages; stage++)
        if (!needed[stage])
            *APPEND(qualities->unused, qualities->unused_count) = stage_name(method, stage);
    free(needed);
}

static void analyse_geometry(Qualities *qualities, const Method *method) {
    Reduced reduced;
    if (!reduced_init(&reduced, method))
        return;
    qualities->symplectic = answer_of(geometry_is_symplectic(&reduced, false));
    if (method->count == 2) {
        qualities->symplectic_separable = answer_of(geometry_is_symplectic(&reduced, true));
        qualities->symplectic_partitioned = answer_of(geometry_is_symplectic_partitioned(&reduced));
    }
    qualities->algebraically_stable = geometry_algebraic_stability(&reduced);
    qualities->symmetric = geometry_symmetry(&reduced);
    reduced_clear(&reduced);
}

static void analyse_stages(Qualities *qualities, const Method *method) {
    qualities->has_stages = true;
    qualities->several_partitions = method->count > 1;

    qualities->fsal = is_first_same_as_last(method);
    find_unused(qualities, method);
    analyse_geometry(qualities, method);
    for (const Partition *p = method->partitions; p < method->partitions + method->count; p++)
        for (int i = 0; i < p->stages; i++)
            qualities->largest_with_nodes =
                wide_max(qualities->largest_with_nodes, number_abs_wide(&p->c[i], method->ring));
}

static void describe_base(BaseQualities *base, const Method *method) {
    memcpy(base->block, method->couplings[0].name, sizeof base->block);

    base->weak_stage_order = weak_stage_order(method);
    base->fsal = is_first_same_as_last(method);
    base->ssp_coefficient = NAN;
    Reduced reduced;
    if (reduced_init(&reduced, method)) {
        base->ssp_coefficient = ssp_coefficient(&reduced);
        reduced_clear(&reduced);
    }
}

static void analyse_bases(Qualities *qualities, const Tableau *tableau) {
    Method *methods[LIMIT_PARTITIONS + 1];
    qualities->base_count = base_methods_list(methods, tableau);
    qualities->bases = NEW(BaseQualities, qualities->base_count);
    for (int k = 0; k < qualities->base_count; k++) {
        BaseQualities *base = &qualities->bases[k];
        describe_base(base, methods[k]);
        base->stage_order = stage_order(tableau, base->block);
        method_free(methods[k]);
    }
}

/* Exact flows of one operator in a row are a single flow, and one of length zero is none. What is
   left is symmetric if it reads the same backwards. */
static void analyse_flows(Qualities *qualities, const Tableau *tableau) {
    const Ring *ring = tableau->ring;
    Matrix alpha = tableau_matrix(tableau, tableau_block(tableau, "alpha"));
    int room = alpha.rows * alpha.columns, count = 0;
    Number *lengths = vector_new(room, ring);
    int *operators = NEW(int, room);
    for (int k = 0; k < room; k++) {
        if (count == 0 || operators[count - 1] != k % alpha.columns) {
            number_set_si(&lengths[count], 0, ring);
            operators[count++] = k % alpha.columns;
        }
        number_add(&lengths[count - 1], &lengths[count - 1], &alpha.entries[k], ring);
        count -= number_is_zero(&lengths[count - 1], ring);
    }
    bool symmetric = true;
    for (int k = 0; k < count; k++)
        symmetric = symmetric && operators[k] == operators[count - 1 - k] &&
                    number_close(&lengths[k], &lengths[count - 1 - k], tableau->tolerance, ring);
    qualities->flows = count;
    qualities->fsal = count > 1 && operators[0] == operators[count - 1];
    qualities->symmetric = answer_of(symmetric);
    qualities->symplectic = ANSWER_YES;
    qualities->several_partitions = alpha.columns > 1;
    vector_free(lengths, room, ring);
    free(operators);
}

static void find_largest(Qualities *qualities, const Tableau *tableau) {
    int largest = -1;
    for (const Block *b = tableau->blocks; b < tableau->blocks + tableau->block_count; b++)
        for (int k = b->first; block_holds_coefficients(b) && k < b->first + b->rows * b->columns;
             k++) {
            WideFloat size = number_abs_wide(&tableau->values[k], tableau->ring);
            if (largest < 0 || wide_gt(size, qualities->largest_coefficient)) {
                largest = k;
                qualities->largest_coefficient = size;
            }
        }
    Text name = {0};
    tableau_print_entry_name(&name, tableau, largest);
    qualities->largest_entry = text_take(&name);
    qualities->largest_with_nodes = qualities->largest_coefficient;
}

static void analyse_accuracy(Qualities *qualities, const Tableau *tableau, const OrderResult *order,
                             int jobs) {
    qualities->errors = accuracy_error_norms(tableau, &order->main, false, jobs);
    qualities->dense_order = accuracy_dense_order(tableau);
    qualities->has_embedded = order->has_embedded;
    if (!order->has_embedded)
        return;
    qualities->embedded_errors = accuracy_error_norms(tableau, &order->embedded, true, jobs);
    qualities->pair =
        accuracy_pair_measures(tableau, &qualities->errors, &qualities->embedded_errors, jobs);
}

/* Floats are much faster than long fractions, and lose nothing of a table that is rounded. */
static Tableau *working_copy(const Tableau *tableau) {
    Ring *ring = wide_is_positive(tableau->tolerance) ? ring_real(tableau->bits + 64)
                                                      : ring_retain(tableau->ring);
    Tableau *copy = tableau_convert(tableau, ring);
    ring_release(ring);
    return copy;
}

Qualities *qualities_analyse(const Tableau *tableau, const OrderResult *order, int jobs) {
    Qualities *qualities = NEW(Qualities, 1);
    qualities->rounded = wide_is_positive(tableau->tolerance);
    find_largest(qualities, tableau);
    analyse_accuracy(qualities, tableau, order, jobs);
    Tableau *copy = working_copy(tableau);
    Method *method = method_assemble(copy, 0);
    if (method) {
        analyse_stages(qualities, method);
        qualities->stage_order = stage_order(copy, "");
        Tableau view = base_methods_view(copy);
        analyse_bases(qualities, &view);
    } else {
        analyse_flows(qualities, tableau);
    }
    method_free(method);
    tableau_free(copy);
    return qualities;
}

void qualities_free(Qualities *qualities) {
    if (!qualities)
        return;
    free(qualities->largest_entry);
    free(qualities->unused);
    free(qualities->bases);
    free(qualities);
}
