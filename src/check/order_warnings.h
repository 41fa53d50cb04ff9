/* The warnings that follow from the orders found. */
#ifndef GARK_CHECK_ORDER_WARNINGS_H
#define GARK_CHECK_ORDER_WARNINGS_H

#include "check/check.h"

/* Call it after the diagnosis, whose findings the texts use. */
void order_warnings_add(CheckResult *result);

#endif
