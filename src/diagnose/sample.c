#include "diagnose/sample.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "algebra/height.h"
#include "base/limits.h"
#include "base/memory.h"
#include "expr/evaluate.h"
#include "order/sensitivity.h"
#include "property/requirements.h"
#include "ring/field.h"
#include "tree/forest.h"

/* The size of the sample is a heuristic: one that is too small lets more candidates through. */
enum {
    SAMPLED = 16,        /* trees of each order and grammar, if there is one root */
    FAILURES_SOUGHT = 4, /* among the trees of the first order that fails */
    LEAST_ORDER = 7,     /* is sampled if it is wanted, however early the first failure */
    FURTHER_ORDERS = 3,  /* sampled after the first failure */
    STRIDE = 1000003     /* a prime above every count of trees, so that none is taken twice */
};

/* An integer relation needs (degree + 1) * height bits. An exact table gets twice that and a
   margin, since only two thirds of the bits are trusted. */
static long choose_bits(const Tableau *tableau) {
    if (wide_is_positive(tableau->tolerance) || !ring_is_exact(tableau->ring))
        return tableau->bits + 64;
    long bits = 192 + 2 * (field_degree(tableau->ring) + 1) *
                          (exact_height(tableau->values, tableau->entry_count, tableau->ring) + 4);
    return FLINT_MIN(bits, LIMIT_TYPO_BITS);
}

WideFloat sample_threshold(const Sample *sample, int index) {
    return wide_mul_d(wide_max(sample->items[index].noise, sample->tableau->tolerance), 4);
}

typedef struct {
    NumberList *out;
    const Ring *ring;
} ResidualList;

static bool collect_residual(void *state, const FamilyCondition *condition,
                             const Number *residual) {
    (void)condition;
    const ResidualList *collector = state;
    number_set(list_append(collector->out, collector->ring), residual, collector->ring);
    return collector->out->count < LIMIT_TYPO_SAMPLED_WORDS;
}

static void batch_compute(NumberList *out, const ConditionBatch *batch, const Tableau *tableau) {
    if (batch->requirement)
        requirement_equations(out, tableau, batch->requirement);
    else
        tableau->family->conditions->visit(tableau,
                                           (ConditionQuery){batch->order, batch->embedded, false},
                                           collect_residual, &(ResidualList){out, tableau->ring});
}

static void measure(SampledCondition *item, const Number *residual, WideFloat bound,
                    const Sample *sample) {
    const Tableau *tableau = sample->tableau;
    WideFloat least = tableau->tolerance, allowance = wide_min(tableau_allowance(tableau), least);
    if (wide_is_zero(least))
        least = wide_pow2(-2 * ring_bits(sample->ring) / 3);
    else if (rounding_digits(&tableau->rounding))
        least = wide_min(least, wide_pow10(-rounding_digits(&tableau->rounding) - 1));
    item->noise = wide_max(bound, least);
    item->excess =
        wide_div(wide_abs(ball_midpoint(&residual->ball)), wide_max(item->noise, allowance));
}

/* The lead has the largest excess. That may be as low as 1e-3, because the order test reduces the
   allowance of some conditions. */
static void keep(Sample *sample, SampledCondition item, bool may_lead) {
    WideFloat largest = sample->lead < 0 ? wide(1e-3) : sample->items[sample->lead].excess;
    if (may_lead && wide_gt(item.excess, largest))
        sample->lead = sample->count;
    *APPEND(sample->items, sample->count) = item;
}

static void add_batch(Sample *sample, ConditionBatch batch, const Tableau *balls, bool may_lead) {
    NumberList residuals = {0};
    batch_compute(&residuals, &batch, balls);
    batch.count = residuals.count;
    for (int k = 0; k < residuals.count; k++) {
        SampledCondition item = {.batch = sample->batch_count, .index = k};
        measure(&item, &residuals.items[k], ball_radius(&residuals.items[k].ball), sample);
        keep(sample, item, may_lead && wide_get_d(item.excess) > 1);
    }
    list_clear(&residuals, balls->ring);
    *APPEND(sample->batches, sample->batch_count) = batch;
}

