"""Steps that are written by hand, sound and faulty. Usage: steps.py NAME..."""
import math
import struct
import sys

from gark_probe import probe


def add(y, *terms):
    """y + a1 k1 + a2 k2 + ..., for the pairs (a, k)."""
    return [x + sum(a * k[i] for a, k in terms) for i, x in enumerate(y)]


def solve(matrix, right):
    rows = [row + [x] for row, x in zip(matrix, right)]
    for i in range(len(rows)):
        rows[i:] = sorted(rows[i:], key=lambda row: -abs(row[i]))
        pivot = rows[i] = [x / rows[i][i] for x in rows[i]]
        rows = [row if row is pivot else add(row, (-row[i], pivot)) for row in rows]
    return [row[-1] for row in rows]


def shifted(jacobian, a):
    """I - a J."""
    return [[(i == j) - a * x for j, x in enumerate(row)] for i, row in enumerate(jacobian)]


def single(x):
    return struct.unpack("f", struct.pack("f", x))[0]


def rk4(f, t, y, h, fault=None):
    k1 = f(t, y)
    k2 = f(h / 2 if fault == "t" else t + h / 2, add(y, (h / 2, k1)))
    k3 = f(t + h if fault == "time" else t + h / 2, add(y, (0.5 if fault == "h" else h / 2, k2)))
    k4 = f(t + h, add(y, (h, k2 if fault == "slope" else k3)))
    return add(y, (h / 6, k1), (h / 3, k2), (h / 3, k3), (h / 6, k3 if fault == "last" else k4))


def carpenter_kennedy(f, t, y, h, signs=(1, 1, 1, 1, 1), update=1):
    """The 2N method of order 4 in 5 stages, solution 3 of NASA TM-109112 (1994)."""
    A = [0, -567301805773 / 1357537059087, -2404267990393 / 2016746695238,
         -3550918686646 / 2091501179385, -1275806237668 / 842570457699]
    B = [1432997174477 / 9575080441755, 5161836677717 / 13612068292357,
         1720146321549 / 2090206949498, 3134564353537 / 4481467310338,
         2277821191437 / 14882151754819]
    c = [0, 1432997174477 / 9575080441755, 2526269341429 / 6820363962896,
         2006345519317 / 3224310063776, 2802321613138 / 2924317926251]
    du = [0] * len(y)
    for i in range(5):
        du = add([signs[i] * A[i] * x for x in du], (h, f(t + c[i] * h, y)))
        y = add(y, (update * B[i], du))
    return y


def shu_osher(f, t, y, h, share=0.75):
    y1 = add(y, (h, f(t, y)))
    y2 = add([share * x for x in y], (0.25, y1), (h / 4, f(t + h, y1)))
    return add([x / 3 for x in y], (2 / 3, y2), (2 * h / 3, f(t + h / 2, y2)))


def bogacki_shampine(f, t, y, h, form=lambda error: error, rounded=lambda x: x):
    def at(time, *terms):
        return f(rounded(time), [rounded(x) for x in add(y, *terms)])
    k1 = at(t)
    k2 = at(t + h / 2, (h / 2, k1))
    k3 = at(t + 3 * h / 4, (3 * h / 4, k2))
    terms = (2 * h / 9, k1), (h / 3, k2), (4 * h / 9, k3)
    error = add([0] * len(y), (-5 * h / 72, k1), (h / 12, k2), (h / 9, k3),
                (-h / 8, at(t + h, *terms)))
    return [rounded(x) for x in add(y, *terms)], form([rounded(x) for x in error])


def gauss(f, t, y, h, tolerance=1e-17, iterations=200, time=lambda t, c, h: t + c * h,
          rounded=lambda x: x):
    """Two stages, by fixed-point iteration."""
    r = math.sqrt(3) / 6
    k = [[0] * len(y)] * 2
    for _ in range(iterations):
        old = k
        k = [[rounded(x) for x in f(time(t, a + b, h), add(y, (h * a, k[0]), (h * b, k[1])))]
             for a, b in [(0.25, 0.25 - r), (0.25 + r, 0.25)]]
        if max(abs(x - z) for x, z in zip(k[0] + k[1], old[0] + old[1])) < tolerance:
            break
    return [rounded(x) for x in add(y, (h / 2, k[0]), (h / 2, k[1]))]


def shampine_reichelt(f, t, y, h, with_dfdt=True, sign=1):
    """The Rosenbrock pair of order 2(3) in ode23s (SIAM J. Sci. Comput. 18, 1997)."""
    d = 1 / (2 + math.sqrt(2))
    W, T = shifted(f.jacobian(t, y), h * d), [x * with_dfdt for x in f.dfdt(t, y)]
    f0 = f(t, y)
    k1 = solve(W, add(f0, (h * d, T)))
    f1 = f(t + h / 2, add(y, (h / 2, k1)))
    k2 = add(solve(W, add(f1, (-1, k1))), (1, k1))
    new = add(y, (h, k2))
    e = 6 + math.sqrt(2)
    k3 = solve(W, add(f(t + h, new), (-e, k2), (e, f1), (-2, k1), (2, f0), (h * d, T)))
    return new, [sign * h / 6 * x for x in add(k1, (-2, k2), (1, k3))]


