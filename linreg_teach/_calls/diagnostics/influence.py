"""`influence`: the table of each row's leverage, residuals and influence."""

import numpy as np
import pandas as pd

from linreg_teach._display import Table
from linreg_teach._display.report import WideTable
from linreg_teach._errors import warn
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import (
    require_residuals,
    row_facts,
    whitening_notes,
)
from linreg_teach.diagnostics import deletion, residuals


def influence(fit: Fit) -> pd.DataFrame:
    """Each row's leverage, residuals and influence, without a refit.

    Below, e is the row's residual, h its leverage, and s₍ᵢ₎ is s from the fit without
    it. After a weighted fit, each residual is multiplied by the root of its weight. A
    row of leverage 1 gets NaN, with a warning. After `gls` or `ar1` the rows, and so
    what is deleted, are the whitened ones.

    - [leverage]: h, the row's diagonal entry of the hat matrix: the weight of its own
      response in its fitted value. The average is p/n.
    - [semistudentized]: e/s, the residual in standard deviations of an error.
    - [studentized]: e/(s√(1 - h)), the residual over its own standard error; R's
      `rstandard`.
    - [deleted]: e/(1 - h), the response less its prediction from the other rows.
    - [rstudent]: e/(s₍ᵢ₎√(1 - h)), which under normal errors has the t distribution on
      n - p - 1 degrees of freedom.
    - [cooks_d]: Cook's distance, studentized² h/(p(1 - h)): the squared distance that
      all the fitted values move when the row is left out, over p s².
    - [dffits]: how much the row raises its own fitted value, in standard errors:
      rstudent √(h/(1 - h)).
    - [covratio]: the determinant of the coefficients' estimated covariance without the
      row, over that with it. Above 1, the row adds precision.

    Taught in Chapter 16. Mathematics: `leverages`, `studentized` and `rstudent` in
    diagnostics/residuals.py; `cooks_distance`, `dffits` and `covratio` in
    diagnostics/deletion.py.

    >>> from linreg_teach import lm, load
    >>> table = influence(lm("prestige ~ income + education", load("duncan")))
    >>> table["cooks_d"].nlargest(2).round(3).to_dict()
    {'minister': 0.566, 'conductor': 0.224}
    """
    require_residuals(fit, "influence", whitened=True)
    table = influence_table(fit)
    warn(table._notes)
    table._notes += whitening_notes(fit)
    return table


def influence_table(fit: Fit) -> Table:
    """The table, without issuing its notes."""
    rows, s, p = row_facts(fit), fit.sigma, fit.rank
    e, h = rows.e, rows.h
    studentized = residuals.studentized(e, h, s)
    # The notes explain a zero s. With many columns, a true COVRATIO can underflow.
    with np.errstate(divide="ignore", invalid="ignore", under="ignore"):
        rstudent = residuals.rstudent(e, h, rows.s_deleted)
        columns = {
            "leverage": rows.leverage,
            "semistudentized": residuals.semistudentized(e, s),
            "studentized": studentized,
            "deleted": residuals.deleted(e, h),
            "rstudent": rstudent,
            "cooks_d": deletion.cooks_distance(studentized, h, p),
            "dffits": deletion.dffits(rstudent, h),
            "covratio": deletion.covratio(rows.s_deleted, s, h, p),
        }
    table = WideTable(columns, design_of(fit).index)
    table._notes = rows.notes
    table._decimals = {name: 3 for name in columns if name != "deleted"}
    return table
