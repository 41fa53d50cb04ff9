#include "report/text_order.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "report/line.h"

WideFloat condition_value(RightSide right, WideFloat residual) {
    WideFloat value = wide_add(wide((double)right.numerator / right.density), residual);
    return wide_get_d(wide_mul_d(wide_abs(value), right.density)) < 4 * DBL_EPSILON ? wide(0)
                                                                                    : value;
}

static const char *bound_prefix(const Order *order) {
    return order->end == ORDER_DECIDED ? "" : "at least ";
}

void report_order_verdict(Text *out, const CheckResult *result) {
    const OrderResult *order = &result->order;
    text_printf(out, "order %s%d", bound_prefix(&order->main), order->main.order);
    if (order->has_embedded)
        text_printf(out, "(%s%d)", bound_prefix(&order->embedded), order->embedded.order);
    if (tableau_is_for_every_n(result->tableau))
        text_append(out, " for every N");
    else if (result->tableau->family->repeating)
        text_printf(out, " for N = %d", result->tableau->partitions);
    const char *scope =
        result->tableau->family
            ->order_scope[order->main.exact && (!order->has_embedded || order->embedded.exact)];
    text_append(out, scope ? scope : "");
    if (order->main.order > 0 && !order->main.exact)
        text_append(out, ", within tolerance");
    else if (order->main.order > 0)
        text_append(out,
                    order->has_embedded && !order->embedded.exact ? ", exact in b" : ", exact");
    if (order->time.order < order->main.order)
        text_printf(out, ", but %s%d%s", bound_prefix(&order->time), order->time.order,
                    order_time_words(result->tableau));
    else if (order->main.near_order)
        text_printf(out, ", but nearly %d (to about %d digits)", order->main.near_order,
                    order->main.good_digits);
}

void report_arithmetic(Text *out, const CheckResult *result) {
    if (result->order.main.exact) {
        text_append(out, "exact in ");
        ring_print(out, result->tableau->ring);
    } else {
        text_printf(out, "floating point (MPFR and Arb, %ld bits)", result->order.bits);
    }
}

static void append_tolerance(Text *out, const Order *order, const Tableau *tableau) {
    text_printf(out, "largest residual %s, tolerance %s ",
                wide_format(order->max_residual, 'g', 2).text,
                wide_format(order->tolerance, 'g', 2).text);
    if (tableau_states_tolerance(tableau))
        text_append(out, "as stated");
    else if (tableau->rounding.own_digits)
        text_append(out, "from each entry's own digits");
    else if (rounding_digits(&tableau->rounding))
        text_printf(out, "from the %d digits %s", rounding_digits(&tableau->rounding),
                    tableau_is_measured(tableau)         ? "measured"
                    : tableau->rounding.rule.good_digits ? "that hold"
                                                         : "given");
    else
        text_append(out, "from the precision");
}

static void report_accuracy(Text *out, const CheckResult *result) {
    const Tableau *tableau = result->tableau;
    const OrderResult *order = &result->order;
    Text text = {0};
    report_arithmetic(&text, result);
    if (!ring_is_exact(tableau->ring))
        text_append(&text, ": the entries lie in no small number field");
    else if (!order->main.exact && wide_is_zero(tableau_allowance(tableau)))
        text_append(&text, ": exact arithmetic would take too long");
    if (order->main.exact && order->has_embedded && !order->embedded.exact) {
        text_append(&text, "; for bhat, ");
        append_tolerance(&text, &order->embedded, tableau);
    }
    report_line(out, "Arithmetic", "%s", text_string(&text));
    text_clear(&text);
    if (!order->main.exact) {
        append_tolerance(&text, &order->main, tableau);
        report_line(out, "", "%s", text_string(&text));
        text_clear(&text);
    }
}

/* One line for each condition, with the columns aligned. */
static void append_conditions(Text *out, const FailedCondition *items, int count, int indent) {
    Text *equations = NEW(Text, count);
    int width = 0;
    for (int k = 0; k < count; k++) {
        text_printf(&equations[k], "%s = ", items[k].formula);
        right_side_print(&equations[k], items[k].right);
        width = FLINT_MAX(width, string_width(text_string(&equations[k])));
    }
    for (int k = 0; k < count; k++) {
        text_printf(out, "%*s", indent, "");
        text_append_padded(out, text_string(&equations[k]), width);
        text_printf(out, "  is %-13s off by %-10s %s\n",
                    wide_format(condition_value(items[k].right, items[k].residual), 'g', 7).text,
                    wide_format(items[k].residual, 'g', 2).text,
                    items[k].coupling ? "coupling" : "base");
        text_clear(&equations[k]);
    }
    free(equations);
}

