"""Stochastic search (SSVS): Gibbs sampling with a spike-and-slab prior (Chapter 13).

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
    """log f(y | the model with all these columns), less a constant of every model.

    With τ for the slab, the likelihood times the prior has in its exponent
    ‖y - Zβ‖² + ‖β‖²/τ². Completing the square makes that S + (β - b)'W(β - b), where
    W = Z'Z + I/τ² and b = W⁻¹Z'y. The integral over β is then a normal one, and leaves
    1/√det(τ²W). The integral over log σ leaves S to the power -df/2.

    Proved in Chapter 13, "The posterior of a model". No call runs it: `lt.ssvs` runs
    `conditional_log_odds`, since a sampler needs only the ratios between neighbouring
    models.
    """
    size = Z.shape[1]
    W = Z.T @ Z + np.eye(size) / slab**2
    b = np.linalg.solve(W, Z.T @ y)
    S = np.sum((y - Z @ b) ** 2) + b @ b / slab**2
    return float(-np.linalg.slogdet(slab**2 * W)[1] / 2 - df / 2 * np.log(S))


def enumerate_models(
    Z: Matrix, y: Vector, df: int, slab: float, prior: float
) -> tuple[Mask, Vector]:
    """All 2^k models, a row each, and their exact posterior probabilities.

    By Bayes' rule a model's probability is proportional to its evidence times its
    prior. If each column is in with probability π, a model with q columns has a prior
    proportional to the qth power of π/(1 - π). So add q logit(π) to the log evidence,
    take exponentials, and divide by their sum.

    Proved in Chapter 13, "The posterior of a model". No call runs it: `lt.ssvs` runs
    `gibbs_sweeps`, since the list of models doubles with every column.
    """
    models = np.array(list(product([False, True], repeat=Z.shape[1])))
    evidence = [log_evidence(Z[:, model], y, df, slab) for model in models]
    return models, softmax(evidence + logit(prior) * models.sum(axis=1))


def conditional_log_odds(
    Z: Matrix, y: Vector, df: int, slab: float, prior: float
) -> Callable[[Mask], Vector]:
    """A function of a model: each column's log odds of being in, given the others.

    Adding column j borders W = Z_A'Z_A + I/τ², where τ is the slab, and multiplies its
    determinant by d = Zⱼ'Zⱼ + 1/τ² - Zⱼ'Z_A W⁻¹Z_A'Zⱼ. The column gets the slope
    c = Zⱼ'(y - Z_A b)/d, and S falls by c²d. The ratio of the evidences is therefore
    (S/(S - c²d))^(df/2)/(τ√d), which multiplies the prior odds. For a column already
    in, c is its present slope and 1/d is its diagonal entry of W⁻¹.

    Proved in Chapter 13, "The odds for one column". Run by `lt.ssvs`.
    """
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

    If the model is a draw from the posterior, redrawing one column from its
    distribution given the others leaves it one. So a sweep preserves the posterior. A
    sweep can also lead from any model to any other, so the chain forgets where it
    began, and the chance of finding it at a model tends to that model's posterior
    probability.

    Proved in Chapter 13, "The chain forgets its start". Run by `lt.ssvs`.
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

    Given a model with the columns A, the slopes have the posterior mean W⁻¹Z_A'y, where
    W = Z_A'Z_A + I/slab², and the others are zero. The mean over all models weights
    these by the models' probabilities, which the shares of the visits estimate.

    Proved in Chapter 13, "The posterior of a model". Run by `lt.ssvs`.
    """
    products_with = lru_cache(1024)(lambda j: Z.T @ Z[:, j])
    Zy, total = Z.T @ y, np.zeros(Z.shape[1])
    for model, count in counts.items():
        A = np.array(model, dtype=np.intp)
        W = np.array([products_with(j)[A] for j in A]) + np.eye(len(A)) / slab**2
        total[A] += count * np.linalg.solve(W, Zy[A])
    return total / counts.total()


def absorb_spike(Z: Matrix, y: Vector, spike: float) -> tuple[Matrix, Vector]:
    """Z and y times (I + spike² ZZ')^(-1/2), which makes a spike part of the noise.

    Give every slope a small part from N(0, spike² σ²), and those in the model a further
    part. Z times the small parts then joins the errors, whose covariance becomes
    σ²(I + spike² ZZ'), and whitening them leaves a problem with no spike. If Z = UDV',
    the inverse root divides the part along column j of U by √(1 + spike² dⱼ²), and
    leaves alone whatever is orthogonal to U.

    Explained in Chapter 13, "The prior matters". Run by `lt.ssvs` with spike= above 0.
    """
    U, singular, _ = np.linalg.svd(Z, full_matrices=False)
    cut = U * (1 - 1 / np.sqrt(1 + (spike * singular) ** 2))
    return Z - cut @ (U.T @ Z), y - cut @ (U.T @ y)


def r_hat(means: Matrix, variances: Matrix, length: int) -> Vector:
    """The spread of all runs together over the spread within one, from a row a run.

    It is 1 for a quantity that never varies, and infinite if only the runs differ.

    The variance of all the draws is the variance within a run plus that of the runs'
    means. For runs of length T we estimate it by V(T - 1)/T + U, where V is the average
    of their variances and U the variance of their means. Divide by V and take the root.
    If the runs have covered the same ground, U is small and the result is near 1.

    Explained in Chapter 13, "Gibbs sampling". Run by `lt.ssvs`.
    """
    within, between = variances.mean(axis=0), means.var(axis=0, ddof=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.sqrt((length - 1) / length + between / within)
    return np.where(within + between > 0, ratio, 1.0)
