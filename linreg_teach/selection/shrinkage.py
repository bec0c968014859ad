"""The lasso, one coefficient at a time (Chapter 12).

The columns of Z have mean square 1, and the lasso minimises
|y - Zb|²/(2n) + penalty * sum |b_j|.
"""

import numpy as np
from numpy.typing import ArrayLike

from linreg_teach._released import limit_formerly
from linreg_teach._types import Matrix, Vector


def soft_threshold(u: ArrayLike, penalty: ArrayLike) -> Vector:
    """Move u towards zero by the penalty, and stop if it gets there.

    >>> soft_threshold([-3.0, 0.5, 2.0], 1.0).tolist()
    [-2.0, 0.0, 1.0]
    """
    return u - np.clip(u, np.negative(penalty), penalty)


def largest_penalty(Z: Matrix, y: Vector) -> float:
    """The least penalty at which every slope is zero."""
    return float(np.abs(Z.T @ y / len(y)).max())


def violations(Z: Matrix, y: Vector, b: Vector, penalty: float | Vector) -> Vector:
    """By how much each column misses its condition: all zero at a solution."""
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
    """The slopes after each sweep, until they settle or the limit is reached."""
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
