"""`outlier_test`: tests of whether rows follow the model that fits the others."""

from dataclasses import replace
from typing import Any

import numpy as np

from linreg_teach._calls.diagnostics._row_labels import row_positions
from linreg_teach._calls.diagnostics._without_rows import delete
from linreg_teach._display import p_value
from linreg_teach._errors import RegressionError, counted, listing, warn
from linreg_teach._model.access import (
    design_of,
    solution_of,
    whitening_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.hypothesis_test import HypothesisTest, f_result
from linreg_teach._model.rows import require_residuals, row_facts, whitening_notes
from linreg_teach._model.working import FWorking
from linreg_teach._types import Positions
from linreg_teach.diagnostics import residuals
from linreg_teach.diagnostics.outliers import bonferroni_p_value
from linreg_teach.inference.hypotheses import f_statistic


def outlier_test(fit: Fit, rows: Any = None) -> HypothesisTest:
    """The Bonferroni test of the most extreme row, or the mean-shift test of `rows`.

    The first has that row's R-student as its statistic, and as its estimate the row's
    miss from the fit to the others, in the units of the response. After `gls` or `ar1`
    only the first is available, and its rows are the whitened ones.

    - `rows`: the labels of the rows under suspicion. The p-value is right only if they
      were chosen without looking at the responses.

    Taught in Chapter 16. Mathematics: `bonferroni_p_value` in diagnostics/outliers.py;
    `group_sse_drop` in diagnostics/groups.py.

    >>> from linreg_teach import lm, load
    >>> outlier_test(lm("prestige ~ income + education", load("duncan")))
    Bonferroni outlier test
    <BLANKLINE>
    Null hypothesis: none of the 45 rows is an outlier
    Alternative: row minister is, which alone would have p = 0.003177
    Estimate 41.89, standard error 13.36
    t = 3.135 on 41 df, p = 0.1430
    """
    require_residuals(fit, "outlier_test", whitened=True)
    if rows is not None:
        require_residuals(fit, "The mean-shift test")
    if fit.df_resid < 2:
        raise RegressionError(
            "outlier_test needs two residual degrees of freedom, one to test a row and "
            "one for the other rows' s, but this fit has one. Fit a smaller model."
        )
    test = _worst(fit) if rows is None else _mean_shift(fit, row_positions(fit, rows))
    warn(test.notes)
    return replace(test, notes=test.notes + whitening_notes(fit))


def _worst(fit: Fit) -> HypothesisTest:
    rows, df = row_facts(fit), fit.df_resid - 1
    with np.errstate(divide="ignore"):  # the notes explain a zero s
        t = residuals.rstudent(rows.e, rows.h, rows.s_deleted)
    tested, i = t[~np.isnan(t)], int(np.nanargmax(abs(t)))
    alone = p_value(bonferroni_p_value(t[[i]], df))
    label = design_of(fit).index[i]
    others = " that can be tested" if len(tested) < fit.n else ""
    e = rows.e if whitening_of(fit) else solution_of(fit).residuals
    return HypothesisTest(
        name="Bonferroni outlier test",
        null=f"none of the {counted(len(tested), 'row')}{others} is an outlier",
        alternative=f"row {label} is, which alone would have p {alone}",
        symbol="t",
        statistic=float(t[i]),
        df=df,
        p_value=bonferroni_p_value(tested, df),
        estimate=float(residuals.deleted(e, rows.h)[i]),
        se=float(
            rows.s_deleted[i] / np.sqrt(design_of(fit).weights[i] * (1 - rows.h[i]))
        ),
        notes=rows.notes,
    )


def _mean_shift(fit: Fit, positions: Positions) -> HypothesisTest:
    rest, m = delete(fit, positions), len(positions)
    f = f_statistic(rest.sse_drop, m, rest.sse, rest.df) if rest.sse else np.inf
    perfect = "Without these rows the fit would be perfect, so F is infinite."
    labels = listing(design_of(fit).index[positions], 4)
    return f_result(
        "Mean-shift test",
        f"no shift in row{'s' * (m > 1)} {labels}",
        f,
        (m, rest.df),
        notes=() if rest.sse else (perfect,),
        working=FWorking(fit.sse, rest.sse, rest.sse_drop) if rest.sse else None,
    )
