/* Chooses the nodes, the weights and the embedded weights for a given matrix. The priors are points
   for a name. A clear name gets more than the order conditions can give, so a typo does not
   displace it. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "read/role/role.h"
#include "read/syntax/vocabulary.h"

enum { EXCLUDED = -100, CLEAR = 10 };

typedef struct {
    Layout *layout;
    const RoleSearch *search;
    Constants *constants;
    const Vector *extra;
    int count; /* of all vectors, with the extra ones first */
    int extra_count;
    const Vector *nodes, *weights;
} VectorChoice;

static const Vector *vector_at(const VectorChoice *choice, int k) {
    return k < choice->extra_count ? &choice->extra[k]
                                   : &choice->search->vectors[k - choice->extra_count];
}

static bool is_half(const RoleSearch *search, char half) {
    return search->halves[(half & 127) / 32] >> (half & 31) & 1;
}

/* Whether the vector has the mark of another matrix, as bt has beside A. */
static bool is_of_other_half(const VectorChoice *choice, const Vector *vector) {
    char half = vector->array->meaning.half;
    return !vector->of_matrix && half != choice->layout->matrix->meaning.half &&
           is_half(choice->search, half);
}

/* The stem, where a mark that no matrix has makes b into bhat: bt, or btilde. */
static int stem_of(const VectorChoice *choice, const Vector *vector) {
    const NameMeaning *meaning = &vector->array->meaning;
    if (!meaning->has_stem || meaning->vague || vector->of_matrix)
        return -1;
    bool marked = meaning->marked || (meaning->key.part && strchr("t~^", meaning->key.part) &&
                                      !is_half(choice->search, meaning->key.part));
    return meaning->key.stem == STEM_B && marked ? STEM_BHAT : (int)meaning->key.stem;
}

static bool is_available(const VectorChoice *choice, const Vector *vector) {
    return vector != choice->nodes && vector != choice->weights &&
           vector->array != choice->layout->diagonal &&
           (vector->of_matrix ||
            (vector->array != choice->layout->matrix && !vector->array->meaning.foreign) ||
            vector->array->source >= SOURCE_RESULT) &&
           !vector->array->value.cause &&
           !(vector->array->helper && choice->layout->matrix->source == SOURCE_VARIABLE);
}

static Vector shifted_copy(const Vector *vector, int shift, int length) {
    Vector copy = *vector;
    copy.row = (CellRow){0};
    for (int j = 0; j < length && j - shift < vector->row.count; j++)
        row_add(&copy.row, j < shift ? left_out() : vector->row.cells[j - shift]);
    return copy;
}

static int nodes_prior(const VectorChoice *choice, const Vector *vector) {
    if (vector->of_matrix)
        return vector->rank ? EXCLUDED : 4;
    if (vector->rank || vector->array->source >= SOURCE_RESULT ||
        (choice->layout->matrix->source == SOURCE_STAGES) !=
            (vector->array->source == SOURCE_STAGES))
        return EXCLUDED;
    switch (stem_of(choice, vector)) {
    case STEM_C:
        return vector->array->meaning.marked                          ? 0
               : is_of_other_half(choice, vector) || vector->borrowed ? 5
                                                                      : CLEAR;
    case STEM_A:
    case STEM_SMALL_A:
    case STEM_ALPHA:
        return 4;
    case STEM_B:
        return vector->array->meaning.spelt ? EXCLUDED : 1;
    default:
        return stem_of(choice, vector) < 0 ? 0 : EXCLUDED;
    }
}

/* The rows that agree with their nodes, minus the others; or INT_MIN if the length does not fit.
   The nodes may start with the second stage or with a dummy, and may end with a node for the
   solution. */
static int count_agreement(int *compared, const VectorChoice *choice, const Vector *vector,
                           int shift, bool clear) {
    const CellGrid *A = &choice->layout->A;
    const CellRow *row = &vector->row;
    int s = A->count, end = row->count + shift, votes = 0;
    bool explicit_start = row_total(choice->constants, &A->rows[0]) == 0;
    if (row->count == 0 || (shift > 0 && (!explicit_start || is_zero_cell(row->cells[0]))) ||
        (shift < 0 && !is_zero_cell(row->cells[0])) ||
        (end < s && clear && !vector->array->padded) ||
        (end > s + 1 + vector->of_matrix && !vector->array->padded))
        return INT_MIN;
    double last = constants_estimate(choice->constants, row->cells[row->count - 1].expression);
    if (end > s && last != 0 && last != 1 && !vector->of_matrix &&
        !(vector->array->padded && end > s + 1))
        return INT_MIN;
    *compared = 0;
    for (int i = FLINT_MAX(shift, 0); i < FLINT_MIN(s, end); i++) {
        Expr node = row->cells[i - shift].expression;
        int vote = node == EXPR_NONE ? 0
                                     : row_sum_vote(constants_estimate(choice->constants, node),
                                                    row_total(choice->constants, &A->rows[i]));
        votes += vote;
        *compared += vote != 0;
    }
    return votes;
}

