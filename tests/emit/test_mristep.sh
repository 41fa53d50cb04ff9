#!/bin/bash
# Multirate tables converge at their published orders in SUNDIALS' MRIStep.
# shellcheck source=tests/tap.sh
. "$GARK_SOURCE/tests/tap.sh"

read -ra cc <<<"${CC:-cc}"

# converges METHOD RATE
converges() {
    garkcheck --emit sundials --prefix m "$1" >m.h
    echo '#include "m.h"' >table.c
    echo 'MRIStepCoupling coupling(void) { return m_coupling(); }' >>table.c
    local libraries=(-lsundials_arkode -lsundials_nvecserial -lm)
    if [ -e /usr/include/sundials/sundials_core.h ]; then libraries+=(-lsundials_core); fi
    "${cc[@]}" -std=c99 -Wall -Wextra -pedantic -Werror "-DRATE=$2" table.c \
        "$GARK_SOURCE/tests/emit/mristep.c" "${libraries[@]}" -o mristep
    ./mristep
}

# A compiler stands in for the library: expect_with looks for a program.
arkode=no-sundials
if echo '#include <arkode/arkode_mristep.h>' | "${cc[@]}" -E - >/dev/null 2>&1; then arkode=${cc[0]}; fi
expect_with "$arkode" "MRIStep, explicit" converges mri-gark-erk33a 3
expect_with "$arkode" "MRIStep, implicit" converges mri-gark-irk21a 2
expect_with "$arkode" "MRIStep, IMEX" converges imex-mri-gark3a 3
finish
