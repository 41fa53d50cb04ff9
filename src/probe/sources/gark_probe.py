"""Measures one step of an ODE solver for garkcheck. Save this file as gark_probe.py, and run

    from gark_probe import probe

    def step(f, t, y, h):
        return my_solver(f, t, y, h)        # y after one step, or (y, error estimate)

    print(probe(step))                      # python3 my_test.py | garkcheck -

f(t, y) returns a list. A solver that wants exact derivatives calls f.jacobian(t, y), a list of
rows, and f.dfdt(t, y). For y' = f1 + ... + fN, call probe(step, N); f is then a list of N such
functions. The length of y changes from call to call. Turn off the control of the step size.
"""
from __future__ import annotations

import traceback
from math import inf, nan
from typing import Any, Callable, NamedTuple

# The start, the step size, the size of y, its offset from 0, and a rate for the last component.
SETTINGS = [(1.0, 0.5, 1.0, 0.0, 0.0), (0.7, 0.3, -0.001, 0.7, 0.3)]


class Tree(NamedTuple):
    parents: list[int]  # of each vertex; that of the root is -1
    colours: list[int]  # the partition of each vertex, from 1; 0 is a leaf for explicit time
    last: int = 0  # the index of the last branch that was grafted on the root


class System:
    """y[v]' is the product of y[u] over the children u of the vertex v, so one step returns the
    tree's elementary weight. The last component is the sum of the others: a B-series keeps that.
    Without a tree, the k-th call of f returns the k-th unit vector, which shows the tableau."""

    def __init__(self, tree: Tree, setting: int, stages: int = 0) -> None:
        self.t, self.h, self.unit, self.offset, self.rate = SETTINGS[setting]
        self.tree, self.stages, self.used_jacobian = tree, stages, False
        self.calls: list[tuple[int, float, list[float]]] = []
        self.sizes = [1] * len(tree.parents)
        for v in reversed(range(1, len(tree.parents))):
            self.sizes[tree.parents[v]] += self.sizes[v]
        self.scales = [self.unit / 2**size for size in self.sizes]

    def products(self, colour: int, t: Any, y: Any, derived: int = 0) -> list[Any]:
        """The right side, or the derivative of its term that has the factor `derived`."""
        out = [size * scale / self.h * (own == colour)
               for size, scale, own in zip(self.sizes, self.scales, self.tree.colours)]
        for v in range(1, len(out)):
            x, scale, offset = ((y[v], self.scales[v], self.offset) if self.tree.colours[v]
                                else (t - self.t, self.h, 0.0))
            out[self.tree.parents[v]] *= 1 / scale if v == derived else x / scale - offset
        return out

    def slope(self, colour: int, t: Any, y: Any) -> list[Any]:
        self.calls.append((colour, t, list(y)))
        if self.stages:
            k = len(self.calls) - 1
            return [self.unit / self.h * (j == k) for j in range(self.stages)] + [0.0]
        out = self.products(colour, t, y)
        return out + [sum(out) + self.rate * (y[-1] - sum(y[:-1]))]

    def derivatives(self, colour: int, t: Any, y: Any) -> list[list[float]]:
        """The Jacobian, with df/dt as a further column."""
        self.used_jacobian, n = True, len(y)
        rows = [[0.0] * (n + 1) for _ in range(n - 1)]
        rows.append([-self.rate] * (n - 1) + [self.rate, 0.0])
        for v, parent in enumerate(self.tree.parents[1:], 1):
            for row in rows[parent], rows[-1]:
                row[v if self.tree.colours[v] else n] += self.products(colour, t, y, v)[parent]
        return rows

    def run(self, step: Callable[..., Any], partitions: int, y: list[float]) -> list[list[float]]:
        """The new y and the error estimate."""
        f = [Partition(self, colour + 1) for colour in range(partitions)]
        new = step(f if partitions > 1 else f[0], self.t, list(y), self.h)
        paired = len(new) == 2 and hasattr(new[0], "__len__") and len(new[0]) == len(y)
        new, error = new if paired else (new, [nan] * len(y))
        if len(new) != len(y):
            raise ValueError(f"the step returned {len(new)} values for {len(y)}")
        if not hasattr(error, "__len__") or len(error) != len(y):
            error = [inf] * len(y)
        return [[float(x) for x in new], [float(x) for x in error]]


