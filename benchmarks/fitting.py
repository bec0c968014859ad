"""Least squares itself: tall, small, wide, and as the rows grow."""

import tracemalloc
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
import statsmodels.api as sm
import statsmodels.formula.api as smf
from sklearn.linear_model import LinearRegression

import linreg_teach as lt
from benchmarks._timing import Race, seconds
from linreg_teach._model.formula import parse_formula


def megabytes(work: Callable[[], object]) -> float:
    """The most memory that the work holds at once."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def tall() -> Iterator[Race]:
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(500_000, 50)), rng.normal(size=500_000)

    def ours(n: int = len(y)) -> pd.Series:
        return lt.lm(X[:n], y[:n]).se

    def statsmodels() -> pd.Series:
        return sm.OLS(y, sm.add_constant(X)).fit().bse

    np.testing.assert_allclose(ours(), statsmodels())
    task, time, memory = "500,000 by 50, with se", seconds(ours), megabytes(ours)
    scikit = seconds(lambda: LinearRegression().fit(X, y))
    yield Race(task, "statsmodels", time, seconds(statsmodels), 4)
    yield Race(task, "scikit-learn, without se", time, scikit, 1)
    yield Race(task, "X'X alone", time, seconds(lambda: X.T @ X))
    yield Race(task, "one copy of X", memory, X.nbytes / 1e6, unit="MB")
    tenth = "10 times ours on 50,000"
    yield Race(task, tenth, time, 10 * seconds(lambda: ours(50_000)))
    yield Race(task, tenth, memory, 10 * megabytes(lambda: ours(50_000)), unit="MB")


def small() -> Iterator[Race]:
    cars = lt.load("cars")
    yield Race(
        "50 rows from a formula, with se",
        "statsmodels",
        seconds(lambda: lt.lm("dist ~ speed", cars).se),
        seconds(lambda: smf.ols("dist ~ speed", cars).fit().bse),
        target=1,
    )


def wide() -> Iterator[Race]:
    numbers = np.random.default_rng(0).normal(size=(4000, 3001))
    names = [f"x{j}" for j in range(3001)]
    data = pd.DataFrame(numbers, columns=names)
    yield Race(
        "Parsing `y ~ .` over 3,000 columns",
        "our whole fit to 4,000 rows",
        seconds(lambda: parse_formula("x0 ~ .", names)),
        seconds(lambda: lt.lm("x0 ~ .", data)),
        target=2,
    )


def run() -> Iterator[Race]:
    yield from tall()
    yield from small()
    yield from wide()
