#!/bin/bash
# Every file of the catalogue has true claims, and claims all the order that it has.
# shellcheck source=tests/tap.sh
. "$GARK_SOURCE/tests/tap.sh"

claim() {
    sed -n "s/^$1 *= *\([0-9]*\).*/\1/p" "$2" | grep . || echo null
}

is_as_claimed() {
    head -1 "$1" | grep '^# .'
    exits 0 garkcheck --json --only order "$1"
    jq -e --argjson order "$(claim order "$1")" --argjson embedded "$(claim embedded-order "$1")" \
        '.order == $order and .order_nonautonomous == $order and .embedded_order == $embedded' out
}

# Kennedy and Carpenter publish long fractions that only approximate, and the others decimals.
published_methods_are_exact() {
    local files rounded='ark[34]|carpenter-kennedy4|feagin14|imex-mri-gark3a|kahan-li8'
    rounded+='|mclachlan-atela4|rodas\.|ros34pw2|sofroniou|ssp54|yoshida6'
    mapfile -t files < <(grep -l '^# Source: ' "$GARK_CATALOGUE"/*.txt | grep -vE "/($rounded)")
    garkcheck --json --only order "${files[@]}" | jq -es 'length >= 43 and all(.exact)'
}

for file in "$GARK_CATALOGUE"/*.txt; do
    expect "${file##*/} is as it claims" is_as_claimed "$file"
done
expect "published methods are exact" published_methods_are_exact
finish
