#!/bin/bash
# The probe on steps that are written by hand, and records that are damaged.
# shellcheck source=tests/tap.sh
. "$GARK_SOURCE/tests/tap.sh"

garkcheck --probe python -o gark_probe.py

record() {
    PYTHONPATH=. python3 "$GARK_SOURCE/tests/probe/steps.py" "$@" >record 2>/dev/null
}

# says STEP STATUS TEXT [OPTION]...: the report or the message has this text.
says() {
    record "$1"
    exits "$2" garkcheck "${@:4}" record
    cat out err | tr -s ' \n' ' ' >said
    holds said "$3"
}

# has_no_order STEP TEXT
has_no_order() {
    says "$1" 2 "$2" --json
    lacks out '"order"'
}

# These orders are the published ones.
while read -r step verdict; do
    expect_with python3 "$step has $verdict" says "$step" 0 "$step: $verdict, within tolerance." --strict
done <<'END'
rk4 order 4
carpenter_kennedy order 4
shu_osher order 3
bogacki_shampine order 3(2)
extrapolation order 8
gauss order 4
shampine_reichelt order 2(3)
opposite_estimate order 2(3)
rosenbrock_euler order 2
lazy_jacobian order 2
strang order 2
strang_implicit order 2
single_explicit order 3(2)
single_implicit order 4
END

while IFS='|' read -r step text; do
    expect_with python3 "$step is found" says "$step" 1 "$text" --order 4
done <<'END'
wrong_time|Suspects c[3] is 1; 1/2 restores order 4 Method
wrong_slope|A[4,2] is 1 and should be 0
wrong_slope|RK4, but for A[4,2] (0 there) and A[4,3] (1 there)
wrong_last_slope|b[4] is 0 and should be 1/6
one_sign|Suspects A3 is 1.1921516946
all_signs|Suspects sign_of_A is -1; 1 restores order 4
update_sign|Suspects sign_of_B is -1; 1 restores order 4
three_iterations|iteration that stops early lowers the order
implicit_missing_h|order 4, within tolerance, but 1 with explicit time
no_dfdt|order 2, within tolerance, but 1 with explicit time
END
expect_with python3 "a missing t fails with no claim" says missing_t 1 \
    'c[2] is -1.5 for t = 1 and h = 0.5, but -1.83333 for t = 0.7 and h = 0.3: as if t were missing'
expect_with python3 "a missing h fails with no claim" says missing_h 1 \
    'A[3,2] is 1 for t = 1 and h = 0.5, but 1.66667 for t = 0.7 and h = 0.3: as if a factor h were missing'
expect_with python3 "a missing t fails at order 1 too" says backward_euler_at_0 1 'some time is not t + c h'
expect_with python3 "substeps get a warning" says three_substeps 1 'probe one substep' --strict

while IFS='|' read -r step text; do
    expect_with python3 "$step has no order" has_no_order "$step" "$text"
done <<'END'
adaptive|the step adapts
not_a_number|the step returned NaN
raises|the step failed: IndexError
idle|never called f
loose_iteration|its iteration does not converge
geometric_mean|changes a linear invariant
fitted|b[1] is 0.958851 for t = 1 and h = 0.5
skips_last|changes a linear invariant
rejects|the step adapts
wrong_share|stage 3 starts from 0.95 y
END

for step in absolute_error error_norm; do
    expect_with python3 "$step is not used" says $step 1 'order 3, within tolerance. WARNING unread' --strict
done
expect_with python3 "a tiny error does not pass for rounding" says substeps 2 'order at least 4' --order 5

# The table of gauss2 gives the norm by another path.
weights_give_the_norm() {
    record gauss
    garkcheck --json --conditions record gauss2 >both
    jq -se '(.[0].error_norm / .[1].error_norm - 1 | fabs) < 1e-10 and .[0].structure == "b-series"
        and (.[0].exact | not) and .[0].stability == null
        and (.[0].conditions[-9:] | map(.formula)) == (.[1].conditions[-9:] | map(.formula))' both
}
expect_with jq "the weights alone give the error norm and the conditions" weights_give_the_norm

weights_are_no_tableau() {
    record gauss
    for option in --emit=c --plot=x.svg --require=a-stable --symbolic --stability-function; do
        exits 2 garkcheck "$option" record
        holds err 'needs a tableau'
    done
    exits 2 garkfit --refine record
    holds err 'needs a tableau'
}
expect_with python3 "what needs a tableau is refused without one" weights_are_no_tableau

nothing_is_proved() {
    record rk4
    garkcheck --json --order 4 --require internally-consistent record |
        jq -e '.claims_hold and (.exact | not) and (.claims | all(.proved | not))'
    garkcheck --emit tableau record | garkcheck - | holds - 'order 4, exact'
}
expect_with jq "a recovered tableau proves nothing of the step" nothing_is_proved

several_records() {
    record rk4 adaptive no_dfdt
    sed -i '1i gark: order = 4\nthe solver says hello\nprobe the depths' record
    exits 2 garkcheck record
    holds out '3 methods; 1 FAULTY; 1 NOT READ'
    exits 0 garkcheck --method rk4 record
    holds out 'The claim holds'
    echo 'gark: order = x' >>record
    exits 2 garkcheck --method 3 record
    holds err "record:$(wc -l <record):15: the order must be"
}
expect_with python3 "each record is a method, with its own claims" several_records

# Records of format 1: Heun's method, and the linearly implicit midpoint rule.
saved=$GARK_SOURCE/tests/probe/record-1.txt

# damaged SED-SCRIPT TEXT
damaged() {
    sed "$1" "$saved" >damaged
    exits 2 garkcheck damaged
    cat out err >said
    holds said "$2"
}

format_1_opens() {
    garkcheck --json "$saved" | jq -se 'map([.order, .embedded_order]) == [[2, 1], [2, null]]'
    sed 's/\./,/g; s/$/\r/' "$saved" | garkcheck --method 1 - | holds - 'order 2(1)'
}
expect_with jq "format 1 opens, with decimal commas too" format_1_opens
expect "a record that is cut is refused" damaged "\$d" "no line 'probe end'"
expect "a lost tree is noticed" damaged '/tree 3 0 1 2 1 1 1/d' 'lacks a tree of order 3'
expect "a damaged line is named" damaged '3s/ 1 / x /' 'damaged:3:1: this line is not as a probe'
expect "a later format is refused" damaged '1s/ 1 / 2 /' 'reads only format 1'
expect "too many partitions are refused" damaged '1s/1$/9/' 'limit of 8 partitions'

usage_is_checked() {
    exits 2 garkcheck --probe cobol
    holds err 'c, python, fortran, octave, r or julia'
    exits 2 garkcheck --probe c rk4
    for pair in c:h python:py fortran:f90 octave:m r:R julia:jl; do
        garkcheck --probe "${pair%:*}" | cmp - "$GARK_SOURCE/src/probe/sources/gark_probe.${pair#*:}"
    done
}
expect "--probe writes each language, and refuses others" usage_is_checked
finish
