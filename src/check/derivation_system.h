/* A system of polynomial equations in real variables, kept as simple as we can make it. Every step
   keeps the set of real solutions at which the tableau is defined. */
#ifndef GARK_CHECK_DERIVATION_SYSTEM_H
#define GARK_CHECK_DERIVATION_SYSTEM_H

#include "check/derivation_equation.h"

typedef enum {
    SYSTEM_OPEN,
    SYSTEM_IMPOSSIBLE, /* shown to have no solution */
    SYSTEM_UNDECIDED   /* too large, or too close to call in a rounded table; nothing is valid */
} SystemState;

typedef struct {
    const Ring *ring;
    WideFloat tolerance; /* below which a coefficient counts as zero */
    SystemState state;
    bool unwieldy;        /* its Groebner basis passed the limits */
    bool solve_for_first; /* of the variables in a linear equation, and not the last */
    bool *solved;         /* one flag a variable */
    Number *values;       /* of those, as polynomials in the others */
    NumberList rest;      /* the other equations, free of solved variables */
    NumberList nonzero;   /* the factors of the tableau's denominators, likewise */
} System;

void system_init(System *system, const Ring *ring, WideFloat tolerance);
void system_clear(System *system);

/* Rules out the poles of a rational function. */
void system_keep_defined(System *system, const Number *entry);

/* Demands that a rational function with no other poles vanishes. */
void system_add(System *system, const Number *residual);

/* Solves what is linear, and removes the equations that follow from the others. */
void system_simplify(System *system);

#endif
