"""The search for the covariance of the random effects."""

from collections.abc import Callable

import numpy as np
from scipy import optimize

from linreg_teach._errors import RegressionError
from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.remedies.generalised import restricted_log_likelihood
from linreg_teach.remedies.random_effects import by_group, group_factors, group_products

_MOST_ROUNDS = 20
_SETTLED = 1e-11  # a change in the log-likelihood per row
_NOTHING = 1e-10  # a share of a sum of squares


def estimate_root(
    A: Matrix, U: Matrix, T: Matrix, group: Positions
) -> tuple[Matrix, list[str]]:
    """A root of the REML estimate of D, and any cautions.

    A is [Q e] from least squares. The columns of Z are orthogonal, with mean square 1.
    """
    C = group_products(U, A, group)
    # What lies outside each group's Z is the same for every D, so it is reduced once.
    within = np.asarray(np.linalg.qr(A - by_group(U, C, group), mode="r"))
    _require_identified(within, C, T, len(A))

    def loss(root: Matrix) -> float:
        L, log_det = group_factors(T, root)
        between = np.linalg.solve(L, C).reshape(-1, A.shape[1])
        stacked = np.vstack([within, between])
        return -restricted_log_likelihood(stacked, log_det, len(A)) / len(A)

    identity, cautions = np.eye(T.shape[1]), []
    root = min((size * identity for size in np.geomspace(0.1, 1e4, 6)), key=loss)
    if len(root) > 1:  # there can be several peaks, so start from several correlations
        below = np.tri(len(root), k=-1)
        starts = (root @ (identity + lean * below) for lean in (0, -2, 2))
        root = min((_descend(loss, start) for start in starts), key=loss)
    for _ in range(_MOST_ROUNDS):
        before, root = loss(root), _descend(loss, root)
        if before - loss(root) < _SETTLED:
            break
    else:
        cautions.append(
            "The search for the variances did not converge, so every figure is "
            "provisional. Use fewer random effects."
        )
    root, singular = _on_boundary(loss, root)
    if singular:
        cautions.append(
            "The fit is singular: a random effect, or a combination of them, has an "
            "estimated variance of zero. The data do not support so many."
        )
    return root, cautions


def _descend(loss: Callable[[Matrix], float], root: Matrix) -> Matrix:
    """One quasi-Newton search, in units that suit the present estimate.

    Every entry is free. A triangle would do, but stalls when its first entry is small.
    """
    unit = np.linalg.cholesky(np.eye(len(root)) + root @ root.T)

    def unpack(theta: Vector) -> Matrix:
        return unit @ theta.reshape(root.shape)

    start = np.linalg.solve(unit, root).ravel()
    options = {"gtol": 1e-9}
    found = optimize.minimize(
        lambda t: loss(unpack(t)), start, jac="3-point", options=options
    )
    return unpack(found.x)


def _on_boundary(loss: Callable[[Matrix], float], root: Matrix) -> tuple[Matrix, bool]:
    """Make exactly zero any variance that the search was only approaching zero with."""
    axes, sizes, _ = np.linalg.svd(root)
    for rank in range(len(root)):
        simpler = axes * np.where(np.arange(len(root)) < rank, sizes, 0)
        if loss(simpler) < loss(root) + _SETTLED:
            return simpler, True
    return root, False


def _require_identified(within: Matrix, C: Matrix, T: Matrix, n: int) -> None:
    Q_part, e_part = within[:, :-1], within[:, -1]
    axes, sizes, _ = np.linalg.svd(Q_part, full_matrices=False)
    axes = axes[:, sizes**2 > _NOTHING**2]
    left = e_part - axes @ (axes.T @ e_part)
    if left @ left <= _NOTHING * (e_part @ e_part + np.sum(C[..., -1] ** 2)):
        raise RegressionError(
            "The random effects and the terms together fit every row exactly, which "
            "leaves nothing to estimate σ from. Groups need more rows than random "
            "effects, and a response that varies within them."
        )
    ZZ, ZQ = T.transpose(0, 2, 1) @ T, T.transpose(0, 2, 1) @ C[..., :-1]
    free = ZZ - ZQ @ ZQ.transpose(0, 2, 1)  # Z'(I - H)Z for each group
    if np.linalg.eigvalsh(free.sum(axis=0))[0] <= _NOTHING * n:
        raise RegressionError(
            "The formula already gives each group its own coefficient for a random "
            "effect, so that effect's variance cannot be estimated. Take the group out "
            "of the formula."
        )
    # Z D Z' must determine D, so these products must have full rank.
    q = T.shape[1]
    products = np.einsum("gij,gkl->ikjl", ZZ, ZZ).reshape(q * q, q * q)
    products = products + products[:, np.arange(q * q).reshape(q, q).T.ravel()]
    if np.linalg.matrix_rank(products, _NOTHING * products.max()) < q * (q + 1) // 2:
        raise RegressionError(
            "The variances of these random effects cannot be told apart. Give a random "
            "slope only to a predictor that varies within groups."
        )
