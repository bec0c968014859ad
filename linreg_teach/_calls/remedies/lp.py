"""`lp`: the least sum of a power of the residuals."""

import numbers
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize
from scipy.linalg import solve_triangular

from linreg_teach._calls.remedies._robust_scaling import prepare
from linreg_teach._display import number
from linreg_teach._display.progress import progress
from linreg_teach._errors import RegressionError, counted, require_count
from linreg_teach._model.design import Design, build_design
from linreg_teach._model.estimate import Estimate
from linreg_teach._model.fitted_model import announced
from linreg_teach._types import Matrix, Vector
from linreg_teach.remedies import norms


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class NormFit(Estimate):
    """The `Estimate` that `lp` and `lad` return.

    - `.objective`: the least norm, (Σ |e|^power)^(1 / power).
    - `.power`: the power that was given, which for `lad` is 1.
    - `.converged`: whether the coefficients settled within `max_iterations`.
    """

    objective: float
    power: float
    converged: bool


def lp(
    formula: Any,
    data: Any = None,
    power: float = 1.5,
    *,
    max_iterations: int = 1000,
    weights: Any = None,
    intercept: bool = True,
) -> NormFit:
    """Minimise Σ |e|^power, for a power of at least 1.

    `weights` are inverse variances, so each residual is multiplied by its weight's
    root.

    - `power`: 1 is `lad`, 2 is least squares, and `np.inf` minimises the largest |e|
      (if several fits do, it returns one). Only powers below 2 resist outliers at all.
    - `max_iterations`: the most steps to take before giving up, with a warning.

    Taught in Chapter 22. Mathematics: `least_power` and `minimax` in remedies/norms.py.
    """
    real = isinstance(power, numbers.Real) and not isinstance(power, bool)
    if not real or not float(power) >= 1:
        raise RegressionError(
            f"power must be a number of at least 1, but is {power!r}. Below 1 the "
            "criterion has many local minima; to resist outliers more, use lms."
        )
    require_count("max_iterations", max_iterations)
    design = build_design(formula, data, weights, intercept)
    return announced(_fit(design, float(power), max_iterations))


@progress("Minimising")
def _fit(design: Design, power: float, limit: int) -> NormFit:
    problem = prepare(design)
    # The solver's tolerances are absolute, so it gets orthogonal columns of size 1.
    Q, R = np.linalg.qr(problem.X)
    root_n = np.sqrt(len(Q))
    try:
        c, converged, notes = _solve(
            Q * root_n, problem.y, power, limit, problem.negligible
        )
    except np.linalg.LinAlgError as error:
        raise RegressionError(
            f"The solver did not converge ({error}). Look for values that are many "
            "orders of magnitude larger than the rest, such as codes for missing."
        ) from error
    b = solve_triangular(R, c * root_n)
    e = problem.y - problem.X @ b
    objective = norms.norm(e, power) * problem.unit
    if abs(e).max() <= problem.negligible:
        objective = 0.0
        notes.append("The fit is perfect: every residual is zero, up to rounding.")
    method, criterion = {
        1: ("Least absolute deviations", "Sum of absolute residuals"),
        np.inf: ("Minimax regression", "Largest absolute residual"),
    }.get(power, (f"L{power:g} regression", f"L{power:g} norm of the residuals"))
    return problem.estimate(
        NormFit,
        b,
        notes,
        method=method,
        objective=objective,
        power=power,
        converged=converged,
        _lines=(f"{criterion} {number(objective)}",),
        _refit=partial(_fit, power=power, limit=limit),
    )


def _solve(
    X: Matrix, y: Vector, power: float, limit: int, negligible: float
) -> tuple[Vector, bool, list[str]]:
    """The coefficients of orthogonal columns, whether they converged, and any note."""
    b: Vector = X.T @ y / len(y)
    e = y - X @ b
    if (largest := abs(e).max()) <= negligible:
        return b, True, []
    if power == np.inf:
        return b + largest * norms.minimax(X, e / largest), True, []
    if power == 1:
        b, d = _least_absolute(X, y, negligible)
        note = (
            "The solution is not unique: other coefficients give the same sum of "
            "absolute residuals. lp with a power a little above 1 has one solution."
        )
        return b, True, [] if _unique(X, y - X @ b, d, negligible) else [note]
    step, converged = norms.least_power(X, e, np.zeros_like(b), power, limit)
    note = (
        f"The fit did not converge in {counted(limit, 'iteration')}, and these are its "
        "last values. Raise max_iterations; or, for a power near 1 or a very large "
        "one, use lad or power=np.inf, which are solved exactly."
    )
    return b + step, converged, [] if converged else [note]


def _least_absolute(X: Matrix, y: Vector, negligible: float) -> tuple[Vector, Vector]:
    """Solve again on any residuals too small for the solver to see their signs."""
    b, d = norms.least_absolute(X, y)
    e = y - X @ b
    if (wrong := (abs(e) - d * e).max()) > negligible + 1e-9 * abs(e).max():
        step, d = norms.least_absolute(X, e / wrong)
        b = b + wrong * step
    return b, d


def _unique(X: Matrix, e: Vector, d: Vector, negligible: float) -> bool:
    """Whether no move keeps e zero where |d| < 1, and of d's sign where |d| = 1."""
    p = X.shape[1]
    pinned = abs(d) < 1 - 1e-9
    if pinned.any() and np.linalg.matrix_rank(X[pinned]) == p:
        return True
    touching = ~pinned & (abs(e) <= negligible)
    if not touching.any() or np.linalg.matrix_rank(X[pinned | touching]) < p:
        return False
    away = d[touching, None] * X[touching]
    # The allowed moves are a cone, so the sum reaches its limit of -1 or stays at 0.
    move = optimize.linprog(
        away.sum(axis=0),
        A_ub=np.vstack([away, -away.sum(axis=0)]),
        b_ub=np.append(np.zeros(len(away)), 1),
        A_eq=X[pinned],
        b_eq=np.zeros(pinned.sum()),
        bounds=(None, None),
    )
    return bool(move.success and move.fun > -0.5)