class Partition:
    def __init__(self, system: System, colour: int) -> None:
        self.system, self.colour = system, colour

    def __call__(self, t: Any, y: Any) -> list[Any]:
        return self.system.slope(self.colour, t, y)

    def jacobian(self, t: Any, y: Any) -> list[list[float]]:
        return [row[:-1] for row in self.system.derivatives(self.colour, t, y)]

    def dfdt(self, t: Any, y: Any) -> list[float]:
        return [row[-1] for row in self.system.derivatives(self.colour, t, y)]


def line(word: str, numbers: list[Any]) -> str:
    return " ".join(["probe", word] + [f"{float(x):.17g}" for x in numbers])


def graft(forest: list[Tree], size: int) -> list[Tree]:
    """Each tree of this size once: a smaller one with a branch that follows all its others."""
    bases = [[tree for tree in forest if len(tree.parents) == n and tree.colours[0]]
             for n in range(size)]
    return [Tree(base.parents + [0] + [p + len(base.parents) for p in branch.parents[1:]],
                 base.colours + branch.colours, k)
            for k, branch in enumerate(forest)
            for base in bases[size - len(branch.parents)] if base.last <= k]


def measure_trees(out: list[str], step: Callable[..., Any], partitions: int) -> int:
    """Goes on until a condition fails. Returns the number of stages of an explicit step, or 0."""
    forest = [Tree([-1], [colour]) for colour in range(partitions + 1)]
    calls: list[int] = []
    times: set[tuple[int, int]] = set()
    fails = used_jacobian = False
    for size in range(1, 12):
        trees = graft(forest, size) if size > 1 else forest[1:]
        forest += trees if size > 1 else []
        for timed in False, True:
            for tree in [tree for tree in trees if (0 in tree.colours) == timed]:
                numbers: list[Any] = [size] + [p + 1 for p in tree.parents] + tree.colours
                for setting in 0, 1:
                    system = System(tree, setting)
                    start = [system.offset * scale for scale in system.scales]
                    y, error = system.run(step, partitions, start + [sum(start)])
                    weight = y[0] / system.scales[0] - system.offset
                    count = len({float(call[1]) for call in system.calls})
                    numbers += [len(system.calls), count, weight, error[0] / system.scales[0],
                                (y[-1] - sum(y[:-1])) / system.unit]
                    calls.append(len(system.calls))
                    times.add((setting, count))
                    used_jacobian |= system.used_jacobian
                    fails |= not timed and not abs(weight - 1) <= 0.001
                out.append(line("tree", numbers))
            if size >= 4 and min(calls) == max(calls) <= 100 and not used_jacobian:
                return calls[0]
            if size >= 4 and (fails or len(times) > 2 or len(calls) > 10000 or sum(calls) > 10**6):
                return 0
    return 0


def measure_stages(out: list[str], step: Callable[..., Any], partitions: int, stages: int) -> None:
    for setting in 0, 1:
        system = System(Tree([], []), setting, stages)
        result = system.run(step, partitions, [0.0] * stages + [system.unit])
        for colour, t, y in system.calls[:stages + 1]:
            out.append(line("stage", [setting + 1, colour, (float(t) - system.t) / system.h]
                            + [float(x) / system.unit for x in y]))
        for word, y in zip(["result", "estimate"], result):
            out.append(line(word, [setting + 1] + [x / system.unit for x in y]))


def probe(step: Callable[..., Any], partitions: int = 1) -> str:
    """Calls step(f, t, y, h) on many small systems, and returns the text that garkcheck reads."""
    out = [f"gark-probe 1 Python {partitions}"]
    try:
        stages = measure_trees(out, step, partitions)
        if stages:
            measure_stages(out, step, partitions, stages)
    except Exception as error:
        traceback.print_exc()
        out.append(" ".join(["probe failed", type(error).__name__ + ":"] + str(error).split()))
    return "\n".join(out + ["probe end", ""])
