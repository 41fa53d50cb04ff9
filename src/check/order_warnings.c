#include "check/order_warnings.h"

void order_warnings_add(CheckResult *result) {
    const OrderResult *order = &result->order;
    if (order->has_embedded && order->embedded.end == ORDER_DECIDED && order->embedded.order == 0)
        warnings_add(&result->warnings, WARNING_WEAK_EMBEDDED, (Position){0, 0},
                     "the embedded weights have order 0");
}
