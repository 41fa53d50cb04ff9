/* The trees of y'' = f(y, y'), which a splitting into drifts and kicks has too. */
#ifndef GARK_METHOD_FAMILY_NYSTROM_H
#define GARK_METHOD_FAMILY_NYSTROM_H

#include "method/species.h"

enum { NYSTROM_NODES, NYSTROM_POSITION, NYSTROM_VELOCITY };

extern const TreeOperator NYSTROM_OPERATORS[];

void nystrom_print(Text *out, const FamilyCondition *condition);

#endif
