"""`line_from_sums`: a straight line whose rows are lost, fitted from their sums."""

import numpy as np

from linreg_teach._errors import RegressionError, require_number
from linreg_teach._model.design import build_design
from linreg_teach._model.fit import Fit, Totals
from linreg_teach.computation.solve import Solution
from linreg_teach.estimation.line import LineSums, centre_raw_sums
from linreg_teach.estimation.projection import SumsOfSquares


def line_from_sums(
    n: int, *, sum_x: float, sum_y: float, sum_xx: float, sum_xy: float, sum_yy: float
) -> Fit:
    """The least-squares line from Σx, Σy, Σx², Σxy and Σy².

    Its tests and intervals come from the same functions as any fit's. Its
    coefficients are called Intercept and x.

    - `n`: the number of rows.
    - `sum_x`, `sum_y`: the totals Σx and Σy.
    - `sum_xx`, `sum_xy`, `sum_yy`: Σx², Σxy and Σy², of the values as they are and not
      of their deviations from the means.

    Taught in Chapter 5. Mathematics: `centre_raw_sums` in estimation/line.py.

    >>> fit = line_from_sums(6, sum_x=21, sum_y=22, sum_xx=91, sum_xy=93, sum_yy=104)
    >>> fit.se.round(4).to_dict()
    {'Intercept': 1.3733, 'x': 0.3526}
    """
    raw = {"sum_x": sum_x, "sum_y": sum_y, "sum_xx": sum_xx, "sum_xy": sum_xy}
    raw["sum_yy"] = sum_yy
    for name, value in {"n": n, **raw}.items():
        require_number(name, value)
    if n < 3:
        raise RegressionError(
            f"A line and its errors need 3 rows or more, but n is {n}."
        )
    sums = centre_raw_sums(n, **raw)
    if sums.sse <= 1e-14 * (sum_yy + sums.slope**2 * sum_xx):
        raise RegressionError(
            "These sums leave an SSE of zero, or one lost in rounding, so they give no "
            "standard errors. Check them, and keep all their digits."
        )
    design = build_design({"x": [0.0]}, [0.0], None, True).emptied()
    totals = SumsOfSquares(sst=sums.syy, ssr=sums.slope * sums.sxy, sse=sums.sse)
    return Fit(design, _solution(sums), Totals("from sums", int(n), totals))


def _solution(sums: LineSums) -> Solution:
    # The ones and the centred x are orthogonal, so R is just their lengths.
    lengths = np.sqrt([sums.n, sums.sxx])
    coef = np.array([0, sums.slope])
    return Solution(
        kept=np.arange(2),
        x_centre=np.array([0, sums.x_mean]),
        y_centre=sums.y_mean,
        R=np.diag(lengths),
        effects=lengths * coef,
        centred_coef=coef,
        aliases=np.empty((2, 0)),
        noise=np.zeros(2),
        residuals=np.empty(0),
        exact=False,
    )
