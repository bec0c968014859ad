"""The title and the cautions of a least-squares fit, wherever it is printed."""

from typing import TYPE_CHECKING

import numpy as np

from linreg_teach._errors import listing
from linreg_teach._model.access import (
    column_names,
)
from linreg_teach._model.precision import dependent_in_single

if TYPE_CHECKING:
    from linreg_teach._model.fit import Fit


def title_of(fit: "Fit") -> str:
    """The method and the formula."""
    method = "Weighted least squares" if fit._design.weighted else "Least squares"
    if fit._whitening:
        rho = "" if fit.rho is None else f", ρ = {fit.rho:z.4f}"
        method = fit._whitening.method + rho
    origin = f" {fit._totals.origin}" if fit._totals else ""
    return f"{method}{origin}: {fit.formula}"


def cautions_of(fit: "Fit") -> tuple[str, ...]:
    """Those of its notes that a call which makes the fit issues as a warning."""
    cautions = list(fit._design.cautions)
    if fit._whitening:
        cautions += fit._whitening.cautions
    if fit.aliased:
        cautions.append(
            f"Aliased, with the coefficient NaN: {listing(fit.aliased)}. An "
            "aliased column is a linear combination of the columns before it."
        )
    names = column_names(fit)
    single = np.flatnonzero(names.isin(fit._design.single)).tolist()
    if (j := dependent_in_single(fit._solution, single)) is not None:
        cautions.append(
            f"{names[j]} is a linear combination of the columns before it to "
            "within the seven digits of float32, so their coefficients may be "
            "rounding noise. Leave it out, or read the data again as float64."
        )
    if fit._solution.exact:
        cause = "The fit is perfect" if fit.sst else "The response is constant"
        cautions.append(
            f"{cause} to within rounding, so the residuals are zero and no test "
            "or interval can be computed."
        )
    return tuple(cautions)