/* b is taken for the nodes only if c is there to be the weights. */
static bool has_weights_called_c(const VectorChoice *choice, int votes) {
    for (int k = 0; k < choice->count; k++)
        if (stem_of(choice, vector_at(choice, k)) == STEM_C &&
            !vector_at(choice, k)->array->meaning.spelt &&
            (votes > 2 ||
             fabs(row_total(choice->constants, &vector_at(choice, k)->row) - 1) < NODE_TOLERANCE))
            return true;
    return false;
}

static void choose_nodes(VectorChoice *choice) {
    Layout *layout = choice->layout;
    double best = -INFINITY;
    const Vector *found = NULL;
    int found_shift = 0;
    for (int k = 0; k < choice->count; k++) {
        const Vector *vector = vector_at(choice, k);
        int prior = is_available(choice, vector) ? nodes_prior(choice, vector) : EXCLUDED,
            compared = 0;
        for (int turn = 0;
             turn < (vector->of_matrix || vector->array->source == SOURCE_STAGES ? 1 : 3) &&
             prior > EXCLUDED;
             turn++) {
            int shift = turn == 2 ? -1 : turn,
                votes = count_agreement(&compared, choice, vector, shift, prior == CLEAR);
            /* A block called c stays the nodes, unless the matrix is not called A. */
            bool named = prior == CLEAR && votes > INT_MIN &&
                         (array_has_stem(layout->matrix, STEM_A) || vector->array->meaning.spelt);
            /* Of two rows, one may have a typo. */
            int needed = prior                                           ? compared != 2
                         : layout->A.count == 2 && !*vector->array->name ? 1
                                                                         : 2;
            if ((!named && votes < needed) || (prior == 1 && !has_weights_called_c(choice, votes)))
                continue;
            double score = 8.0 * votes / FLINT_MAX(compared, 1) + 0.2 * prior +
                           0.1 * FLINT_MIN(votes, 10) - 0.3 * (shift != 0) -
                           0.2 * (vector->row.count + shift != layout->A.count);
            if (score > best) {
                best = score;
                found = vector;
                found_shift = shift;
                layout->agreement = votes;
            }
        }
    }
    choice->nodes = found;
    if (!found)
        return;
    layout->nodes = shifted_copy(found, found_shift, layout->A.count + 1);
    layout->score += 2 + fmax(best, -2) / 2;
    if (found_shift > 0)
        layout_note(layout, true, "the nodes start with the second");
}

static IntendedOrder order_of(const VectorChoice *choice, const Vector *vector, bool differences) {
    const Layout *layout = choice->layout;
    return intended_order(choice->constants, layout,
                          differences ? &layout->weights.row : &vector->row,
                          differences ? &vector->row : NULL, -1);
}

static int weights_prior(const VectorChoice *choice, const Vector *vector) {
    const NamedArray *array = vector->array;
    if (choice->layout->matrix->source == SOURCE_STAGES)
        return array->source == SOURCE_RESULT ? CLEAR + array->advances : EXCLUDED;
    if (vector->of_matrix)
        return vector->rank ? 2 : EXCLUDED;
    int stem = stem_of(choice, vector);
    if (is_of_other_half(choice, vector))
        return stem == STEM_B ? 1 : EXCLUDED;
    if (stem == STEM_B)
        return CLEAR - (vector->borrowed ||
                        array->meaning.half != choice->layout->matrix->meaning.half ||
                        (array->source == SOURCE_NUMBERED && array->member_count == 1));
    if (stem == STEM_C || stem == STEM_ALPHA || stem == STEM_BETA)
        return array->meaning.spelt ? EXCLUDED : array->meaning.marked ? 3 : 7;
    /* Embedded weights stand in for b only if the last row of A cannot. */
    const CellGrid *A = &choice->layout->A;
    if (stem == STEM_BHAT)
        return fabs(row_total(choice->constants, &vector->row)) < 0.5 || choice->search->in_pair ||
                       rough_order(choice->constants, A, &A->rows[A->count - 1]) > 1
                   ? EXCLUDED
                   : 3;
    return stem < 0 && (fabs(row_total(choice->constants, &vector->row) - 1) < 0.5 ||
                        (vector->row.count == A->count &&
                         fabs(row_total(choice->constants, &vector->row)) > NODE_TOLERANCE &&
                         intended_order_shown(order_of(choice, vector, false)) > 2))
               ? 3
               : EXCLUDED;
}

