#!/bin/bash
# Each family converges at its published order, which garkcheck reports too.
# shellcheck source=tests/tap.sh
. "$GARK_SOURCE/tests/tap.sh"

# converges METHOD PROBLEM KEY ORDER STEPS [M]
converges() {
    python3 "$GARK_SOURCE/tests/method/converge.py" "$GARK_CATALOGUE/$1.txt" "$2" "${@:5}" >rate
    cat rate
    jq -e ". - $4 | . > -0.25 and . < 0.25" rate
    exits 0 garkcheck --json ${6:+--set "M=$6"} "$1"
    jq -e ".$3 == $4" out
}

needs=jq
command -v python3 >/dev/null || needs=python3
while read -r method problem key order steps ratio; do
    expect_with "$needs" "$method has $key $order on the problem '$problem'${ratio:+, M = $ratio}" \
        converges "$method" "$problem" "$key" "$order" "$steps" ${ratio:+"$ratio"}
done <<'END'
williamson3 ode order 3 32
carpenter-kennedy4 ode order 4 32
ssp33-shu-osher ode order 3 32
ssp54 ode order 4 32
nystrom4 damped order 4 32
nystrom5 separable order 5 32
rkn434 separable order 4 32
rodas3 ode order 3 32
rodas3 wrong-jacobian w_order 1 32
rodas3 dae dae_order 3 32
rodas ode order 4 32
rodas dae dae_order 4 32
ros34pw2 ode order 3 32
ros34pw2 wrong-jacobian w_order 3 32
ros34pw2 dae dae_order 3 32
mri-gark-erk33a ode order 3 32
mri-gark-irk21a ode order 2 32
imex-mri-gark3a ode order 3 32
merk32 ode order 3 32
imex-mri-sr21 ode order 2 32
mrgark-ex2-ex2 ode order 2 32 2
mrgark-ex2-ex2 ode order 2 32 5
mrgark-ex2-im2 ode order 2 32 3
suzuki4 split order 4 16
yoshida6 split order 6 16
complex3 split order 3 32
mclachlan-atela4 split order 3 128
mclachlan-atela4 separable separable_order 4 32
END
finish
