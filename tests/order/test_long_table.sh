#!/usr/bin/env bash
# A table whose residuals lie far below the range of double. install.sh also runs this on a build
# whose long double is no wider.
# shellcheck source=tests/tap.sh
. "$GARK_SOURCE/tests/tap.sh"

# gauss ERROR: the two-stage Gauss method to 400 digits, with this error in A[1,2].
gauss() {
    python3 - "$1" <<'END'
import sys
from decimal import Decimal, getcontext
getcontext().prec = 420
quarter, root = Decimal(1) / 4, Decimal(3).sqrt() / 6
print(f"A =\n 1/4, {quarter - root + Decimal(sys.argv[1]):.400f}\n {quarter + root:.400f}, 1/4")
print("b = 1/2, 1/2")
END
}

sound() {
    gauss 0 >table.txt
    exits 0 garkcheck --json --order 4 table.txt
    jq -en 'input | .order == 4 and (.exact | not) and .stability.a_stable' out
}
expect_with python3 "400 digits of the Gauss method have order 4" sound

# The error changes the first row sum, so b.c = 1/2 fails.
wrong_digit() {
    gauss "$1" >table.txt
    exits 1 garkcheck --json --order 4 table.txt
    jq -en 'input | .order == 1' out
}
expect_with python3 "a wrong 350th digit leaves order 1" wrong_digit 1e-350
expect_with python3 "so does a wrong 30th digit" wrong_digit 1e-30

finish