static bool same_cells(const VectorChoice *choice, const CellRow *x, const CellRow *y) {
    for (int j = 0; j < x->count || j < y->count; j++)
        if (row_value(choice->constants, x, j) != row_value(choice->constants, y, j))
            return false;
    return true;
}

/* The shift that makes a row of weights fit the stages, or INT_MIN. It may start with a dummy zero.
   It may be short if the later stages serve the next step, or dense output. */
static int fit_weights(const VectorChoice *choice, const Vector *vector, bool embedded) {
    const CellGrid *A = &choice->layout->A;
    const CellRow *row = &vector->row;
    int s = A->count, length = row->count;
    bool indexed = vector->array->value.raw && vector->array->source == SOURCE_VARIABLE;
    bool explicit_matrix = !grid_reaches(A, 0);
    if (length == s || (length > 0 && length < s && (vector->array->padded || vector->of_matrix)) ||
        (vector->of_matrix && length > s))
        return 0;
    if (length == s + 1 && is_zero_cell(row->cells[s]) && !indexed)
        return 0;
    if (length == s + 1 && is_zero_cell(row->cells[0]) && !indexed &&
        (embedded || vector->array->padded))
        return -1;
    if (length == s + 1 && embedded && explicit_matrix)
        return 0;
    if (length < s && length > 1 && !A->ambiguous)
        return embedded ? length >= choice->weights->row.count ? 0 : INT_MIN
               : same_cells(choice, row, &A->rows[length]) ||
                       (!grid_reaches(A, 1) &&
                        intended_order_shown(order_of(choice, vector, false)) > 3)
                   ? 0
                   : INT_MIN;
    return INT_MIN;
}

/* Of two rows with equal names, the one of higher order is b. One whose order is far below that of
   the other has several typos; then the larger number in b5 and b4 decides, or else the first
   row. */
static bool outranks(const VectorChoice *choice, const Vector *later, const Vector *earlier) {
    IntendedOrder x = order_of(choice, later, false), y = order_of(choice, earlier, false);
    int lead = intended_orders_compare(x, y);
    const NameMeaning *first = &earlier->array->meaning, *second = &later->array->meaning;
    if (later->rank)
        return false;
    if (later->array->source == SOURCE_RESULT &&
        (second->marked || fabs(row_total(choice->constants, &earlier->row) - 0.5) < 0.25))
        return lead > 0 && intended_order_shown(x) > 2;
    return lead && abs(lead) <= 3 ? lead > 0 : first->number > 1 && second->number > first->number;
}

static bool has_unread_weights(const VectorChoice *choice) {
    const Group *group = choice->search->group;
    for (int k = 0; k < group->own.count; k++) {
        const NamedArray *array = group->own.items[k];
        if (array_has_stem(array, STEM_B) && array != choice->layout->matrix && !array->used &&
            !array->meaning.foreign && !array->helper &&
            (!array->value.blank || (array->value.raw && array->value.cause)) &&
            (!choice->nodes || array != choice->nodes->array) && !array->meaning.marked &&
            array->meaning.key.part != '~' &&
            (array->meaning.half == choice->layout->matrix->meaning.half ||
             (!array->meaning.half && !is_half(choice->search, 0))))
            return true;
    }
    return false;
}

static int points_for_order(const VectorChoice *choice, const CellRow *weights) {
    return 2 * FLINT_MIN(rough_order(choice->constants, &choice->layout->A, weights), 3);
}