static int last_sampled_order(OrderTarget target) {
    return FLINT_MIN(target.wanted, FLINT_MAX(LEAST_ORDER, target.reached + 1 + FURTHER_ORDERS));
}

static void add_own_conditions(Sample *sample, OrderTarget target, bool embedded,
                               const Tableau *balls) {
    for (int order = 1; order <= last_sampled_order(target); order++)
        if (order <= target.reached + 1 ||
            balls->family->conditions->count(balls, (ConditionQuery){.order = order}) * order <=
                LIMIT_TYPO_EXTRA_WORDS)
            add_batch(sample, (ConditionBatch){.order = order, .embedded = embedded}, balls,
                      order == target.reached + 1);
}

typedef struct {
    Sample *sample;
    bool timed;
    Forest forest;
    const Method *balls;
    Sensitivity *sensitivity; /* NULL for an exact table */
} TreeSampler;

static bool has_time(const Tree *tree, const Grammar *grammar) {
    for (int k = 1; k < tree_size(tree); k++)
        if (tree->vertices[k].size == 1 && grammar->leaves[tree->vertices[k].kind].edge < 0)
            return true;
    return false;
}

/* Takes trees spread over the order. If the order fails, it goes on until some of them fail. */
static void sample_trees(TreeSampler *sampler, int root, int order, bool embedded, bool fails) {
    const Grammar *grammar = sampler->forest.grammar;
    const int *start = &sampler->forest.trunk_start[order][grammar->roots[root].space];
    int count = start[1] - start[0], taken = 0, failures = 0;
    int wanted = FLINT_MAX(2, 2 * SAMPLED / (grammar->root_count + 1));
    Number residual;
    number_init(&residual, sampler->balls->ring);
    for (int k = 0; k < count && k < LIMIT_TYPO_SCANNED_TREES / grammar->root_count; k++) {
        if (taken >= wanted && (!fails || failures >= FAILURES_SOUGHT))
            break;
        SampledCondition item = {.batch = -1, .embedded = embedded, .timed = sampler->timed};
        forest_tree(&item.tree, &sampler->forest, root, start[0] + (int)((long)k * STRIDE % count));
        if (sampler->timed && !has_time(&item.tree, grammar))
            continue;
        tree_residual(&residual, &item.tree, grammar, sampler->balls, embedded);
        WideFloat bound = wide(0);
        if (sampler->sensitivity)
            bound = sensitivity_of_tree(sampler->sensitivity, &item.tree, embedded);
        measure(&item, &residual, bound, sampler->sample);
        failures += wide_get_d(item.excess) > 1;
        if (taken++ < wanted || wide_get_d(item.excess) > 1)
            keep(sampler->sample, item, fails);
    }
    number_clear(&residual, sampler->balls->ring);
}

static void sample_order(TreeSampler *sampler, const DiagnosisTarget *target, int order) {
    const Grammar *grammar = sampler->forest.grammar;
    for (int embedded = 0; embedded < (sampler->timed ? 1 : 2); embedded++) {
        OrderTarget weights = target->orders[embedded];
        bool fails = order == weights.reached + 1;
        if (order > last_sampled_order(weights) ||
            (!fails && grammar_count_conditions(grammar, order) > LIMIT_TYPO_EXTRA_TREES) ||
            !forest_grow(&sampler->forest, order))
            continue;
        for (int root = 0; root < grammar->root_count; root++)
            sample_trees(sampler, root, order, embedded, fails);
    }
}

