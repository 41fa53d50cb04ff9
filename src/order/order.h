/* Finds the order and the error norm of a tableau over a numeric ring. */
#ifndef GARK_ORDER_ORDER_H
#define GARK_ORDER_ORDER_H

#include "method/tableau.h"

enum { WORST_KEPT = 4 }; /* failed conditions that are described */

/* A heuristic: rounding or lost digits may explain a residual only up to this multiple of 1/gamma.
 */
#define ROUNDING_SHARE 1e-4

typedef struct {
    char *formula; /* the left side */
    RightSide right;
    WideFloat residual;
    bool coupling;
} FailedCondition;

/* Why the test stopped. After the last two the order is only a lower bound. */
typedef enum {
    ORDER_DECIDED,       /* a condition of the next order fails */
    ORDER_TREE_LIMIT,    /* the next order exceeds a limit */
    ORDER_TOO_FEW_DIGITS /* a condition of the next order is undecided */
} OrderEnd;

/* The order of one set of weights. */
typedef struct {
    int order;
    OrderEnd end;
    bool exact;              /* every residual up to `order` is zero in exact arithmetic */
    WideFloat tolerance;     /* the largest that a condition was given */
    WideFloat max_residual;  /* the largest accepted */
    long conditions;         /* how many hold, up to `order` */
    int near_order;          /* a higher order missed only by lost digits, or 0 */
    WideFloat near_residual; /* the largest residual up to near_order */
    WideFloat excess;        /* the largest ratio of an accepted residual to its rounding bound */
    int good_digits;         /* log10(largest entry / largest residual up to near_order) */

    /* The conditions of order + 1. */
    long next_conditions, next_failures;
    WideFloat next_residual, next_relative; /* the largest |residual| and |residual| gamma */
    FailedCondition worst[WORST_KEPT];
    int worst_count;
    WideFloat error_norm; /* NAN where there are too many trees, or too few digits */
} Order;

typedef struct {
    Order main;
    Order embedded; /* if has_embedded */
    bool has_embedded;

    /* The non-autonomous order, with the given c. If it is below main.order, time.worst holds the
       conditions that fail. Otherwise rely only on its order, end and exact. */
    Order time;
    int order_for_two; /* where N is open: the order for N = 2, which may be higher; else 0 */
    long bits;         /* of the floating-point work */
} OrderResult;

/* The order of b with the given c. A claim of order refers to this. */
static inline const Order *order_with_nodes(const OrderResult *result) {
    return result->time.order < result->main.order ? &result->time : &result->main;
}

/* What OrderResult.time is called, after an order. */
static inline const char *order_time_words(const Tableau *tableau) {
    return tableau->family->weights_only ? " with explicit time" : " with the given c";
}

/* `jobs` is the number of threads, or 0 for all cores. Clear the result even after a failure. */
bool order_analyse(OrderResult *result, const Tableau *tableau, int jobs, Error *error);
void order_result_clear(OrderResult *result);

/* The minimum of the order and `most`. `exact` may be NULL. */
int order_up_to(const Tableau *tableau, int most, bool embedded, bool with_time, bool *exact);

/* Whether b (with the given c) or bhat has at least this order. `exact` may be NULL. */
bool order_reaches(const Tableau *tableau, int order, bool embedded, bool *exact);

/* The 2-norm of (Phi - 1/gamma)/sigma over the trees with `size` vertices for N partitions, and
   its parts from the trees of one colour and from the rest. NAN if there are too many, or if a
   norm would measure only the rounding of the table. */
typedef struct {
    WideFloat total, base, coupling;
    WideFloat distinct; /* the same norm with equal conditions counted once */
} ErrorNorm;

#define ERROR_NORM_UNKNOWN ((ErrorNorm){wide(NAN), wide(NAN), wide(NAN), wide(NAN)})

ErrorNorm order_error_norm(const Tableau *tableau, int size, bool embedded, int jobs);

#endif
