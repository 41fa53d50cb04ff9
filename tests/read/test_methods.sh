#!/usr/bin/env bash
# Files that hold several methods, and typos planted in source code.
# shellcheck source=tests/tap.sh
. "${GARK_SOURCE:?}/tests/tap.sh"

# Kutta's third order method has -1, 2 in its last row; here the 2 is a typo.
library() {
    cat >tables.c <<'END'
#include "tables.h"

void heun(Table *t) {
    static const double A[2][2] = {{0, 0}, {1, 0}};
    static const double b[2] = {0.5, 0.5};
    set_table(t, A, b);
}

void kutta(Table *t) {
    static const double A[3][3] = {{0, 0, 0},
                                   {0.5, 0, 0},
                                   {-1, 3, 0}};
    static const double b[3] = {1. / 6, 2. / 3, 1. / 6};
    static const double c[3] = {0, 0.5, 1};
    set_table(t, A, b);
}

void classical(Table *t) {
    static const double A[4][4] = {{0}, {0.5}, {0, 0.5}, {0, 0, 1}};
    static const double b[4] = {1. / 6, 1. / 3, 1. / 3, 1. / 6};
    set_table(t, A, b);
}
END
}

# orders FILE: prints the name, line and order of each method.
orders() {
    garkcheck --json --only order "$1" | jq -r '"\(.name) \(.method.line) \(.order)"' | paste -sd,
}

every_method_is_reported_with_name_and_line() {
    library
    [ "$(orders tables.c)" = 'heun 4 2,kutta 10 1,classical 19 4' ]
}

a_name_that_comes_again_starts_a_method_whatever_its_shape() {
    cat >again.py <<'END'
A = [1]
b = [1]
A = [[0, 0], [1, 0]]
b = [1/2, 1/2]
A = load("gauss")
b = [1/2, 1/2]
A = [[0, 0], [2/3, 0]]
b = [1/4, 3/4]
bhat = [1, 0]
ralston = Pair(A, b, bhat=bhat)
A = [[0, 0], [1/2, 0]]
b = [0, 1]
END
    [ "$(orders again.py)" = 'method 1 1 1,method 2 3 2,null 5 null,method 4 7 2,method 5 11 2' ]
    [ "$(garkcheck --json --only order --method 5 again.py | jq .embedded_order)" = null ]
}

the_parts_of_a_table_are_no_method() {
    cat >parts.py <<'END'
_b_sol = np.array([1/6, 2/3, 1/6])
_c = np.array([1/2, 1])
kutta = Tableau(a_lower=(np.array([1/2]), np.array([-1, 2])), b_sol=_b_sol, c=_c)
END
    [ "$(orders parts.py)" = 'null 3 3' ]
    cat >convex.f90 <<'END'
subroutine ssp3(f, t, x, h)
    real(8), parameter :: a20 = 0.75d0, a21 = 0.25d0, a30 = 1d0/3, a32 = 2d0/3
    real(8), parameter :: b10 = 1d0, b21 = 0.25d0, b32 = 2d0/3, c1 = 1d0, c2 = 0.5d0
    call f(t, x, fs)
    xs = x + b10*h*fs
    call f(t + c1*h, xs, fs)
    xs = a20*x + a21*xs + b21*h*fs
    call f(t + c2*h, xs, fs)
    xf = a30*x + a32*xs + b32*h*fs
end subroutine
END
    [ "$(orders convex.f90)" = 'null 6 3' ]
}

# first_suspect ORDER FILE: prints its line and column.
first_suspect() {
    garkcheck --json --order "$1" "$2" | jq -r '.suspects[0] | "\(.line):\(.column)"'
}

# Fehlberg's 4(5) pair has 1/4 in its second row, and the classical method 1/2 in its third.
a_typo_changes_neither_layout_nor_roles() {
    cat >fehlberg.py <<'END'
A = [[],
     [1/5],
     [3/32, 9/32],
     [1932/2197, -7200/2197, 7296/2197],
     [439/216, -8, 3680/513, -845/4104],
     [-8/27, 2, -3544/2565, 1859/4104, -11/40]]
b = [25/216, 0, 1408/2565, 2197/4104, -1/5, 0]
bhat = [16/135, 0, 6656/12825, 28561/56430, -9/50, 2/55]
c = [0, 1/4, 3/8, 12/13, 1, 1/2]
END
    [ "$(first_suspect 4 fehlberg.py)" = 2:7 ]
    cat >whole.py <<'END'
tableau = np.array([[0, 0, 0, 0, 0],
                    [.5, .5, 0, 0, 0],
                    [.5, 0, .1, 0, 0],
                    [1, 0, 0, 1, 0],
                    [0, 1/6, 1/3, 1/3, 1/6]])
END
    [ "$(first_suspect 4 whole.py)" = 3:29 ]
}

