#include "diagnose/diagnosis.h"

#include <stdlib.h>

#include "base/limits.h"
#include "base/memory.h"
#include "diagnose/search.h"

/* A correction is dropped if it costs this much more than the best. An unrelated number (12) is
   then dropped beside one simple typo (1 to 2.5), but a short number (5 to 8) is not. */
static const double COST_SPREAD = 7;

/* Sets them only if lost digits explain every order that is missed. */
static void count_good_digits(Diagnosis *diagnosis, const TypoSearch *search,
                              const OrderResult *order) {
    const Order *orders[] = {order_with_nodes(order), &order->embedded};
    int printed = rounding_digits(&search->tableau->rounding), good = printed;
    for (int k = 0; k < 2; k++) {
        OrderTarget target = search->target.orders[k];
        if (target.reached >= target.wanted)
            continue;
        if (orders[k]->near_order < target.wanted)
            return;
        good = FLINT_MIN(good, orders[k]->good_digits);
    }
    if (good > 0 && good < printed) {
        diagnosis->printed_digits = printed;
        diagnosis->good_digits = good;
    }
}

/* If the first order that fails has too many trees to sample, a row sum may be the lead condition.
 */
static bool prepare_sample(TypoSearch *search) {
    if (!sample_init(&search->sample, search->tableau, &search->target))
        return false;
    if (search->sample.lead >= 0)
        return true;
    sample_clear(&search->sample);
    if (search->target.consistent || !tableau_has_role(search->tableau, ROLE_NODES))
        return false;
    search->target.consistent = true;
    return prepare_sample(search);
}

/* An extra search, with the rounding and tolerance of `view` and a quarter of the work. */
static void search_singles_as(TypoSearch search, const Tableau *view) {
    search.tableau = view;
    if (!prepare_sample(&search))
        return;
    search.result->complete = search_singles(&search, LIMIT_TYPO_SINGLE_WORK / 4);
    sample_clear(&search.sample);
}

/* Long fractions may be exact or approximations. An exact correction shows that they are exact. */
static void search_exact_singles(const TypoSearch *search) {
    Tableau view = *search->tableau;
    if (wide_is_zero(view.tolerance) || view.rounding.digits || tableau_states_tolerance(&view) ||
        !ring_is_exact(view.ring))
        return;
    view.tolerance = wide(0);
    search_singles_as(*search, &view);
}

/* A typo can hide that the shorter literals are rounded too, and then no correction passes. Errors
   up to 1e-7 are admitted: those of 7 decimal places, or of p/q with q > 1e4. */
static void search_singles_by_own_digits(const TypoSearch *search, const OrderResult *order) {
    const Tableau *tableau = search->tableau;
    const OrderTarget *main = &search->target.orders[0];
    const Order *missed = main->reached < main->wanted ? order_with_nodes(order) : &order->embedded;
    WideFloat limit = wide_min(wide(1e-7), wide_div_d(missed->next_residual, TYPO_OVER_ROUNDING));
    if (tableau_states_tolerance(tableau) || wide_ge(tableau->rounding.rule.own_limit, limit))
        return;
    Tableau view = tableau_view_by_rule(tableau, (RoundingRule){.own_limit = limit});
    if (wide_gt(view.tolerance, tableau->tolerance))
        search_singles_as(*search, &view);
}

static void search_further(TypoSearch *search, const OrderResult *order) {
    Diagnosis *result = search->result;
    search_shifted_rows(search);
    if (!corrections_explain(result, 1))
        search_pairs(search);
    if (result->correction_count == 0)
        search_singles_by_own_digits(search, order);
    if (result->correction_count > 0)
        return;
    count_good_digits(result, search, order);
    bool meant_for_two = order->order_for_two >= search->target.orders[0].wanted &&
                         order->order_for_two > order->main.order;
    if (result->good_digits == 0 && result->rows.count == 0 && !meant_for_two)
        search_suspect_rows(search);
}

