#!/bin/bash
# A table is recognised as a method of the catalogue, with the entries that differ.
# shellcheck source=tests/tap.sh
. "$GARK_SOURCE/tests/tap.sh"

# known_as JSON: what garkcheck says of the table on standard input.
known_as() {
    garkcheck --json - |
        jq -c '.error // (.known_as | if . then [.catalogue, .exchanged, .differences[][]] else . end)' >found
    cat found
    [ "$(cat found)" = "$1" ]
}

a_typo_is_named() {
    sed 's|64448/6561|64484/6561|' "$GARK_CATALOGUE/dormand-prince.txt" >typo.txt
    known_as '["dormand-prince",false,"A[5,3]","64448/6561"]' <typo.txt
    exits 1 garkcheck typo.txt
    holds out 'Known as     Dormand-Prince 5(4), but for A[5,3] (64448/6561 there)'
}

each_method_is_itself() {
    garkcheck --json "$GARK_CATALOGUE"/{ark324,adi-gark3,cooper-verner8,fsrk-example,strang,yoshida-gauss}.txt |
        jq -se 'length == 6 and all(.known_as.name == .name and .known_as.differences == [])'
    garkcheck rk4 | lacks - 'Known as'
}

shapes_may_differ() {
    printf 'A = 0; 1/2; 0, 3/4\nb = 2/9, 1/3, 4/9\n' | known_as '["bogacki-shampine",false]'
    printf 'A = 0; 1/2; 0, 3/4; 2/9, 1/3, 4/9\nb = 7/24, 1/4, 1/3, 1/8\n' |
        known_as '["bogacki-shampine",true]'
    printf 'A = 0; 1/2; 0, 3/4; 1, 1, 1; 1, 1, 1, 1\nb = 2/9, 1/3, 4/9, 0, 1\n' | known_as null
}

digits_count() {
    printf 'A = 0; 0.5; 0, 0.5; 0, 0, 1\nb = 0.166667, 0.333333, 0.333333, 0.166667\n' |
        known_as '["rk4",false]'
    printf 'A = 0; 1/2; 0, 1/2; 0, 0, 1 + 10^-20\nb = 1/6, 1/3, 1/3, 1/6\n' |
        known_as '["rk4",false,"A[4,3]","1"]'
}

others_are_unknown() {
    printf 'A = 0; 1/3; -1/3, 1; 1, -1, 1\nb = 1/8, 3/8, 3/8, 1/8\n' | known_as null
    printf 'A = 0; 1/2\nb = 0, 1\n' | known_as null
    printf 'A = 0; 1/2; 0, 3/4\nb = 2/9, 1/3, 4/9\n' | GARK_CATALOGUE=nowhere known_as null
}

expect_with jq "a typo is named, with the right value" a_typo_is_named
expect_with jq "a method of each family is itself" each_method_is_itself
expect_with jq "an unused stage may be missing, and b and bhat exchanged" shapes_may_differ
expect_with jq "entries are compared to the digits given" digits_count
expect_with jq "other methods are not recognised" others_are_unknown
finish
