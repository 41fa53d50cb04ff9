/* Measures of accuracy beyond the order. Each is NAN where it would take too many trees. */
#ifndef GARK_PROPERTY_ACCURACY_H
#define GARK_PROPERTY_ACCURACY_H

#include "order/order.h"

typedef struct {
    int order;
    ErrorNorm norms[2]; /* over the trees of order + 1 and order + 2 */
} ErrorNorms;

ErrorNorms accuracy_error_norms(const Tableau *tableau, const Order *order, bool embedded,
                                int jobs);

/* Kennedy, Carpenter and Lewis's measures of an embedded pair (2000). With tau(k) the vector of
   error coefficients of order k, and q the embedded order, each is a norm over |tauhat(q + 1)|.
   Equal conditions count once, as in Kennedy and Carpenter's additive pairs (2003). */
typedef struct {
    WideFloat b; /* |tauhat(q + 2)| */
    WideFloat c; /* |tauhat(q + 2) - tau(q + 2)| */
    WideFloat e; /* |tau(q + 2)| */
} PairMeasures;

PairMeasures accuracy_pair_measures(const Tableau *tableau, const ErrorNorms *main,
                                    const ErrorNorms *embedded, int jobs);

/* The largest p such that b(theta) . Phi(t) = theta^|t| / gamma(t) for all theta and all trees up
   to order p, within the tableau's tolerance; -1 unless every partition has dense output. */
int accuracy_dense_order(const Tableau *tableau);

#endif
