#include "check/order_warnings.h"

#include <stdlib.h>

#include "diagnose/diagnosis.h"
#include "order/shortfall.h"

static const Position NOWHERE = {0, 0};

static void warn_of_weak_embedded(CheckResult *result) {
    const OrderResult *order = &result->order;
    if (!embedded_is_weak(order, result->tableau))
        return;
    if (order->embedded.order == 0 && order->embedded.worst_count > 0)
        warnings_add(&result->warnings, WARNING_WEAK_EMBEDDED, NOWHERE,
                     "the embedded weights have order 0: their sum is off by %s",
                     wide_format(order->embedded.worst[0].residual, 'g', 2).text);
    else
        warnings_add(&result->warnings, WARNING_WEAK_EMBEDDED, NOWHERE,
                     "the embedded weights have order %d, far below the order %d of the method",
                     order->embedded.order, order->main.order);
}

/* The orders hold only by the allowance. Without it they fail, and the search for typos can find
   the wrong entry. */
static void diagnose_lost_digits(CheckResult *result) {
    const Tableau *tableau = result->tableau;
    Tableau strict = tableau_view_by_rule(
        tableau, (RoundingRule){tableau->rounding.rule.own_limit, .strict = true});
    Diagnosis *diagnosis = diagnosis_of_one_entry(&strict, &result->order, result->options.jobs);
    int found = diagnosis ? diagnosis->correction_count : 0;
    if (found > 0)
        diagnosis_drop_unlikely(diagnosis);
    /* If several entries could be wrong and none shows a simple typo, none is a suspect. */
    if (found == 0 || (found > 1 && !diagnosis->corrections[0].changes[0].typo)) {
        diagnosis_free(diagnosis);
        return;
    }
    for (Correction *correction = diagnosis->corrections;
         correction < diagnosis->corrections + diagnosis->correction_count; correction++) {
        char *orders = correction->restores;
        correction->restores = string_printf("%s to all the digits given", orders);
        free(orders);
    }
    result->diagnosis = diagnosis;
}

/* Returns whether it warned. */
static bool warn_of_lost_digits(CheckResult *result, const Order *order, int claimed,
                                const char *which) {
    bool missed = digits_cost_order(order, claimed, result->tableau);
    if (!missed && !residual_exceeds_digits(order))
        return false;
    warnings_add(&result->warnings, WARNING_LOST_DIGITS, NOWHERE,
                 "%sorder %d holds to only about %d of the %d digits given: a residual is %s",
                 which, missed ? order->near_order : order->order, order->good_digits,
                 rounding_digits(&result->tableau->rounding),
                 wide_format(missed ? order->near_residual : order->max_residual, 'e', 1).text);
    if (!missed && result->options.diagnose && !result->diagnosis)
        diagnose_lost_digits(result);
    return true;
}

/* An entry of A affects all three orders, so one warning of lost digits is enough. */
void order_warnings_add(CheckResult *result) {
    const Tableau *tableau = result->tableau;
    const OrderResult *order = &result->order;
    warn_of_weak_embedded(result);
    if (!warn_of_lost_digits(result, &order->main, tableau->claimed_order, "") &&
        !warn_of_lost_digits(result, &order->time, tableau->claimed_order, "with the given c, "))
        warn_of_lost_digits(result, &order->embedded, tableau->claimed_embedded_order, "embedded ");
}
