"""Smoothing splines, and additive models fitted by backfitting (Chapter 23)."""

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
    """The different values of x, or 50 of them evenly by rank if there are more.

    The smoothing spline has a knot at every different value of x. But further knots
    only add ever more wiggly shapes, which the penalty shrinks to nearly nothing, so 50
    give almost the same curve for far less work. Spacing them by rank puts them where
    the data are.

    Proved in Chapter 23, "The smoothing spline". Run by `lt.additive`, `lt.ace` and
    `lt.avas`.
    """
    values = np.unique(x)
    ranks = np.linspace(0, len(values) - 1, min(len(values), MOST_KNOTS))
    knots = values[ranks.round().astype(int)]
    # Values that differ only by rounding error, as 0.1 + 0.2 and 0.3 do, count once.
    return knots[np.diff(knots, prepend=-np.inf) > 1e-10 * np.ptp(knots)]


def curvature_basis(x: Vector, knots: Vector) -> Matrix:
    """Z such that a + bx + Zc is any natural spline f, and c'c is the integral of f''².

    The second derivative is a broken line, zero at the ends. Over a gap of length h
    between the heights u and v, its square has the integral h(u² + uv + v²)/3. Adding
    the gaps gives a quadratic form m'Fm in the heights m at the inner knots. If
    F = LL', the heights m = (L')⁻¹c make that c'c, and each column of Z is the spline
    whose second derivative has one column of (L')⁻¹ for its heights.

    Proved in Chapter 23, "The smoothing spline". Run by `lt.additive`, `lt.ace` and
    `lt.avas`.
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

    Write the spline as a line plus Zc, where the penalty is λc'c. Taking from each
    column of Z its own least-squares line changes no curvature, and separates the
    problem into a line and a ridge regression on Z. With Z = UDV', ridge keeps the
    share d²/(d² + λ) of the response along each column of U. The shares add up to the
    trace, which falls as λ rises, so just one λ gives df - 1.

    Proved in Chapter 23, "The smoothing spline". Run by `lt.additive`, `lt.ace` and
    `lt.avas`.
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
    """The smoothing spline of trace df, line included, that gives curves of mean 0.

    The spline's fit is the mean, plus the projection on the centred x, plus the bends,
    and the three are orthogonal. Leaving out the mean gives a curve of mean 0. The line
    pays no penalty, so its share is 1, and with the df - 1 of the bends the trace is
    df.

    Proved in Chapter 23, "The smoothing spline". Run by `lt.ace` and `lt.avas`.
    """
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
    """A row of fitted values for each smoother, and whether they settled.

    The parts minimise SSE plus a penalty on each. With all but one held still, that is
    the problem which the remaining smoother solves, for the response y less the other
    parts. So each step is the best for its own part, and lowers the criterion by at
    least the squared length of its move. The moves die away, and since the criterion is
    a convex quadratic, a point at which no part moves is its minimum.

    Proved in Chapter 23, "Backfitting converges". Run by `lt.additive`, `lt.ace` and
    `lt.avas`.
    """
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
