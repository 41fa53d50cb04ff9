/* The step of a splitting is a product of exponentials of operators that do not commute. It has
   order p if each word of n <= p operators has the coefficient 1/n! in that product, as it has in
   the exponential of their sum. Given the lower orders, the Lyndon words suffice (Auzinger and
   Herfort, 2014). */
#include <assert.h>
#include <math.h>

#include "method/family/flows.h"

typedef struct {
    Substeps steps;
    bool only_lyndon;
    Number *powers; /* [j][k]: alpha_k^j / j! */

    /* [n][k]: the coefficient of the first n letters after the sub-steps before k. It changes only
       at a sub-step of letter n, so it is stored only after those. */
    Number *prefixes;
    Number *residual;
    FamilyCondition word;
    ConditionVisitor visit;
    void *state;
} WordSeries;

static Number *cell(const WordSeries *series, Number *table, int row, int k) {
    return table + (row * (series->steps.count + 1) + k) * series->steps.parts;
}

static const Number *prefix_before(const WordSeries *series, int length, int k) {
    int operators = series->steps.operators;
    int since = length ? (k - 1 - series->word.letters[length - 1] + 2 * operators) % operators : k;
    return cell(series, series->prefixes, length, FLINT_MAX(0, k - since));
}

/* A sub-step can supply any part of the run of its own operator that ends the prefix. */
static void extend_prefix(const WordSeries *series, int length) {
    const Substeps *steps = &series->steps;
    const int *letters = series->word.letters;
    int last = letters[length - 1];
    for (int k = last; k < steps->count; k += steps->operators) {
        Number *sum = cell(series, series->prefixes, length, k + 1);
        vector_set(sum, prefix_before(series, length, k), steps->parts, steps->ring);
        for (int j = 1; j <= length && letters[length - j] == last; j++)
            substeps_addmul(sum, prefix_before(series, length - j, k),
                            cell(series, series->powers, j, k), steps);
    }
}

static bool visit_word(WordSeries *series) {
    const Substeps *steps = &series->steps;
    FamilyCondition *word = &series->word;
    vector_set(series->residual, prefix_before(series, word->order, steps->count), steps->parts,
               steps->ring);
    number_add_fraction(series->residual, -1, word->right.density, steps->ring);
    bool proceed = true;
    for (int part = 0; part < steps->parts && proceed; part++) {
        word->imaginary = part;
        word->right.numerator = !part;
        proceed = series->visit(series->state, word, &series->residual[part]);
    }
    return proceed;
}

/* The prefixes of Lyndon words, after Fredricksen, Kessler and Maiorana: a prefix repeats with
   some period, and the word is Lyndon when the period is its length. */
static bool descend(WordSeries *series, int length, int period) {
    FamilyCondition *word = &series->word;
    if (length == word->order)
        return visit_word(series);
    int least = length && series->only_lyndon ? word->letters[length - period] : 0;
    for (int letter = least; letter < series->steps.operators; letter++) {
        int next_period = letter == least ? period : length + 1;
        if (series->only_lyndon && length + 1 == word->order && next_period != word->order)
            continue;
        word->letters[length] = letter;
        extend_prefix(series, length + 1);
        if (!descend(series, length + 1, next_period))
            return false;
    }
    return true;
}

static void visit_words(const Tableau *tableau, int length, bool only_lyndon,
                        ConditionVisitor visit, void *state) {
    assert(length <= LIMIT_VERTICES);
    const Ring *ring = tableau->ring;
    WordSeries series = {.only_lyndon = only_lyndon,
                         .word = {length, {0}, {1, 1}, .coupling = length > 1},
                         .visit = visit,
                         .state = state};
    const Substeps *steps = &series.steps;
    substeps_init(&series.steps, tableau);
    int size = (length + 1) * (steps->count + 1) * steps->parts;
    series.powers = vector_new(size, ring);
    series.prefixes = vector_new(size, ring);
    series.residual = vector_new(steps->parts, ring);
    number_set_si(series.prefixes, 1, ring);
    for (int j = 1; j <= length; j++) {
        series.word.right.density *= (uint64_t)j;
        for (int k = 0; k < steps->count; k++) {
            Number *power = cell(&series, series.powers, j, k);
            substeps_addmul(power, j > 1 ? cell(&series, series.powers, j - 1, k) : series.prefixes,
                            &steps->lengths[k * steps->parts], steps);
            for (int part = 0; part < steps->parts; part++)
                number_scale(&power[part], &power[part], 1, (unsigned long)j, ring);
        }
    }
    descend(&series, 0, 1);
    vector_free(series.residual, steps->parts, ring);
    vector_free(series.prefixes, size, ring);
    vector_free(series.powers, size, ring);
    substeps_clear(&series.steps);
}

void words_visit_lyndon(const Tableau *tableau, ConditionQuery query, ConditionVisitor visit,
                        void *state) {
    visit_words(tableau, query.order, true, visit, state);
}

void words_visit_all(const Tableau *tableau, int length, ConditionVisitor visit, void *state) {
    visit_words(tableau, length, false, visit, state);
}

/* Witt's formula gives at most N^n/n Lyndon words of length n. */
double words_count(const Tableau *tableau, ConditionQuery query) {
    return ceil(pow(tableau->partitions, query.order) / query.order) *
           (1 + tableau_has_role(tableau, ROLE_IMAGINARY));
}

void words_print(Text *out, const FamilyCondition *word) {
    text_append(out, word->imaginary ? "Im " : "");
    for (int k = 0; k < word->order; k++)
        text_printf(out, "%s%d", k ? "," : "w(", word->letters[k] + 1);
    text_append(out, ")");
}
