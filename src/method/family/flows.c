/* A splitting of exact flows. Its step is a product of exponentials of operators that do not
   commute. It has order p if each word of n <= p operators has the coefficient 1/n! in that
   product, as it has in the exponential of their sum. Given the lower orders, the Lyndon words
   suffice (Auzinger and Herfort, 2014). */
#include <assert.h>
#include <math.h>

#include "method/assembly.h"
#include "ring/flint/ball.h"

typedef struct {
    const Ring *ring;
    int operators, substeps;
    Number *powers;   /* [j][k]: alpha_k^j / j! */
    Number *prefixes; /* [n][k]: the coefficient of the first n letters after k sub-steps */
    Number *target, *residual;
    FamilyCondition word;
    ConditionVisitor visit;
    void *state;
} WordSeries;

static Number *prefix_row(const WordSeries *series, int length) {
    return series->prefixes + length * (series->substeps + 1);
}

/* A sub-step can supply any part of the run of its own operator that ends the prefix. */
static void extend_prefix(const WordSeries *series, int length) {
    const int *letters = series->word.letters;
    int last = letters[length - 1];
    Number *row = prefix_row(series, length);
    for (int k = 0; k < series->substeps; k++) {
        number_set(&row[k + 1], &row[k], series->ring);
        for (int j = 1; k % series->operators == last && j <= length && letters[length - j] == last;
             j++)
            number_addmul(&row[k + 1], &prefix_row(series, length - j)[k],
                          &series->powers[j * series->substeps + k], series->ring);
    }
}

/* The prefixes of Lyndon words, after Fredricksen, Kessler and Maiorana: a prefix repeats with
   some period, and the word is Lyndon when the period is its length. */
static bool descend(WordSeries *series, int length, int period) {
    FamilyCondition *word = &series->word;
    if (length == word->order) {
        number_sub(series->residual, &prefix_row(series, length)[series->substeps], series->target,
                   series->ring);
        return series->visit(series->state, word, series->residual);
    }
    int least = length ? word->letters[length - period] : 0;
    for (int letter = least; letter < series->operators; letter++) {
        int next_period = letter == least ? period : length + 1;
        if (length + 1 == word->order && next_period != word->order)
            continue;
        word->letters[length] = letter;
        extend_prefix(series, length + 1);
        if (!descend(series, length + 1, next_period))
            return false;
    }
    return true;
}

static void visit_words(const Tableau *tableau, ConditionQuery query, ConditionVisitor visit,
                        void *state) {
    int length = query.order;
    assert(length <= LIMIT_VERTICES);
    uint64_t factorial = 1;
    for (int k = 2; k <= length; k++)
        factorial *= (uint64_t)k;
    const Ring *ring = tableau->ring;
    Matrix alpha = tableau_matrix(tableau, tableau_block(tableau, "alpha"));
    int substeps = alpha.rows * alpha.columns, size = (length + 1) * (substeps + 1);
    Number *scalars = vector_new(2, ring);
    WordSeries series = {ring,
                         alpha.columns,
                         substeps,
                         vector_ones(size, ring),
                         vector_new(size, ring),
                         &scalars[0],
                         &scalars[1],
                         {length, {0}, {1, factorial}, length > 1, 0},
                         visit,
                         state};
    number_set_fraction(series.target, 1, factorial, ring);
    vector_set(series.prefixes, series.powers, substeps + 1, ring);
    for (int j = 1; j <= length; j++) {
        for (int k = 0; k < substeps; k++) {
            Number *power = &series.powers[j * substeps + k];
            number_mul(power, power - substeps, &alpha.entries[k], ring);
            number_scale(power, power, 1, (unsigned long)j, ring);
        }
    }
    descend(&series, 0, 1);
    vector_free(series.prefixes, size, ring);
    vector_free(series.powers, size, ring);
    vector_free(scalars, 2, ring);
}

