/* Tests the conditions of one order, in the cheapest arithmetic that decides them. */
#ifndef GARK_ORDER_ORDER_TEST_H
#define GARK_ORDER_ORDER_TEST_H

#include "order/residuals.h"

typedef struct {
    const Tableau *tableau;
    int jobs;
    const ConditionSet *own; /* the family's conditions, or NULL for the trees of `grammar` */
    Grammar grammar;
    bool with_time; /* the conditions include some on explicit time */
    bool rounded;   /* the tolerance follows from the literals */
    long bits;
    enum { DENOMINATORS_UNSEEN, DENOMINATORS_AFFORDABLE, DENOMINATORS_HUGE } denominators;
    Arithmetic exact, fine, coarse; /* made on first use; the last two own a tableau of balls */
} OrderTest;

void order_test_init(OrderTest *test, const Tableau *tableau, GrammarOptions options, int jobs);
void order_test_clear(OrderTest *test);

/* Whether order->order + 1 holds. If so, `stats` is complete, and order->exact is cleared unless it
   holds exactly. If not, order->end gives the reason. */
bool order_test_next(OrderTest *test, Residuals *stats, Order *order, bool embedded);

/* Computes all residuals of one order, accurately enough for a norm. Returns the arithmetic that it
   used, or NULL if there are too many conditions. */
const Arithmetic *order_test_measure(OrderTest *test, Residuals *stats, int size, bool embedded,
                                     bool split_norm);

/* Whether the trees of one size, in balls of `bits`, are within the limits. */
bool grammar_is_affordable(const Grammar *grammar, const Method *method, int size, long bits);

#endif
