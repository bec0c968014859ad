"""Splines: truncated powers, B-splines and natural cubic splines (Chapter 4).

`knots` is always increasing and distinct, and includes the two boundary knots.
"""

import numpy as np

from linreg_teach._types import Matrix, Vector
from linreg_teach.estimation.coding import indicators


def truncated_powers(x: Vector, knots: Vector, degree: int) -> Matrix:
    """1, x, ..., x^degree, then for each inner knot a power that starts there.

    At a knot t, the two pieces of a spline of degree d agree in their value and first
    d - 1 derivatives. So their difference, expanded about t, is a single term
    γ(x - t)ᵈ. The spline is therefore its leftmost polynomial plus, for each inner
    knot, a multiple of the power that is zero up to t and (x - t)ᵈ after it.

    Proved in Chapter 4, "Truncated powers". No call runs it: `lt.lm` runs `b_splines`
    for bs(x), since they span the same space with columns that are far less alike.
    """
    x = x.astype(float)  # powers of integers overflow without warning
    powers = x[:, None] ** np.arange(degree + 1)
    past_knot = np.maximum(x[:, None] - knots[1:-1], 0)
    return np.column_stack([powers, past_knot**degree])


def b_splines(x: Vector, knots: Vector, degree: int, derivative: int = 0) -> Matrix:
    """The len(knots) + degree - 1 B-splines at x, or one of their derivatives.

    Those of degree 0 are the indicators of the pieces. To raise the degree, split each
    into the shares (end - x)/(end - start) and (x - start)/(end - start), and join each
    rising share to the next falling one. The shares add up to 1, so the B-splines do
    too. For the slope, put -degree and degree for the two numerators. The book proves
    neither that rule nor that these are a basis.

    Explained in Chapter 4, "Splines". Run by `lt.lm` and every other fit whose formula
    has bs(x) or ns(x), and by `lt.additive`.
    """
    if degree == 0:
        piece = np.searchsorted(knots[1:-1], x, side="right")  # end pieces never end
        steps = indicators(piece, len(knots) - 1, baseline=False)
        return np.zeros_like(steps) if derivative else steps
    # Each B-spline of the degree below lives between its `start` and its `end`.
    padded = np.pad(knots, degree - 1, mode="edge")
    start, end = padded[:-degree], padded[degree:]
    below = b_splines(x, knots, degree - 1, max(derivative - 1, 0)) / (end - start)
    if derivative:
        falling, rising = -degree * below, degree * below
    else:
        falling, rising = (end - x[:, None]) * below, (x[:, None] - start) * below
    # The falling share stays in its column, and the rising share joins the next.
    zero = np.zeros(len(x))
    return np.column_stack([falling, zero]) + np.column_stack([zero, rising])


def natural_splines(x: Vector, knots: Vector) -> Matrix:
    """With a constant, a basis of the cubic splines that are straight past the ends.

    A cubic spline Bc can go on smoothly along its tangents if it has no curvature at
    either end. That is Cc = 0, where the two rows of C are the second derivatives of
    the B-splines there. In the complete QR of C', the first two columns of Q span those
    rows, so the other columns span the c that qualify. The B-splines add up to 1, so
    the first can be left to the constant, which has no curvature.

    Explained in Chapter 4, "Splines". Run by `lt.lm` and every other fit whose formula
    has ns(x).
    """
    ends = knots[[0, -1]]
    inside = np.clip(x, *ends)
    slope = b_splines(inside, knots, 3, derivative=1)
    B = b_splines(inside, knots, 3) + (x - inside)[:, None] * slope  # along the tangent
    # The intercept will stand in for the first column. Of the others, keep the
    # combinations with no curvature at either end: all of Q but its first two columns.
    curvature = b_splines(ends, knots, 3, derivative=2)
    Q, _ = np.linalg.qr(curvature[:, 1:].T, mode="complete")
    return B[:, 1:] @ Q[:, 2:]
