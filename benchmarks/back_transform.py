"""Smearing a prediction for every row of the data, as the rows grow."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import linreg_teach as lt
from benchmarks._timing import Race, seconds


def growth(response: str, weighted: bool) -> Race:
    rng = np.random.default_rng(0)
    x, w = rng.uniform(1, 2, (2, 400_000))
    data = pd.DataFrame({"x": x, "y": np.exp(x + rng.normal(0, 0.1, len(x))), "w": w})
    weights = "w" if weighted else None

    def ours(n: int) -> pd.DataFrame:
        fit = lt.lm(f"{response} ~ x", data[:n], weights)
        return lt.back_transform(fit, data[:n], weights=weights)

    fit = lt.lm(f"{response} ~ x", data[:40_000], weights)
    few = lt.back_transform(fit, data[:20], weights=weights)  # by the definition
    np.testing.assert_allclose(ours(40_000)[:20], few, rtol=1e-12)
    return Race(
        f"Fit and smear {response}, 400,000 {'weighted ' * weighted}rows",
        "10 times ours on 40,000",
        seconds(lambda: ours(len(data))),
        10 * seconds(lambda: ours(40_000)),
        target=0.5,
    )


def run() -> Iterator[Race]:
    yield growth("log(y)", weighted=False)
    yield growth("log10(y + 1)", weighted=True)
    yield growth("I(y^(1/3))", weighted=True)
