/* How accurate the literals of a table are. Their lengths alone do not tell: 0.107925 among
   decimals of 40 digits may be exact or rounded, and so may 760744213/905288764. The conditions
   decide. */
#ifndef GARK_CHECK_DIGITS_H
#define GARK_CHECK_DIGITS_H

#include "order/order.h"

/* As order_analyse. If the table misses conditions by no more than its shorter literals' own digits
   explain, and no single typo does, it sets the rounding and tolerance of `view` to that reading.
 */
bool digits_analyse_order(OrderResult *order, Tableau *view, Warnings *warnings, int jobs,
                          Error *error);

#endif
