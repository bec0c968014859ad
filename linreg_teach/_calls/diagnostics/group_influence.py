"""`group_influence`: what leaving out a group of rows would do to a fit."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from linreg_teach._calls.diagnostics._row_labels import row_positions
from linreg_teach._calls.diagnostics._without_rows import (
    delete,
)
from linreg_teach._display import Printed, Report, Table, number
from linreg_teach._errors import counted, listing, warn
from linreg_teach._model.access import (
    by_column,
    design_of,
    inverse_factor,
)
from linreg_teach._model.fit import Fit
from linreg_teach._model.rows import require_residuals
from linreg_teach.diagnostics import groups


@dataclass(frozen=True, eq=False, repr=False)
class GroupInfluence(Printed):
    """What `group_influence` returns.

    - `.fit`: the fit to all the rows.
    - `.rows`: the labels of the rows left out.
    - `.coef`, `.sigma`: the coefficients and s without those rows.
    - `.change`: the fit's coefficients less `coef`, so it has the sign of DFBETAS.
    - `.cooks_d`: the squared distance that all the fitted values move, over the whole
      fit's p s².
    - `.notes`: the cautions that are printed with it.
    """

    fit: Fit
    rows: pd.Index
    coef: pd.Series
    change: pd.Series
    sigma: float
    cooks_d: float
    notes: tuple[str, ...]

    def _report(self) -> Report:
        columns = {"all rows": self.fit.coef, "without": self.coef}
        table = Table(columns | {"change": self.change})
        lines = (
            f"s = {number(self.fit.sigma)} with all rows, {number(self.sigma)} without"
            f"\nCook's D = {number(self.cooks_d)}"
        )
        title = f"Without {counted(len(self.rows), 'row')}: {listing(self.rows, 4)}"
        return Report(title, [table, lines], self.notes)


def group_influence(fit: Fit, rows: Any) -> GroupInfluence:
    """The coefficients, s and Cook's D if several rows are left out together.

    The columns stay as they are, so a `poly` or `bs` term keeps its basis.

    - `rows`: the labels of the rows to leave out.

    Taught in Chapter 16. Mathematics: `group_move` and `group_cooks_distance` in
    diagnostics/groups.py.

    >>> from linreg_teach import lm, load
    >>> fit = lm("prestige ~ income + education", load("duncan"))
    >>> pair = group_influence(fit, ["minister", "conductor"])
    >>> pair.coef.round(3).to_dict()
    {'Intercept': -6.409, 'income': 0.867, 'education': 0.332}
    """
    require_residuals(fit, "group_influence")
    positions = row_positions(fit, rows)
    rest = delete(fit, positions)
    notes = () if rest.sse else ("Without these rows the fit would be perfect.",)
    warn(notes)
    R_inverse = inverse_factor(fit)
    return GroupInfluence(
        fit=fit,
        rows=design_of(fit).index[positions],
        coef=by_column(fit, rest.coef, "coef"),
        change=by_column(fit, R_inverse @ rest.move, "change"),
        sigma=(rest.sse / rest.df) ** 0.5,
        cooks_d=groups.group_cooks_distance(rest.move, fit.sigma),
        notes=(*notes, *design_of(fit).unit_notes()),
    )
