"""Least absolute deviations (LAD), Lp regression and the minimax fit (Chapter 22)."""

import numpy as np
from scipy import linalg, optimize

from linreg_teach._types import Mask, Matrix, Vector
from linreg_teach.remedies.m_estimation import reweighted_step


def least_absolute(X: Matrix, y: Vector) -> tuple[Vector, Vector]:
    """b that minimises Σ |y - Xb|, and the pulls d that prove it.

    The linear programme is to maximise y'd with X'd = 0 and each d between -1 and 1.
    The multipliers of its p equations are the coefficients.

    If every |dᵢ| ≤ 1 and X'd = 0, then any c has Σ|yᵢ - xᵢ'c| ≥ (y - Xc)'d = y'd. So
    every sum of absolute residuals is at least every such y'd. The two are equal when
    dᵢ is the sign of each residual that is not zero, and then neither can be improved.
    By the duality of linear programmes, such a pair b and d always exists.

    Proved in Chapter 22, "Least absolute deviations". Run by `lt.lad`.

    >>> b, d = least_absolute(np.ones((3, 1)), np.array([1.0, 2, 90]))
    >>> b.tolist(), (d + 0).tolist()
    ([2.0], [-1.0, 0.0, 1.0])
    """
    zeros = np.zeros(X.shape[1])
    best = optimize.linprog(
        -y, A_eq=X.T, b_eq=zeros, bounds=(-1, 1), method="highs-ipm"
    )
    if not best.success:
        raise np.linalg.LinAlgError(best.message)
    return -best.eqlin.marginals, best.x


def minimax(X: Matrix, y: Vector) -> Vector:
    """b that minimises the largest |y - Xb|: the least t with -t <= y - Xb <= t.

    The largest |eᵢ| is at most t just when Xb - t ≤ y and -Xb - t ≤ -y in every row.
    These 2n limits are linear in b and t together, and so is t itself, so finding the
    least t is a linear programme.

    Its solution need not be unique: the widest level of a factor sets t, and the others
    can slide. A row whose limit has a multiplier is on the edge in every solution. So
    we hold those rows, and spend the freedom that is left on the largest residual of
    the rest, until none is left. That fit is unique, whatever the units.

    Explained in Chapter 22, "Other powers of the residuals". Run by `lt.lp` with
    power=np.inf, and by `lt.lms`.
    """
    b, free = np.zeros(X.shape[1]), np.eye(X.shape[1])
    noise = 1e-9 * np.linalg.norm(X, axis=1)
    while (rows := np.linalg.norm(X @ free, axis=1) > noise).any():
        moves = X[rows] @ free
        step, held = _least_largest(moves, (y - X @ b)[rows])
        b, free = b + free @ step, free @ linalg.null_space(moves[held], 1e-9)
    return b


def _least_largest(X: Matrix, y: Vector) -> tuple[Vector, Mask]:
    """One solution of the minimax programme, and the rows that have a multiplier."""
    ones = np.ones((len(y), 1))
    limits = np.block([[X, -ones], [-X, -ones]])
    cost = np.append(np.zeros(X.shape[1]), 1)
    best = optimize.linprog(
        cost, A_ub=limits, b_ub=np.append(y, -y), bounds=(None, None)
    )
    if not best.success:
        raise np.linalg.LinAlgError(best.message)
    return best.x[:-1], (best.ineqlin.marginals.reshape(2, -1) < -1e-12).any(axis=0)


def norm(e: Vector, power: float) -> float:
    """(Σ |e|^power)^(1 / power), without overflow.

    Taking the root keeps fits in the same order as Σ|e|^power does, and gives a number
    in the units of y. A norm scales with its vector, so we may divide e by its largest
    size and multiply back afterwards. Then no term exceeds 1, however high the power.

    Explained in Chapter 22, "Other powers of the residuals". Run by `lt.lp` and
    `lt.lad`.
    """
    largest = abs(e).max()
    return float(largest * np.linalg.norm(e / largest, power)) if largest else 0.0


def least_power(
    X: Matrix, y: Vector, b: Vector, power: float, max_iterations: int = 1000
) -> tuple[Vector, bool]:
    """Minimise Σ |y - Xb|^power from the start b, for a finite power above 1.

    Reweighting gives Newton's direction, and a search along it gives the distance.
    Returns b, and whether its norm is provably the least to eleven digits.

    With q for the power and the weights w = |e|^(q - 2), the sum has the gradient
    -qX'We and the second derivative q(q - 1)X'WX. So Newton's step is the weighted fit
    of e on X, over q - 1. If d is W times the residuals of that fit, then X'd = 0, and
    (y - Xc)'d = e'd for every c. By Hölder's inequality, no fit then has a norm below
    e'd over the norm of d with power q/(q - 1), and we stop on reaching that bound.

    Explained in Chapter 22, "Other powers of the residuals". Run by `lt.lp`.
    """
    for _ in range(max_iterations):
        e = y - X @ b
        if not e.any():
            return b, True
        # The floors keep the weights finite, and X of full rank under them.
        w = np.maximum(abs(e) / abs(e).max(), 1e-13) ** (power - 2) + 1e-13
        step = reweighted_step(X, e, w)
        # X'd = 0, so by Hölder's inequality no fit has a norm below e'd / |d|.
        d = w * (e - X @ step)
        b = b + _best_distance(e, X @ step, power) * step
        if e @ d >= (1 - 1e-11) * norm(e, power) * norm(d, power / (power - 1)):
            return b, True
    return b, False


def _best_distance(e: Vector, move: Vector, power: float) -> float:
    """The t ≥ 0 that minimises Σ |e - t move|^power: where its derivative is zero."""

    def descent(t: float) -> float:
        left = e - t * move
        size = abs(left) / (abs(left).max() or 1)
        return float(move @ (np.sign(left) * size ** (power - 1)))

    if descent(0) <= 0:
        return 0.0
    far = 1.0
    while descent(far) > 0:
        far *= 2
    return float(optimize.brentq(descent, 0, far, disp=False))
