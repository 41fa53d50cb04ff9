/* The blocks of a family that lists them in Family.specs. */
#ifndef GARK_READ_NAMED_H
#define GARK_READ_NAMED_H

#include "read/reader.h"

enum { COUPLING_POWERS = 6 }; /* W0 to W5 are read in code */

/* The block that has this name in a tableau file. Underscores are ignored. */
bool named_key(Key *key, const Family *family, const char *name);

/* The same for a name that may have a prefix. Returns the name without it, or NULL. */
const char *named_suffix(Key *key, const Family *family, const char *name);

/* Puts the blocks of typed text into the reader's draft. */
bool named_collect(Reader *reader);

/* In place of structure_resolve and build_blocks. */
bool named_build(Draft *draft, int partitions, Error *error);

#endif
