"""One small simulated regression to try formulas on, worked out the long way.

Nothing here uses the package, so an erratum does not rest on our own code.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from linreg_teach._types import Matrix, Vector

n, p = 12, 4
_rng = np.random.default_rng(0)
X = np.column_stack([np.ones(n), _rng.normal(size=(n, p - 1))])
beta, sigma = np.array([2, 1, -0.5, 0.8]), 1.5
mu = X @ beta
y = mu + sigma * _rng.normal(size=n)
x0 = np.array([1, 0.5, -1, 2])


def coef(X: Matrix, y: Vector) -> Vector:
    return np.linalg.lstsq(X, y, rcond=None)[0]


def sse(X: NDArray[Any], y: Vector) -> float:
    return np.sum((y - X @ coef(X, y)) ** 2)


def expectation(quadratic: Callable[[Vector], Any], mean: Vector) -> Any:
    """The exact mean of a quadratic function of y, whose errors have variance σ².

    Only two moments matter, so 2n equally likely values of y can stand for them all.
    """
    steps = sigma * np.sqrt(len(mean)) * np.eye(len(mean))
    return np.mean([quadratic(mean + step) for step in [*steps, *-steps]], axis=0)


def product(*matrices: Matrix) -> Matrix | float:
    """Their product, or NaN if their sizes do not allow one."""
    try:
        return reduce(np.matmul, matrices)
    except ValueError:
        return np.nan


def expected_fresh_misfit() -> float:
    """The mean of ‖y* - ŷ‖² / (SSE / n), which AICc adds to n log SSE."""
    # The numerator is independent of SSE, and has mean (n + p) σ².
    return n * (n + p) * stats.chi2(n - p).expect(lambda w: 1 / w)


C = np.linalg.inv(X.T @ X)
H = X @ C @ X.T
h, h0 = np.diag(H), x0 @ C @ x0
b = coef(X, y)
e = y - X @ b
SSE, SST = e @ e, np.sum((y - y.mean()) ** 2)
SSR, s2 = SST - SSE, SSE / (n - p)

# The predictors, centred and scaled to length 1.
X_star = X[:, 1:] - X[:, 1:].mean(axis=0)
X_star /= np.linalg.norm(X_star, axis=0)

# Row i of each comes from a refit without row i.
_others = [(np.delete(X, i, axis=0), np.delete(y, i)) for i in range(n)]
b_without = np.array([coef(*rows) for rows in _others])
s2_without = np.array([sse(*rows) for rows in _others]) / (n - p - 1)
C_without = np.array([np.linalg.inv(rows.T @ rows) for rows, _ in _others])

rstudent = e / np.sqrt(s2_without * (1 - h))
cooks_d = np.sum(((b - b_without) @ X.T) ** 2, axis=1) / (p * s2)
