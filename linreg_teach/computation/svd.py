"""The singular value decomposition (SVD), by Jacobi rotations (Chapter 25)."""

import math
from itertools import combinations

import numpy as np

from linreg_teach._arrays import right_side, working_copy
from linreg_teach._errors import RegressionError, require_probability
from linreg_teach._types import Matrix, Vector
from linreg_teach.computation.rotations import rotate

# A cosine this small is rounding, and so is a column this much shorter than X.
_NEGLIGIBLE = 1e-14
_MOST_PASSES = 60


def jacobi_pass(W: Matrix, V: Matrix, floor: float) -> bool:
    """Make each pair of W's columns orthogonal in turn, and turn V's likewise.

    Works in place, skips columns no longer than `floor`, and says if any pair moved.

    Two columns with squared lengths α and δ and inner product γ, turned through θ, have
    the inner product γ cos 2θ - (α - δ)(sin 2θ)/2. It is zero if tan 2θ = 2γ/(α - δ).
    Their products with any third column keep their sum of squares, so the squares off
    the diagonal of W'W fall by 2γ² in all. Turning V as well keeps W = XV.

    Proved in Chapter 25, "Jacobi's rotations finish". No call runs it: `lt.ridge` runs
    `decompose`, which takes the SVD from LAPACK, since that is much faster.
    """
    moved = False
    for j, i in combinations(range(W.shape[1]), 2):
        first, second = np.linalg.norm(W[:, [j, i]], axis=0)
        inner = W[:, j] @ W[:, i]
        if min(first, second) > floor and abs(inner) > _NEGLIGIBLE * first * second:
            angle = math.atan2(2 * inner, first**2 - second**2) / 2
            for columns in (W.T, V.T):
                rotate(columns, j, i, math.cos(angle), math.sin(angle))
            moved = True
    return moved


def jacobi_svd(X: Matrix) -> tuple[Matrix, Vector, Matrix]:
    """U, d and V with X = U diag(d) V'. Where d is zero, so is the column of U.

    Start from W = X and V = I, and turn both alike, so that W = XV with V orthogonal.
    Each rotation lowers the sum of squares off the diagonal of W'W, and in the end the
    columns of W are orthogonal. Call their lengths d and their directions U. Then
    XV = U diag(d), and multiplying by V' gives X.

    Proved in Chapter 25, "Singular value decomposition". Proved in Chapter 25,
    "Jacobi's rotations finish". No call runs it: `lt.ridge` runs `decompose` and
    `lt.collinearity` runs `principal_axes`, which take the SVD from LAPACK, since that
    is much faster.
    """
    W = working_copy(X)
    V, floor = np.eye(W.shape[1]), _NEGLIGIBLE * float(np.linalg.norm(W))
    if all(jacobi_pass(W, V, floor) for _ in range(_MOST_PASSES)):
        raise RegressionError("The rotations did not settle. Use np.linalg.svd.")
    d = np.linalg.norm(W, axis=0)
    d[d <= floor] = 0
    U = np.divide(W, d, out=np.zeros_like(W), where=d > 0)
    order = np.argsort(-d, kind="stable")
    return U[:, order], d[order], V[:, order]


def shortest_solution(X: Matrix, y: Vector, tolerance: float = 1e-12) -> Vector:
    """The shortest least-squares b, if each d ≤ tolerance * max(d) counts as zero.

    Write b as Σ gⱼvⱼ, so that Xb = Σ dⱼgⱼuⱼ. This is the projection of y just when
    dⱼgⱼ = uⱼ'y for each dⱼ that is not zero. The other gⱼ do not affect the fit, and
    ‖b‖² = Σ gⱼ² is least when they are zero.

    Proved in Chapter 25, "Singular value decomposition". No call runs it: `lt.lm` runs
    `independent_columns` and reports a dependent column as aliased, since the shortest
    solution gives it a coefficient that means nothing.
    """
    require_probability("tolerance", tolerance)
    U, d, V = jacobi_svd(X)
    kept = d > tolerance * d[0]
    return (V[:, kept] / d[kept]) @ (U[:, kept].T @ right_side(y, len(U)))
