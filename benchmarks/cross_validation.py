"""Leaving out one row at a time from least squares."""

from collections.abc import Iterator

import numpy as np
import statsmodels.api as sm

import linreg_teach as lt
from benchmarks._timing import Race, seconds


def run() -> Iterator[Race]:
    table = np.random.default_rng(0).normal(size=(200_000, 11))
    X, y = table[:, 1:], table[:, 0]

    def ours(n: int = 20_000) -> float:
        return lt.cross_validate(lt.lm(X[:n], y[:n]), folds=n).mse

    def theirs(n: int = 20_000) -> float:
        fit = sm.OLS(y[:n], sm.add_constant(X[:n])).fit()
        return fit.get_influence().ess_press / n

    np.testing.assert_allclose(ours(), theirs(), rtol=1e-9)
    task, time = "Fit and leave one out, {:,} by 10", seconds(ours)
    yield Race(task.format(20_000), "statsmodels' PRESS", time, seconds(theirs), 0.2)
    large = seconds(lambda: ours(len(y)))
    yield Race(task.format(len(y)), "10 times ours on 20,000", large, 10 * time, 0.5)
