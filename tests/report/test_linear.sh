#!/usr/bin/env bash
# The orders on linear problems and on waves, the effective order, and internal amplification.
# shellcheck source=tests/tap.sh
. "${GARK_SOURCE:?}/tests/tap.sh"

has() {
    exits 0 garkcheck --json --all "$1"
    jq -e ".qualities | $2" out || { jq .qualities out && false; }
}

# Butcher's method of effective order 5 (1969), in 5 stages.
printf 'A =\n0\n1/5\n0, 2/5\n3/16, 0, 5/16\n1/4, 0, -5/4, 2\nb = 1/6, 0, 0, 2/3, 1/6\n' >butcher.txt
# R(z) is the Taylor polynomial of degree 4, but b.c^2 is 1/4.
printf 'A =\n0\n1/4\n0, 1/3\n0, 0, 1/2\nb = 0, 0, 0, 1\n' >horner.txt

# The amplifications are from Ketcheson, Lóczi and Parsani (2014), to one decimal.
while IFS='|' read -r method condition; do
    expect_with jq "$method: $condition" has "$method" "$condition"
done <<'END'
horner.txt|.linear_order == 4
rk4|.linear_order == 4 and .dispersion_order == 4 and .dissipation_order == 5
ssp33|.linear_order == 3 and .dispersion_order == 4 and .dissipation_order == 3
butcher.txt|.effective_order == 5
rk4|.effective_order == 4
rk4|.internal_amplification > 1.65 and .internal_amplification < 1.75
ssp33|.internal_amplification > 1.65 and .internal_amplification < 1.75
END
finish
