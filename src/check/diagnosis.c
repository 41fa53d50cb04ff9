#include "check/diagnosis.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "check/diagnosis_search.h"

/* In multiplications, of which about 2e7 take a second. */
static const double SINGLES_BUDGET = 1.6e8, PAIRS_BUDGET = 1.2e7, SHIFTS_BUDGET = 4e6,
                    ROWS_BUDGET = 3e7;

static const double OUTCLASSED_COST = 7; /* above the best, past which a mend is dropped */

enum { MAX_MENDS = 10, MAX_DIAGNOSED_ENTRIES = 200000 };

/* Only if every order that is missed is missed by what looks like lost digits. */
static void count_good_digits(Diagnosis *diagnosis, const Inquiry *inquiry,
                              const OrderResult *order) {
    const Order *orders[] = {order->time.order < order->main.order ? &order->time : &order->main,
                             &order->embedded};
    int printed = rounding_digits(&inquiry->tableau->rounding), good = printed;
    for (int k = 0; k < 2; k++) {
        OrderGoal goal = inquiry->goal.orders[k];
        if (goal.reached >= goal.wanted)
            continue;
        if (orders[k]->near_order < goal.wanted)
            return;
        good = FLINT_MIN(good, orders[k]->good_digits);
    }
    if (good > 0 && good < printed) {
        diagnosis->printed_digits = printed;
        diagnosis->good_digits = good;
    }
}

/* Where the first conditions to fail have too many trees to sample, the row sums may lead. */
static bool prepare_probes(Inquiry *inquiry) {
    if (!probes_init(&inquiry->probes, inquiry->tableau, &inquiry->goal))
        return false;
    if (inquiry->probes.lead >= 0)
        return true;
    probes_clear(&inquiry->probes);
    if (inquiry->goal.consistent || !tableau_has_role(inquiry->tableau, ROLE_NODES))
        return false;
    inquiry->goal.consistent = true;
    return prepare_probes(inquiry);
}

/* Long fractions may be exact or may only approximate. An exact mend settles it. */
static void search_exact_singles(const Inquiry *inquiry) {
    const Tableau *tableau = inquiry->tableau;
    if (wide_is_zero(tableau->tolerance) || tableau->rounding.digits ||
        !wide_is_negative(tableau->stated_tolerance) || !ring_is_exact(tableau->ring))
        return;
    Tableau exact = *tableau;
    exact.tolerance = wide(0);
    Inquiry strict = *inquiry;
    strict.tableau = &exact;
    if (!prepare_probes(&strict))
        return;
    strict.result->complete = search_singles(&strict, SINGLES_BUDGET / 4);
    probes_clear(&strict.probes);
}

static void inquire(Inquiry *inquiry, const OrderResult *order) {
    Diagnosis *result = inquiry->result;
    search_swaps(inquiry);
    search_exact_singles(inquiry);
    if (mends_explain(result, 1) || !prepare_probes(inquiry))
        return;
    result->complete = search_singles(inquiry, SINGLES_BUDGET);
    if (!inquiry->goal.speculative && !mends_explain(result, 1)) {
        search_shifted_rows(inquiry, SHIFTS_BUDGET);
        if (!mends_explain(result, 1))
            search_pairs(inquiry, PAIRS_BUDGET);
        if (result->mend_count == 0)
            count_good_digits(result, inquiry, order);
        bool meant_for_two = order->order_for_two >= inquiry->goal.orders[0].wanted &&
                             order->order_for_two > order->main.order;
        if (result->mend_count == 0 && result->good_digits == 0 && result->rows.count == 0 &&
            !meant_for_two)
            search_suspect_rows(inquiry, ROWS_BUDGET);
    }
    probes_clear(&inquiry->probes);
}

static void drop_outclassed(Diagnosis *diagnosis) {
    while (diagnosis->mend_count > 1) {
        Mend *last = &diagnosis->mends[diagnosis->mend_count - 1];
        if (diagnosis->mend_count <= MAX_MENDS &&
            last->cost <= diagnosis->mends[0].cost + OUTCLASSED_COST)
            return;
        mend_clear(last);
        diagnosis->mend_count--;
    }
}

Diagnosis *diagnosis_run(const Tableau *tableau, const OrderResult *order) {
    Inquiry inquiry = {.tableau = tableau};
    if (!goal_init(&inquiry.goal, tableau, order))
        return NULL;
    Diagnosis *diagnosis = inquiry.result = NEW(Diagnosis, 1);
    diagnosis->pasted = tableau->notation && !strstr(tableau->notation, "Butcher array");
    diagnosis->missed = goal_describe(&inquiry.goal, tableau);
    if (tableau->entry_count <= MAX_DIAGNOSED_ENTRIES) {
        inquiry.site_count = sites_list(&inquiry.sites, tableau);
        inquire(&inquiry, order);
    }
    /* A requirement may simply be untrue, and must not hide the typo that costs the order. */
    if (inquiry.sites && diagnosis->mend_count == 0 && tableau->requirement_count > 0 &&
        goal_misses_order(&inquiry.goal)) {
        inquiry.goal.requirements = false;
        inquire(&inquiry, order);
    }
    free(inquiry.sites);
    drop_outclassed(diagnosis);
    if (diagnosis->mend_count > 0) {
        string_list_clear(&diagnosis->rows);
        diagnosis->printed_digits = diagnosis->good_digits = 0;
    } else if (inquiry.goal.speculative) {
        diagnosis_free(diagnosis);
        return NULL;
    }
    return diagnosis;
}

void diagnosis_free(Diagnosis *diagnosis) {
    if (!diagnosis)
        return;
    for (int k = 0; k < diagnosis->mend_count; k++)
        mend_clear(&diagnosis->mends[k]);
    free(diagnosis->mends);
    free(diagnosis->missed);
    string_list_clear(&diagnosis->rows);
    free(diagnosis);
}
