/* What the stability tests share. */
#ifndef GARK_TESTS_STABILITY_SUPPORT_H
#define GARK_TESTS_STABILITY_SUPPORT_H

#include <math.h>

#include "check/check.h"
#include "stability/stability.h"
#include "support.h"

/* A check of one table, whose order decides whether it counts as rounded. */
typedef struct {
    Tableau *tableau;
    CheckResult *result;
    const Profile *profile;
} Checked;

static inline Checked checked(Tableau *tableau) {
    Error error;
    CheckResult *result = check_run(tableau, &(CheckOptions){.jobs = 1}, &error);
    ck_assert_msg(result, "%s", error.cause);
    return (Checked){tableau, result, result->stability->profiles};
}

static inline Checked checked_text(const char *text) {
    return checked(tableau_from(text));
}

static inline Checked checked_method(const char *name) {
    return checked(tableau_from_catalogue(name, &(ReadOptions){0}));
}

static inline void checked_clear(Checked *check) {
    check_free(check->result);
    tableau_free(check->tableau);
}

static inline void assert_decision(Decision decision, bool holds, bool proved) {
    ck_assert_msg(decision.holds == holds && decision.proved == proved,
                  "holds %d, proved %d; expected %d, %d", decision.holds, decision.proved, holds,
                  proved);
}

#define ASSERT_NEAR(value, expected, tolerance) ck_assert_double_eq_tol(value, expected, tolerance)

/* The three-stage Lobatto III methods, to follow the name of a block, and their weights. */
#define LOBATTO_A "=\n 0\n 5/24, 1/3, -1/24\n 1/6, 2/3, 1/6\n"
#define LOBATTO_B "=\n 1/6, -1/6\n 1/6, 1/3\n 1/6, 5/6\n"
#define LOBATTO_C "=\n 1/6, -1/3, 1/6\n 1/6, 5/12, -1/12\n 1/6, 2/3, 1/6\n"
#define SIMPSON "b = 1/6, 2/3, 1/6\n"

/* Three implicit midpoint steps of 2h/3, averaged with y_n: R = (1 + M^3)/2, where |M| = 1 on the
   imaginary axis. So |R| touches 1 at y = 3 sqrt(3), where M^3 = 1, and moving e from the first
   weight to the second adds 9e/4 to it there. */
#define TOUCHING(e)                                                                                \
    "let e = " e "\nA =\n 1/3\n 2/3, 1/3\n 2/3, 2/3, 1/3\nb = 1/3 - e, 1/3 + e, 1/3\n"

#endif
