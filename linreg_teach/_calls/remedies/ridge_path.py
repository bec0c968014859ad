"""`ridge_path`: ridge regression at many penalties."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._ridge_and_pcr import Spectrum, spectrum
from linreg_teach._calls.remedies._ridge_rules import path_score
from linreg_teach._calls.selection._paths import (
    PenaltyPath,
    path_record,
    read_penalties,
)
from linreg_teach._display.progress import progress
from linreg_teach._model.design import build_design
from linreg_teach._model.fitted_model import announced
from linreg_teach._types import Vector
from linreg_teach.remedies.filtering import (
    ridge_shares,
)

NO_TESTS = (
    "Its slopes are biased by an unknown amount, so an interval built from their "
    "standard errors would not have its stated coverage. Test with lm."
)
_SHORTEST = (
    "With no penalty many sets of slopes fit equally well. These are the shortest, "
    "which ridge approaches as its penalty falls to 0."
)


def ridge_path(
    formula: Any,
    data: Any = None,
    penalties: Any = None,
    *,
    weights: Any = None,
    intercept: bool = True,
) -> PenaltyPath:
    """Ridge at many penalties, from one SVD. `plots.coefficient_path` draws the trace.

    - `penalties`: a list of numbers. By default there are 100, falling evenly in
      logarithm from a hundred times the largest eigenvalue of the correlation matrix to
      a hundredth of the least above 0.

    Taught in Chapter 21. Mathematics: `ridge_shares`, `filtered_slopes` and
    `ridge_press` in remedies/filtering.py.

    >>> rows = {"x": [-1, -1, 1, 1], "y": [0, 2, 5, 5]}
    >>> ridge_path("y ~ x", rows, [3, 1, 0]).coefs["x"].round(6).tolist()
    [0.5, 1.0, 2.0]
    """
    with progress("Following the path"):
        parts = spectrum(build_design(formula, data, weights, intercept))
        grid = ridge_grid(parts) if penalties is None else read_penalties(penalties)
        path = scored_path(parts, grid)
    return announced(path)


def ridge_grid(parts: Spectrum) -> Vector:
    eigenvalues = parts.axes.eigenvalues
    return np.geomspace(100 * eigenvalues[0], eigenvalues[-1] / 100, 100)


def ridge_cautions(parts: Spectrum, least_penalty: float) -> tuple[str, ...]:
    unsettled = least_penalty == 0 and parts.rank < parts.data.Z.shape[1]
    return (*parts.cautions, _SHORTEST) if unsettled else parts.cautions


def scored_path(parts: Spectrum, penalties: Vector) -> PenaltyPath:
    slopes = parts.standardised(ridge_shares(parts.axes.eigenvalues, penalties))
    notes = ridge_cautions(parts, penalties.min())
    path = path_record("Ridge path", parts.design, parts.data, penalties, slopes, notes)
    names = ["df", "sse", "gcv", "press", "cp", "bic", "max_vif"]
    columns = {name: path_score(parts, name, penalties) for name in names}
    table = pd.DataFrame({"penalty": penalties, **columns}, path.penalties.index)
    return replace(path, scores=table, _why_no_tests=NO_TESTS)
