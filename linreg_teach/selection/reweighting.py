"""Penalties that ease off as a slope grows: SCAD and the gamma lasso (Chapter 12).

Both are found by solving lassos in which each column has a penalty of its own.
"""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import lapack

from linreg_teach._types import Matrix, Vector
from linreg_teach.selection.shrinkage import soft_threshold

_TOLERANCE = 1e-11  # of the root mean square of y
_MOST_STEPS = 10_000
# With this on the diagonal, dependent columns give a long step that leaves the fit
# alone, and so one of them leaves.
_NUDGE = 1e-13


def weighted_lasso(Z: Matrix, y: Vector, penalties: Vector, start: Vector) -> Vector:
    """The lasso with a penalty for each column, by correcting a guess at the signs.

    While the active slopes keep the signs v, their charge is Σλⱼvⱼbⱼ and the objective
    is quadratic. A step s takes Gs from their pulls g, where G = Z_A'Z_A/n, so solving
    Gs = g - λv leaves each with the pull λⱼvⱼ that a solution needs. If a slope reaches
    zero on the way, we stop there and drop it. Once the active slopes are right, a
    column with |gⱼ| > λⱼ joins. Each step goes downhill, until no column wants to join.

    Proved in Chapter 12, "The lasso's optimality conditions". Explained in Chapter 12,
    "Leaving large slopes alone". Run by `lt.scad` and `lt.gamma_lasso`.
    """
    n, b = len(y), start.copy()
    tolerance = _TOLERANCE * np.sqrt(y @ y / n)
    for _ in range(_MOST_STEPS):
        pull, signs = (y - Z @ b) @ Z / n, np.sign(b)
        slack = np.where(b == 0, 0, pull - penalties * signs)
        if np.abs(slack).max() <= tolerance:
            # The active slopes are right, so admit the column that pulls hardest.
            excess = np.where(b == 0, soft_threshold(pull, penalties), 0)
            j = np.argmax(np.abs(excess) >= np.abs(excess).max() - tolerance / 2)
            if abs(excess[j]) <= tolerance:
                break
            slack[:] = 0
            slack[j], signs[j] = excess[j], np.sign(excess[j])
        A = np.flatnonzero(signs)
        gram = Z[:, A].T @ Z[:, A] / n
        step = np.linalg.solve(gram + _NUDGE * np.eye(len(A)), slack[A])
        # Go the whole way, unless a slope reaches zero first.
        reach = np.full(len(A), np.inf)
        np.divide(-b[A], step, out=reach, where=step * signs[A] < 0)
        share = min(1, reach.min())
        b[A] = np.where(reach <= share, 0, b[A] + share * step)
    return b


def scad_rate(b: Vector, penalty: float, a: float = 3.7) -> Vector:
    """The derivative of SCAD in |b|: the lasso's at first, and 0 beyond a * penalty.

    A charge that rises at the rate λ from zero keeps small slopes out, and one that has
    stopped rising leaves large slopes unshrunk. SCAD joins the two by the straight line
    (aλ - |b|)/(a - 1), which is λ at |b| = λ and 0 at |b| = aλ, so that the rate never
    jumps.

    Explained in Chapter 12, "Leaving large slopes alone". Run by `lt.scad`.
    """
    return np.clip((a * penalty - np.abs(b)) / (a - 1), 0, penalty)


def scad_threshold(u: Vector, penalty: float, a: float = 3.7) -> Vector:
    """SCAD's estimate for one column whose least-squares slope is u.

    For u > 0, the derivative of (c - u)²/2 + P(c) is zero where c + P'(c) = u. The left
    side starts at λ and, as a > 2, keeps rising, through 2λ at c = λ and aλ at c = aλ.
    So u tells on which piece of P the root lies. The pieces give c = u - λ (or 0), then
    c = ((a - 1)u - aλ)/(a - 2), and then c = u.

    Proved in Chapter 12, "SCAD's threshold". No call runs it: `lt.scad` runs
    `scad_slopes`, since the formula holds only for orthogonal columns.
    """
    between = soft_threshold(u, a * penalty / (a - 1)) * (a - 1) / (a - 2)
    small, large = np.abs(u) <= 2 * penalty, np.abs(u) > a * penalty
    return np.select([small, large], [soft_threshold(u, penalty), u], between)