static bool choose_weights(VectorChoice *choice, Vector *last_row) {
    Layout *layout = choice->layout;
    int best = EXCLUDED, shift = 0;
    const Vector *found = NULL;
    for (int k = 0; k < choice->count; k++) {
        const Vector *vector = vector_at(choice, k);
        int prior = is_available(choice, vector) ? weights_prior(choice, vector) : EXCLUDED;
        int fit = prior > EXCLUDED ? fit_weights(choice, vector, false) : INT_MIN;
        if (fit > INT_MIN && (prior > best || (prior == best && outranks(choice, vector, found)))) {
            best = prior;
            found = vector;
            shift = fit;
        }
    }
    bool split = choice->extra_count && choice->extra[choice->extra_count - 1].rank;
    if ((split && (!found || !found->of_matrix)) || (best < 7 && has_unread_weights(choice)))
        return false;
    /* A stiffly accurate or first-same-as-last method needs no b. PETSc takes it so for
       At even if the other half has a b. */
    *last_row = (Vector){layout->matrix, layout->A.rows[layout->A.count - 1], 1, .of_matrix = true};
    if (!split && layout->matrix->source != SOURCE_STAGES &&
        (!found ||
         (best == 1 && points_for_order(choice, &last_row->row) >=
                           (layout->matrix->meaning.half == 't'
                                ? 2
                                : FLINT_MAX(points_for_order(choice, &found->row), 2))))) {
        found = last_row;
        best = 2;
        layout->last_row = true;
    }
    if (!found)
        return false;
    if (!found->of_matrix && !found->array->padded && found->row.count < layout->A.count)
        layout_note(layout, true, "b is shorter than A, and ends in zeros");
    choice->weights = found;
    layout->weights = shifted_copy(found, shift, layout->A.count);
    layout->order = rough_order(choice->constants, &layout->A, &layout->weights.row);
    layout->intended = intended_order_shown(order_of(choice, &layout->weights, false));
    layout->weights_prior = best;
    layout->score +=
        best + 2 * FLINT_MIN(layout->intended, 3) -
        0.3 * (found->row.count + shift != layout->A.count && !found->of_matrix) +
        (layout->last_row ? grid_reaches(&layout->A, 0) || choice->search->in_pair ? 0.1 : -0.1
                          : 0);
    return true;
}

/* A row of differences sums to 0, and a row of weights to 1. Taking the nearer allows for a typo.
   An array with no telling name must show by its order that it belongs to the method. */
static int embedded_prior(bool *differences, const VectorChoice *choice, const Vector *vector) {
    const NamedArray *array = vector->array;
    const Layout *layout = choice->layout;
    double total = row_total(choice->constants, &vector->row);
    int stem = stem_of(choice, vector);
    *differences = fabs(total) < 0.5 && (stem != STEM_BHAT || array->meaning.key.part == '~' ||
                                         fabs(total) < NODE_TOLERANCE);
    *differences |= stem == STEM_ERROR && array->meaning.spelt && total < 0.5;
    int orders[2];
    for (int k = 0; k < 2; k++)
        orders[k] = intended_order_shown(order_of(choice, vector, k));
    /* A large typo can move the sum anywhere. */
    if (fabs(total) > NODE_TOLERANCE && fabs(total - 1) > NODE_TOLERANCE &&
        orders[0] != orders[1] && stem != STEM_BHAT)
        *differences = orders[1] > orders[0];
    int order = orders[*differences];
    bool near = *differences || fabs(total - 1) < 0.5 || order > 2;
    if (vector->of_matrix)
        return vector->rank == 2 ? CLEAR : EXCLUDED;
    /* The second weights of a Nyström method sum to 1/2. */
    if ((vector->rank && array != choice->weights->array) ||
        (*differences && !value_has_entries(&array->value)) ||
        (fabs(total - 0.5) < 1e-6 && !array->keyed && array->source < SOURCE_STAGES) ||
        (array->source == SOURCE_NUMBERED && array->member_count == 1 && stem != STEM_BHAT) ||
        (array->helper && layout->matrix->source == SOURCE_VARIABLE))
        return EXCLUDED;
    if (array->source >= SOURCE_RESULT) {
        bool error = stem == STEM_ERROR || name_has_word(array->name, "yerr xerr uerr te delta");
        return same_cells(choice, &vector->row, &choice->weights->row) || !near ||
                       (!error && (order < 1 || (*differences && order < 2))) ||
                       (array->meaning.marked && array->source == SOURCE_RESULT &&
                        order < FLINT_MAX(3, layout->order - 1)) ||
                       (!*differences && array->source == SOURCE_SUM)
                   ? EXCLUDED
                   : 9 + 2 * error;
    }
    if (is_of_other_half(choice, vector))
        return stem == STEM_BHAT ? 1 : EXCLUDED;
    bool peer = array == choice->weights->array ||
                (stem >= 0 && stem == stem_of(choice, choice->weights) &&
                 (strcmp(array->name, choice->weights->array->name) != 0));
    if (stem == STEM_BHAT ||
        (peer && (near || array->meaning.marked ||
                  (array->meaning.number >= 0 && choice->weights->array->meaning.number >= 0))))
        return CLEAR - (peer && !array->meaning.marked);
    if (stem == STEM_ERROR)
        return near ? 8 : EXCLUDED;
    bool listed = array->value.raw && array->source == SOURCE_VARIABLE &&
                  choice->search->reader->dialect == DIALECT_C;
    if (stem == STEM_D)
        return *differences ? order > 1 && array->source == SOURCE_VARIABLE ? 4 : EXCLUDED
               : (near && (order > 1 || layout->order < 3 || array->meaning.standard)) || listed
                   ? 6
                   : EXCLUDED;
    return stem < 0 && order > 1 && !vector->borrowed &&
                   !same_cells(choice, &vector->row, &choice->weights->row)
               ? 2
               : EXCLUDED;
}

