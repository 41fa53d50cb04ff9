/* Bounds on the nodes, and on the moduli of the matrices and weights. */
#ifndef GARK_PROPERTY_COEFFICIENTS_H
#define GARK_PROPERTY_COEFFICIENTS_H

#include "method/tableau.h"

/* The entry of a matrix or of weights that has the largest modulus; or -1 if some entries are
 * complex or formulas. */
int largest_entry(const Tableau *tableau);

#endif
