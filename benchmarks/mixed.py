"""Mixed models by REML. Rows fall into groups at random, so the sizes are averages."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import linreg_teach as lt
from benchmarks._timing import Race, in_r, seconds


def race(groups: int, size: int, random: str) -> Race:
    rng = np.random.default_rng(0)
    g = rng.integers(groups, size=groups * size)
    (x, e), (a, b) = rng.normal(size=(2, len(g))), rng.normal(size=(2, groups))
    data = pd.DataFrame({"g": g, "x": x, "y": a[g] + (1 + b[g] / 2) * x + e})
    formula = f"y ~ x + ({random} | g)"
    timed = f"lmer({formula}, data)"
    setup = "suppressMessages(library(lme4))"
    theirs, loglik = in_r(data, setup, timed, "as.numeric(logLik(value))")
    np.testing.assert_allclose(lt.mixed(formula, data).loglik, loglik, rtol=1e-8)
    effect = "intercept" if random == "1" else "slope"
    task = f"Random {effect}, {groups:,} groups of about {size}"
    ours = seconds(lambda: lt.mixed(formula, data))
    return Race(task, "R `lmer`", ours, theirs, target=1 / 3)


def run() -> Iterator[Race]:
    yield race(10_000, 2, "1 + x")
    yield race(10_000, 2, "1")
    yield race(200, 500, "1 + x")
    yield race(18, 10, "1 + x")
