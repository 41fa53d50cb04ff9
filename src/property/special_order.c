/* The claims on the orders of order/special.h. The report shows these beside the order. */
#include <string.h>

#include "order/conditions.h"
#include "order/special.h"
#include "property/analysis.h"
#include "property/requirements.h"

static SpecialKind kind_of(const Property *property) {
    SpecialKind kind = 0;
    while (kind + 1 < SPECIAL_COUNT && strcmp(SPECIAL_NAMES[kind].keyword, property->keyword) != 0)
        kind++;
    return kind;
}

static int claimed_order(const Tableau *tableau, const Requirement *requirement) {
    return requirement->lower < 0
               ? 0
               : expr_small_integer(&tableau->expressions,
                                    tableau->entries[requirement->lower].expression,
                                    LIMIT_VERTICES);
}

static bool conditions(NumberList *out, const Tableau *tableau, const Requirement *requirement) {
    Tableau view;
    const char *cause;
    Conditions list = {0};
    bool listed = !requirement->block[0] &&
                  special_view(&view, &cause, tableau, kind_of(requirement->property)) &&
                  conditions_init(&list, &view, 1, claimed_order(tableau, requirement), false,
                                  (GrammarOptions){0}, &(Error){0});
    for (int k = 0; listed && k < list.count; k++)
        number_set(list_append(out, tableau->ring), &list.items[k].residual, tableau->ring);
    conditions_clear(&list);
    return listed;
}

static Verdict judge(Analysis *analysis, const Requirement *requirement) {
    SpecialResult result;
    special_analyse(&result, analysis_tableau(analysis), kind_of(requirement->property),
                    analysis->jobs);
    if (!result.applies && result.cause)
        return (Verdict){.finding = memory_string(result.cause)};
    const Order *order = &result.order.main;
    Measurement found = {!result.applies               ? VALUE_NOT_APPLICABLE
                         : order->end == ORDER_DECIDED ? VALUE_KNOWN
                                                       : VALUE_AT_LEAST,
                         wide(order->order), .inexact = !order->exact};
    order_result_clear(&result.order);
    return requirement_judge_value(analysis, requirement, &found, 0);
}

static const char *only_lower(double lower, double upper) {
    return isnan(upper) && lower >= 1 && lower <= LIMIT_VERTICES && lower == floor(lower)
               ? NULL
               : "a whole number from 1 to 20 as its lower bound";
}

const Property PROPERTY_W_ORDER = {
    .keyword = "w-order",
    .kind = PROPERTY_IS_COUNT,
    .equations = conditions,
    .judge = judge,
    .check_bounds = only_lower,
};

const Property PROPERTY_SEPARABLE_ORDER = {
    .keyword = "separable-order",
    .kind = PROPERTY_IS_COUNT,
    .equations = conditions,
    .judge = judge,
    .check_bounds = only_lower,
};

const Property PROPERTY_DAE_ORDER = {
    .keyword = "dae-order",
    .kind = PROPERTY_IS_COUNT,
    .equations = conditions,
    .judge = judge,
    .check_bounds = only_lower,
};
