#include "diagnose/correction.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "diagnose/closed_form.h"
#include "diagnose/solve.h"
#include "method/stage_graph.h"
#include "property/assumptions.h"
#include "property/base_method.h"
#include "read/read.h"

/* Heuristic costs, on the scale of TypoMatch; see "Ranking" in docs/theory/typos.md. */
static const double SECOND_TYPO_COST = 3, SHARED_COST = 0.5, INCONSISTENT_COST = 3,
                    NOT_STIFFLY_ACCURATE_COST = 1, ORDER_GAIN = 20, DOUBTFUL_COST = 8,
                    HALF_CHANGE_COST = 4, EMBEDDED_LOSS_COST = 8, DIAGONAL_LOSS_COST = 3;

/* Above the cost of any correction that keeps the class, even one of two unrelated numbers. */
static const double CLASS_LOSS_COST = 40;

static bool is_lower_triangular(const Method *method) {
    const Matrix *a = method_block(method, 0, 0);
    for (int i = 0; i + 1 < a->rows; i++)
        if (!vector_is_zero(matrix_at(a, i, i + 1), a->columns - i - 1, method->ring))
            return false;
    return true;
}

static double base_class_loss(MethodClass before, MethodClass after) {
    if (before == after || before == CLASS_FULL || after == CLASS_ERK)
        return 0;
    if (before == CLASS_ERK || after == CLASS_FULL)
        return CLASS_LOSS_COST;
    return after == CLASS_DIRK ? DIAGONAL_LOSS_COST : 0;
}

/* A correction is less likely if it makes the stages harder to solve, or if the method is then not
   internally consistent or not stiffly accurate. */
static double structure_cost(const Tableau *original, const Tableau *corrected) {
    if (!tableau_has_stages(original) || original->family->specs)
        return 0;
    Method *old = method_assemble(original, 0), *method = method_assemble(corrected, 0);
    RowFault *faults;
    double irregular = (consistency_faults(&faults, method) > 0 ? INCONSISTENT_COST : 0) +
                       (stages_find_solution(method) < 0 ? NOT_STIFFLY_ACCURATE_COST : 0);
    double cost = method_is_triangular(old) && !method_is_triangular(method) ? CLASS_LOSS_COST : 0;
    free(faults);
    method_free(old);
    method_free(method);
    char names[LIMIT_PARTITIONS + 1][BLOCK_NAME_SIZE];
    int count = method_base_names(names, original);
    for (int k = 0; k < count; k++) {
        Method *before = method_of_block(original, names[k]);
        if (!before)
            continue;
        Method *after = method_of_block(corrected, names[k]);
        cost = fmax(cost, base_class_loss(method_classify(before), method_classify(after)));
        if (is_lower_triangular(before) && !is_lower_triangular(after))
            cost = fmax(cost, DOUBTFUL_COST);
        method_free(before);
        method_free(after);
    }
    return irregular + cost;
}

/* Embedded weights without a claim should keep their order, or at least stay one below b. */
static double embedded_loss(const DiagnosisTarget *target, const Tableau *corrected) {
    int kept = FLINT_MIN(target->orders[1].reached, target->orders[0].wanted - 1);
    return target->orders[1].wanted || kept < 1 || order_reaches(corrected, kept, true, NULL)
               ? 0
               : EMBEDDED_LOSS_COST;
}

/* Says what the correction restores, and adds the costs of its effect on the method. */
static void assess(Correction *correction, const TypoSearch *search, const Tableau *corrected) {
    DiagnosisTarget reached = search->target;
    for (int embedded = 0; embedded < 2; embedded++) {
        OrderTarget *target = &reached.orders[embedded];
        if (!target->open)
            continue;
        int least = target->wanted;
        /* Embedded weights of the order of b would estimate nothing. */
        int most = embedded ? FLINT_MAX(least, reached.orders[0].reached - 1) : LIMIT_VERTICES;
        target->wanted = order_up_to(corrected, most, embedded, !embedded, NULL);
        correction->cost -= ORDER_GAIN * (target->wanted - least);
    }
    correction->restores = target_describe(&reached, search->tableau);
    correction->cost +=
        structure_cost(search->tableau, corrected) + embedded_loss(&search->target, corrected);
}

