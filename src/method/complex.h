/* Complex fractions of a splitting. The file writes them with the unit I. The tableau holds the
   real parts in their own block, and the imaginary parts in a block of ROLE_IMAGINARY. */
#ifndef GARK_METHOD_COMPLEX_H
#define GARK_METHOD_COMPLEX_H

#include "method/tableau.h"

/* Takes the entries of the first block apart, if some have I. Fails if any other entry has I. */
bool complex_separate(Tableau *tableau, Error *error);

/* The inverse, for writing the tableau. Its values are then out of date. */
void complex_join(Tableau *tableau);

#endif
