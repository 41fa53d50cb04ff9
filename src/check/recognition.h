/* Finds the method of the catalogue that a tableau is, or nearly is. */
#ifndef GARK_CHECK_RECOGNITION_H
#define GARK_CHECK_RECOGNITION_H

#include "read/catalogue.h"

typedef struct Recognition {
    char *name, *key;   /* of the method, and what `garkcheck --list` calls it */
    bool exchanged;     /* b is its bhat, and bhat is its b */
    StringList entries; /* those that differ, such as "A[5,3]" */
    StringList values;  /* what the catalogue has for each */
} Recognition;

/* NULL if every method differs in more than two entries of its matrices and weights. */
Recognition *recognition_run(const Tableau *tableau, Catalogue *catalogue);
void recognition_free(Recognition *recognition); /* accepts NULL */

#endif
