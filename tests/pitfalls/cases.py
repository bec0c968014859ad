"""One simulated study, which the tests write down in many ways."""

import warnings
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

import linreg_teach as lt
from linreg_teach._model.variables import quoted

N = 33


def study(seed=0):
    """Positive x and y, a factor g, weights w, blocks, and three replicated rows."""
    rng = np.random.default_rng(seed)
    rows = rng.permutation(np.arange(N) % 30)
    x, z = rng.choice(np.arange(10.0, 200), (2, 30), replace=False)[:, rows]
    block = np.arange(N) % 4
    mean = 30 + x**2 / 800 + z / 9 + 4 * (rows % 3) + 3 * block
    return pd.DataFrame(
        {
            "y": mean + rng.normal(0, 2, N),
            "x": x,
            "z": z,
            "g": np.array(list("abc"))[rows % 3],
            "w": rng.uniform(0.5, 2, N),
            "block": block,
        }
    )


@dataclass(frozen=True, eq=False)
class Case:
    """The inputs of every call. `x`, `z` and `y` are the names of those columns.

    A case keeps its fit and its results, so tests that share one share the work.
    """

    data: pd.DataFrame = field(default_factory=study)
    formula: str = "y ~ x + z + g"
    weights: Any = None
    new_rows: pd.DataFrame | None = None
    x: str = "x"
    z: str = "z"
    y: str = "y"
    options: dict = field(default_factory=dict)  # for the function under test
    kept: dict = field(default_factory=dict, init=False)

    def once(self, key, compute):
        """What `compute` gave the first time, with its warnings issued again."""
        if key not in self.kept:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", lt.RegressionWarning)
                self.kept[key] = compute(), caught
        value, caught = self.kept[key]
        for each in caught:
            warnings.warn(each.message, stacklevel=2)
        return value

    @property
    def fit(self):
        return self.once("fit", lambda: lt.lm(self.formula, self.data, self.weights))

    @property
    def new(self):
        return self.data.iloc[-4:] if self.new_rows is None else self.new_rows

    @property
    def blocks(self):
        return self.data["block"]

    def smaller(self):
        """The fit on z alone, to the rows of the whole fit."""
        rows = self.data.assign(**{self.z: self.data[self.z].where(self.complete)})
        return lt.lm(f"{quoted(self.y)} ~ {quoted(self.z)}", rows, self.weights)

    @property
    def complete(self):
        return self.data.notna().all(axis=1).to_numpy()

    def but(self, **changes):
        return replace(self, **changes)

    def assign(self, **columns):
        return self.but(data=self.data.assign(**columns))


CLEAN = Case()
