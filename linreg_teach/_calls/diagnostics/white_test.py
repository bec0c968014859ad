"""`white_test`: White's test of equal variances."""

import numpy as np

from linreg_teach._calls.diagnostics._assumption_tests import (
    require_testable,
)
from linreg_teach._calls.diagnostics.breusch_pagan import score_test
from linreg_teach._errors import RegressionError
from linreg_teach._model.access import (
    design_of,
    solution_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest
from linreg_teach.diagnostics import spread

_MOST_COLUMNS, _MOST_ENTRIES = 1000, 10**8


def white_test(fit: Fit) -> HypothesisTest:
    """The studentized Breusch-Pagan test on the columns, squares and products.

    Those that repeat others, as the square of an indicator does, are not counted.

    Taught in Chapter 15. Mathematics: `second_order_columns` and `variance_score` in
    diagnostics/spread.py.

    >>> from linreg_teach import lm, load
    >>> white_test(lm("dist ~ speed", load("cars"))).df
    2
    """
    require_testable(fit, "white_test", whitened=True)
    kept = solution_of(fit).kept[int(fit.has_intercept) :]
    width = (len(kept) + 1) * (len(kept) + 2) // 2
    if width > _MOST_COLUMNS or width * fit.n > _MOST_ENTRIES:
        raise RegressionError(
            f"white_test would need {width:,} columns of {fit.n:,} rows, and its "
            f"limits are {_MOST_COLUMNS:,} columns and {_MOST_ENTRIES:,} entries. Use "
            "breusch_pagan(fit, studentize=True)."
        )
    X = design_of(fit).X[:, kept]
    # Dividing by a power of two is exact, and keeps fourth powers within range.
    Z = spread.second_order_columns(np.ldexp(X, -np.frexp(abs(X).max(axis=0))[1]))
    what = "the predictors, their squares or products"
    return score_test(fit, Z, True, "White's test", what)
