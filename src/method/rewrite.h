/* Changing what a name stands for, after the tableau has been read. */
#ifndef GARK_METHOD_REWRITE_H
#define GARK_METHOD_REWRITE_H

#include "method/tableau.h"

/* Makes the entries use an expression of the pool in place of a name or another node, and leaves it
   to the caller to evaluate the tableau. False past a limit on expressions. */
bool rewrite_name(Tableau *tableau, Expr name, Expr replacement);

#endif
