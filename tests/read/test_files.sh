#!/usr/bin/env bash
# The reader as users meet it: pasted tables, the report of how they were read, and errors.
# shellcheck source=tests/tap.sh
. "${GARK_SOURCE:?}/tests/tap.sh"

# sample COLLECTION FILE: saves a sample of tests/read/notations here.
sample() {
    awk -v file="$2" '/^=== / { wanted = $2 == file; next } wanted' \
        "$GARK_SOURCE/tests/read/notations/$1.txt" >"$2"
}

orders_hold_in_every_encoding() {
    sample text bars-surds.txt
    sample latex array.tex
    sample code hairer.f
    printf 'file\torder\tembedded\nbars-surds.txt\t4\t-\narray.tex\t3\t2\nhairer.f\t3\t2\n' >expected.tsv
    "$GARK_SOURCE/tests/shared/as-typed.sh" .
    printf 'file\torder\tembedded\nhairer.f\t4\t2\n' >expected.tsv
    exits 1 "$GARK_SOURCE/tests/shared/as-typed.sh" .
}

the_report_says_how_a_file_was_read() {
    sample code sundials.c
    exits 0 garkcheck --only order sundials.c
    holds out 'C; entry by entry, counted from 0; d taken as bhat'
}

a_typo_in_source_code_breaks_its_own_claim() {
    sample code sundials.c
    sed 's/RCONST(0.75)/RCONST(0.25)/' sundials.c >typo.c
    exits 1 garkcheck typo.c
    holds out 'A[3,2]'
    line=$(grep -n 'RCONST(0.75)' sundials.c | head -n 1 | cut -d: -f1)
    tr -s ' \n' ' ' <out >flowed
    holds flowed "see line $line "
    exits 1 garkcheck --json typo.c
    jq -e ".suspects[0].line == $line" out
}

a_comment_adds_a_claim() {
    sample latex macros.tex
    echo '% gark: order = 3' >>macros.tex
    exits 1 garkcheck --only order macros.tex
}

an_error_shows_its_line_and_column() {
    printf 'γ = 1/2\nA = γ + δ\nb = 1\n' >greek.txt
    exits 2 garkcheck greek.txt
    holds err "greek.txt:2:9: 'delta' is not defined"
    holds err '  A = γ + δ'
    holds err '          ^'
}

the_examples_of_the_manual_page_read() {
    awk '/^\.Ed/ { out = "" } out { print >out } /^\.Bd/ { out = "example" ++count }' \
        "$GARK_SOURCE/man/gark-tableau.5"
    exits 0 garkcheck example1
    exits 0 garkcheck example2
    exits 2 garkcheck example3
    holds err 'a problem for garkfit'
}

expect_with jq "orders hold in every encoding" orders_hold_in_every_encoding
expect "the report says how a file was read" the_report_says_how_a_file_was_read
expect "a typo in source code breaks its own claim" a_typo_in_source_code_breaks_its_own_claim
expect "a comment adds a claim" a_comment_adds_a_claim
expect "an error shows its line and column" an_error_shows_its_line_and_column
expect "the examples of the manual page read" the_examples_of_the_manual_page_read
finish
