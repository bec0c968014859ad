"""Stochastic search over models, with a spike-and-slab prior (Chapter 13).

A model is a mask over the standardised columns Z. A slope in the model has the prior
N(0, slab² σ²), and the others are zero. `df` is n, less 1 if y and Z were centred.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product

import numpy as np
from scipy.special import logit, softmax

from linreg_teach._types import Mask, Matrix, Vector


def log_evidence(Z: Matrix, y: Vector, df: int, slab: float) -> float:
    """log f(y | the model with all these columns), less a constant of every model."""
    size = Z.shape[1]
    W = Z.T @ Z + np.eye(size) / slab**2
    b = np.linalg.solve(W, Z.T @ y)
    S = np.sum((y - Z @ b) ** 2) + b @ b / slab**2
    return float(-np.linalg.slogdet(slab**2 * W)[1] / 2 - df / 2 * np.log(S))


def enumerate_models(
    Z: Matrix, y: Vector, df: int, slab: float, prior: float
) -> tuple[Mask, Vector]:
    """All 2^k models, a row each, and their exact posterior probabilities."""
    models = np.array(list(product([False, True], repeat=Z.shape[1])))
    evidence = [log_evidence(Z[:, model], y, df, slab) for model in models]
    return models, softmax(evidence + logit(prior) * models.sum(axis=1))


def conditional_log_odds(
    Z: Matrix, y: Vector, df: int, slab: float, prior: float
) -> Callable[[Mask], Vector]:
    """A function of a model: each column's log odds of being in, given the others."""
    Zy, yy, ridge = Z.T @ y, y @ y, 1 / slab**2
    lengths, prior_log_odds = np.sum(Z**2, axis=0) + ridge, logit(prior)
    products_with = lru_cache(1024)(lambda j: Z.T @ Z[:, j])

    def log_odds(model: Mask) -> Vector:
        A = model.nonzero()[0]
        G = np.array([products_with(j) for j in A]).reshape(len(A), len(Zy))
        # W⁻¹ is root' root. Forming it would lose every digit if columns are copies.
        root = np.linalg.inv(np.linalg.cholesky(G[:, A] + ridge * np.eye(len(A))))
        T, t = root @ G, root @ Zy[A]
        b, S = t @ root, yy - t @ t
        d = lengths - np.einsum("aj,aj->j", T, T)  # for the columns outside
        d[A] = 1 / np.einsum("aj,aj->j", root, root)  # and for those inside
        change = -((Zy - t @ T) ** 2) / d  # in S, if the column switches
        change[A] = b**2 * d[A]
        gain = df * np.abs(np.log1p(change / S))
        return prior_log_odds + (gain - np.log(d / ridge)) / 2

    return log_odds


def gibbs_sweeps(
    log_odds: Callable[[Mask], Vector], start: Mask, rng: np.random.Generator
) -> Iterator[Mask]:
    """For ever: redraw every column once, and give the model that results.

    The odds change only when the model does, so we skip to the next column to switch.
    """
    model, k = start.copy(), len(start)
    order, odds = rng.permutation(k), log_odds(start)
    while True:
        # Log odds exceed a logistic variable with just the probability they stand for.
        hurdles, turn = rng.logistic(size=k), 0
        while (switches := ((odds > hurdles) != model)[order[turn:]]).any():
            turn += int(switches.argmax()) + 1
            model[order[turn - 1]] ^= True
            odds = log_odds(model)
        yield model.copy()


def averaged_slopes(
    Z: Matrix, y: Vector, slab: float, counts: Counter[tuple[int, ...]]
) -> Vector:
    """Each model's posterior mean, weighted by how often the model was visited.

    `counts` has each model as the positions of its columns.
    """
    products_with = lru_cache(1024)(lambda j: Z.T @ Z[:, j])
    Zy, total = Z.T @ y, np.zeros(Z.shape[1])
    for model, count in counts.items():
        A = np.array(model, dtype=np.intp)
        W = np.array([products_with(j)[A] for j in A]) + np.eye(len(A)) / slab**2
        total[A] += count * np.linalg.solve(W, Zy[A])
    return total / counts.total()


def absorb_spike(Z: Matrix, y: Vector, spike: float) -> tuple[Matrix, Vector]:
    """Z and y times (I + spike² ZZ')^(-1/2), which makes a spike part of the noise."""
    U, singular, _ = np.linalg.svd(Z, full_matrices=False)
    cut = U * (1 - 1 / np.sqrt(1 + (spike * singular) ** 2))
    return Z - cut @ (U.T @ Z), y - cut @ (U.T @ y)


def r_hat(means: Matrix, variances: Matrix, length: int) -> Vector:
    """The spread of all runs together over the spread within one, from a row a run.

    It is 1 for a quantity that never varies, and infinite if only the runs differ.
    """
    within, between = variances.mean(axis=0), means.var(axis=0, ddof=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.sqrt((length - 1) / length + between / within)
    return np.where(within + between > 0, ratio, 1.0)