static void add_trees(Sample *sample, const DiagnosisTarget *target, const Tableau *balls) {
    Method *method = grammar_assemble(&sample->grammars[1], balls);
    int count = grammar_has_time(&sample->grammars[1]) ? 2 : 1;
    TreeSampler samplers[2];
    for (int k = 0; k < count; k++) {
        samplers[k] = (TreeSampler){.sample = sample, .timed = k, .balls = method};
        forest_init(&samplers[k].forest, &sample->grammars[k]);
        if (wide_is_positive(sample->tableau->tolerance))
            samplers[k].sensitivity = sensitivity_new(&sample->grammars[k], method);
    }
    for (int order = 1; order <= LIMIT_VERTICES; order++)
        for (int k = 0; k < count; k++)
            sample_order(&samplers[k], target, order);
    for (int k = 0; k < count; k++) {
        forest_clear(&samplers[k].forest);
        sensitivity_free(samplers[k].sensitivity);
    }
    method_free(method);
}

bool sample_init(Sample *sample, const Tableau *tableau, const DiagnosisTarget *target) {
    long bits = choose_bits(tableau);
    Tableau *balls =
        tableau_enclose(tableau, bits, wide_is_positive(tableau->tolerance), &(Error){0});
    if (!balls)
        return false;
    Ring *ring = ring_real(bits);
    *sample = (Sample){tableau, ring, .lead = -1, .current = tableau_convert(balls, ring)};
    ring_release(ring); /* `current` keeps it */
    sample->written = vector_copy(sample->current->values, tableau->entry_count, sample->ring);
    if (tableau->family->conditions) {
        for (int embedded = 0; embedded < 2; embedded++)
            add_own_conditions(sample, target->orders[embedded], embedded, balls);
    } else {
        for (int timed = 0; timed < 2; timed++)
            grammar_init(&sample->grammars[timed], tableau,
                         (GrammarOptions){tableau->partitions, timed, .keep_row_sums = true});
        add_trees(sample, target, balls);
    }
    for (int k = 0; target_requirement(target, tableau, k); k++)
        add_batch(sample, (ConditionBatch){.requirement = target_requirement(target, tableau, k)},
                  balls, true);
    tableau_free(balls);
    return true;
}

static void forget_residuals(Sample *sample) {
    method_free(sample->method);
    sample->method = NULL;
    for (int k = 0; k < sample->batch_count; k++) {
        list_clear(&sample->batches[k].residuals, sample->ring);
        sample->batches[k].fresh = false;
    }
}

void sample_clear(Sample *sample) {
    forget_residuals(sample);
    free(sample->batches);
    free(sample->items);
    free(sample->moved);
    vector_free(sample->written, sample->tableau->entry_count, sample->ring);
    grammar_clear(&sample->grammars[0]);
    grammar_clear(&sample->grammars[1]);
    tableau_free(sample->current);
}

/* Evaluates a name in balls. If `value` is not NULL, evaluates all entries with name = value. */
static bool evaluate_pool(Values *values, const Sample *sample, Expr name, const Number *value) {
    const Tableau *tableau = sample->tableau;
    ExprPool pool;
    expr_pool_init_copy(&pool, &tableau->expressions);
    bool *used = NEW(bool, pool.count);
    used[name] = true;
    if (value) {
        pool.nodes[name].kind = EXPR_LITERAL;
        pool.nodes[name].left = pool.nodes[name].right = EXPR_NONE;
        number_get_fmpq(&pool.nodes[name].value, value, sample->ring);
        for (int k = 0; k < tableau->entry_count; k++)
            used[tableau->entries[k].expression] = true;
    }
    expr_mark_operands(used, &pool);
    bool done = values_init_balls(values, &pool, used, ring_bits(sample->ring), NULL, &(Error){0});
    free(used);
    expr_pool_clear(&pool);
    return done;
}

void sample_written_value(Number *out, const Sample *sample, const Site *site) {
    if (site->kind != SITE_SOURCE) {
        number_set(out, &sample->written[site->entry], sample->ring);
        return;
    }
    Values values;
    if (evaluate_pool(&values, sample, site->expression, NULL))
        number_convert(out, sample->ring, &values.numbers[site->expression], values.ring);
    values_clear(&values);
}

