"""Chapter 23: smoothing splines, and additive models fitted by backfitting."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize
from scipy.linalg import solve_triangular

from linreg_teach._released import limit_formerly
from linreg_teach._types import Matrix, Vector
from linreg_teach.estimation.splines import b_splines

MOST_KNOTS = 50


class Smoother(NamedTuple):
    """The matrix U diag(shrink) U', where U has orthonormal columns."""

    U: Matrix
    shrink: Vector  # each in (0, 1]; all ones make a projection

    def __call__(self, r: Vector) -> Vector:
        return self.U @ (self.shrink * (r @ self.U))


def spline_knots(x: Vector) -> Vector:
    """The different values of x, or 50 of them evenly by rank if there are more."""
    values = np.unique(x)
    ranks = np.linspace(0, len(values) - 1, min(len(values), MOST_KNOTS))
    knots = values[ranks.round().astype(int)]
    # Values that differ only by rounding error, as 0.1 + 0.2 and 0.3 do, count once.
    return knots[np.diff(knots, prepend=-np.inf) > 1e-10 * np.ptp(knots)]


def curvature_basis(x: Vector, knots: Vector) -> Matrix:
    """Z such that a + bx + Zc is any natural spline f, and c'c is the integral of f''².

    The second derivative is a broken line, zero at the ends, so the integral is a
    quadratic form in its heights at the inner knots.
    """
    h = np.diff(knots)
    form = np.diag(h[:-1] + h[1:]) / 3 + np.diag(h[1:-1], -1) / 6  # its lower half
    heights = np.linalg.inv(np.linalg.cholesky(form)).T
    # The line a + bx stands in for the first two B-splines.
    second = b_splines(knots, knots, 3, derivative=2)[:, 2:]
    coef = solve_triangular(second, np.pad(heights, [(1, 1), (0, 0)]), lower=True)
    return b_splines(x, knots, 3)[:, 2:] @ coef


def bend_smoother(x: Vector, df: float, root_w: Vector) -> Smoother:
    """What a smoothing spline adds to the least-squares line: df - 1 of its trace.

    It acts on vectors whose rows have been multiplied by the roots of their weights.
    """
    x = (x - x.min()) / np.ptp(x)
    knots = spline_knots(x)
    if df <= 1 or len(knots) < 3:
        return Smoother(np.empty((len(x), 0)), np.empty(0))
    line = np.linalg.qr(np.column_stack([root_w, root_w * x]))[0]
    Z = root_w[:, None] * curvature_basis(x, knots)
    U, d, _ = np.linalg.svd(Z - line @ (line.T @ Z), full_matrices=False)
    U, d = U[:, d > 1e-12 * d[0]], d[d > 1e-12 * d[0]] / d[0]
    if df - 1 >= len(d) - 1e-6:  # all the freedom that these values of x allow
        return Smoother(U, np.ones(len(d)))

    def shrink(log_penalty: float) -> Vector:
        return d**2 / (d**2 + np.exp(log_penalty))

    log_penalty = optimize.brentq(lambda t: shrink(t).sum() + 1 - df, -90, 90)
    return Smoother(U, shrink(log_penalty))


def spline_smoother(x: Vector, df: float) -> Smoother:
    """The smoothing spline of trace df, line included, that gives curves of mean 0."""
    U, shrink = bend_smoother(x, df, np.ones(len(x)))
    line = (x - x.mean()) / np.linalg.norm(x - x.mean())
    return Smoother(np.column_stack([line, U]), np.append(1.0, shrink))


@limit_formerly("cycles")
def backfit(
    y: Vector,
    smoothers: Sequence[Smoother],
    max_iterations: int = 1000,
    tol: float = 1e-9,
) -> tuple[Matrix, bool]:
    """A row of fitted values for each smoother, and whether they settled."""
    parts, e = np.zeros((len(smoothers), len(y))), y
    for _ in range(max_iterations):
        before = parts.copy()
        for j, smooth in enumerate(smoothers):
            partial = e + parts[j]  # y less all the other parts
            parts[j] = smooth(partial)
            e = partial - parts[j]
        if np.linalg.norm(parts - before) <= tol * np.linalg.norm(y):
            return parts, True
    return parts, False
