"""Probes a solver of SciPy. Usage: scipy_solvers.py RK23|RK45|DOP853|Radau [loose]"""
import sys

import scipy.integrate
from gark_probe import probe

name, loose = sys.argv[1], len(sys.argv) > 2
scipy.integrate._ivp.radau.NEWTON_MAXITER = 6 if loose else 50


def step(f, t, y, h):
    options = {"jac": f.jacobian} if name == "Radau" else {}
    solver = getattr(scipy.integrate, name)(f, t, y, t + 2 * h, first_step=h, rtol=1e3, atol=1e3,
                                            **options)
    if not loose:
        solver.newton_tol = 1e-18
    solver.step()
    return (solver.y, h * solver.K.T @ solver.E) if name.startswith("RK") else solver.y


print(probe(step))
