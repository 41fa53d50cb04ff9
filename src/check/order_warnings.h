/* The warnings that follow from the orders found. */
#ifndef GARK_CHECK_ORDER_WARNINGS_H
#define GARK_CHECK_ORDER_WARNINGS_H

#include "check/check.h"

/* Call it after the diagnosis. Where there is none, and one entry accounts for lost digits, it adds
   one. */
void order_warnings_add(CheckResult *result);

#endif