static Number *entry_to_move(Sample *sample, int entry) {
    *APPEND(sample->moved, sample->moved_count) = entry;
    return &sample->current->values[entry];
}

static void move_entry(Sample *sample, const Site *site, int entry, const Number *value) {
    number_set(entry_to_move(sample, entry), value, sample->ring);
    int follower = site_follower(site, sample->tableau, entry);
    if (follower < 0)
        return;
    Number *moved = entry_to_move(sample, follower);
    number_sub(moved, moved, &sample->written[entry], sample->ring);
    number_add(moved, moved, value, sample->ring);
}

static bool move_name(Sample *sample, Expr name, const Number *value) {
    const Tableau *tableau = sample->tableau;
    Values values;
    bool done = evaluate_pool(&values, sample, name, value);
    for (int k = 0; done && k < tableau->entry_count; k++) {
        const Number *ball = &values.numbers[tableau->entries[k].expression];
        done = arb_is_finite(&ball->ball);
        if (done)
            number_convert(entry_to_move(sample, k), sample->ring, ball, values.ring);
    }
    values_clear(&values);
    sample->work += 10.0 * tableau->expressions.count;
    return done;
}

bool sample_move(Sample *sample, const Site *sites, const Number *values, int count) {
    forget_residuals(sample);
    while (sample->moved_count > 0) {
        int entry = sample->moved[--sample->moved_count];
        number_set(&sample->current->values[entry], &sample->written[entry], sample->ring);
    }
    free(sample->moved);
    sample->moved = NULL;
    for (int k = 0; k < count; k++) {
        const Site *site = &sites[k];
        if (!mpfr_number_p(&values[k].real))
            return false;
        assert(site->kind != SITE_SOURCE || count == 1);
        if (site->kind == SITE_SOURCE)
            return move_name(sample, site->expression, &values[k]);
        for (int entry = site->entry; entry < site_end(site, sample->tableau); entry++)
            if (site_covers(site, sample->tableau, entry))
                move_entry(sample, site, entry, &values[k]);
    }
    return true;
}

/* The counts of work are rough estimates. They only decide when a search stops. */
static void charge(Sample *sample, double multiplications) {
    sample->work += multiplications * fmax(1, (double)ring_bits(sample->ring) / 400);
}

static void batch_residual(Number *out, Sample *sample, const SampledCondition *item) {
    ConditionBatch *batch = &sample->batches[item->batch];
    if (!batch->fresh) {
        batch_compute(&batch->residuals, batch, sample->current);
        charge(sample, sample->tableau->entry_count * (4.0 + batch->order * batch->count));
        batch->fresh = true;
    }
    if (batch->residuals.count == batch->count)
        number_set(out, &batch->residuals.items[item->index], sample->ring);
    else /* the change has made two equal partitions differ, or the reverse */
        number_set_si(out, 0, sample->ring);
}

void sample_residual(Number *out, Sample *sample, int index) {
    const SampledCondition *item = &sample->items[index];
    if (item->batch >= 0) {
        batch_residual(out, sample, item);
        return;
    }
    bool assembled = sample->method;
    if (!assembled)
        sample->method = grammar_assemble(&sample->grammars[1], sample->current);
    double stages = sample->method->partitions[0].stages;
    if (!assembled)
        charge(sample, 50 + 2 * stages * stages * sample->method->coupling_count);
    charge(sample, tree_size(&item->tree) * (10 + stages * (3 + stages / 2)));
    tree_residual(out, &item->tree, &sample->grammars[item->timed], sample->method, item->embedded);
}

WideFloat sample_wide_residual(Sample *sample, int index) {
    Number residual;
    number_init(&residual, sample->ring);
    sample_residual(&residual, sample, index);
    WideFloat size = number_get_wide(&residual, sample->ring);
    number_clear(&residual, sample->ring);
    return size;
}