/* Witt's formula gives at most N^n/n Lyndon words of length n. */
static double count_words(const Tableau *tableau, ConditionQuery query) {
    return ceil(pow(tableau_block(tableau, "alpha")->columns, query.order) / query.order);
}

static void print_word(Text *out, const FamilyCondition *word) {
    for (int k = 0; k < word->order; k++)
        text_printf(out, "%s%d", k ? "," : "w(", word->letters[k] + 1);
    text_append(out, ")");
}

/* Column j integrates the Lagrange polynomial of node j from 0 to each node, and to 1 for b. */
static void integrate_basis(Matrix *rows, arb_srcptr nodes, int column, long bits) {
    int stages = rows->columns;
    arb_ptr values = _arb_vec_init(stages);
    arb_poly_t basis;
    arb_poly_init(basis);
    arb_one(values + column);
    arb_poly_interpolate_newton(basis, nodes, values, stages, bits);
    arb_poly_integral(basis, basis, bits);
    for (int i = 0; i <= stages; i++)
        arb_poly_evaluate(&matrix_at(rows, i, column)->ball, basis, nodes + i, bits);
    arb_poly_clear(basis);
    _arb_vec_clear(values, stages);
}

static Method *gauss_method(int stages, const Ring *ring) {
    enum { BITS = 128 };   /* a norm is needed to a few digits only */
    long bits = 2L * BITS; /* interpolation loses digits */
    Ring *balls = ring_ball(BITS);
    Tableau *gauss = tableau_new();
    tableau_add_block(gauss, "A", stages, stages);
    tableau_add_block(gauss, "b", 1, stages);
    Number *values = vector_new(gauss->entry_count, balls);
    arb_ptr nodes = _arb_vec_init(stages + 1);
    for (int i = 0; i < stages; i++) {
        arb_hypgeom_legendre_p_ui_root(nodes + i, NULL, (ulong)stages, (ulong)i, bits);
        arb_add_ui(nodes + i, nodes + i, 1, bits);
        arb_mul_2exp_si(nodes + i, nodes + i, -1);
    }
    arb_one(nodes + stages);
    for (int j = 0; j < stages; j++)
        integrate_basis(&(Matrix){stages + 1, stages, values}, nodes, j, bits);
    _arb_vec_clear(nodes, stages + 1);
    tableau_set_values(gauss, ring, vector_convert(ring, values, gauss->entry_count, balls));
    Method *method = method_assemble(gauss, 1);
    vector_free(values, gauss->entry_count, balls);
    ring_release(balls);
    tableau_free(gauss);
    return method;
}

/* On trees of up to 2s vertices, the Gauss method of s stages has the weights of the exact flow. */
static Method *split_gauss_method(const Tableau *tableau, int order) {
    int stages = (order + 1) / 2;
    double assembled = (double)tableau->entry_count * stages;
    if (assembled * assembled > LIMIT_ENTRIES)
        return NULL;
    Method *gauss = gauss_method(stages, tableau->ring);
    Method *method = method_of_splitting(tableau, gauss);
    method_free(gauss);
    return method;
}

/* Each operator acts for the sum of its column of alpha. */
static Number *total_times(const Tableau *tableau) {
    Matrix alpha = tableau_matrix(tableau, tableau_block(tableau, "alpha"));
    Number *ones = vector_ones(alpha.rows, tableau->ring);
    Number *rates = vector_new(alpha.columns, tableau->ring);
    matrix_apply_transposed(rates, &alpha, ones, tableau->ring);
    vector_free(ones, alpha.rows, tableau->ring);
    return rates;
}

const Family FAMILY_FLOWS = {
    .name = "splitting",
    .blocks = "alpha",
    .layout = "each row of alpha is one sweep over the operators, left to right",
    .derived_stages = true,
    .conditions = &(const ConditionSet){visit_words, count_words, print_word, split_gauss_method,
                                        .products = 8},
    .stability_exponent = total_times,
};