an_entry_that_starts_with_a_node_has_its_own_place() {
    cat >kutta.py <<'END'
c = [0, 1/2, 1]
A = [[], [c[1]],
     [c[2] - 7, 2]]
b = [1/6, 2/3, 1/6]
END
    [ "$(first_suspect 3 kutta.py)" = 3:14 ]
}

a_formula_beyond_the_limit_on_depth_is_skipped() {
    {
        printf 'A = [[0, 0], [1, 0]]\nb = [1/2, 1/2]\nz = h'
        printf '*3%.0s' {1..4100}
    } >deep.py
    exits 0 garkcheck --order 2 deep.py
}

only_registered_tables_are_methods() {
    cat >register.c <<'END'
void register_all(void) {
    {
        const double A[2][2] = {{0, 0}, {1, 0}}, b[2] = {0.5, 0.5};
        const double binterp[2][2] = {{1, -0.5}, {0, 0.5}};
        add_table(HEUN, &A[0][0], b, binterp[0], binterp[1]);
    }
    {
        const double A[2][2] = {{0.25, 0}, {0.75, 0.25}};
        add_table(SDIRK, &A[0][0], NULL);
    }
}

void adjoint_step(Solver *solver, double h) {
    const Table *table = solver->table;
    const double *b = table->b;
    for (int i = table->s - 1; i >= 0; i--)
        vector_axpy(solver->lambda, -h * b[i], solver->work);
}
END
    [ "$(orders register.c)" = 'HEUN 3 2,SDIRK 8 1' ]
}

the_faulty_method_comes_first() {
    library
    garkcheck tables.c >out || true
    holds out '3 methods; 1 FAULTY'
    grep -E '^[0-9]+ ' out | head -n 1 | grep kutta
    holds out 'A[3,2]'
}

a_claim_belongs_to_the_method_after_it() {
    library
    sed -i 's|^void kutta|// gark: order = 3\n&|' tables.c
    exits 1 garkcheck tables.c
    exits 0 garkcheck --method heun tables.c
    sed -i 's/-1, 3/-1, 2/' tables.c
    exits 0 garkcheck tables.c
}

one_method_is_chosen_by_name_or_number() {
    library
    exits 0 garkcheck --method classical --order 4 tables.c
    exits 1 garkcheck --method 1 --order 3 tables.c
    exits 2 garkcheck --method fehlberg tables.c
    holds err fehlberg
    exits 2 garkcheck --emit tableau tables.c
    holds err 'choose one for --emit with --method'
    exits 0 garkcheck --emit tableau --method heun tables.c
    holds out 'b = 0.5, 0.5'
}

an_unread_method_does_not_stop_the_rest() {
    library
    sed -i 's/{-1, 3, 0}/{-1, from_header, 0}/' tables.c
    exits 2 garkcheck tables.c
    holds out '1 NOT READ'
    holds out "line 12: 'from_header'"
    [ "$(orders tables.c)" = 'heun 4 2,kutta 10 null,classical 19 4' ]
    sed -i 's/{{0, 0}, {1, 0}}/{{0, 0}, {lookup(2, 1), 0}}/' tables.c
    [ "$(orders tables.c)" = 'heun 4 null,kutta 10 null,classical 19 4' ]
}

