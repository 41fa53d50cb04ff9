#!/bin/bash
# Low-storage, Nyström, Rosenbrock and multirate methods, compositions and complex splittings.
# shellcheck source=tests/tap.sh
. "$GARK_SOURCE/tests/tap.sh"

says() {
    jq -e "$1" out || { cat out && return 1; }
}

# reads TEXT: the report has this text, wherever its lines break.
reads() {
    tr -s ' \n' ' ' <out >joined
    holds joined "$1"
}

# has_counts METHOD COUNTS PATTERN: of the conditions that match, from order 1 on.
has_counts() {
    exits 0 garkcheck --json --conditions --only order "$1"
    jq -r --arg pattern "$3" '[.conditions[] | select(.formula | test($pattern))] |
        group_by(.order) | map(length) | join(",")' out >found
    cat found
    [ "$(cat found)" = "$2" ]
}

# Strang's splitting of three operators.
printf 'structure = splitting\nalpha =\n1/2, 1/2, 1\n0, 1/2, 0\n1/2, 0, 0\n' >three.txt

# These count rooted trees, Nyström trees, trees of two and three colours, and Lyndon words.
while read -r method counts pattern; do
    expect_with jq "$method has $counts conditions like $pattern" \
        has_counts "$method" "$counts" "$pattern"
done <<'END'
carpenter-kennedy4 1,1,2,4,9 .
ssp54 1,1,2,4,9 ^b
ssp54 5 ^alpha
rodas 1,1,2,4,9 .
ros34pw2 1,1,2,4 .
nystrom5 1,1,2,3,6,10 ^bprime
nystrom5 1,1,2,3,6 ^b[^p]
nystrom5 1,2,3,5,9,16 .
nystrom4 1,2,6,18,60 ^bprime
nystrom4 1,2,6,18 ^b[^p]
mri-gark-erk33a 2,4,14,52 .
imex-mri-gark3a 3,9,45,246 .
merk32 2,4,14,52 .
imex-mri-sr21 3,9,45,246 .
mrgark-ex2-ex2 2,4,14,52 ^M.=.4:
yoshida6 2,1,2,3,6,9,18 .
three.txt 3,3,8,18 .
complex3 2,1,2,3 ^w
complex3 2,1,2,3 ^Im
END

# finds_typo METHOD RIGHT WRONG SUSPECT
finds_typo() {
    local table
    table=$(cat "$GARK_CATALOGUE/$1.txt")
    echo "${table/"$2"/$3}" >typo.txt
    # The answer must come from the conditions, not from the catalogue.
    mkdir -p empty
    GARK_CATALOGUE=$PWD/empty exits 1 garkcheck typo.txt
    reads "Suspects $4 restores order"
}

while IFS='|' read -r method right wrong suspect; do
    expect "a typo in ${suspect%% is *} of $method" finds_typo "$method" "$right" "$wrong" "$suspect"