/* Embedded weights that equal b have every order of b, but estimate nothing. */
static bool has_no_estimate(const Tableau *tableau) {
    bool paired = false, equal = true;
    for (const Block *b = tableau->blocks; b < tableau->blocks + tableau->block_count; b++) {
        const Block *bhat = b->role == ROLE_WEIGHTS ? tableau_embedded_block(tableau, b) : NULL;
        paired |= bhat != NULL;
        equal &= !bhat || vector_close(tableau->values + b->first, tableau->values + bhat->first,
                                       b->columns, tableau->tolerance, tableau->ring);
    }
    return paired && equal;
}

/* A full check costs about as much as evaluating the whole sample a few times. */
static bool verify(TypoSearch *search, Tableau *corrected) {
    /* A long suggestion must not make an exact table look rounded. */
    if (wide_is_zero(search->tableau->tolerance))
        corrected->stated_tolerance = wide(0);
    search->sample.work += 5.0 * search->sample.count * corrected->entry_count;
    return tableau_evaluate(corrected, &(Error){0}) &&
           (!has_no_estimate(corrected) || has_no_estimate(search->tableau)) &&
           target_is_met(&search->target, corrected, search->tableau);
}

static void add_changes(Correction *correction, const TypoSearch *search, const Tableau *corrected,
                        const FittedValue *fitted, const TypoMatch *form) {
    const Tableau *tableau = search->tableau;
    const Site *site = fitted->site;
    correction->cost += form->cost + (site->kind == SITE_ENTRY ? 0 : SHARED_COST);
    if (site_shares_its_place(site, tableau))
        correction->cost += HALF_CHANGE_COST;
    for (int entry = site->entry; entry < site_end(site, tableau); entry++) {
        if (!site_covers(site, tableau, entry))
            continue;
        Change *change = APPEND(correction->changes, correction->change_count);
        *change = (Change){.index = entry, .size = fitted->change, .typo = form->typo};
        change->written = typo_text(&tableau->expressions, site_written(site, tableau));
        change->suggested = memory_string(form->text);
        if (entry < 0) {
            const ExprNode *node = &tableau->expressions.nodes[site->expression];
            change->entry = memory_string(node->shared ? "a constant" : node->text);
            change->at = node->at;
            change->value = number_get_double(fitted->value, search->sample.ring);
        } else { /* the value is not the fitted one, so that 3/4 is exactly 0.75 */
            Text name = {0};
            tableau_print_entry_name(&name, tableau, entry);
            change->entry = text_take(&name);
            change->at = tableau->entries[entry].at;
            change->value = number_get_double(&corrected->values[entry], corrected->ring);
        }
        if (tableau_is_measured(tableau))
            change->at = (Position){0, 0};
    }
}

/* Two fits of the same solution can differ in their last digits, so 6 digits are compared. */
static bool same_changes(const Correction *x, const Correction *y) {
    if (x->change_count != y->change_count)
        return false;
    for (int k = 0; k < x->change_count; k++)
        if (strcmp(x->changes[k].entry, y->changes[k].entry) != 0 ||
            fabs(x->changes[k].value - y->changes[k].value) > 1e-6 * fabs(x->changes[k].value))
            return false;
    return x->change_count > 0;
}

static void record(TypoSearch *search, Correction *correction, const Tableau *corrected) {
    Diagnosis *result = search->result;
    for (int k = 0; k < result->correction_count; k++)
        if (same_changes(&result->corrections[k], correction)) {
            correction_clear(correction);
            return;
        }
    assess(correction, search, corrected);
    Correction *place = APPEND(result->corrections, result->correction_count);
    for (; place > result->corrections && place[-1].cost > correction->cost; place--)
        *place = place[-1];
    *place = *correction;
}

/* Where the conditions are few, a tiny value in place of a zero can cancel the effect of lost
   digits. These errors are below 1e-6 even for single precision. A plausible form that fits 3 or
   more digits of its change is evidence of a real typo. */
