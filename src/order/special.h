/* The order of a method on a special class of problems, or under weaker assumptions. Each is the
   order of the same blocks in another family. */
#ifndef GARK_ORDER_SPECIAL_H
#define GARK_ORDER_SPECIAL_H

#include "order/order.h"

typedef struct {
    const char *keyword;       /* of a claim */
    const char *key;           /* in the JSON */
    const char *label, *words; /* in the report */
} SpecialNames;

extern const SpecialNames SPECIAL_NAMES[SPECIAL_COUNT];

/* False if the method has no such order. `cause` is then the reason, or NULL if its family has
   none. The tableau's ring may be any, but a cause is found only in a numeric one. */
bool special_view(Tableau *view, const char **cause, const Tableau *tableau, SpecialKind kind);

typedef struct {
    bool applies;
    const char *cause;
    OrderResult order;
    int exchanged; /* the order with the operators exchanged, or 0 */
} SpecialResult;

void special_analyse(SpecialResult *result, const Tableau *tableau, SpecialKind kind, int jobs);

#endif
