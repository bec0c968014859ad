"""`brown_forsythe`: the test of equal variances in groups of rows."""

from typing import Any

import numpy as np
import pandas as pd

from linreg_teach._calls.diagnostics._assumption_tests import (
    NEGLIGIBLE,
    equal_rows,
    fitted_pattern,
    free_residuals,
    noted,
    require_testable,
    term_columns,
)
from linreg_teach._errors import RegressionError, counted, listing
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest, f_result
from linreg_teach._types import Mask, Positions
from linreg_teach.diagnostics import spread
from linreg_teach.inference.hypotheses import f_statistic

_SMALLEST_GROUP = 3  # two rows are always equally far from their median


def brown_forsythe(fit: Fit, groups: Any = None) -> HypothesisTest:
    """Test whether groups of residuals lie equally far from their medians.

    With two groups, F is the square of the t statistic that some books use.

    - `groups`: a label for each row, or the name of a factor in the model. By default
      there are two: fitted values up to their median, and above it.

    Taught in Chapter 15. Mathematics: `distance_sums` in diagnostics/spread.py.

    >>> from linreg_teach import lm, load
    >>> brown_forsythe(lm("dist ~ speed", load("cars"))).df
    (1, 48)
    """
    require_testable(fit, "brown_forsythe", whitened=True)
    e, free, notes = free_residuals(fit)
    group = row_groups(fit, groups, free)
    sizes = np.bincount(group)
    if len(sizes) < 2 or sizes.min() < _SMALLEST_GROUP:
        raise RegressionError(
            f"brown_forsythe needs two or more groups of at least {_SMALLEST_GROUP} "
            f"rows, but has {counted(len(sizes), 'group')}, the smallest with "
            f"{counted(int(sizes.min()), 'row')}. Pass other groups, such as "
            "groups=x > x.median(), or use breusch_pagan."
        )
    parts = np.split(e[np.argsort(group, kind="stable")], np.cumsum(sizes)[:-1])
    between, within = spread.distance_sums(parts)
    if within <= NEGLIGIBLE**2 * fit.sse:
        raise RegressionError(
            "Within each group the residuals are all equally far from their median, "
            "so there is no variation to test against."
        )
    q, df = len(sizes) - 1, len(e) - len(sizes)
    f = f_statistic(between, q, within, df)
    where = "at low and high fitted values" if groups is None else "in every group"
    test = f_result(
        "Brown-Forsythe test", f"the variance is the same {where}", f, (q, df)
    )
    return noted(test, notes)


def row_groups(fit: Fit, groups: Any, free: Mask) -> Positions:
    if isinstance(groups, str):
        return equal_rows(term_columns(fit, groups)[free])
    if groups is None:
        fitted = fitted_pattern(fit, "brown_forsythe")[free]
        above, tie = fitted - np.median(fitted), NEGLIGIBLE * np.ptp(fitted)
        # If the median is also the maximum, its rows must be the upper group.
        return pd.factorize(above > (tie if above.max() > tie else -tie))[0]
    labels = design_of(fit).per_row(groups, "groups")[free]
    if labels.isna().any():
        gaps = listing(labels.index[labels.isna()])
        raise RegressionError(f"groups has no label for these rows: {gaps}.")
    return pd.factorize(labels)[0]
