"""`vif`: variance inflation factors by term."""

import numpy as np
import pandas as pd

from linreg_teach._calls.diagnostics._unit_columns import (
    aliasing_notes,
    require_predictors,
    unit_columns,
)
from linreg_teach._display import Table
from linreg_teach._display.progress import progress
from linreg_teach._errors import listing, require_flag, warn
from linreg_teach._model.access import (
    design_of,
)
from linreg_teach._model.fit import Fit
from linreg_teach.diagnostics import inflation


class Factors(pd.Series):
    """A Series that prints with its notes. What is computed from it is a plain one."""

    _notes: tuple[str, ...] = ()
    _metadata = ["_name", "_notes"]  # noqa: RUF012

    def _table(self) -> Table:
        table = Table(self.to_frame())
        table._notes, table._decimals = self._notes, {self.name: 2}
        return table

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


def vif(fit: Fit, adjusted: bool = False) -> pd.Series:
    """How many times the other terms multiply the variance of each term's coefficient.

    A term of q columns, such as a factor or a spline, gets the generalised VIF of Fox
    and Monette.

    After a weighted fit the correlations are weighted. Aliased columns are left out,
    as they are from the fit, and a term that has no others is NaN. With no intercept
    the columns are not centred. The last two cases come with a warning.

    - `adjusted`: True gives GVIF^(1/2q), which is on the scale of a standard error
      whatever q is: compare its square with a cut-off meant for a VIF.

    Taught in Chapter 17. Mathematics: `log_generalised_inflation` in
    diagnostics/inflation.py.

    >>> from linreg_teach import lm, load
    >>> vif(lm("prestige ~ income + education", load("duncan")))
                vif
    income     2.10
    education  2.10
    """
    require_predictors(fit, "vif")
    require_flag("adjusted", adjusted)
    factors, cautions = _vif_by_term(fit, adjusted)
    warn(cautions)
    return factors


@progress("Inverting the correlations")
def _vif_by_term(fit: Fit, adjusted: bool) -> tuple[Factors, list[str]]:
    """The factors, and the cautions that `vif` issues. The fit must have a slope."""
    Z, names = unit_columns(fit, centred=fit.has_intercept)
    found = {term: np.flatnonzero(names.isin(own)) for term, own in fit.terms.items()}
    columns = {term: own for term, own in found.items() if own.size}
    logs = inflation.log_generalised_inflation(Z, list(columns.values()))
    if adjusted:
        logs /= [2 * own.size for own in columns.values()]
    with np.errstate(over="ignore"):
        values = np.exp(np.maximum(logs, 0))  # rounding must not take one below 1

    cautions = aliasing_notes(fit)
    if not fit.has_intercept:
        cautions.append(
            "With no intercept the VIFs are uncentred: they change if a predictor is "
            "shifted, and the usual cut-offs do not apply."
        )
    if np.isinf(values).any():
        cautions.append("A generalised VIF is too large to store. Use adjusted=True.")
    by_term = pd.Series(values, list(columns)).reindex(list(found))
    factors = Factors(by_term, name="adjusted_vif" if adjusted else "vif")
    wide = [term for term, own in columns.items() if own.size > 1]
    factors._notes = (*cautions, *_how_to_read(fit, wide, adjusted))
    return factors, cautions


def _how_to_read(fit: Fit, wide: list[str], adjusted: bool) -> list[str]:
    notes = []
    if adjusted:
        notes.append("These multiply standard errors. Square one to read it as a VIF.")
    elif wide:
        notes.append(
            f"Generalised over several columns: {listing(wide)}. To compare terms of "
            "different sizes, use adjusted=True."
        )
    if any(len(term) > 1 for term in design_of(fit).recipe.formula.terms):
        notes.append(
            "With an interaction, the VIFs of its terms depend on each predictor's "
            "origin and each factor's baseline."
        )
    return notes
