"""`runs_test`: the test of whether the residuals' signs are in random order."""

import numpy as np
from scipy import stats

from linreg_teach._calls.diagnostics._assumption_tests import (
    NEGLIGIBLE,
    free_residuals,
    noted,
    require_testable,
)
from linreg_teach._calls.diagnostics._serial_tests import (
    fitted_rho_notes,
    order_notes,
    sided_p_value,
)
from linreg_teach._display import number
from linreg_teach._errors import RegressionError, listing, require_choice
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import ALTERNATIVES, HypothesisTest
from linreg_teach.diagnostics import serial

_RUNS = {"greater": "more", "less": "fewer", "two-sided": "more or fewer"}


def runs_test(fit: Fit, alternative: str = "two-sided") -> HypothesisTest:
    """Test whether the signs of the residuals are in random order.

    The `estimate` is the number of runs. Residuals of zero have no sign and are
    skipped. The p-value is from the normal approximation.

    - `alternative`: "two-sided", "greater" or "less". It is about the number of runs,
      so positive correlation is "less".

    Taught in Chapter 15. Mathematics: `count_runs` and `runs_moments` in
    diagnostics/serial.py.

    >>> from linreg_teach import lm, load
    >>> runs_test(lm("level ~ year", load("lakehuron"))).statistic < -5
    True
    """
    require_testable(fit, "runs_test", whitened=True)
    require_choice("alternative", alternative, list(ALTERNATIVES))
    e, free, notes = free_residuals(fit)
    signed = np.abs(e) > NEGLIGIBLE * np.median(np.abs(e)) + 1e-14 * np.abs(e).max()
    if not signed.all():
        zeros = listing(design_of(fit).index[free][~signed])
        notes.append(f"These rows have a residual of zero and are left out: {zeros}.")
    positive = e[signed] > 0
    plus, minus = int(positive.sum()), int((~positive).sum())
    if plus * minus < 2:
        raise RegressionError(
            f"With {plus} positive and {minus} negative residuals, the number of runs "
            "is the same in any order, so there is nothing to test."
        )
    runs, (mean, variance) = (
        serial.count_runs(positive),
        serial.runs_moments(plus, minus),
    )
    z = (runs - mean) / variance**0.5
    test = HypothesisTest(
        name="Runs test",
        null=f"the signs are in random order, with {number(mean)} runs on average",
        alternative=f"there are {_RUNS[alternative]} runs",
        symbol="z",
        statistic=z,
        df=None,
        p_value=sided_p_value(alternative, stats.norm.sf(z), stats.norm.cdf(z)),
        estimate=runs,
        se=variance**0.5,
    )
    return noted(test, notes + fitted_rho_notes(fit) + order_notes(fit))