classes_cases_and_prefixes_tell_methods_apart() {
    cat >classes.py <<'END'
class Midpoint:
    A = [[0, 0], [1/2, 0]]
    B = [0, 1]
class Kutta:
    A = [[0, 0, 0], [1/2, 0, 0], [-1, 2, 0]]
    B = [1/6, 2/3, 1/6]
END
    [ "$(orders classes.py)" = 'Midpoint 2 2,Kutta 5 3' ]
    cat >cases.m <<'END'
switch name
  case 'midpoint'
    A = [0 0; 1/2 0]; b = [0 1];
  case 'kutta'
    A = [0 0 0; 1/2 0 0; -1 2 0]; b = [1 4 1]/6;
end
END
    [ "$(orders cases.m)" = 'midpoint 3 2,kutta 5 3' ]
    cat >prefixes.jl <<'END'
midpoint_A = [0 0; 1//2 0]
kutta_A = [0 0 0; 1//2 0 0; -1 2 0]
midpoint_b = [0, 1]
kutta_b = [1//6, 2//3, 1//6]
END
    [ "$(orders prefixes.jl)" = 'midpoint 1 2,kutta 2 3' ]
}

# Each routine has constants of its own, under the same names.
procedures_keep_their_constants() {
    cat >steps.f90 <<'END'
    module procedure ralston
    real(wp), parameter :: a21 = 2.0_wp/3, b1 = 0.25_wp, b2 = 0.75_wp
    call me%f(t, x, f1)
    call me%f(t + a21*h, x + h*a21*f1, f2)
    xf = x + h*(b1*f1 + b2*f2)
    end procedure ralston
    module procedure kutta
    real(wp), parameter :: a21 = 0.5_wp, b1 = 1.0_wp/6, b2 = 2.0_wp/3
    call me%f(t, x, f1)
    call me%f(t + a21*h, x + h*a21*f1, f2)
    call me%f(t + h, x + h*(2*f2 - f1), f3)
    xf = x + h*(b1*f1 + b2*f2 + b1*f3)
    end procedure kutta
END
    [ "$(orders steps.f90)" = 'ralston 4 2,kutta 10 3' ]
    exits 0 garkcheck --strict --only order steps.f90
}

a_typo_has_its_line_and_column() {
    library
    garkcheck --json --method kutta --order 3 tables.c >out || true
    jq -e '.suspects[0] | .line == 12 and .column == 41' out
}

# suspect_at FILE ORDER: prints the line and column of the first suspect.
suspect_at() {
    garkcheck --json --order "$2" "$1" | jq -r '.suspects[0] | "\(.line):\(.column)"'
}

# Each file has Kutta's third order method with one wrong number, which several entries share.
a_typo_in_a_shared_number_has_its_place() {
    printf 'A = [0 0 0; 1/2 0 0; -1 2 0];\nb = [1 4 1]/8;\n' >divisor.m
    [ "$(suspect_at divisor.m 3)" = 2:13 ]
    cat >factor.py <<'END'
k1 = f(t, y)
k2 = f(t + h/2, y + h/2*k1)
k3 = f(t + h, y - h*k1 + 2*h*k2)
y = y + h/8*(k1 + 4*k2 + k3)
END
    [ "$(suspect_at factor.py 3)" = 4:11 ]
    cat >named.c <<'END'
const double sixth = 1.0 / 8;
const double A[3][3] = {{0}, {0.5}, {-1, 2}}, b[3] = {sixth, 4 * sixth, sixth};
END
    [ "$(suspect_at named.c 3)" = 1:22 ]
}

a_method_built_by_calls_is_listed_as_not_read() {
    library
    cat >>tables.c <<'END'

void midpoint(double t, double h, Vector y) {
    rhs(t, y, k);
    copy(z, y);
    axpy(z, h / 2, k);
    rhs(t + h / 2, z, k);
    axpy(y, h, k);
}
END
    exits 2 garkcheck tables.c
    holds out '4 methods'
    holds out 'built by calls such as axpy'
}

julia_methods_are_named_by_their_types() {
    cat >dispatch.jl <<'END'
function tableau(::Midpoint)
    A = [0 0; 1//2 0]
    b = [0, 1]
end
function tableau(::Kutta)
    A = [0 0 0; 1//2 0 0; -1 2 0]
    b = [1//6, 2//3, 1//6]
end
END
    [ "$(orders dispatch.jl)" = 'Midpoint 2 2,Kutta 6 3' ]
}

expect_with jq "every method is reported with name and line" every_method_is_reported_with_name_and_line
expect_with jq "only registered tables are methods" only_registered_tables_are_methods
expect_with jq "a name that comes again starts a method, whatever its shape" \
    a_name_that_comes_again_starts_a_method_whatever_its_shape
expect_with jq "the parts of a table are no method" the_parts_of_a_table_are_no_method
expect_with jq "a typo changes neither layout nor roles" a_typo_changes_neither_layout_nor_roles
expect "a formula beyond the limit on depth is skipped" a_formula_beyond_the_limit_on_depth_is_skipped
expect_with jq "an entry that starts with a node has its own place" \
    an_entry_that_starts_with_a_node_has_its_own_place
expect "the faulty method comes first" the_faulty_method_comes_first
expect "a claim belongs to the method after it" a_claim_belongs_to_the_method_after_it
expect "one method is chosen by name or number" one_method_is_chosen_by_name_or_number
expect_with jq "an unread method does not stop the rest" an_unread_method_does_not_stop_the_rest
expect_with jq "classes, cases and prefixes tell methods apart" classes_cases_and_prefixes_tell_methods_apart
expect_with jq "procedures keep their constants" procedures_keep_their_constants
expect_with jq "a typo has its line and column" a_typo_has_its_line_and_column
expect_with jq "a typo in a shared number has its place" a_typo_in_a_shared_number_has_its_place
expect "a method built by calls is listed as not read" a_method_built_by_calls_is_listed_as_not_read
expect_with jq "Julia's methods are named by their types" julia_methods_are_named_by_their_types
finish
