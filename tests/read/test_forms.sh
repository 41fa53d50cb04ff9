#!/usr/bin/env bash
# Methods in source code that are not Butcher tableaux. The orders are the published ones.
# shellcheck source=tests/tap.sh
. "${GARK_SOURCE:?}/tests/tap.sh"

# has FILE VERDICT [WARNINGS]: the verdict is the structure, the order and the embedded order.
has() {
    garkcheck --json --only order "$1" >out || true
    jq -r '"\(.structure) \(.order) \(.embedded_order) \([.warnings[].code] | join(","))"' out >found
    echo "$2 ${3-}" | diff - found
}

# Sandu's MRI-GARK-ERK33a.
cat >mri.c <<'END'
void erk33(Coupling *C) {
    C->c[1] = 1.0 / 3; C->c[2] = 2.0 / 3; C->c[3] = 1;
    C->W[0][1][0] = 1.0 / 3;
    C->W[0][2][0] = -1.0 / 3; C->W[0][2][1] = 2.0 / 3;
    C->W[0][3][1] = -2.0 / 3; C->W[0][3][2] = 1;
    C->W[0][4][0] = 1.0 / 12; C->W[0][4][1] = -1.0 / 3; C->W[0][4][2] = 7.0 / 12;
    C->W[1][3][0] = 0.5; C->W[1][3][2] = -0.5;
}
END
# Luan, Chinomona and Reynolds' MERK2, without the powers of c.
cat >merk.c <<'END'
void merk2(Coupling *C) {
    double c2 = 0.5;
    C->c[1] = c2; C->c[2] = 1;
    for (int i = 1; i < 3; i++)
        C->W[0][i][0] = 1;
    C->W[1][2][0] = -1 / c2; C->W[1][2][1] = 1 / c2;
}
END
# The two-stage Rosenbrock method of Verwer and others, in three layouts.
cat >ros2.f90 <<'END'
subroutine ros2
  g = 1.0d0 + 1.0d0/sqrt(2.0d0)
  gamma = g
  ros_A(1) = 1.0d0/g
  ros_C(1) = -2.0d0/g
  ros_M(1) = 3.0d0/(2.0d0*g)
  ros_M(2) = 1.0d0/(2.0d0*g)
end subroutine
END
cat >scaled.py <<'END'
gamma = 1 + 1 / sqrt(2)
a = [[0, 0], [1, 0]]
C = [[0, 0], [-2, 0]]
m = [3 / 2, 1 / 2]
END
cat >bare.py <<'END'
gamma = 1 + 1 / sqrt(2)
A = [[0, 0], [1, 0]]
Gamma = [[0, 0], [-2 * gamma, 0]]
b = [1 / 2, 1 / 2]
END
cat >shu_osher.py <<'END'
alpha = [[1, 0], [0.5, 0.5]]
beta = [[1, 0], [0, 0.5]]
END
cat >modified.py <<'END'
alpha = [[0, 0], [1, 0], [0, 0.5]]
beta = [[0, 0], [1, 0], [0, 0.5]]
END
cat >williamson.py <<'END'
A = [0, -5 / 9, -153 / 128]
B = [1 / 3, 15 / 16, 8 / 15]
END
cat >nystrom.py <<'END'
c = [0, 1 / 2, 1]
A = [[0, 0, 0], [1 / 8, 0, 0], [0, 1 / 2, 0]]
b = [1 / 6, 1 / 3, 0]
bp = [1 / 6, 2 / 3, 1 / 6]
END
cat >jump.py <<'END'
gamma = [1.3512071919596578, -1.7024143839193153, 1.3512071919596578]
END

while IFS='|' read -r file verdict warnings; do
    expect_with jq "$file is $verdict" has "$file" "$verdict" "$warnings"
done <<'END'
mri.c|mri 3 2|
merk.c|mri-sr 2 null|
ros2.f90|rosenbrock 2 null|
scaled.py|rosenbrock 2 null|guessed
bare.py|rosenbrock 2 null|
shu_osher.py|shu-osher 2 null|
modified.py|shu-osher 2 null|guessed
williamson.py|2n 3 null|
nystrom.py|nystrom 4 null|
jump.py|composition 4 null|guessed
END

typo_in_coupling() {
    sed 's|\[2\]\[1\] = 2.0|[2][1] = 5.0|' mri.c >typo.c
    exits 1 garkcheck --order 3 typo.c
    holds out "W0[3,2] is"
    holds out "line 4"
}
expect "a typo in a coupling keeps the form, and is found" typo_in_coupling

lost_coupling() {
    sed 's|= 0.5;|= f(t, y);|' mri.c >lost.c
    exits 2 garkcheck lost.c
}
expect "a coupling that is not constant is refused" lost_coupling

# A method with stage restarts has no G1.
stray_coupling() {
    sed 's|C->c\[1\] = c2;|& C->G[1][2][1] = 0.25;|' merk.c >stray.c
    exits 2 garkcheck stray.c
    holds err G1
}
expect "a coupling that the family lacks is refused" stray_coupling

# reads_back METHOD VERDICT FORMAT...
reads_back() {
    for format in "${@:3}"; do
        garkcheck --emit "${format%.*}" "$1" >"emitted.${format#*.}"
        has "emitted.${format#*.}" "$2"
    done
}
while IFS='|' read -r method verdict; do
    expect_with jq "code for $method reads back" \
        reads_back "$method" "$verdict" c.h fortran.f90 python.py julia.jl json.json
done <<'END'
rodas3|rosenbrock 3 2
rkn434|nystrom 4 3
mri-gark-erk33a|mri 3 2
imex-mri-sr21|mri-sr 2 1
yoshida6|composition 6 null
END
expect_with jq "LaTeX keeps the embedded rows" reads_back merk32 'mri-sr 3 2' latex.tex
finish