static void choose_embedded(VectorChoice *choice) {
    Layout *layout = choice->layout;
    double best = EXCLUDED;
    const Vector *found = NULL;
    int found_shift = 0;
    for (int k = 0; k < choice->count; k++) {
        const Vector *vector = vector_at(choice, k);
        bool differences;
        int shift = is_available(choice, vector) ? fit_weights(choice, vector, true) : INT_MIN;
        if (shift == INT_MIN || (vector->array->source == SOURCE_STAGES))
            continue;
        Vector fitted = shifted_copy(vector, shift, layout->A.count + 1);
        bool longer =
            fitted.row.count > layout->A.count && !is_zero_cell(fitted.row.cells[layout->A.count]);
        if (longer)
            grid_add_copy(&layout->A, &layout->weights.row);
        double score = embedded_prior(&differences, choice, &fitted);
        /* Of two estimates, such as DOP853's, the one of higher order is taken. */
        if (score > EXCLUDED)
            score += 0.05 * intended_order_shown(order_of(choice, &fitted, differences)) -
                     vector->borrowed;
        if (longer)
            grid_drop_row(&layout->A);
        free(fitted.row.cells);
        if (score > best) {
            best = score;
            found = vector;
            found_shift = shift;
            layout->differences = differences;
        }
    }
    if (!found)
        return;
    layout->embedded = shifted_copy(found, found_shift, layout->A.count + 1);
    layout->embedded_prior = (int)best;
    layout->score += found->of_matrix
                         ? layout->order > 0 &&
                               fabs(row_total(choice->constants, &found->row) - 1) < NODE_TOLERANCE
                         : 2;
    CellRow *row = &layout->embedded.row;
    if (row->count > layout->A.count && !is_zero_cell(row->cells[layout->A.count])) {
        grid_add_copy(&layout->A, &layout->weights.row);
        layout_note(layout, false, "a last stage added, equal to the solution");
        layout->score -= 0.5;
    }
    row->count = FLINT_MIN(row->count, layout->A.count);
}

/* Stages after the last weight serve dense output. They are dropped if they cannot have been read
   in full. */
static void drop_extra_stages(Layout *layout) {
    int needed = FLINT_MAX(layout->weights.row.count, layout->embedded.row.count);
    bool gap = layout->matrix->source == SOURCE_STAGES;
    for (int i = needed; i < layout->A.count - 1 && needed > 1; i++)
        gap |= layout->A.rows[i].count == 0;
    while (gap && layout->A.count > needed && !grid_reaches(&layout->A, 1))
        grid_drop_row(&layout->A);
}

void layout_choose_vectors(Layout *layout, const RoleSearch *search, const Vector *extra,
                           int extra_count) {
    VectorChoice choice = {layout,
                           search,
                           search->reader->constants,
                           extra,
                           extra_count + search->vector_count,
                           extra_count,
                           NULL,
                           NULL};
    Vector last_row;
    choose_nodes(&choice);
    bool column_unused = extra_count && !extra->rank && choice.nodes != extra;
    if (column_unused || (layout->needs_nodes && layout->agreement < 1) ||
        !choose_weights(&choice, &last_row) ||
        (extra_count && !extra->rank && layout->agreement < 2 && layout->order < 2 &&
         layout->intended < 3)) {
        layout->score = -INFINITY;
        return;
    }
    choose_embedded(&choice);
    drop_extra_stages(layout);
    layout->stages = layout->A.count;
    if (layout->nodes.row.count > layout->stages && layout->nodes.array->value.raw &&
        layout->matrix->source == SOURCE_VARIABLE && layout->matrix->value.raw)
        layout_note(layout, false, "a last node 1 taken as that of the weights");
    layout->nodes.row.count = FLINT_MIN(layout->nodes.row.count, layout->stages);
}
