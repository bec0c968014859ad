"""Chapter 15: are neighbouring errors correlated? e holds the residuals, in order."""

import numpy as np
from scipy import integrate, optimize

from linreg_teach._types import Mask, Matrix, Vector


def lagged_correlations(e: Vector, lags: int) -> Vector:
    """The autocorrelations at lags 1, 2, ..., `lags`."""
    return np.array([e[lag:] @ e[:-lag] for lag in range(1, lags + 1)]) / (e @ e)


def ljung_box_statistic(r: Vector, n: int) -> float:
    """The sum of the squared autocorrelations, each over its null variance."""
    lag = np.arange(1, len(r) + 1)
    return float(np.sum(r**2 * n * (n + 2) / (n - lag)))


def durbin_watson_statistic(e: Vector) -> float:
    """Near 0 if neighbours are alike, 2 if unrelated, and 4 if opposite."""
    return float(np.sum(np.diff(e) ** 2) / (e @ e))


def durbin_watson_eigenvalues(Q: Matrix) -> Vector:
    """The n - p numbers of which d is a weighted mean. Q is a basis of C(X)."""
    N = np.linalg.qr(Q, mode="complete")[0][:, Q.shape[1] :]  # the residuals' space
    DN = np.diff(N, axis=0)
    return np.linalg.eigvalsh(DN.T @ DN)


def durbin_watson_moments(Q: Matrix) -> tuple[float, float]:
    """The null mean and variance of d, from matrices no larger than Q."""
    n, p = Q.shape
    DQ = np.diff(Q, axis=0)
    AQ = -np.diff(DQ, axis=0, prepend=0, append=0)
    total = 2 * (n - 1) - np.sum(DQ**2)  # of the eigenvalues, and of their squares
    squares = 6 * n - 8 - 2 * np.sum(AQ**2) + np.sum((DQ.T @ DQ) ** 2)
    m = n - p
    return float(total / m), float(2 * (squares - total**2 / m) / (m * (m + 2)))


def chance_negative(c: Vector) -> float:
    """Pr(Σ c z² < 0) for independent standard normal z.

    The Laplace transform of the sum is inverted along a vertical line. Drawn through
    the saddle point, the line gives even a tiny probability to many digits.
    """
    if c.sum() < 0:
        return 1 - chance_negative(-c)
    if c.min() >= 0:
        return 0.0
    c = c / -c.min()  # so that the transform exists for s between 0 and 1/2

    def log_term(s: complex) -> complex:
        return -np.log(1 + 2 * s * c).sum() / 2 - np.log(s)

    saddle = optimize.minimize_scalar(log_term, bounds=(0, 0.5), method="bounded")

    def term(t: float) -> float:
        return np.exp(log_term(saddle.x * (1 + 1j * t)) - saddle.fun).real

    area = integrate.quad(term, 0, np.inf, epsabs=1e-11, epsrel=1e-10, limit=500)[0]
    return float(area * saddle.x * np.exp(saddle.fun) / np.pi)


def count_runs(positive: Mask) -> int:
    """The number of unbroken stretches of one sign."""
    return 1 + int(np.sum(positive[1:] != positive[:-1]))


def runs_moments(plus: int, minus: int) -> tuple[float, float]:
    """The mean and variance of the number of runs, if the signs are shuffled."""
    n = plus + minus
    changes = 2 * plus * minus / n
    return 1 + changes, changes * (changes - 1) / (n - 1)
