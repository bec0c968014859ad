"""The lasso by soft thresholding and coordinate descent (Chapter 12).

The columns of Z have mean square 1, and the lasso minimises
|y - Zb|²/(2n) + penalty * sum |b_j|.
"""

import numpy as np
from numpy.typing import ArrayLike

from linreg_teach._released import limit_formerly
from linreg_teach._types import Matrix, Vector


def soft_threshold(u: ArrayLike, penalty: ArrayLike) -> Vector:
    """Move u towards zero by the penalty, and stop if it gets there.

    It minimises (c - u)²/2 + λ|c|. For u > 0, as c moves up from zero the first term
    falls at the rate u - c and the second rises at the rate λ. It pays to go on until
    the rates are equal, at c = u - λ, and if u ≤ λ it does not pay to start. A negative
    u is the mirror image.

    Proved in Chapter 12, "Soft thresholding". Run by `lt.scad` and `lt.gamma_lasso`,
    and by `lt.lasso` to check its answer.

    >>> soft_threshold([-3.0, 0.5, 2.0], 1.0).tolist()
    [-2.0, 0.0, 1.0]
    """
    return u - np.clip(u, np.negative(penalty), penalty)


def largest_penalty(Z: Matrix, y: Vector) -> float:
    """The least penalty at which every slope is zero.

    A slope can rest at zero just when the pull on its column, Zⱼ'(y - Zb)/n, is at most
    λ in size. At b = 0 the pulls are Z'y/n, so all can rest once λ reaches the largest.

    Proved in Chapter 12, "The lasso's optimality conditions". Run by `lt.lasso`,
    `lt.lasso_path` and `lt.scad`.
    """
    return float(np.abs(Z.T @ y / len(y)).max())


def violations(Z: Matrix, y: Vector, b: Vector, penalty: float | Vector) -> Vector:
    """By how much each column misses its condition: all zero at a solution.

    Raising bⱼ lowers the first term at the rate gⱼ = Zⱼ'(y - Zb)/n, the pull. Away from
    zero the charge changes at the rate λ sign(bⱼ), and at a minimum the two are equal.
    From zero it rises at the rate λ in both directions, so there we need only |gⱼ| ≤ λ.
    The objective is convex, with a separate charge for each slope, so this is enough.

    Proved in Chapter 12, "The lasso's optimality conditions". Run by `lt.lasso`,
    `lt.lars` and `lt.scad`, to check their answers.
    """
    pull = (y - b @ Z.T) @ Z / len(y)
    slack = np.where(b == 0, soft_threshold(pull, penalty), pull - penalty * np.sign(b))
    return np.abs(slack)


@limit_formerly("most")
def coordinate_descent(
    Z: Matrix,
    y: Vector,
    penalty: float,
    tolerance: float = 1e-10,
    max_iterations: int = 10_000,
) -> Matrix:
    """The slopes after each sweep, until they settle or the limit is reached.

    Hold every slope but the jth. As Zⱼ'Zⱼ = n, the objective is then a constant plus
    (c - bⱼ - gⱼ)²/2 + λ|c|, where gⱼ is the pull Zⱼ'e/n, and soft thresholding bⱼ + gⱼ
    minimises it. A move of size δ lowers the objective by at least δ²/2, so the moves
    die away, and where nothing moves every column meets its condition.

    Proved in Chapter 12, "Coordinate descent reaches the minimum". No call runs it:
    `lt.lasso` runs `corners`, which is exact, and does not slow down among correlated
    columns.
    """
    n, k = Z.shape
    b, residuals = np.zeros(k), y.astype(float)
    sweeps = [b.copy()]
    for _ in range(max_iterations):
        for j in range(k):
            best = soft_threshold(b[j] + Z[:, j] @ residuals / n, penalty)
            residuals -= (best - b[j]) * Z[:, j]
            b[j] = best
        sweeps.append(b.copy())
        if np.abs(b - sweeps[-2]).max() <= tolerance * np.abs(b).max():
            break
    return np.array(sweeps)