done <<'END'
williamson3|153/|135/|A[3] is -135/128; -153/128
ssp54|0.251891|0.251981|beta[3,3] is 0.251981774271694; 0.251891774271694
ssp33-shu-osher|3/4, 1/4|3/4, 1/5|alpha[2,2] is 1/5; 1/4
nystrom5|9/35|8/35|A[4,3] is 8/35; 9/35
nystrom4|  0, 1/2|  0, 1/3|Aprime[3,2] is 1/3; 1/2
rodas3|-8/3|8/3|C[4,3] is 8/3; -8/3
ros34pw2|5.41806|5.41086|Gamma[3,2] is 5.4108672388095326e-2; 5.4180672388095326e-2
mri-gark-erk33a|-1/3, 2/3|1/3, 2/3|W0[3,1] is 1/3; -1/3
imex-mri-sr21|18355|18535|G0[3,2] is -18535/52371; -18355/52371
merk32|-8/9, 8/9|-8/9, 7/9|W1[3,2] is 7/9; 8/9
mrgark-ex2-ex2|bs = 1/4|bs = 1/5|bs[1] is 1/5; 1/4
suzuki4|1 - 4*w|1 - 3*w|gamma[3] is 1 - 3*w; 1 - 4*w
yoshida6|0.235573|0.235753|w2 is 0.235753213359357; 0.235573213359357
complex3|1/2, (1 -|1/2, (1 +|Im alpha[2,2] is 1/sqrt(3)/2; -1/sqrt(3)/2
mclachlan-atela4|0.756320|0.765320|alpha[3,2] is 0.765320000515668291; 0.756320000515668291
END

# McLachlan and Atela's method, with the kicks in the column of the drifts.
exchanged_flows() {
    cat >exchanged.txt <<'END'
structure = splitting
separable-order = 4
alpha =
  0.134496199277431089, 0.515352837431122936
  -0.224819803079420806, -0.085782019412973646
  0.756320000515668291, 0.441583023616466524
  0.334003603286321425, 0.128846158365384185
END
    exits 1 garkcheck exchanged.txt
    reads "Suspects the drift and the kick are exchanged"
}

# Sandu and others (1997) give RODAS3 in the classical form.
classical_form() {
    exits 0 garkcheck --emit tableau --assembled rodas3
    reads "A = 0 0 1 3/4, -1/4, 1/2 "
    reads "Gamma = 1/2 1, 1/2 -1/4, -1/4, 1/2 1/12, 1/12, -2/3, 1/2 "
    reads "b = 5/6, -1/6, -1/6, 1/2 bhat = 3/4, -1/4, 1/2, 0 "
    mv out classical.txt
    exits 0 garkcheck classical.txt
    holds out "order 3(2), exact"
    exits 0 garkcheck --emit tableau --assembled classical.txt
    reads "a = 0 0 2 2, 0, 1 "
    reads "C = 0 4 1, -1 1, -1, -8/3 "
    reads "m = 2, 0, 1, 1 mhat = 2, 0, 1, 0 "
}

transformed_form() {
    garkcheck --emit tableau --assembled ros34pw2 >transformed.txt
    lacks transformed.txt "Gamma ="
    exits 0 garkcheck --json transformed.txt
    says '[.order, .embedded_order, .w_order, .dae_order] == [3, 2, 3, 3]'
}

# refines METHOD ORDERS DIGITS: the orders hold to more digits, and an entry still starts so.
refines() {
    garkcheck --json --tolerance 1e-35 "$1" >out || true
    says '.claims_hold == false'
    garkfit --quiet --refine "$GARK_CATALOGUE/$1.txt" --digits 40 -o refined.txt
    holds refined.txt "$3"
    exits 0 garkcheck --json --tolerance 1e-35 refined.txt
    says "$2"
}

# solves TABLE TEXT: the table has \n for its line breaks.
solves() {
    printf 'param t = 1\n%b\n' "$1" >family.txt
    exits 0 garkcheck --symbolic family.txt
    reads "$2"
}

# refuses TABLE LINE CAUSE
refuses() {
    printf '%b\n' "$1" >bad.txt
    exits 2 garkcheck bad.txt
    grep "^bad.txt:$2:" err >message
    holds message "$3"
}

expect "exchanged drifts and kicks are the suspect" exchanged_flows
expect "a Rosenbrock method goes to the classical form and back" classical_form
expect_with jq "the transformed form keeps every order" transformed_form
expect_with jq "a Shu-Osher table is refined" refines ssp54 '.order == 4' 0.4443704936512
expect_with jq "a Rosenbrock table is refined" refines ros34pw2 \
    '[.order, .embedded_order, .w_order, .dae_order] == [3, 2, 3, 3]' 0.87173304301691
expect_with jq "a composition is refined" refines yoshida6 '.order == 6' 0.7845136104775
expect_with jq "refining keeps the separable order" refines mclachlan-atela4 \
    '.separable_order == 4' 0.5153528374311229

# Rang and Angermann's method has these orders, whether or not the file claims them.
unclaimed_orders() {
    grep -vE '^(require|w-order|dae-order)' "$GARK_CATALOGUE/ros34pw2.txt" >bare.txt
    garkfit --quiet --refine bare.txt --digits 40 -o refined.txt
    exits 0 garkcheck --json --tolerance 1e-35 --require stiffly-accurate refined.txt
    says '[.order, .w_order, .dae_order] == [3, 3, 3]'
}
expect_with jq "refining keeps the orders that are not claimed" unclaimed_orders

# judges TABLE STATUS TEXT
judges() {
    printf '%b\n' "$1" >table.txt
    exits "$2" garkcheck table.txt
    reads "$3"
}

while IFS='|' read -r title table status text; do
    expect "$title" judges "$table" "$status" "$text"
done <<'END'
u = 2 y + h f is not Euler's method|structure = shu-osher\nalpha = 2\nbeta = 1\nrequire real-interval >= 2|2|UNDECIDED
rounded formulas prove nothing for large M|structure = mrgark\nparam M = 2\nAff = 1/2\nbf = 1\nAss = 1/2\nbs = 1\nAfs = 0.5000000000000001 + 1e-16*M^4\nAsf = 0.4999999999999999|0|order 2 for the M that were tried
a negative real step|structure = composition\ngamma = 2, -1\nrequire positive-real-parts|1|FAILS positive-real-parts
the effective order needs b.1 = 1|A = 0; 1/2; -1, 2\nb = 1/6, 2/3, 1/6 + 0.005\ntolerance = 1e-3\nrequire effective-order >= 3|1|FAILS effective-order
an undecided claim is not counted as false|A = 0\nb = 1\norder = 2\nrequire w-order >= 1|1|1 of 2 claims FAILS
END

# The midpoint rules, and the triple jump with t = 1/(2 - 2^(1/3)).
while IFS='|' read -r structure table text; do
    expect "the parameter of a $structure table" solves "structure = $structure\n$table" "$text"
done <<'END'
rosenbrock|A = 0\nGamma = t\nb = 1|order 2 iff t = 1/2 order 3 never
nystrom|c = t\nA = 0\nb = 1/2\nbprime = 1|order 2 iff t = 1/2 order 3 never
2n|A = 0, t\nB = 1/2, 1|order 2 iff t = -1/2 order 3 never
mri|c = 0, 1/2, 1\nW0 =\n0\n1/2\n1/2 - t, t|order 2 iff t = 1 order 3 never
composition|gamma = t, 1 - 2*t, t|t = 1.351207
mrgark|param M = 3\nAff = 1/2\nbf = 1\nAss = 1/2\nbs = 1\nAfs = (l - t)/M\nAsf = 1/2|order 2 iff t = 1/2 order 3 never
END

while IFS='|' read -r structure table line cause; do
    expect "$structure: $cause" refuses "structure = $structure\n$table" "$line" "$cause"
done <<'END'
2n|A = 0, 1\nB = 1, 2, 3|3|B has 3 entries, not 2
2n|A = 1, 1\nB = 1, 2|2|A[1] must be 0
shu-osher|alpha =\n1, 1\n1, 0\nbeta =\n1\n0, 1|3|alpha[1,2] must be 0
nystrom|c = 0\nA = 0\nb = 1/2|1|bprime is missing
mri|c = 0, 1\nW0 =\n1\n1|4|W0[1,1] must be 0
rosenbrock|gamma = 0\na = 0\nC = 0\nm = 1|2|gamma must not be 0
rosenbrock|A = 1\nGamma = 1\nb = 1|2|A[1,1] must be 0
rosenbrock|A = 0\nGamma = 1\nm = 1|4|m does not belong here
composition|alpha = 1|2|alpha is no block of structure composition
END
finish
