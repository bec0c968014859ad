"""Lowess on many rows, fitted at values delta apart and interpolated."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import linreg_teach as lt
from benchmarks._timing import Race, in_r, seconds


def run() -> Iterator[Race]:
    rng = np.random.default_rng(0)
    x = np.sort(rng.uniform(0, 10, 20_000))
    y = np.sin(x) + rng.standard_t(3, len(x))

    def ours() -> pd.Series:
        return lt.lowess(x, y, delta=0.1).fitted

    timed = "lowess(data$x, data$y, delta = 0.1)"
    theirs, curve = in_r(pd.DataFrame({"x": x, "y": y}), "", timed, "value$y")
    np.testing.assert_allclose(ours(), curve, atol=1e-9)
    task, time = "Lowess with `delta`, 20,000 rows", seconds(ours)
    yield Race(task, "R `lowess`", time, theirs)
    yield Race(task, "the aim", time, 1, target=1)