static bool is_noise(const Tableau *tableau, const FittedValue *fitted, const TypoMatch *forms,
                     int count) {
    for (int k = 0; k < count; k++)
        if (wide_get_d(fitted[k].change) > 1e-6 ||
            (forms[k].cost < DOUBTFUL_COST &&
             wide_gt(fitted[k].change, wide_mul_d(fitted[k].radius, 1e3))))
            return false;
    return rounding_digits(&tableau->rounding) &&
           (fitted[0].was_zero || fitted[count - 1].was_zero);
}

static bool try_forms(TypoSearch *search, const FittedValue *fitted, const TypoMatch *forms,
                      int count) {
    Tableau *corrected = tableau_copy(search->tableau);
    bool noise = is_noise(search->tableau, fitted, forms, count), good = count == 1 || !noise;
    for (int k = 0; good && k < count; k++) {
        Expr expression = read_expression(corrected, forms[k].text, &(Error){0});
        good = expression != EXPR_NONE &&
               site_rewrite(corrected, fitted[k].site, expression, search->tableau);
    }
    good = good && verify(search, corrected);
    if (good) {
        Correction correction = {
            .cost = (count - 1) * SECOND_TYPO_COST, .sites = count, .noise = noise};
        for (int k = 0; k < count; k++)
            add_changes(&correction, search, corrected, &fitted[k], &forms[k]);
        record(search, &correction, corrected);
    }
    tableau_free(corrected);
    return good;
}

/* Two exchanged entries count as one typo. */
static bool try_exchange(TypoSearch *search, const FittedValue *fitted) {
    const Sample *sample = &search->sample;
    TypoMatch forms[2];
    bool good = true;
    for (int k = 0; k < 2; k++) {
        const Site *other = fitted[1 - k].site;
        good &= number_close(fitted[k].value, &sample->written[other->entry], fitted[k].radius,
                             sample->ring);
        char *text = typo_text(&search->tableau->expressions, other->expression);
        forms[k] = (TypoMatch){text, "the two are exchanged", 0};
    }
    good = good && try_forms(search, fitted, forms, 2);
    free(forms[0].text);
    free(forms[1].text);
    return good;
}

void correction_try_values(TypoSearch *search, const Site *sites, Number *values, int count) {
    assert(count == 1 || count == 2);
    Sample *sample = &search->sample;
    WideFloat radii[2];
    if (!solve_jointly(values, radii, sample, sites, count).passes)
        return;
    FittedValue fitted[2];
    for (int k = 0; k < count; k++)
        fitted[k] = fitted_value(sample, &sites[k], &values[k], radii[k]);
    /* A pair must need both of its changes. */
    if (count == 2 && (try_exchange(search, fitted) || wide_le(fitted[0].change, radii[0]) ||
                       wide_le(fitted[1].change, radii[1])))
        return;
    CandidateForms forms[2] = {{.count = 0}, {.count = 0}};
    for (int k = 0; k < count; k++)
        candidate_forms_init(&forms[k], sample, &fitted[k]);
    int seconds = count == 2 ? forms[1].count : 1;
    for (int k = 0; k < forms[0].count * seconds; k++) {
        const TypoMatch chosen[] = {forms[0].items[k / seconds], forms[1].items[k % seconds]};
        if (try_forms(search, fitted, chosen, count))
            break;
    }
    candidate_forms_clear(&forms[0]);
    candidate_forms_clear(&forms[1]);
}

void correction_try_rearranged(TypoSearch *search, Tableau *copy, char *description, double cost) {
    if (verify(search, copy))
        record(search, &(Correction){.rearrangement = description, .cost = cost}, copy);
    else
        free(description);
    tableau_free(copy);
}

bool corrections_explain(const Diagnosis *diagnosis, int typos) {
    return diagnosis->correction_count > 0 &&
           diagnosis->corrections[0].cost <= DOUBTFUL_COST + (typos - 1) * SECOND_TYPO_COST;
}

void correction_clear(Correction *correction) {
    for (int k = 0; k < correction->change_count; k++) {
        free(correction->changes[k].entry);
        free(correction->changes[k].written);
        free(correction->changes[k].suggested);
    }
    free(correction->changes);
    free(correction->rearrangement);
    free(correction->restores);
}
