#!/bin/bash
# What the emitters say of a method, and what they refuse to write.
# shellcheck source=tests/tap.sh
. "$GARK_SOURCE/tests/tap.sh"

formats=(c tableau json latex sundials fortran python julia)

# refuses WORDS OPTION...
refuses() {
    exits 2 garkcheck "${@:2}"
    holds err "$1"
    [ ! -s out ]
}

failed_claims_stop_every_format() {
    local format
    echo old >kept
    for format in "${formats[@]}"; do
        exits 1 garkcheck --emit "$format" --order 5 -o kept rk4
        holds kept old
        exits 1 garkcheck --emit "$format" --order 5 --force rk4
        grep -E 'FAILS +order 5|"failed_claims": ?\["order 5"\]' out
    done
    garkcheck --emit c --order 5 --force rk4 | holds - '#define RK4_ORDER 4'
}

bytes_are_the_same() {
    local format
    for format in "${formats[@]}"; do
        garkcheck --emit "$format" --jobs 1 ark324 >first
        garkcheck --emit "$format" --jobs 2 - <"$GARK_CATALOGUE/ark324.txt" | cmp - first
    done
}

comment_says_no_more_than_is_so() {
    exits 0 garkcheck --emit c adi-gark4
    holds out 'order 4 for every N, exact'
    holds out 'for N = 2, A-stable with equal z in the stiff partitions (proved)'
    holds out 'for N = 3, not A-stable'
    exits 0 garkcheck --emit c ark436
    holds out 'within tolerance'
    lacks out exact
    printf 'A =\n 0\n 1\nb = 1/2, 1/2\nc = 0, 1/2\n' >nodes.txt
    exits 0 garkcheck --emit c nodes.txt
    holds out '#define NODES_ORDER 1'
}

stepper_gets_what_the_file_leaves_out() {
    printf 'structure = gark\nA{1,1} = 1/2\nA{2,2} = 1/4\nb{1} = 1\nb{2} = 1\n' >2d.txt
    exits 0 garkcheck --emit c 2d.txt
    holds out 'double method_2d_A_1_2[1][1]'
    grep -A1 'method_2d_c_2\[1\]' out | holds - 0.25
    garkcheck --emit c gauss2 | holds - 'gauss_2_solve_group[2] = {0, 0};'
}

json_is_assembled() {
    exits 0 garkcheck --emit json --partitions 3 douglas-nonstiff
    jq -e '.nonstiff and ([.A[][] | length] | add) == 28 and ([.A, .b, .c] | flatten |
        all(test("^-?[0-9]+\\.[0-9]{49,}$"))) and (.A[1][2] | map(map(tonumber))) == [[0, 0], [1, 0]]' out
    printf 'A = 1/pi\nb = 1\n' | garkcheck --emit json --precision 64 - |
        holds - '"0.318309886183790671537767526745028724068919291480912897495335"'
}

# Each method has order 2 with the nodes given. Only the last has no explicit first stage off 0.
first_node_is_not_zero() {
    local file
    printf 'A =\n 0\n 1\nb = 1/2, 1/2\nc = 1/3, 2/3\n' >single.txt
    printf 'A{1} =\n 0\n 1\nA{2} =\n 0\n 1/2, 1/2\nb = 1/2, 1/2\n' >pair.txt
    { cat pair.txt && printf 'c{1} = 1/3, 2/3\nc{2} = 0, 1\n'; } >first.txt
    { cat pair.txt && printf 'c{1} = 0, 1\nc{2} = 1/3, 2/3\n'; } >second.txt
    printf 'A{1} =\n 0\n 1\nA{2} =\n 1/4\n 1/2, 1/4\nb = 1/2, 1/2\n' >sound.txt
    for file in single.txt:A 'first.txt:A{1}' 'second.txt:A{2}'; do
        refuses "first stage of ${file#*:} is explicit, but its node c1 is not 0" \
            --emit sundials --order 2 "${file%:*}"
        exits 0 garkcheck --emit sundials --force "${file%:*}"
        grep '^// *WARNING .*first stage' out
        exits 0 garkcheck --emit c "${file%:*}"
    done
    exits 0 garkcheck --emit sundials --order 2 sound.txt
    lacks out WARNING
}

printf 'A = 1e39\nb = 1\n' >large.txt
printf 'A{1} = 1\nA{2} = 1/2\nb = 1\n' >implicit.txt
printf 'A = 0\nb = 2\n' >inconsistent.txt

expect "a failed claim stops every format, unless forced" failed_claims_stop_every_format
expect "the same bytes each time" bytes_are_the_same
expect "the comment says no more than is so" comment_says_no_more_than_is_so
expect "a stepper gets what the file leaves out" stepper_gets_what_the_file_leaves_out
expect "JSON is the assembled method, to 60 digits" json_is_assembled
expect "an unknown format" refuses 'python or julia' --emit rust rk4
expect "an unknown type" refuses 'long-double or float128' --emit c --type half rk4
expect "a prefix that is no identifier" refuses prefix --emit c --prefix 'a;b' rk4
expect "a prefix that starts with a digit" refuses prefix --emit c --prefix 4rk rk4
expect "an entry too large for the type" refuses 'too large' --emit c --type float large.txt
expect "a type that Python lacks" refuses double --emit python --type float128 rk4
expect "a type that Julia lacks" refuses double --emit julia --type long-double rk4
expect "exact flows, assembled" refuses 'exact flows' --emit c --assembled strang
expect "SUNDIALS: an ADI method" refuses 'additive pair' --emit sundials adi-gark3
expect "SUNDIALS: exact flows" refuses 'additive pair' --emit sundials strang
expect "SUNDIALS: coupled stages" refuses 'not lower triangular' --emit sundials gauss2
expect "SUNDIALS: two implicit tables" refuses 'both are implicit' --emit sundials implicit.txt
expect "SUNDIALS: order 0" refuses 'order 0' --emit sundials inconsistent.txt
expect "SUNDIALS: an explicit first stage whose node is not 0" first_node_is_not_zero
finish
