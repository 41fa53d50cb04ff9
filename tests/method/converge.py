"""Prints the rate at which a method converges on a nonlinear problem.

Usage: converge.py TABLEAU PROBLEM STEPS [M]

It reads the tableau file itself, and steps by the definition of each structure.
"""
import cmath
import math
import re
import sys


class Pair:
    """A vector of the plane."""

    def __init__(self, q, p):
        self.q, self.p = q, p

    def __add__(self, other):
        return Pair(self.q + other.q, self.p + other.p)

    def __rmul__(self, factor):
        return Pair(factor * self.q, factor * self.p)


ZERO, START = Pair(0, 0), Pair(0.7, 0.4)


def dot(row, values, zero=ZERO):
    """The shorter list ends the sum."""
    return sum((a * value for a, value in zip(row, values)), zero)


class Table:
    def __init__(self, path):
        self.text, self.names = {}, {"sqrt": math.sqrt, "I": 1j}
        with open(path, encoding="utf-8") as lines:
            for line in lines:
                found = re.match(r"(let |param )?([\w{}-]+) =(.*)", line)
                if found and found[1]:
                    self.names[found[2]] = self.value(found[3])
                elif found:
                    rows = self.text[found[2]] = found[3].strip().splitlines()
                elif line.startswith(" "):
                    rows.append(line)

    def value(self, text):
        return eval(text.strip().replace("^", "**"), {"__builtins__": {}}, self.names)

    def matrix(self, name):
        return [[self.value(x) for x in row.split(",")] for row in self.text[name]]

    def vector(self, name):
        return self.matrix(name)[0]

    def powers(self, letter):
        """The matrices W0, W1, ... or G0, G1, ..."""
        return [self.matrix(f"{letter}{k}") for k in range(9) if f"{letter}{k}" in self.text]


def fast(y):
    return Pair(y.p * y.p - y.q, cmath.sin(y.q) * y.p)


def slow_explicit(y):
    return Pair(cmath.cos(y.q * y.p), -y.q * y.q)


def slow_implicit(y):
    return Pair(-y.q * y.p, cmath.exp(-y.p) - y.q)


def slow(y):
    return slow_explicit(y) + slow_implicit(y)


def whole(y):
    return fast(y) + slow(y)


def force(q):
    return -cmath.sin(2 * q) - q * q


def constrained(y):
    """The slope of q, and the constraint that p meets."""
    return Pair(whole(y).q, y.p * cmath.exp(y.p - START.p) - START.p * (y.q / START.q) ** 2)


def on_constraint(y):
    p = START.p
    for _ in range(12):
        p -= constrained(Pair(y.q, p)).p / ((1 + p) * cmath.exp(p - START.p))
    return Pair(y.q, p)


PROBLEMS = {
    "ode": whole,
    "wrong-jacobian": whole,
    "dae": constrained,
    "separable": lambda y: Pair(y.p, force(y.q)),
    "damped": lambda y: Pair(y.p, force(y.q) - y.q * cmath.sin(y.p)),
    "split": lambda y: Pair(cmath.sinh(y.p) + y.p * y.p, force(y.q)),
}


def flow(f, y, steps):
    """The classical Runge-Kutta method for y' = f(t, y), from 0 to 1."""
    h = 1 / steps
    for n in range(steps):
        k1 = f(n * h, y)
        k2 = f((n + 0.5) * h, y + h / 2 * k1)
        k3 = f((n + 0.5) * h, y + h / 2 * k2)
        k4 = f((n + 1) * h, y + h * k3)
        y += h / 6 * dot([1, 2, 2, 1], [k1, k2, k3, k4])
    return y


def fixed_point(function, x):
    for _ in range(15):
        x = function(x)
    return x


def low_storage(table, problem, y, h):
    d = ZERO
    for a, b in zip(table.vector("A"), table.vector("B")):
        d = a * d + h * whole(y)
        y += b * d
    return y


def shu_osher(table, problem, y, h):
    u = [y]
    for alpha, beta in zip(table.matrix("alpha"), table.matrix("beta")):
        u.append(dot(alpha, u) + h * dot(beta, map(whole, u)))
    return u[-1]


def nystrom(table, problem, y, h):
    k = []
    for i, (c, row) in enumerate(zip(table.vector("c"), table.matrix("A"))):
        p = y.p + h * dot(table.matrix("Aprime")[i], k, 0) if "Aprime" in table.text else math.nan
        k.append(PROBLEMS[problem](Pair(y.q + c * h * y.p + h * h * dot(row, k, 0), p)).p)
    return Pair(y.q + h * y.p + h * h * dot(table.vector("b"), k, 0),
                y.p + h * dot(table.vector("bprime"), k, 0))