static void report_next_order(Text *out, const char *label, const Order *order, int most,
                              const Tableau *tableau) {
    int next = order->order + 1, count = FLINT_MIN(order->worst_count, most);
    if (order->end == ORDER_TREE_LIMIT) {
        report_line(out, label, "order %d was not checked: %s", next,
                    tableau->family->weights_only ? "the probe does not show it"
                                                  : "its conditions exceed the limit");
        return;
    }
    if (order->end == ORDER_TOO_FEW_DIGITS) {
        report_line(out, label, "order %d is undecided: %d digits are too few to test it", next,
                    rounding_digits(&tableau->rounding));
        return;
    }
    report_line(out, label, "order %d fails in %ld of %ld condition%s%s", next,
                order->next_failures, order->next_conditions,
                order->next_conditions == 1 ? "" : "s",
                order->next_failures > count ? "; the worst:" : ":");
    append_conditions(out, order->worst, count, LINE_INDENT + 2);
    if (order->near_order)
        report_line(out, "",
                    "order %d is missed by only %s: as if the table held about %d good "
                    "digits",
                    order->near_order, wide_format(order->near_residual, 'e', 1).text,
                    order->good_digits);
}

/* With a near order, the norm would only measure the lost digits. */
static bool has_error_norm(const Order *order) {
    return !order->near_order && !wide_is_nan(order->error_norm);
}

static void report_special_order(Text *out, const SpecialResult *special,
                                 const SpecialNames *names) {
    const OrderResult *order = &special->order;
    if (special->cause)
        report_line(out, names->label, "does not apply: %s", special->cause);
    if (!special->applies)
        return;
    Text text = {0};
    text_printf(&text, "order %s%d", bound_prefix(&order->main), order->main.order);
    if (order->has_embedded)
        text_printf(&text, "(%s%d)", bound_prefix(&order->embedded), order->embedded.order);
    text_printf(&text, " %s", names->words);
    report_take_line(out, names->label, &text);
}

void report_order(Text *out, const CheckResult *result) {
    const Tableau *tableau = result->tableau;
    const OrderResult *order = &result->order;
    bool nodes_at_fault = order->time.order < order->main.order;
    bool embedded_short =
        order->has_embedded && order->embedded.order < tableau->claimed_embedded_order;
    report_accuracy(out, result);
    report_next_order(out, "Conditions", &order->main, nodes_at_fault || embedded_short ? 1 : 3,
                      tableau);
    if (order->order_for_two > order->main.order)
        report_line(out, "", "with only N = 2 partitions the order is %d", order->order_for_two);
    if (nodes_at_fault)
        report_next_order(out, tableau->family->weights_only ? "With time" : "Given c",
                          &order->time, 2, tableau);
    if (embedded_short)
        report_next_order(out, "Embedded", &order->embedded, 2, tableau);
    for (SpecialKind kind = 0; kind < SPECIAL_COUNT; kind++)
        report_special_order(out, &result->special[kind], &SPECIAL_NAMES[kind]);
    if (!has_error_norm(&order->main))
        return;
    Text text = {0};
    text_append(&text, wide_format(order->main.error_norm, 'g', 6).text);
    if (order->has_embedded && has_error_norm(&order->embedded))
        text_printf(&text, ", embedded %s", wide_format(order->embedded.error_norm, 'g', 6).text);
    report_line(out, "Error norm", "%s%s", text_string(&text),
                tableau_is_for_every_n(result->tableau) ? " for N = 2" : "");
    text_clear(&text);
}

void report_conditions(Text *out, const Conditions *conditions) {
    FailedCondition *lines = NEW(FailedCondition, conditions->count);
    for (int k = 0, first = 0; k < conditions->count; k++) {
        const Condition *c = &conditions->items[k];
        WideFloat residual = number_get_wide(&c->residual, conditions->ring);
        lines[k] = (FailedCondition){c->formula, c->right, residual, c->coupling};
        if (k + 1 == conditions->count || c[1].order != c->order) {
            text_printf(out, "\nConditions of order %d\n", c->order);
            append_conditions(out, lines + first, k + 1 - first, 2);
            first = k + 1;
        }
    }
    free(lines);
}
