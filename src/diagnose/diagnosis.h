/* Finds likely typos in a tableau that misses its claims; see docs/theory/typos.md. Each correction
   is verified on a copy of the tableau. */
#ifndef GARK_DIAGNOSE_DIAGNOSIS_H
#define GARK_DIAGNOSE_DIAGNOSIS_H

#include "base/string_list.h"
#include "order/order.h"

/* In the search for a typo, a literal counts as rounded to its own digits only if its error is this
   many times smaller than the residual. A heuristic, so that rounding cannot hide the typo. */
enum { TYPO_OVER_ROUNDING = 1000 };

typedef struct {
    char
        *entry; /* "A{1}[5,3]", the name of a `let` or `param`, or "a constant" such as a divisor */
    int index;  /* of the entry in the tableau, or -1 */
    Position at; /* line 0 for a zero that the file leaves out */
    char *written, *suggested;
    double value;     /* of the suggestion */
    WideFloat size;   /* of the change */
    const char *typo; /* "one digit differs"; NULL if no simple typo explains it */
} Change;

typedef struct {
    char *rearrangement; /* "b and bhat are swapped"; NULL where values change instead */
    Change *changes;     /* to be made together */
    int change_count;
    char *restores; /* "order 5" */
    double cost;    /* low for a plausible typo; see TypoMatch */
    int sites;      /* that change: 1 or 2, or 0 for a rearrangement */
    bool noise;     /* it replaces a zero by a value that lost digits could cause */
} Correction;

typedef struct Diagnosis {
    char *missed;            /* the claims that were examined: "order 5 and embedded order 4" */
    Correction *corrections; /* the most plausible first */
    int correction_count;
    bool pasted;   /* the file may number or name its entries differently */
    bool complete; /* false if the search for one wrong value reached its limit */

    /* Only if there is no correction. */
    StringList rows;                 /* suspect rows, each with the reason */
    int printed_digits, good_digits; /* both 0 unless lost digits explain the failure */
} Diagnosis;

/* NULL if there is nothing to explain. It searches if a claimed order or a required equation fails,
   if c differs from the row sums and that lowers the order, or for a sign in order/shortfall.h. */
Diagnosis *diagnosis_run(const Tableau *tableau, const OrderResult *order);

/* Finds all corrections of one value that give the tableau these orders, whatever it claims. NULL
   if it has them already. */
Diagnosis *diagnosis_of_one_entry(const Tableau *tableau, const OrderResult *wanted, int jobs);

/* Drops the corrections that are far less plausible than the best, and those that are noise if
   another single value explains the failure too. */
void diagnosis_drop_unlikely(Diagnosis *diagnosis);

/* Puts a rearrangement that the caller has verified first, and takes over `restores`. Returns the
   diagnosis, or a new one for NULL. */
Diagnosis *diagnosis_add_rearrangement(Diagnosis *diagnosis, const char *description,
                                       char *restores);

void diagnosis_free(Diagnosis *diagnosis); /* accepts NULL */

#endif
