"""`ridge_path`: ridge regression at many penalties."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.remedies._ridge_and_pcr import Spectrum, spectrum
from linreg_teach._calls.remedies._ridge_rules import path_score
from linreg_teach._calls.selection._paths import path_record, read_penalties
from linreg_teach._errors import (
    warn,
)
from linreg_teach._model.design import build_design
from linreg_teach._model.estimate import Estimate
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
) -> Estimate:
    """Ridge at many penalties, from one SVD. `plots.coefficient_path` draws the trace.

    `.coef`, `.fitted` and `.predict` are those of the last penalty.

    - `penalties`: a list of numbers. By default there are 100, falling evenly in
      logarithm from a hundred times the largest eigenvalue of the correlation matrix to
      a hundredth of the least above 0.

    - `.coefs`, `.standardised`, `.penalties`: as in `lasso_path`.
    - `.scores`: a table with the same rows. A score that does not exist, such as cp
      when least squares fits every row, is NaN.
      - [penalty, df]: each penalty, and the effective degrees of freedom that it leaves
        the slopes.
      - [sse]: the sum of the squared residuals, without the penalty.
      - [gcv, cp, bic]: those of `criteria`, with df for p, or df + 1 if there is an
        intercept. Cp takes s² from least squares.
      - [press]: the sum of the squared errors when each row is predicted from the
        others, with the columns' scales held fixed.
      - [max_vif]: the largest of the slopes' variance inflation factors.

    >>> rows = {"x": [-1, -1, 1, 1], "y": [0, 2, 5, 5]}
    >>> ridge_path("y ~ x", rows, [3, 1, 0]).coefs["x"].round(6).tolist()
    [0.5, 1.0, 2.0]
    """
    parts = spectrum(build_design(formula, data, weights, intercept))
    path = scored_path(
        parts, ridge_grid(parts) if penalties is None else read_penalties(penalties)
    )
    warn(path.notes)
    return path


def ridge_grid(parts: Spectrum) -> Vector:
    eigenvalues = parts.axes.eigenvalues
    return np.geomspace(100 * eigenvalues[0], eigenvalues[-1] / 100, 100)


def ridge_cautions(parts: Spectrum, least_penalty: float) -> tuple[str, ...]:
    unsettled = least_penalty == 0 and parts.rank < parts.data.Z.shape[1]
    return (*parts.cautions, _SHORTEST) if unsettled else parts.cautions


def scored_path(parts: Spectrum, penalties: Vector) -> Estimate:
    slopes = parts.standardised(ridge_shares(parts.axes.eigenvalues, penalties))
    notes = ridge_cautions(parts, penalties.min())
    path = path_record("Ridge path", parts.design, parts.data, penalties, slopes, notes)
    names = ["df", "sse", "gcv", "press", "cp", "bic", "max_vif"]
    columns = {name: path_score(parts, name, penalties) for name in names}
    table = pd.DataFrame({"penalty": penalties, **columns}, path.penalties.index)
    details = {**path._details, "scores": table}
    return replace(path, _details=details, _why_no_tests=NO_TESTS)