def scad_slopes(
    Z: Matrix, y: Vector, penalties: Vector, a: float = 3.7
) -> Iterator[Vector]:
    """A stationary point for each of the falling penalties, reached from the last.

    The charge P(|c|) is concave in |c|, so its tangent at the present |bⱼ| lies above
    it and touches it there. Whatever lowers the objective with the tangents therefore
    lowers the true one, and with the tangents it is a lasso in which column j has the
    penalty P'(|bⱼ|). When solving that changes no penalty, b is a stationary point.

    Explained in Chapter 12, "Leaving large slopes alone". Run by `lt.scad`.
    """
    b: Vector = np.zeros(Z.shape[1])
    tolerance = _TOLERANCE * np.sqrt(np.mean(y**2))
    for penalty in penalties:
        for _ in range(_MOST_STEPS):
            rates = scad_rate(b, penalty, a)
            b = weighted_lasso(Z, y, rates, start=b)
            if np.abs(scad_rate(b, penalty, a) - rates).max() <= tolerance:
                break
            b = _bottom_of_piece(Z, y, b, penalty, a)
        yield b


def _bottom_of_piece(
    Z: Matrix, y: Vector, b: Vector, penalty: float, a: float
) -> Vector:
    """A shortcut. The objective is quadratic in pieces: if the piece that holds b has
    its minimum inside it, go there, and otherwise stay."""

    def piece(slopes: Vector) -> Vector:
        return np.sign(slopes) * (1 + np.digitize(abs(slopes), [penalty, a * penalty]))

    A, n = np.flatnonzero(b), len(y)
    if not A.size:
        return b
    bends = np.abs(piece(b[A])) == 2
    curvature = Z[:, A].T @ Z[:, A] / n - np.diag(bends / (a - 1))
    slack = (y - Z @ b) @ Z[:, A] / n - scad_rate(b[A], penalty, a) * np.sign(b[A])
    _, step, has_no_minimum = lapack.dposv(curvature, slack)
    if has_no_minimum or (piece(b[A] + step) != piece(b[A])).any():
        return b
    return b + np.bincount(A, step, len(b))


def gamma_rate(b: Vector, penalty: float, gamma: float, spread: float) -> Vector:
    """Each column's penalty, eased by its last slope in units of the spread of y.

    With s for the spread, the charge (λs/γ) log(1 + γ|b|/s) has the derivative
    λ/(1 + γ|b|/s) in |b|. That is the lasso's λ at zero, and fades as the slope grows.
    Dividing b by s leaves γ with no units.

    Explained in Chapter 12, "Leaving large slopes alone". Run by `lt.gamma_lasso`.
    """
    return penalty / (1 + gamma * np.abs(b) / spread)


def gamma_slopes(
    Z: Matrix, y: Vector, penalties: Vector, gamma: float
) -> Iterator[Vector]:
    """One weighted lasso for each of the falling penalties.

    Replacing the logarithmic charge by its tangent at given slopes makes a lasso with a
    penalty for each column. Neighbouring penalties have similar solutions, so the
    tangent is taken once, at the slopes of the step before, and nothing is repeated.
    The answer therefore depends on the whole sequence of penalties.

    Explained in Chapter 12, "Leaving large slopes alone". Run by `lt.gamma_lasso`.
    """
    b: Vector = np.zeros(Z.shape[1])
    spread = np.sqrt(np.mean(y**2)) or 1.0
    for penalty in penalties:
        b = weighted_lasso(Z, y, gamma_rate(b, penalty, gamma, spread), start=b)
        yield b
