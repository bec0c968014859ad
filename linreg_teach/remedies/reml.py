"""Restricted maximum likelihood (REML) for a mixed model's variances (Chapter 20).

The notation is that of random_effects.py. A is [Q e] from least squares, and the
columns of Z are orthogonal, with mean square 1.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import optimize

from linreg_teach._types import Matrix, Positions, Vector
from linreg_teach.computation.blocks import triangular_factor
from linreg_teach.remedies.generalised import restricted_log_likelihood
from linreg_teach.remedies.random_effects import by_group, group_factors, group_products

_MOST_ROUNDS = 20
_SETTLED = 1e-11  # a change in the log-likelihood per row


def split_by_group(A: Matrix, U: Matrix, group: Positions) -> tuple[Matrix, Matrix]:
    """A triangle for what lies outside each group's Z, and C = U'A for the rest.

    Whitening turns a group's A into (I - UU')A + UL⁻¹C. The two parts are orthogonal,
    so their inner products add, and the likelihood needs only inner products. The first
    part does not depend on D, and can be replaced once and for all by its triangle.
    After that no trial of D need read the rows.

    Proved in Chapter 20, "The mixed model is GLS". Run by `lt.mixed`.
    """
    C = group_products(U, A, group)
    return np.asarray(np.linalg.qr(A - by_group(U, C, group), mode="r")), C


def reml_loss(root: Matrix, within: Matrix, C: Matrix, T: Matrix, n: int) -> float:
    """Minus the restricted log-likelihood of D = root root', divided by n.

    The whitened A has a part outside each group's Z, with the inner products of
    `within`, and a part UL⁻¹C, with those of L⁻¹C. Stacked, these small matrices have
    the inner products of the whitened A, and so the same restricted likelihood.
    Dividing by n lets one tolerance serve for any number of rows.

    Proved in Chapter 20, "The restricted likelihood". Run by `lt.mixed`.
    """
    L, log_det = group_factors(T, root)
    between = _forward(L, C).reshape(-1, C.shape[2])
    return -restricted_log_likelihood(np.vstack([within, between]), log_det, n) / n


def _loss_and_slope(
    root: Matrix, within: Matrix, C: Matrix, T: Matrix, n: int
) -> tuple[float, Matrix]:
    """`reml_loss`, and its derivative with respect to each entry of the root.

    Let R be the triangle of the whitened A. Apart from a constant, 2n times the loss is
    log det V + Σ cⱼ log Rⱼⱼ², where cⱼ is n - p for the last column and 1 for the rest.
    Put S = L⁻¹T in each group. A change dD adds Σ tr(S'S dD) to log det V. It takes
    Σ F'dD F from R⁻ᵀ(A'V⁻¹A)R⁻¹, where F = S'L⁻¹CR⁻¹, and entry j of that diagonal is
    the fall in log Rⱼⱼ². So the derivative in D is Σ(S'S - F diag(c) F')/2n, and that
    in the root is twice this times the root.
    """
    (_, q, width), (L, log_det) = C.shape, group_factors(T, root)
    between, S = _forward(L, C), _forward(L, T)
    R = triangular_factor([within, between.reshape(-1, width)], width)
    c = np.append(np.ones(width - 1), n - width + 1)
    scaled = between.reshape(-1, width) @ (np.linalg.inv(R) * np.sqrt(c))
    F = S.transpose(0, 2, 1) @ scaled.reshape(C.shape)
    S, F = S.reshape(-1, q), F.transpose(0, 2, 1).reshape(-1, q)
    slope = (S.T @ S - F.T @ F) @ root / n
    return -restricted_log_likelihood(R, log_det, n) / n, slope


def _forward(L: Matrix, C: Matrix) -> Matrix:
    """L⁻¹C in every group at once, by forward substitution."""
    B = C.copy()
    for i in range(L.shape[1]):
        for j in range(i):
            B[:, i] -= L[:, i, j, None] * B[:, j]
        B[:, i] /= L[:, i, i, None]
    return B


def reml_root(
    within: Matrix, C: Matrix, T: Matrix, n: int
) -> tuple[Matrix, bool, bool]:
    """A root of the REML estimate of D, whether it settled, and if it is singular.

    The maximum has no formula in general, so we search for it. D must be positive
    semidefinite, and root root' is so for every root, which frees the search from
    constraints. But a search only creeps towards a variance of zero, so at the end we
    try setting the smallest exactly to zero, and keep that if it is as likely.

    Explained in Chapter 20, "Restricted maximum likelihood". Run by `lt.mixed`.
    """
    loss = partial(reml_loss, within=within, C=C, T=T, n=n)
    descend = partial(_descend, partial(_loss_and_slope, within=within, C=C, T=T, n=n))
    identity = np.eye(T.shape[1])
    root = min((size * identity for size in np.geomspace(0.1, 1e4, 6)), key=loss)
    if len(root) > 1:  # there can be several peaks, so start from several correlations
        below = np.tri(len(root), k=-1)
        starts = (root @ (identity + lean * below) for lean in (0, -2, 2))
        root = min(map(descend, starts), key=loss)
    for _ in range(_MOST_ROUNDS):
        before, root = loss(root), descend(root)
        if settled := before - loss(root) < _SETTLED:
            break
    root, singular = _on_boundary(loss, root)
    return root, settled, singular


def _descend(loss: Callable[[Matrix], tuple[float, Matrix]], root: Matrix) -> Matrix:
    """One quasi-Newton search, in units that suit the present estimate.

    Every entry is free. A triangle would do, but stalls when its first entry is small.
    """
    unit = np.linalg.cholesky(np.eye(len(root)) + root @ root.T)

    def unpack(theta: Vector) -> Matrix:
        return unit @ theta.reshape(root.shape)

    def in_units(theta: Vector) -> tuple[float, Vector]:
        value, slope = loss(unpack(theta))
        return value, (unit.T @ slope).ravel()

    start = np.linalg.solve(unit, root).ravel()
    found = optimize.minimize(in_units, start, jac=True, options={"gtol": 1e-9})
    return unpack(found.x)


def _on_boundary(loss: Callable[[Matrix], float], root: Matrix) -> tuple[Matrix, bool]:
    """Make exactly zero any variance that the search was only approaching zero with."""
    axes, sizes, _ = np.linalg.svd(root)
    for rank in range(len(root)):
        simpler = axes * np.where(np.arange(len(root)) < rank, sizes, 0)
        if loss(simpler) < loss(root) + _SETTLED:
            return simpler, True
    return root, False
