/* The probes that `garkcheck --probe` writes. They are the files in sources/. */
#ifndef GARK_PROBE_SOURCES_H
#define GARK_PROBE_SOURCES_H

#include <stddef.h>

typedef struct {
    const char *language;
    const char *const *lines; /* ended by NULL */
} ProbeSource;

extern const ProbeSource PROBE_SOURCES[]; /* ended by a NULL language */

#endif