static void run_searches(TypoSearch *search, const OrderResult *order) {
    Diagnosis *result = search->result;
    if (!search->singles_only)
        search_swaps(search);
    /* A swap may restore the order by chance, so it does not end the search. */
    int earlier = result->correction_count;
    search_exact_singles(search);
    if ((result->correction_count > earlier && corrections_explain(result, 1)) ||
        !prepare_sample(search))
        return;
    result->complete = search_singles(search, LIMIT_TYPO_SINGLE_WORK);
    if (!search->singles_only && !search->target.speculative && !corrections_explain(result, 1))
        search_further(search, order);
    sample_clear(&search->sample);
}

void diagnosis_drop_unlikely(Diagnosis *diagnosis) {
    Correction *all = diagnosis->corrections;
    int *count = &diagnosis->correction_count, kept = 0;
    bool explained = false;
    for (int k = 0; k < *count; k++)
        explained |= all[k].sites == 1 && !all[k].noise;
    for (int k = 0; k < *count; k++)
        if (explained && all[k].noise)
            correction_clear(&all[k]);
        else
            all[kept++] = all[k];
    *count = kept;
    while (*count > LIMIT_TYPO_CORRECTIONS ||
           (*count > 1 && all[*count - 1].cost > all[0].cost + COST_SPREAD))
        correction_clear(&all[--*count]);
}

static Diagnosis *diagnose(const Tableau *tableau, const OrderResult *order, bool singles_only) {
    TypoSearch search = {.tableau = tableau, .singles_only = singles_only};
    if (!target_init(&search.target, tableau, order))
        return NULL;
    Diagnosis *diagnosis = search.result = NEW(Diagnosis, 1);
    diagnosis->pasted = tableau->notation && !tableau->butcher_array;
    diagnosis->missed = target_describe(&search.target, tableau);
    if (tableau->entry_count <= LIMIT_TYPO_ENTRIES) {
        search.site_count = sites_list(&search.sites, tableau);
        run_searches(&search, order);
    }
    /* A requirement may simply be false. That must not hide a typo that lowers the order. */
    if (search.sites && diagnosis->correction_count == 0 && tableau->requirement_count > 0 &&
        target_misses_order(&search.target)) {
        search.target.requirements = false;
        run_searches(&search, order);
    }
    free(search.sites);
    if (!singles_only)
        diagnosis_drop_unlikely(diagnosis);
    if (diagnosis->correction_count > 0) {
        string_list_clear(&diagnosis->rows);
        diagnosis->printed_digits = diagnosis->good_digits = 0;
    } else if (search.target.speculative) {
        diagnosis_free(diagnosis);
        return NULL;
    }
    return diagnosis;
}

Diagnosis *diagnosis_run(const Tableau *tableau, const OrderResult *order) {
    return diagnose(tableau, order, false);
}

Diagnosis *diagnosis_of_one_entry(const Tableau *tableau, const OrderResult *wanted, int jobs) {
    Tableau view = *tableau;
    view.claimed_order = wanted->time.order;
    view.claimed_embedded_order = wanted->embedded.order;
    view.requirement_count = 0;
    OrderResult found;
    bool missed =
        order_analyse(&found, &view, jobs, &(Error){0}) &&
        (found.time.order < wanted->time.order || found.embedded.order < wanted->embedded.order);
    Diagnosis *diagnosis = missed ? diagnose(&view, &found, true) : NULL;
    order_result_clear(&found);
    return diagnosis;
}

Diagnosis *diagnosis_add_rearrangement(Diagnosis *diagnosis, const char *description,
                                       char *restores) {
    if (!diagnosis)
        diagnosis =
            memory_copy(&(Diagnosis){memory_string(restores), .complete = true}, sizeof *diagnosis);
    Correction *place = APPEND(diagnosis->corrections, diagnosis->correction_count);
    for (; place > diagnosis->corrections; place--)
        *place = place[-1];
    *place = (Correction){memory_string(description), .restores = restores};
    string_list_clear(&diagnosis->rows);
    diagnosis->printed_digits = diagnosis->good_digits = 0;
    return diagnosis;
}

void diagnosis_free(Diagnosis *diagnosis) {
    if (!diagnosis)
        return;
    for (int k = 0; k < diagnosis->correction_count; k++)
        correction_clear(&diagnosis->corrections[k]);
    free(diagnosis->corrections);
    free(diagnosis->missed);
    string_list_clear(&diagnosis->rows);
    free(diagnosis);
}
