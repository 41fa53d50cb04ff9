#!/bin/sh
# Usage: embed.sh LANGUAGE FILE [LANGUAGE FILE]...
# Writes the C file that defines PROBE_SOURCES. A string for each line keeps within C's limits.
set -eu
echo '#include "probe/sources.h"'
echo 'const ProbeSource PROBE_SOURCES[] = {'
while [ $# -gt 0 ]; do
    echo "{\"$1\", (const char *const[]){"
    sed 's/[\\"?]/\\&/g; s/^/"/; s/$/\\n",/' "$2"
    echo 'NULL}},'
    shift 2
done
echo '{NULL, NULL}};'
