/* From the records of a probe to tableaux. */
#ifndef GARK_READ_PROBED_H
#define GARK_READ_PROBED_H

#include "read/read.h"

/* A method for each record of the text; the tableaux are not yet evaluated. A step that has no
   order gives a method with an error. Fails if the text is not as a probe writes it. */
bool probed_read(FoundMethods *out, const char *text, const ReadOptions *options, Error *error);

#endif
