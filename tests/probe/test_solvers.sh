#!/bin/bash
# Public solvers show their published orders, with no table given to garkcheck.
# shellcheck source=tests/tap.sh
. "$GARK_SOURCE/tests/tap.sh"

here=$GARK_SOURCE/tests/probe
read -ra cc <<<"${CC:-cc}"
strict=(-Wall -Wextra -pedantic -Werror -I.)
for pair in c:h python:py fortran:f90 octave:m r:R julia:jl; do
    garkcheck --probe "${pair%:*}" -o "gark_probe.${pair#*:}"
done

# has_orders ORDERS COMMAND...: each record's order with explicit time, and its embedded order.
has_orders() {
    "${@:2}" >record
    garkcheck --json record | jq -r '.error // "\(.order_nonautonomous)\(.order_limited_by // "")" +
        if .embedded_order then "(\(.embedded_order))" else "" end' | paste -sd ' ' >found
    cat found
    [ "$(cat found)" = "$1" ]
}

# if_works NAME COMMAND...: a program that expect_with finds only if the command succeeds.
if_works() {
    if "${@:2}" >/dev/null 2>&1; then echo jq; else echo "$1"; fi
}

has_header() {
    echo "#include <$1>" | "${cc[@]}" -E -x "${2:-c}" -
}

python=/usr/bin/python3
python3 -c 'import scipy' 2>/dev/null && python=python3
scipy() {
    PYTHONPATH=. "$python" "$here/scipy_solvers.py" "$@"
}

loose_newton() {
    scipy Radau loose >record
    exits 1 garkcheck --order 5 record
    holds out 'the order is 4'
    holds out 'a Newton or other'
}

needs=$(if_works SciPy "$python" -c 'import scipy')
for pair in 'RK23 3(2)' 'RK45 5(4)' 'DOP853 8' 'Radau 5'; do
    expect_with "$needs" "SciPy's ${pair% *}" has_orders "${pair#* }" scipy "${pair% *}"
done
expect_with "$needs" "a loose Newton tolerance is suggested as the cause" loose_newton

gsl() {
    "${cc[@]}" -std=c99 "${strict[@]}" "$here/gsl.c" -lgsl -lgslcblas -lm -o gsl
    ./gsl rkf45 && ./gsl rk8pd && ./gsl rk4imp
}
expect_with "$(if_works GSL has_header gsl/gsl_odeiv2.h)" "GSL" has_orders '5(4) 8(7) 4' gsl

# Some releases have a wrong sign in rosenbrock4's terms for explicit time.
odeint() {
    g++ "${strict[@]}" "$here/odeint.cpp" -o odeint
    ./odeint >all
    garkcheck --json --method 4 all | jq -e '.order == 4 and .embedded_order == 3' >&2
    awk '/^gark-probe/ { records++ } records < 4' all
}
expect_with "$(if_works Boost has_header boost/numeric/odeint/version.hpp c++)" "Boost.Odeint" \
    has_orders '5(4) 8(7) 5(4)' odeint

arkode() {
    local libraries=(-lsundials_arkode -lsundials_nvecserial -lm)
    if [ -e /usr/include/sundials/sundials_core.h ]; then libraries+=(-lsundials_core); fi
    "${cc[@]}" -std=c99 "${strict[@]}" -Wno-deprecated-declarations "$here/arkode.c" \
        "${libraries[@]}" -o arkode
    ./arkode erk 4 && ./arkode erk 8 && ./arkode imex 3 && ./arkode imex 4 && ./arkode imex 5
}
expect_with "$(if_works SUNDIALS has_header arkode/arkode_arkstep.h)" "ERKStep, and ARKStep as IMEX" \
    has_orders '4 8 3 4 5' arkode

heat() {
    env -u MAKEFLAGS make -s -f "$GARK_SOURCE/examples/Makefile" adi-heat \
        METHODS='adi-gark3 adi-gark4 parallel-adi-gark4' >&2
    "${cc[@]}" -std=c99 "${strict[@]}" "$here/adi.c" -o adi
    ./adi 0 2 && ./adi 1 3 && ./adi 2 2 && ./adi 1 1 without-AE && ./adi 1 2 without-AE
}
expect_with jq "the heat example's step has its coupling order" has_orders '3 4 4 4 1' heat

# Each of these starts with the same three steps.
common='2(1) 2 1'
fortran() {
    gfortran -std=f2008 -Wall -Werror -fcheck=all -c gark_probe.f90
    gfortran gark_probe.o "$here/steps.f90" -o steps
    ./steps
}
expect_with gfortran "Fortran" has_orders "$common" fortran
expect_with octave "Octave, and its ode45" has_orders "$common 5" octave -q --no-gui "$here/ode45_step.m"
expect_with "$(if_works deSolve Rscript -e 'library(deSolve)')" "R, and deSolve's rk" \
    has_orders "$common 4 5" Rscript "$here/desolve.R"
expect_with julia "Julia" has_orders "$common" julia --startup-file=no "$here/steps.jl"
finish
