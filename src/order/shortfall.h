/* Signs in the orders found that a table is not what its author meant, even if no claim fails. */
#ifndef GARK_ORDER_SHORTFALL_H
#define GARK_ORDER_SHORTFALL_H

#include "order/order.h"

/* Half the order of b, and at least 1. Published pairs go as low as 4(2), 8(5) and 12(10). */
int least_useful_embedded_order(const OrderResult *order);

/* Whether bhat is below that, though the table does not claim so low an order for it. */
bool embedded_is_weak(const OrderResult *order, const Tableau *tableau);

/* Whether a rounded table misses a higher order only by what looks like lost digits. A claim that
   holds says that the higher order was not meant; `claimed` is 0 for none. */
bool digits_cost_order(const Order *order, int claimed, const Tableau *tableau);

/* Whether a residual was accepted that is far above what the printed digits explain. */
bool residual_exceeds_digits(const Order *order);

#endif