def rosenbrock_euler(f, t, y, h, with_dfdt=True):
    """The linearly implicit midpoint rule, of order 2."""
    right = add(f(t, y), (with_dfdt * h / 2, f.dfdt(t, y)))
    return add(y, (h, solve(shifted(f.jacobian(t, y), h / 2), right)))


def extrapolation(f, t, y, h, columns=4):
    """Gragg, Bulirsch and Stoer: order 2 for each column."""
    row = []
    for j in range(1, columns + 1):
        small = h / (2 * j)
        before, now = y, add(y, (small, f(t, y)))
        for k in range(1, 2 * j):
            before, now = now, add(before, (2 * small, f(t + k * small, now)))
        above, row = row, [now]
        for k, old in enumerate(above, 1):
            factor = 1 / ((j / (j - k)) ** 2 - 1)
            row.append(add(row[-1], (factor, row[-1]), (-factor, old)))
    return row[-1]


def strang(f, t, y, h, flow=rk4):
    return flow(f[0], t + h / 2, flow(f[1], t, flow(f[0], t, y, h / 2), h), h / 2)


def substeps(f, t, y, h, count=60):
    for k in range(count):
        y = rk4(f, t + k * h / count, y, h / count)
    return y


def adaptive(f, t, y, h, depth=0):
    new, error = bogacki_shampine(f, t, y, h)
    if depth > 5 or max(map(abs, error)) < 1e-4:
        return new
    return adaptive(f, t + h / 2, adaptive(f, t, y, h / 2, depth + 1), h / 2, depth + 1)


def rejects(f, t, y, h):
    """The estimate is the difference of two equal stages, so only the unit vectors fail it."""
    return y if f(t, y) != f(t, y) else rk4(f, t, y, h)


def fixed_point(f, t, y, a):
    """Solves k = f(t, y + a k), and says whether the first guess was wrong."""
    first = k = f(t, y)
    for _ in range(200):
        k = f(t, add(y, (a, k)))
    return k, k != first


def lazy_jacobian(f, t, y, h):
    """The implicit midpoint rule, with a further call at t only if the iteration is needed."""
    k, iterated = fixed_point(f, t + h / 2, y, h / 2)
    if iterated:
        f(t, y)
    return add(y, (h, k))


def geometric_mean(f, t, y, h):
    k1 = f(t, y)
    k2 = f(t + h, add(y, (h, k1)))
    return [x + h * math.copysign(math.sqrt(abs(a * b)), b) for x, a, b in zip(y, k1, k2)]


def fitted(f, t, y, h):
    """Exponentially fitted, so that its weight depends on h."""
    return add(y, (math.sin(h), f(t, y)))


def with_options(step, **options):
    return lambda f, t, y, h: step(f, t, y, h, **options)


STEPS = {
    "wrong_time": with_options(rk4, fault="time"),
    "wrong_slope": with_options(rk4, fault="slope"),
    "wrong_last_slope": with_options(rk4, fault="last"),
    "missing_t": with_options(rk4, fault="t"),
    "missing_h": with_options(rk4, fault="h"),
    "one_sign": with_options(carpenter_kennedy, signs=(1, 1, -1, 1, 1)),
    "all_signs": with_options(carpenter_kennedy, signs=(-1,) * 5),
    "update_sign": with_options(carpenter_kennedy, update=-1),
    "wrong_share": with_options(shu_osher, share=0.7),
    "absolute_error": with_options(bogacki_shampine, form=lambda error: list(map(abs, error))),
    "error_norm": with_options(bogacki_shampine, form=max),
    "single_explicit": with_options(bogacki_shampine, rounded=single),
    "single_implicit": with_options(gauss, rounded=single),
    "loose_iteration": with_options(gauss, tolerance=1e-3),
    "three_iterations": with_options(gauss, tolerance=0, iterations=3),
    "implicit_missing_h": with_options(gauss, time=lambda t, c, h: t + c),
    "opposite_estimate": with_options(shampine_reichelt, sign=-1),
    "no_dfdt": with_options(rosenbrock_euler, with_dfdt=False),
    "strang_implicit": with_options(strang, flow=gauss),
    "not_a_number": lambda f, t, y, h: [x if x > 0 else math.nan for x in rk4(f, t, y, h)],
    "raises": lambda f, t, y, h: rk4(f, t, y[:0], h)[0],
    "skips_last": lambda f, t, y, h: rk4(f, t, y, h)[:-1] + y[-1:],
    "backward_euler_at_0": lambda f, t, y, h: add(y, (h, fixed_point(f, 0, y, h)[0])),
    "three_substeps": with_options(substeps, count=3),
    "idle": lambda f, t, y, h: y,
}

for name in sys.argv[1:]:
    print(f"gark: name = {name}")
    print(probe(STEPS.get(name) or globals()[name], 2 if name.startswith("strang") else 1))
