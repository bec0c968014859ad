"""`lineup`: the residuals, hidden among those of a correct model."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from linreg_teach._display import Printed, Report
from linreg_teach._errors import (
    RegressionError,
    random_generator,
    require_count,
)
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import (
    orthonormal_basis,
    require_residuals,
    scaled_residuals,
)
from linreg_teach.diagnostics import graphical


@dataclass(frozen=True, eq=False, repr=False)
class Lineup(Printed):
    """What `lineup` returns. Printing it does not give the answer away.

    - `.residuals`: a table of the sets, with a column for each panel, numbered from 1.
    - `.answer`: the number of the panel that holds the real residuals.
    - `.seed`: the seed that gives the same line-up again.
    """

    residuals: pd.DataFrame
    answer: int
    seed: int

    def _report(self) -> Report:
        n, panels = self.residuals.shape
        title = f"Line-up of {panels} sets of {n} residuals, from seed {self.seed}"
        return Report(title, ["One set is real. Its number is in .answer."])


def lineup(fit: Fit, panels: int = 20, seed: int | None = None) -> Lineup:
    """The residuals, hidden among sets that a correct model might have left.

    Every set has the fit's SSE and is orthogonal to its columns. Each residual is
    multiplied by the root of its weight.

    - `panels`: how many sets, the real one included: from 2 to 100.
    - `seed`: fixes the draws. Without one a new one is drawn and kept, so that the real
      set is not always in the same place.

    Taught in Chapter 14. Mathematics: `null_residuals` in diagnostics/graphical.py.
    """
    require_residuals(fit, "lineup", whitened=True)
    require_count("panels", panels, least=2)
    if panels > 100:
        raise RegressionError(f"A line-up has at most 100 panels, not {panels}.")
    if seed is None or isinstance(seed, np.random.Generator):
        seed = int(random_generator(seed).integers(10_000))  # one that can be retyped
    rng = random_generator(seed)
    answer = int(rng.integers(panels)) + 1
    z = rng.standard_normal((panels, fit.n))
    sets = graphical.null_residuals(orthonormal_basis(fit), fit.sse, z)
    sets[answer - 1] = scaled_residuals(fit)
    table = pd.DataFrame(sets.T, design_of(fit).index, range(1, panels + 1), copy=False)
    return Lineup(table, answer, seed)