def rosenbrock(table, problem, y, h):
    f, mass, k = PROBLEMS[problem], 0 if problem == "dae" else 1, []
    # A complex step gives the columns of the Jacobian to full precision.
    moved = [f(y + Pair(1e-30j, 0)), f(y + Pair(0, 1e-30j))]
    left, right = [1e30 * Pair(x.q.imag, x.p.imag) for x in moved]
    if problem == "wrong-jacobian":
        left, right = Pair(-1, 0.5), Pair(0.8, 0.3)

    def solve(g, r):
        """The x with (mass matrix - g J) x = r."""
        a, b, c, d = 1 - g * left.q, -g * right.q, -g * left.p, mass - g * right.p
        return 1 / (a * d - b * c) * Pair(d * r.q - b * r.p, a * r.p - c * r.q)

    if "Gamma" in table.text:
        for row, gamma in zip(table.matrix("A"), table.matrix("Gamma")):
            old = dot(gamma, k)
            k.append(solve(h * gamma[-1], h * (f(y + dot(row, k)) + old.q * left + old.p * right)))
        return y + dot(table.vector("b"), k)
    g = h * table.vector("gamma")[0]
    for row, c in zip(table.matrix("a"), table.matrix("C")):
        old = 1 / h * dot(c, k)
        k.append(solve(g, g * (f(y + dot(row, k)) + Pair(old.q, mass * old.p))))
    return y + dot(table.vector("m"), k)


def forced_flow(y, h, length, terms):
    """The fast part, forced by the terms (k, slope) with the weight t^k."""
    return flow(lambda t, v: h * sum((t ** k * x for k, x in terms), length * fast(v)), y, 8)


def mri(table, problem, y, h):
    c, w, g, z = table.vector("c"), table.powers("W"), table.powers("G"), [y]
    parts = [(w, slow_explicit), (g, slow_implicit)] if w and g else [(w or g, slow)]
    for i in range(1, len(c)):
        def stage(guess):
            terms = [(k, dot(matrix[i], map(f, z + [guess])))
                     for matrices, f in parts for k, matrix in enumerate(matrices)]
            return forced_flow(z[-1], h, c[i] - c[i - 1], terms)
        z.append(fixed_point(stage, y) if c[i] == c[i - 1] else stage(y))
    return z[-1]


def mri_restarts(table, problem, y, h):
    c, z = table.vector("c"), [y]
    for i in range(1, len(c)):
        terms = [(k, dot(matrix[i], map(slow, z))) for k, matrix in enumerate(table.powers("W"))]
        v = forced_flow(y, h, c[i], terms)
        row = table.matrix("G0")[i] if "G0" in table.text else []
        z.append(fixed_point(lambda x: v + h * dot(row, map(slow_implicit, z + [x])), y))
    return z[-1]


def mrgark(table, problem, y, h):
    ratio = table.names["M"]

    def coupling(name, index):
        table.names["l"] = index
        special = name + {1: "{first}", ratio: "{last}"}.get(index, "")
        return table.matrix(special if special in table.text else name)

    aff, ass = table.matrix("Aff"), table.matrix("Ass")
    blocks = [(coupling("Afs", n), coupling("Asf", n)) for n in range(1, ratio + 1)]
    slows, fasts = [ZERO] * len(ass), [[ZERO] * len(aff) for _ in blocks]
    # All stages are iterated together, so that their order does not matter.
    for _ in range(20):
        v = y
        for k, (afs, _) in zip(fasts, blocks):
            for i, row in enumerate(aff):
                k[i] = fast(v + h / ratio * dot(row, k) + h * dot(afs[i], slows))
            v += h / ratio * dot(table.vector("bf"), k)
        for i, row in enumerate(ass):
            coupled = sum((dot(asf[i], k) for k, (_, asf) in zip(fasts, blocks)), ZERO)
            slows[i] = slow(y + h * dot(row, slows) + h / ratio * coupled)
    return v + h * dot(table.vector("bs"), slows)


def sweeps(rows, problem, y, h):
    """The slope of q depends on p alone, and that of p on q, so both flows are exact."""
    for drift, kick in rows:
        y += Pair(drift * h * PROBLEMS[problem](y).q, 0)
        y += Pair(0, kick * h * PROBLEMS[problem](y).p)
    return y


def splitting(table, problem, y, h):
    return sweeps(table.matrix("alpha"), problem, y, h)


def composition(table, problem, y, h):
    for gamma in table.vector("gamma"):
        y = sweeps([(0.5, 1), (0.5, 0)], problem, y, gamma * h)
    return y


STEPPERS = {"2n": low_storage, "shu-osher": shu_osher, "nystrom": nystrom, "rosenbrock": rosenbrock,
            "mri": mri, "mri-sr": mri_restarts, "mrgark": mrgark, "splitting": splitting,
            "composition": composition}


def main(path, problem, steps, ratio=None):
    table = Table(path)
    if ratio:
        table.names["M"] = int(ratio)
    step = STEPPERS[table.text["structure"][0]]
    project = on_constraint if problem == "dae" else lambda y: y
    exact = project(flow(lambda t, y: PROBLEMS[problem](project(y)), START, 1000))
    errors = []
    for count in int(steps), 2 * int(steps):
        y = START
        for _ in range(count):
            y = step(table, problem, y, 1 / count)
        errors.append(abs(y.q - exact.q) + abs(y.p - exact.p))
    print(f"{math.log2(errors[0] / errors[1]):.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
